#pragma once

#include "base/progress.h"
#include "drivers/bus_functions.h"
#include "script/program.h"

#include <ostream>

namespace oledlab {

/// The state that the `changes` formats start from.
struct ExportBase {
    Panel panel;
    Registers registers{};
};

struct ExportOptions {
    std::string name = "oled_init";
    /// For the formats that drive the bus themselves. Unstated takes the script's.
    BusKind bus = BusKind::Unstated;
    BusFunctions functions{"oled_command", "oled_data", "oled_delay_ms", "oled_reset"};
    bool screens = true;     ///< Whether `c` and `arduino` go on past the init, where it is followed by screens.
    bool onlyImages = false; ///< Whether the `bitmaps` formats hold each screen's image in place of the screen.
    /// UTF-8: what a font holds beside the characters that the script draws. Without it, ASCII.
    std::optional<std::string> characters{};
    std::optional<std::filesystem::path> folder{}; ///< Where `raw` is to be kept, for its paths.
    std::optional<ExportBase> base{};
    Progress progress{}; ///< Only the formats of a whole stream are long enough to call it.
};

struct ExportReport {
    /// All that the export leaves out or changes, by line. The format's name is the subject of each message.
    /// A step of the init is a note, and has a comment in the output. What lies outside the init is a warning.
    Diagnostics notes{};
    std::vector<std::uint32_t> linesOutsideInit{}; ///< Of the notes, those that a move into the init would answer.
    std::string size{};                            ///< A sentence on what it takes in flash; empty where it takes none.
};

/// What a format is for, in the order that they are listed.
enum class ExportGroup : Byte { Init, Driver, Tuning, Drawing, Screens, Fonts, WholeStream };
std::string_view groupTitle(ExportGroup group);

struct ExportFormat {
    enum Trait : Byte {
        Binary = 1,        ///< The output is not text.
        UsesBus = 2,       ///< It reads ExportOptions::bus.
        UsesFunctions = 4, ///< It reads ExportOptions::functions.
        PlaysScreens = 8,  ///< It goes on past the init, where that is followed by screens.
        UsesBase = 16,     ///< It needs ExportOptions::base.
    };

    ExportGroup group;
    std::string_view name;
    std::string_view title;
    std::string_view extension;
    ExportReport (*writer)(const Program& program, const ExportOptions& options, std::ostream& out);
    int traits = 0;

    bool is(Trait trait) const { return (traits & trait) != 0; }
    /// Throws ValueError before it writes anything.
    ExportReport write(const Program& program, const ExportOptions& options, std::ostream& out) const;
};

const std::vector<ExportFormat>& exportFormats();

} // namespace oledlab
