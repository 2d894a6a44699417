#pragma once

#include "capture/capture.h"
#include "capture/decoders.h"

namespace oledlab::capturing {

/// Works out the bus and the channels from the start of a capture: each hookup that the options, the
/// names and the shape of the signals allow is decoded, and the one that gives sensible commands wins.
/// Throws AmbiguousCapture, and ValueError for bad options.
BusReading identify(const std::string& file, const std::vector<std::string>& channels, Changes start,
                    const CaptureOptions& options);

} // namespace oledlab::capturing
