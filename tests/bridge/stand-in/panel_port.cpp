#include "panel_port.h"

#include <algorithm>
#include <cmath>

namespace oledlab::standin {

void PanelPort::settle(Lines driven, double thenNs) {
    const bool isI2c = desk().wired == Wired::I2c;
    const auto onWire = [&] {
        Lines lines = driven;
        lines.data = driven.data && !(isI2c && (acking_ || desk().stuck != Stuck::No));
        return lines;
    };
    panelResetPin(driven.reset);
    const bool rises = driven.clock && !before_.clock;
    if (rises && lastRiseNs_ > 0)
        desk().fastestClockHz = std::max(desk().fastestClockHz, 1e9 / (timeNs_ - lastRiseNs_));
    if (rises)
        lastRiseNs_ = timeNs_;

    if (isI2c)
        listenI2c(onWire());
    else if (driven.select)
        bits_ = 0;
    else if (rises)
        listenSpi(driven);
    before_ = onWire();
    if (desk().recordsWaveform)
        record();
    timeNs_ += thenNs;
}

void PanelPort::listenSpi(const Lines& now) {
    word_ = word_ << 1 | (now.data ? 1 : 0);
    const bool is3Wire = desk().wired == Wired::Spi3Wire;
    if (++bits_ == (is3Wire ? 9 : 8)) {
        panelGets(is3Wire ? (word_ & 0x100) != 0 : now.dataCommand, static_cast<std::uint8_t>(word_));
        bits_ = 0;
    }
}

void PanelPort::listenI2c(const Lines& now) {
    const bool rises = now.clock && !before_.clock, falls = before_.clock && !now.clock;
    if (before_.clock && now.clock && before_.data != now.data) { // START or STOP
        if (!transaction_.empty())
            panelGetsI2c(transaction_);
        transaction_.clear();
        listening_ = !now.data;
        bits_ = 0;
    } else if (listening_ && rises) {
        word_ = word_ << 1 | (now.data ? 1 : 0);
        ++bits_;
    } else if (listening_ && falls && bits_ == 8) {
        const auto byte = static_cast<std::uint8_t>(word_);
        listening_ = panelAcks(transaction_.empty(), byte);
        acking_ = listening_ && !desk().givesNoAck;
        if (listening_)
            transaction_.push_back(transaction_.empty() ? byte >> 1 : byte);
    } else if (falls && bits_ == 9) {
        acking_ = false;
        bits_ = 0;
    }
}

void PanelPort::record() {
    std::string& vcd = desk().waveform;
    if (vcd.empty())
        vcd = "$timescale 10 ns $end\n$var wire 1 a CLK $end\n$var wire 1 b DATA $end\n$var wire 1 c CS $end\n"
              "$var wire 1 d DC $end\n$enddefinitions $end\n";
    vcd += "#" + std::to_string(std::lround(timeNs_ / 10));
    char name = 'a';
    for (const bool level : {before_.clock, before_.data, before_.select, before_.dataCommand})
        vcd += {' ', level ? '1' : '0', name++};
    vcd += '\n';
}

} // namespace oledlab::standin
