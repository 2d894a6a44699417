// An FTDI chip's serial engine, down to its pins.
#include "panel_port.h"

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
        return panel_.dataLine() && desk().stuck == Stuck::No ? driven | 6 : driven & ~6U;
    }

    void settle(double thenNs) {
        const auto level = [&](int pin) { return ((levels_ | ~outputs_) >> pin & 1) != 0; };
        const Desk& wiring = desk();
        panel_.settle({level(wiring.clockPin), level(wiring.dataPin), level(wiring.selectPin),
                       level(wiring.dataCommandPin), level(wiring.resetPin)},
                      thenNs);
        if (panel_.isAcking() && level(0) && (levels_ & outputs_ & ~openDrain_ & 2) != 0)
            desk().complaints += "SDA is driven high against an ACK; ";
    }

    Octets waiting_;
    unsigned levels_ = 0, outputs_ = 0, openDrain_ = 0;
    double baseHz_ = 6e6, divider_ = 1;
    bool threePhase_ = false;

    PanelPort panel_;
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
