#pragma once

#include "check/subject.h"
#include "chip/controller.h"
#include "chip/steps.h"

#include <bitset>

/// One run of the model, boiled down to where pictures were written and how they were scanned.
namespace oledlab::checking {

/// The byte that gave a register its value; none for a reset value.
struct Setter {
    Position position = 0;
    std::uint32_t line = 0;

    static Setter of(const Step& step, const Field& field) {
        return {step.positions[static_cast<std::size_t>(field.bits.byte)], step.line};
    }
    bool exists() const { return line != 0; }
    bool operator==(const Setter&) const = default;
};

/// Times that some registers held the same values, with every byte that gave them those.
struct Occasion {
    Registers registers;
    std::map<Reg, std::vector<Setter>> setters;
    std::uint32_t line = 0; ///< Where it first matters.
    bool hasDetail = false; ///< Something more than a plain fill was drawn.

    std::uint32_t lineOf(Reg reg) const;
};

using RowSet = std::bitset<128>;

/// One way of scanning the RAM that was in force while the glass was lit. Rows are in dots.
struct View : Occasion {
    RowSet written;
    RowSet detailed;
    std::size_t lastSeen = 0; ///< Later views have larger numbers.
};

/// Data written with no move of the pointer between.
struct DataRun {
    Position begin = 0;
    std::uint32_t line = 0;
    Registers registers;
    Pointer start;
    std::size_t transfers = 0;
    double transfersPerCell = 1;
    bool hasDetail = false;
    bool paused = false; ///< Long enough for it to be several frames.
    bool isLast = false;

    // Those sent since the burst before.
    Setter columnLow, columnHigh, page;
    bool hasNewWindow = false;
    // Those in force.
    Setter columnStart, columnEnd, rowStart, rowEnd, mode, depth;

    int cells() const { return static_cast<int>(static_cast<double>(transfers) / transfersPerCell); }
    int windowWidth(const Chip& chip) const;
    int windowHeight(const Chip& chip) const;
};

/// The columns that bursts were aimed at under one segment remap, leaving out those that span the glass.
struct ColumnUse {
    std::map<int, bool> wholeRowStarts; ///< Of rows as wide as the glass, and whether any had detail.
    int lowest = 1000;                  ///< Of narrower pieces.
    int highest = -1;
    bool losesDetail = false;
    bool needsWindow = false;
};

struct Survey {
    std::map<int, View> views;
    std::map<int, Occasion> writes; ///< By how they were laid into RAM, and then scanned.
    std::array<ColumnUse, 2> columns;
    Findings addressing;
    std::optional<int> frameTop; ///< The row at which a picture as tall as the RAM began.
    bool scrollsSideways = false;
    bool scrollsUp = false;

    std::uint32_t litUnwrittenLine = 0; ///< Where the glass is first lit with noise on it.
    std::size_t unwrittenDots = 0;      ///< On the glass at the end.
    bool endsInBurst = false;
    Position clearPlace = 0; ///< Where `clear` would disturb nothing.

    /// Where a setting that the init leaves out belongs.
    Position initEnd = 0;
    Registers atInitEnd;

    /// Makes a register hold `value` wherever `setters` gave it its value.
    void change(const Chip& chip, Reg reg, Byte value, const std::vector<Setter>& setters, Edits& edits) const;
};

using BurstListener = std::function<void(const DataRun&)>;
Survey surveyOf(const Subject& subject, const BurstListener& listener = {});

/// Notes what a burst says about the columns that its driver believes in.
void noteColumns(const Subject& subject, const DataRun& burst, Survey& survey);

/// Judges each burst against the addressing mode, the window and the pixel format.
class AddressingRules {
public:
    explicit AddressingRules(const Subject& subject) : subject_(subject) {}
    void note(const DataRun& burst, const Survey& survey);
    Findings finish(const Survey& survey);

private:
    void notePixels(const DataRun& burst);
    void noteMode(const DataRun& burst, const Survey& survey);

    const Subject& subject_;
    Tally tally_;
    std::size_t depthFits_ = 0;
    std::size_t otherDepthFits_ = 0;
    Occasion otherDepth_;
};

/// Scrolling would move RAM under the rules' feet.
void applyWithoutTime(Controller& controller, const Event& event);

} // namespace oledlab::checking
