// Addresses and control bytes (SSD1305 section 8.1.4).
#include "check/rules.h"

#include "bus/i2c.h"

#include <fmt/core.h>

namespace oledlab::checking {
namespace {

constexpr Byte continuationBit = ControlByte::oneByteBit;
enum I2cFault { NoControl = 256, LostContinuation, LowBits, Dangling, NoInterface };

void checkControlBytes(const Chip& chip, const Event& event, Tally& tally) {
    const Bytes bytes = event.bytes;
    const auto add = [&](I2cFault fault, auto message) -> Finding& {
        return tally.add("i2c-framing", fault, Severity::Warning, event.line, message);
    };
    for (std::size_t index = 1; index < bytes.size(); index += 2) {
        const Byte control = bytes[index];
        const Position position = event.positionOf(bytes[index]);
        const bool isClean = !ControlByte{control}.hasStrayBits();
        // A driver that leaves the control byte out: its opcodes start at 80, or are the addressing and scroll
        // commands.
        if (!isClean && index == 1 && chip.commandFor(control) && (control >= 0x80 || (control & 0xE0) == 0x20)) {
            add(NoControl, [&] {
                return fmt::format("Command {:02X} is lost: the byte after the address is taken as a control byte. "
                                   "Send 00 first for commands, or 40 for data.",
                                   control);
            }).fix.push_back({position, Edit::Kind::AddControl});
            return;
        }
        // A driver that sends 80 or C0 once, and then a whole command or a run of data.
        if (index > 1 && (!isClean || (index == 3 && bytes.size() == 4 && !(control & continuationBit)))) {
            // Payload that happens to look like control bytes may have gone by already.
            std::size_t opener = index - 2;
            while (opener > 1 && bytes[opener] != bytes[1])
                opener -= 2;
            add(LostContinuation, [&] {
                return fmt::format(
                    "Bytes are lost: control byte {:02X} has its continuation bit (Co) set, so it covers one byte, and "
                    "the {:02X} after that is taken as a control byte. Send {:02X}.",
                    bytes[opener], control, bytes[opener] & ~continuationBit);
            }).fix.push_back({event.positionOf(bytes[opener]), Edit::Kind::SetBits, continuationBit, 0});
            return;
        }
        if (!isClean) {
            add(LowBits, [&] {
                return fmt::format("Control byte {:02X} has low bits set, which must be 0. Send 00 before commands "
                                   "and 40 before data.",
                                   control);
            });
        } else if (index + 1 == bytes.size() && (control & continuationBit)) {
            add(Dangling, [&] {
                return fmt::format("Control byte {:02X} says that a byte follows, but the transaction ends. Send the "
                                   "byte, or leave the control byte out.",
                                   control);
            });
        }
        if (!(control & continuationBit))
            return;
    }
}

/// Calls `visit(event, bus)` for each transaction that carries more than an address.
template <typename Visit>
void forEachTransaction(const Subject& subject, Visit visit) {
    Bus bus;
    for (const Event event : subject.program.stream) {
        if (event.begin >= subject.limit)
            break;
        if (event.kind == EventKind::BusChange)
            bus = event.bus();
        else if (event.kind == EventKind::I2c && event.bytes.size() > 1)
            visit(event, bus);
    }
}

} // namespace

Findings checkI2c(const Subject& subject, bool areLevelsSound) {
    const Chip& chip = subject.chip;
    Tally tally;
    std::bitset<256> strangers;
    bool answered = false;
    forEachTransaction(subject, [&](const Event& event, const Bus& bus) {
        if (!chip.limits.hasBus(BusKind::I2c)) {
            tally.add("i2c-framing", NoInterface, Severity::Error, event.line, [&] {
                return fmt::format("Nothing arrives: the {} has no I2C interface. Use SPI or a parallel bus.",
                                   chip.name);
            });
        } else if (answersAt(bus, event.bytes[0])) {
            answered = true;
            if (areLevelsSound)
                checkControlBytes(chip, event, tally);
        } else {
            strangers.set(event.bytes[0]);
        }
    });
    if (strangers.none())
        return tally.take();

    forEachTransaction(subject, [&](const Event& event, const Bus& bus) {
        const Byte address = event.bytes[0];
        if (answersAt(bus, address))
            return;
        const bool eightBit = isShiftedPanelAddress(address);
        if (answered && !eightBit)
            return; // Another device on the bus.
        const int right = bus.i2cAddress == 0 && eightBit ? address / 2 : addressOn(bus);
        const bool isForPanel = eightBit || strangers.count() == 1;
        Finding& finding = tally.add("i2c-framing", isForPanel ? address : 0, Severity::Warning, event.line, [&] {
            return fmt::format(
                "The panel does not acknowledge address {:02X}{}, so these bytes are lost. Send to {:02X}.", address,
                eightBit ? ", which is an 8-bit address used as a 7-bit one" : "", right);
        });
        if (isForPanel)
            finding.fix.push_back(Edit::set(event.begin, right));
    });
    return tally.take();
}

} // namespace oledlab::checking
