#pragma once

#include "chip/steps.h"
#include "script/program.h"

namespace oledlab {

/// One thing that firmware does to start the panel.
struct InitItem {
    enum class Kind : Byte {
        Command,
        Data,
        Fill, ///< Data of one byte, repeated.
        Reset,
        Wait,
        Other, ///< No format can say it: a read, a picture, a wide transfer.
    };

    Kind kind = Kind::Command;
    std::uint32_t line = 0;
    std::string meaning{}; ///< For all but a command, it follows "cannot".
    std::vector<Byte> bytes{};
    std::size_t lowCount = 0; ///< How many of the bytes go with D/C low. They come first.
    std::size_t repeats = 0;
    Duration wait{};
    Position begin = 0;
    /// A fill may be a loop over pages. Each starts with these three commands, whose first counts up.
    int pages = 0;
    std::array<Byte, 3> pageStart{};
    bool isIgnored = false; ///< A command that the chip does not obey.

    Bytes low() const { return Bytes(bytes).first(lowCount); }
    Bytes high() const { return Bytes(bytes).subspan(lowCount); }
};

enum class InitShape : Byte {
    WholeCommands, ///< For tables. A drawing, and a step in the middle of a command, are Other.
    Wire,          ///< In the order of the wire: a command is cut in two where something interrupts it.
};

inline constexpr std::size_t maxInitItems = 200'000;
inline constexpr std::size_t maxInitPictureBytes = 4096;

/// The script's `init` block where it has one, and otherwise the stream less its pictures. Mistakes stay in.
/// Throws ValueError where there is no command, or there are too many.
std::vector<InitItem> initSequence(const Program& program, InitShape shape);

Registers registersAfter(const Chip& chip, const std::vector<InitItem>& items);

/// Makes one fill of a run of them that goes page by page, as `clear` does in page mode.
std::vector<InitItem> withPagesFolded(const Chip& chip, const std::vector<InitItem>& items);

/// For tables of command, count and arguments with D/C high, which can say stray data as further arguments.
void foldDataIntoCommands(std::vector<InitItem>& items, std::size_t maxArguments);

} // namespace oledlab
