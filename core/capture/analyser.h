#pragma once

#include "capture/capture.h"
#include "capture/csv.h"
#include "capture/transcriber.h"

namespace oledlab::capturing {

/// Bytes, however they were got. Until they are put in a program, a finding's line is the index of its event.
struct Decoded {
    Decoded(BusKind bus, Byte i2cAddress) : transcriber(bus, i2cAddress), probes(bus, i2cAddress) {}
    Transcriber transcriber;
    Probes probes;
    Findings findings;
};

/// Older tools print the address with its direction bit. A true 78 would not have been acknowledged.
inline Byte sevenBitAddress(Byte address, bool isAcknowledged) {
    return address > 0x7F || (isAcknowledged && isShiftedPanelAddress(address)) ? address >> 1 : address;
}

/// Whether a CSV holds the bytes that a protocol analyser found, and not levels.
bool isAnalyserExport(const CsvReader& table);
/// Throws InputError.
Decoded readAnalyserExport(const Origin& origin, const CaptureOptions& options);

} // namespace oledlab::capturing
