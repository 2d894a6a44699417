#pragma once

#include "bus/stream.h"
#include "graphics/rom/font_rom.h"
#include "panel/panel.h"
#include "script/screen.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <unordered_map>

namespace oledlab {

/// One `ladder-step`. Only the registers of ladderFields count.
struct LadderStep {
    std::uint32_t line = 0;
    Registers registers;
};

/// A line to design by, between two columns or two rows. It draws nothing.
struct Guide {
    bool isUpright = false;
    int place = 0;
    std::uint32_t line = 0;
};

/// One `show`.
struct Show {
    std::size_t screen = 0;
    Box place; ///< In dots of RAM.
    Registers registers;
    ValueStates states;
};

/// The events of a `show` that change nothing but the time and some RAM, which a later one writes again unread.
struct Overdrawn {
    std::size_t firstEvent = 0;
    std::size_t endEvent = 0;
    Duration time{};
    Position coveredAt = 0; ///< The end of the later one.
};

/// A compiled script: a panel, and the events to send it.
struct Program {
    static constexpr std::uint32_t linesPerOffset = 256;

    Panel panel;
    std::string panelArguments;            ///< As a `panel` statement would give them.
    std::filesystem::path folder;          ///< Where the script's paths start.
    std::set<std::filesystem::path> files; ///< The panel file, images, fonts and ROM dump that it names, found or not.
    std::filesystem::path unusedPanelFile; ///< What the `panel` line names, where an option took its place.
    Stream stream;
    Diagnostics problems; ///< What is wrong with a script that runs all the same, such as a missing file. By line.

    std::vector<Screen> screens;
    std::unordered_map<std::string, std::size_t> screenIndexes; ///< By canonicalName.
    std::map<std::uint32_t, Show> shows;                        ///< By line.
    std::vector<Overdrawn> overdrawn;                           ///< In order.
    ScreenValues values;
    std::vector<Guide> guides;
    FontRom fontRom;
    std::vector<LadderStep> ladder;
    std::map<std::uint32_t, std::size_t> ladderUses; ///< From the line of each `ladder` to the index of its step.

    // Lines count from 1, and 0 is none.
    std::uint32_t lineCount = 0;
    std::uint32_t panelLine = 0;
    std::uint32_t initLine = 0;
    std::uint32_t initEndLine = 0;
    std::uint32_t fontRomLine = 0;
    std::vector<std::uint32_t> drawingLines; ///< Statements such as `clear` and `show`, in order.
    std::vector<std::uint32_t> patternLines; ///< Those of them that are `pattern`.
    std::vector<std::uint64_t> lineOffsets;  ///< In the file, of lines 1, 1 + linesPerOffset and so on.

    const Chip& chip() const { return *panel.chip; }
    Box glassBox() const { return {0, 0, panel.width, panel.height}; }
    Registers registersBefore(std::uint32_t line) const;
    Registers finalRegisters() const { return registersBefore(UINT32_MAX); }
    /// Throws ValueError.
    std::size_t screenIndex(std::string_view name) const;
    bool hasErrors() const { return std::ranges::any_of(problems, &Diagnostic::isError); }
    /// The waits from the `show` on this line to whatever draws next.
    Duration timeShown(std::uint32_t showLine) const;
    /// How long to hold the last frame of an animation that has no wait after it: as long as the frame before.
    Duration lastFrameHold() const;
    bool isPattern(std::uint32_t line) const { return std::ranges::binary_search(patternLines, line); }
    /// Whether a `show` or a `pattern` draws. Unlike a driver's, these pictures are laid out in a known way.
    bool drawsPictures() const { return !patternLines.empty() || !shows.empty(); }
    bool isDrawing(std::uint32_t line) const { return std::ranges::binary_search(drawingLines, line); }
};

} // namespace oledlab
