#pragma once

#include "capture/analyser.h"

/// I2C as text: what sigrok's decoder, Saleae Logic 1 and Linux's ftrace print, and shell scripts of i2c-tools.
namespace oledlab::capturing {

/// Whether a line is one of these, or the like from an SPI decoder.
bool isLogLine(std::string_view line);
/// Throws InputError.
Decoded readLog(const Origin& origin, const CaptureOptions& options);

} // namespace oledlab::capturing
