#pragma once

#include <string>

namespace oledlab {

/// The bytes to save for `text`, which is an edit of the file that held `original`. Lines that did not
/// change keep their very bytes, mixed encodings and line ends included; others follow the file's format.
std::string resave(const std::string& original, const std::string& text);

} // namespace oledlab
