// The CH341A and the CH347, down to their pins. The panel is wired to each one's default pins.
#include "panel_port.h"

#include <array>

namespace oledlab::standin {
namespace {

using Message = std::span<const std::uint8_t>;

void complain(const std::string& text) {
    desk().complaints += text + "; ";
}

/// What the two chips have in common.
class WchChip {
protected:
    void shiftSpi(std::uint8_t byte, bool lowestFirst, double hertz) {
        for (int bit = 0; bit < 8; ++bit) {
            lines_.data = (byte >> (lowestFirst ? bit : 7 - bit) & 1) != 0;
            for (const bool high : {false, true}) {
                lines_.clock = high;
                panel_.settle(lines_, 0.5e9 / hertz);
            }
        }
        lines_.clock = false;
        panel_.settle(lines_, 0);
    }

    /// The steps after AA. On a CH347 each byte is answered; on a CH341A only that of a step with no count.
    Octets runI2c(Message steps, bool answersAll) {
        Octets replies;
        for (std::size_t at = 0; at < steps.size(); ++at) {
            const std::uint8_t step = steps[at];
            if (step == 0x00)
                return replies;
            if ((step & 0xF8) == 0x60) {
                i2cHz_ = std::array{20e3, 100e3, 400e3, 750e3}[step & 3];
                isSingleSpi_ = (step & 4) == 0;
            } else if (step == 0x74 || step == 0x75) {
                setI2c(lines_.clock, step == 0x74);
                setI2c(true, step == 0x74);
                setI2c(true, step == 0x75);
                setI2c(step == 0x75, step == 0x75);
            } else if (const std::size_t count = step & 0x3F;
                       (step & 0xC0) == 0x80 && at + std::max<std::size_t>(count, 1) < steps.size()) {
                for (std::size_t left = std::max<std::size_t>(count, 1); left > 0; --left) {
                    const bool isAcked = putI2c(steps[++at]);
                    if (answersAll || count == 0)
                        replies.push_back(answersAll ? isAcked : isAcked ? 0x7F : 0xFF);
                }
            } else {
                break;
            }
        }
        complain("an I2C packet has a bad step, or no end");
        return replies;
    }

    PanelPort panel_;
    Lines lines_;
    bool isSingleSpi_ = false;

private:
    void setI2c(bool clock, bool data) {
        if (desk().wired != Wired::I2c)
            return;
        lines_.clock = clock;
        lines_.data = data;
        panel_.settle(lines_, (clock ? 0.5e9 : 0.25e9) / i2cHz_);
    }

    bool putI2c(std::uint8_t byte) {
        bool isAcked = false;
        for (int bit = 7; bit >= -1; --bit) {
            const bool data = bit < 0 || (byte >> bit & 1) != 0;
            setI2c(false, data);
            setI2c(true, data);
            isAcked = desk().wired == Wired::I2c && !panel_.dataLine();
            setI2c(false, data);
        }
        return isAcked;
    }

    double i2cHz_ = 100e3;
};

class Ch341Model : WchChip {
public:
    Octets take(Message packet) {
        switch (packet[0]) {
        case 0xAA: return runI2c(packet.subspan(1), false);
        case 0xAB: setPins(packet.subspan(1)); return {};
        case 0xA8:
            if (!isSingleSpi_ || (outputs_ & 0x28) != 0x28)
                complain("SPI is not set up");
            for (const std::uint8_t byte : packet.subspan(1))
                shiftSpi(byte, true, 1.5e6);
            return Octets(packet.size() - 1, 0xFF);
        default: complain("the CH341A has no such command"); return {};
        }
    }

private:
    void setPins(Message steps) {
        for (const std::uint8_t step : steps) {
            if (step == 0x20)
                return;
            if ((step & 0xC0) == 0x80)
                levels_ = step;
            else if ((step & 0xC0) == 0x40)
                outputs_ = step;
            const auto level = [&](int pin) { return ((levels_ | ~outputs_) >> pin & 1) != 0; };
            if (desk().wired == Wired::I2c)
                lines_.reset = level(2);
            else
                lines_ = {level(3), level(5), level(0), level(1), level(2)};
            panel_.settle(lines_, 750);
        }
        complain("a packet of pins has no end");
    }

    unsigned levels_ = 0, outputs_ = 0; ///< Low from the start, so that a pin turned on too soon resets the panel.
};

class Ch347Model : WchChip {
public:
    Octets take(Message message) {
        const bool hasBusPins = desk().model != Model::Ch347f || arePinsAssigned_;
        if (message.size() > 510)
            complain("a message is too long");
        if (message[0] == 0xAA && hasBusPins)
            return runI2c(message.subspan(1), true);
        if (message.size() < 4 || message.size() != 3U + message[1] + 256U * message[2]) {
            complain("a message has the wrong length");
            return {};
        }
        const Message payload = message.subspan(3);
        switch (message[0]) {
        case 0xCA: return {0xCA, 4, 0, 0x41, static_cast<std::uint8_t>(desk().model == Model::Ch347Hid ? 2 : 4), 0, 0};
        case 0xCC: return setGpio(payload);
        case 0xE1:
            if (desk().model == Model::Ch347Hid)
                complain("this firmware has no base clock to choose");
            baseHz_ = payload[0] == 4 ? 60e6 : 72e6;
            break;
        case 0xE2: arePinsAssigned_ = payload.size() == 8 && payload[0] == 0x81; break;
        case 0xC0: setUpSpi(message); break;
        case 0xC1:
            lines_.select = payload[0] == 0 ? lines_.select : payload[0] != 0x80;
            panel_.settle(lines_, 1000);
            return {};
        case 0xC4:
            if (divider_ == 0 || !hasBusPins)
                complain("SPI is not set up");
            for (const std::uint8_t byte : divider_ == 0 ? Message() : payload)
                shiftSpi(byte, isLowestFirst_, (desk().model == Model::Ch347Hid ? 60e6 : baseHz_) / divider_);
            break;
        default: complain("the CH347 has no such command"); return {};
        }
        return {message[0], 1, 0, 0};
    }

private:
    void setUpSpi(Message message) {
        if (message.size() != 29 || message[5] != 4 || message[6] != 1 || message[14] != 2 || message[19] != 7)
            return complain("the SPI settings are not those of a master");
        if (message[9] / 2 != message[11] || message[24] != 0)
            complain("the panel takes SPI in mode 0 or 3, with CS# active low");
        divider_ = 1 << message[15] / 8;
        isLowestFirst_ = message[17] != 0;
        lines_.clock = false;
        panel_.settle(lines_, 1000);
    }

    Octets setGpio(Message pins) {
        for (const auto& [pin, line] : {std::pair{6U, &lines_.dataCommand}, {7U, &lines_.reset}})
            *line = pins[pin] == 0 ? *line : pins[pin] != 0xF0;
        panel_.settle(lines_, 1000);
        Octets reply{0xCC, 8, 0};
        reply.resize(11);
        return reply;
    }

    double baseHz_ = 72e6; ///< As another program may have left it.
    int divider_ = 0;
    bool isLowestFirst_ = false, arePinsAssigned_ = false;
};

Ch341Model ch341;
Ch347Model ch347;

} // namespace

void restartWchChips() {
    ch341 = {};
    ch347 = {};
}

Octets askWchChip(std::span<const std::uint8_t> packet) {
    return desk().model == Model::Ch341 ? ch341.take(packet) : ch347.take(packet);
}

} // namespace oledlab::standin
