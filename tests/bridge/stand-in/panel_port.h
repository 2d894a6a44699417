#pragma once

#include "chips.h"

namespace oledlab::standin {

/// The levels at the panel. On I2C, the clock and the data are SCL and SDA.
struct Lines {
    bool clock = true, data = true, select = true, dataCommand = true, reset = true;
};

/// The serial port of a panel, which listens to a bridge's pins.
class PanelPort {
public:
    /// The bridge's pins have changed, and stay so for a time.
    void settle(Lines driven, double thenNs);
    /// SDA, as the bridge reads it.
    bool dataLine() const { return !acking_ && before_.data; }
    bool isAcking() const { return acking_; }

private:
    void listenSpi(const Lines& now);
    void listenI2c(const Lines& now);
    void record();

    Lines before_;
    double timeNs_ = 0, lastRiseNs_ = 0;
    unsigned word_ = 0;
    int bits_ = 0;
    bool listening_ = false, acking_ = false;
    Octets transaction_;
};

} // namespace oledlab::standin
