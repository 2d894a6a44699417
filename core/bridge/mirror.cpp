#include "bridge/mirror.h"

#include "bus/stream.h"

#include <algorithm>

namespace oledlab {

Mirror::Mirror(const Chip& chip) : model_(chip), commands_(chip) {
    Stream serial; // It decides how a chip with a wide bus takes pixels.
    serial.addBus({BusKind::Spi});
    model_.apply(serial[0]);
    forgetRam();
}

void Mirror::apply(const Event& event) {
    // How far a real scroll has come is unknown, so RAM is too once it is written to, changed or stopped.
    const auto watchingScroll = [&](auto change) {
        const Registers before = registers();
        change();
        if (before[Reg::Scrolling] && !scrollAlike(chip(), before, registers()))
            forgetRam();
    };
    if (event.kind == EventKind::Reset) {
        watchingScroll([&] { model_.reset(); });
        commands_ = Decoder(chip());
    } else if (event.kind == EventKind::Command) {
        for (const Byte& byte : event.bytes) {
            watchingScroll([&] { model_.command({&byte, 1}); });
            if (commands_.command(byte) == Outcome::Applied && commands_.current()->draws() &&
                registers()[Reg::Scrolling])
                forgetRam();
        }
    } else if (event.kind == EventKind::Data) {
        watchingScroll([&] { model_.data(event.bytes); });
        Bytes rest = event.bytes;
        for (; !rest.empty() && commands_.wantsDataArgument(); rest = rest.subspan(1))
            commands_.argument(rest[0]);
        if (!rest.empty() && registers()[Reg::Scrolling] && commands_.canWriteRam())
            forgetRam();
    }
}

std::vector<Byte> Mirror::missingArguments() const {
    if (chip().framing.argumentsHigh || !commands_.isPending())
        return {};
    const std::vector<Byte> whole = commands_.current()->encode(registers());
    return {whole.begin() + std::ssize(commands_.received()), whole.end()};
}

bool scrollAlike(const Chip& chip, const Registers& a, const Registers& b) {
    for (const Command& command : chip.commands)
        if (command.topic == Topic::Scrolling)
            for (const Field& field : command.fields)
                if (a[field.reg] != b[field.reg])
                    return false;
    return a[Reg::ScrollSetup] == b[Reg::ScrollSetup] && a[Reg::SegmentRemap] == b[Reg::SegmentRemap];
}

bool sameButForScrolling(const Chip& chip, const Registers& registers, Ram earlier, const Ram& later) {
    Registers running = registers;
    running[Reg::Display] = code::on;
    running[Reg::FadeMode] = 0;
    Motion motion;
    for (int step = 0; step < chip.segments; ++step) {
        if (std::ranges::equal(earlier.all(), later.all()))
            return true;
        const std::optional<Duration> next = motion.untilChange(chip, running);
        if (!next)
            break;
        motion.advance(*next, chip, running, earlier);
    }
    return false;
}

bool sameButForTime(const Controller& earlier, const Controller& later) {
    return &earlier.chip() == &later.chip() && earlier.registers() == later.registers() &&
           sameButForScrolling(later.chip(), later.registers(), earlier.ram(), later.ram());
}

} // namespace oledlab
