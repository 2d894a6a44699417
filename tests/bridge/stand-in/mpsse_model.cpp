// An FTDI chip's serial engine, down to its pins, and the serial port of a panel that listens to them.
#include "chips.h"

#include <algorithm>
#include <cmath>

namespace oledlab::standin {
namespace {

class Engine {
public:
    void run(std::span<const std::uint8_t> commands, Octets& replies) {
        waiting_.insert(waiting_.end(), commands.begin(), commands.end());
        std::span<const std::uint8_t> rest = waiting_;
        for (; !rest.empty() && lengthOf(rest) <= rest.size(); rest = rest.subspan(lengthOf(rest)))
            execute(rest, replies);
        waiting_ = Octets(rest.begin(), rest.end());
    }

private:
    static constexpr double pinCommandNs = 150;

    static std::size_t countOf(std::span<const std::uint8_t> command) { return 1U + command[1] + 256U * command[2]; }
    static std::size_t lengthOf(std::span<const std::uint8_t> command) {
        switch (command[0]) {
        case 0x11: return command.size() < 3 ? 3 : 3 + countOf(command);
        case 0x22: return 2;
        case 0x13:
        case 0x80:
        case 0x82:
        case 0x86:
        case 0x9E: return 3;
        default: return 1;
        }
    }

    void execute(std::span<const std::uint8_t> command, Octets& replies) {
        switch (command[0]) {
        case 0x11:
            for (const std::uint8_t byte : command.subspan(3, countOf(command)))
                shift(8, byte);
            break;
        case 0x13: shift(command[1] + 1, command[2]); break;
        case 0x22: replies.push_back(shift(command[1] + 1, -1)); break;
        case 0x80:
        case 0x82: {
            const int half = command[0] == 0x80 ? 0 : 8;
            levels_ = (levels_ & (0xFF00U >> half)) | unsigned{command[1]} << half;
            outputs_ = (outputs_ & (0xFF00U >> half)) | unsigned{command[2]} << half;
            settle(pinCommandNs);
            break;
        }
        case 0x81: replies.push_back(static_cast<std::uint8_t>(lines())); break;
        case 0x83: replies.push_back(static_cast<std::uint8_t>(lines() >> 8)); break;
        case 0x86: divider_ = static_cast<double>(countOf(command)); break;
        case 0x8A:
        case 0x8B: baseHz_ = command[0] == 0x8A ? 30e6 : 6e6; break;
        case 0x8C:
        case 0x8D: threePhase_ = command[0] == 0x8C; break;
        case 0x9E:
            if (desk().model != Model::Ft232h)
                desk().complaints += "only the FT232H has open drain; ";
            openDrain_ = command[1];
            break;
        case 0x84:
        case 0x85:
        case 0x87:
        case 0x97: break;
        default: replies.insert(replies.end(), {0xFA, command[0]});
        }
    }

    /// Data changes while the clock is low, and is read as it rises. A negative `out` only reads.
    std::uint8_t shift(int bits, int out) {
        const double half = 0.5e9 * divider_ / baseHz_;
        unsigned in = 0;
        for (int bit = 0; bit < bits; ++bit) {
            if (out >= 0)
                levels_ = (levels_ & ~2U) | ((out << bit & 0x80) != 0 ? 2U : 0U);
            settle(half);
            levels_ ^= 1;
            settle(half);
            in = in << 1 | (lines() >> 2 & 1);
            levels_ ^= 1;
            settle(threePhase_ ? half : 0);
        }
        return static_cast<std::uint8_t>(in);
    }

    /// Undriven pins are pulled up. On I2C, AD1 and AD2 are joined.
    unsigned lines() const {
        const unsigned driven = levels_ | ~outputs_;
        if (desk().wired != Wired::I2c)
            return driven;
        return (driven & 2) != 0 && !acking_ && desk().stuck == Stuck::No ? driven | 6 : driven & ~6U;
    }

    void settle(double thenNs) {
        const auto level = [](unsigned all, int pin) { return (all >> pin & 1) != 0; };
        const Desk& wiring = desk();
        const unsigned now = lines();
        panelResetPin(level(now, wiring.resetPin));
        const bool rises = level(now & ~before_, wiring.clockPin);
        if (rises && lastRiseNs_ > 0)
            desk().fastestClockHz = std::max(wiring.fastestClockHz, 1e9 / (timeNs_ - lastRiseNs_));
        if (rises)
            lastRiseNs_ = timeNs_;

        if (wiring.wired == Wired::I2c)
            listenI2c(level(before_, 0), level(before_, 1), level(now, 0), level(now, 1));
        else if (level(now, wiring.selectPin))
            bits_ = 0;
        else if (rises)
            listenSpi(level(now, wiring.dataPin), level(now, wiring.dataCommandPin));
        if (acking_ && level(now, 0) && level(levels_ & outputs_ & ~openDrain_, 1))
            desk().complaints += "SDA is driven high against an ACK; ";
        if (wiring.recordsWaveform)
            record(lines());
        before_ = lines();
        timeNs_ += thenNs;
    }

    void listenSpi(bool data, bool dataCommand) {
        word_ = word_ << 1 | (data ? 1 : 0);
        const bool is3Wire = desk().wired == Wired::Spi3Wire;
        if (++bits_ == (is3Wire ? 9 : 8)) {
            panelGets(is3Wire ? (word_ & 0x100) != 0 : dataCommand, static_cast<std::uint8_t>(word_));
            bits_ = 0;
        }
    }

    void listenI2c(bool wasScl, bool wasSda, bool scl, bool sda) {
        if (wasScl && scl && wasSda != sda) { // START or STOP
            if (!transaction_.empty())
                panelGetsI2c(transaction_);
            transaction_.clear();
            listening_ = !sda;
            bits_ = 0;
        } else if (listening_ && scl && !wasScl) {
            word_ = word_ << 1 | (sda ? 1 : 0);
            ++bits_;
        } else if (listening_ && wasScl && !scl && bits_ == 8) {
            const auto byte = static_cast<std::uint8_t>(word_);
            listening_ = panelAcks(transaction_.empty(), byte);
            acking_ = listening_ && !desk().givesNoAck;
            if (listening_)
                transaction_.push_back(transaction_.empty() ? byte >> 1 : byte);
        } else if (wasScl && !scl && bits_ == 9) {
            acking_ = false;
            bits_ = 0;
        }
    }

    void record(unsigned now) {
        std::string& vcd = desk().waveform;
        if (vcd.empty())
            vcd = "$timescale 10 ns $end\n$var wire 1 a CLK $end\n$var wire 1 b DATA $end\n$var wire 1 c CS $end\n"
                  "$var wire 1 d DC $end\n$enddefinitions $end\n";
        vcd += "#" + std::to_string(std::lround(timeNs_ / 10));
        char name = 'a';
        for (const int pin : {desk().clockPin, desk().dataPin, desk().selectPin, desk().dataCommandPin})
            vcd += {' ', (now >> pin & 1) != 0 ? '1' : '0', name++};
        vcd += '\n';
    }

    Octets waiting_;
    unsigned levels_ = 0, outputs_ = 0, openDrain_ = 0, before_ = ~0U;
    double baseHz_ = 6e6, divider_ = 1, timeNs_ = 0, lastRiseNs_ = 0;
    bool threePhase_ = false;

    unsigned word_ = 0;
    int bits_ = 0;
    bool listening_ = false, acking_ = false;
    Octets transaction_;
};

Engine engine;

} // namespace

void restartMpsse() {
    engine = {};
}

void runMpsse(std::span<const std::uint8_t> commands, Octets& replies) {
    engine.run(commands, replies);
}

} // namespace oledlab::standin
