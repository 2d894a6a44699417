#pragma once

#include <QLockFile>

#include <memory>

/// What Upload does in the Arduino IDE.
namespace oledlab {

/// Keeps a copy of a built sketch, which a window that has it open runs at once. Failing that, starts a window.
/// Throws InputError.
void showUpload(const QString& built);

/// While this lives, an upload of the same sketch starts no other window.
std::unique_ptr<QLockFile> claimUpload(const QString& copy);

} // namespace oledlab
