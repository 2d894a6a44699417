// The MCP2221A's reports, as far as I2C writes and GP0 go. The panel's RES# is on GP0.
#include "chips.h"

#include <algorithm>
#include <array>

namespace oledlab::standin {
namespace {

class Mcp2221Model {
public:
    Octets ask(std::span<const std::uint8_t> report) {
        Octets reply(64);
        reply[0] = report[0];
        switch (report[0]) {
        case 0x10: status(report, reply); break;
        case 0x50:
            if (report[2] != 0 && (gp_[0] & 0x0F) == 0)
                panelResetPin(report[3] != 0);
            break;
        case 0x60:
            if ((report[7] & 0x80) != 0)
                setUpPins(report.subspan(8, 4));
            break;
        case 0x61: std::copy(gp_.begin(), gp_.end(), &reply[22]); break;
        case 0x70:
            *this = {};
            if (desk().stuck == Stuck::UntilRestart)
                desk().stuck = Stuck::No;
            return {};
        case 0x90:
            reply[1] = write(report) ? 0 : 1;
            reply[2] = state_;
            pieceIsOut_ = reply[1] != 0; // Every piece but the first is turned away once.
            break;
        default: reply[1] = 1;
        }
        return reply;
    }

private:
    static constexpr std::uint8_t idle = 0, startTimedOut = 0x12, addressNack = 0x25, sending = 0x41;

    void setUpPins(std::span<const std::uint8_t> settings) {
        if (!std::equal(gp_.begin() + 1, gp_.end(), settings.begin() + 1))
            desk().complaints += "GP pins that are not ours were changed; ";
        std::copy(settings.begin(), settings.end(), gp_.begin());
        if ((gp_[0] & 0x0F) == 0)
            panelResetPin((gp_[0] & 0x10) != 0);
    }

    void status(std::span<const std::uint8_t> report, Octets& reply) {
        used_ = used_ || desk().stuck == Stuck::UntilCancel; // An earlier program left it so.
        if (report[2] == 0x10) {
            if (!used_)
                desk().complaints += "an engine that was never used was cancelled; ";
            if (desk().stuck == Stuck::UntilCancel)
                desk().stuck = Stuck::No;
            state_ = idle;
            transaction_.clear();
        }
        if (report[3] == 0x20) {
            reply[3] = state_ == idle ? 0x20 : 0x21;
            desk().fastestClockHz = 12e6 / (report[4] + 2);
        }
        reply[8] = state_;
        reply[20] = state_ == addressNack ? 0x40 : 0;
        reply[21] = used_ ? 1 : 0;
        reply[22] = 1;
        reply[23] = desk().stuck == Stuck::No ? 1 : 0;
        if (state_ == sending && transaction_.empty())
            state_ = idle;
    }

    bool write(std::span<const std::uint8_t> report) {
        used_ = true;
        if (state_ != idle && (state_ != sending || transaction_.empty() || !pieceIsOut_))
            return false;
        if (state_ == idle) {
            state_ = desk().stuck != Stuck::No ? startTimedOut : panelAcks(true, report[3]) ? sending : addressNack;
            if (state_ != sending)
                return true;
            transaction_ = {static_cast<std::uint8_t>(report[3] >> 1)};
        }
        const std::size_t length = 1U + report[1] + 256U * report[2];
        for (const std::uint8_t byte : report.subspan(4, std::min<std::size_t>(60, length - transaction_.size())))
            transaction_.push_back(byte);
        if (transaction_.size() == length) {
            panelGetsI2c(transaction_);
            transaction_.clear();
        }
        return true;
    }

    std::array<std::uint8_t, 4> gp_{0x12, 0x13, 0x11, 0x11}; ///< LEDs and USB status, as shipped.
    std::uint8_t state_ = idle;
    bool used_ = false, pieceIsOut_ = true;
    Octets transaction_;
};

Mcp2221Model mcp2221;

} // namespace

void restartMcp2221() {
    mcp2221 = {};
}

Octets askMcp2221(std::span<const std::uint8_t> report) {
    return mcp2221.ask(report);
}

} // namespace oledlab::standin
