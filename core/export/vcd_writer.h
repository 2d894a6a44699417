#pragma once

#include "base/progress.h"
#include "script/program.h"

#include <ostream>

namespace oledlab {

/// Writes a stream as the waveform that would carry it. What `bus` leaves unstated comes from the stream's
/// first `bus` statement, or else is I2C for a stream of transactions and 4-wire SPI for any other, at a
/// clock that every chip allows. Reads appear only on a parallel bus.
/// Throws ValueError, before it writes anything, for a bus that cannot carry the stream.
void writeVcd(const Program& program, Bus bus, std::ostream& out, const Progress& progress = {});

} // namespace oledlab
