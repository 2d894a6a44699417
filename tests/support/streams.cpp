#include "support/streams.h"

#include "chip/ram_writer.h"
#include "chip/settings.h"
#include "support/harness.h"

#include <random>

namespace oledlab::test {

Stream anyStream(const Chip& chip) {
    std::mt19937 random(static_cast<unsigned>(anyInt(0, 1 << 30)));
    const auto below = [&](std::size_t limit) { return random() % limit; };
    const auto noise = [&](std::size_t count) {
        std::vector<Byte> bytes(count);
        std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<Byte>(random()); });
        return bytes;
    };
    Stream stream;
    const auto addWithNoise = [&](const Command& command) {
        std::vector<Byte> bytes = noise(command.pattern.size());
        const std::vector<Byte> opcodes = command.opcodes();
        bytes[0] = opcodes[below(opcodes.size())];
        addCommand(stream, chip, bytes);
    };

    if (chip.has(Reg::ExtendedOpen))
        addCommand(stream, chip, chip.bytesForKey(code::openExtended));
    for (int left = anyInt(1, 80); left > 0; --left) {
        stream.setLine(static_cast<std::uint32_t>(stream.size() + 1));
        switch (below(16)) {
        case 0: stream.add(EventKind::Command, noise(1 + below(4))); break;
        case 1: stream.addWait(Duration(below(80'000'000))); break;
        case 2:
            stream.addBus({below(2) ? BusKind::Spi : BusKind::Parallel8080, 0,
                           below(4) ? static_cast<std::uint32_t>(5000 + below(400'000)) : 0});
            break;
        case 3: stream.addReads(below(2) ? EventKind::ReadData : EventKind::ReadStatus, 1 + below(5)); break;
        case 4:
            stream.addWords(std::array<Word, 2>{static_cast<Word>(below(1 << 18)), static_cast<Word>(below(1 << 18))});
            break;
        case 5: {
            std::vector<Byte> transaction = noise(1 + below(12));
            transaction[0] = static_cast<Byte>(0x3B + below(3));
            stream.add(EventKind::I2c, transaction);
            break;
        }
        case 6:
            if (below(8) == 0)
                stream.addReset();
            break;
        case 7:
            if (const Command* setup = chip.commandWith(Effect::ScrollSetup)) {
                addWithNoise(*setup);
                stream.add(EventKind::Command,
                           std::array<Byte, 2>{0xAF, chip.commandWith(Effect::Scroll)->opcodes().back()});
            }
            break;
        case 8:
        case 9:
        case 10:
            if (chip.framing.opensRam && below(8) != 0)
                stream.add(EventKind::Command, std::array<Byte, 1>{0x5C});
            stream.add(EventKind::Data, noise(1 + below(400)));
            break;
        default: addWithNoise(chip.commands[below(chip.commands.size())]);
        }
    }
    return stream;
}

Registers anyValidRegisters(const Chip& chip) {
    std::mt19937 random(static_cast<unsigned>(anyInt(0, 1 << 30)));
    Registers registers = chip.resetRegisters;
    for (const Command& command : chip.commands) {
        // Last field first, so that a rising table has room to move.
        for (auto field = command.fields.rbegin(); field != command.fields.rend(); ++field) {
            const std::vector<Byte> codes = validCodes(chip, *field, registers);
            registers[field->reg] = codes[random() % codes.size()];
        }
    }
    return registers;
}

} // namespace oledlab::test
