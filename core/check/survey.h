#pragma once

#include "check/sent_bytes.h"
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

/// All the times that a group of registers held one set of values, such as every write under one remap. It keeps
/// each byte that gave them those values, since a fix must change them all.
struct Occasion {
    Registers registers;
    std::map<Reg, std::vector<Setter>> setters;
    std::uint32_t line = 0; ///< Where it first matters.
    bool hasDetail = false; ///< Something more than a plain fill was drawn.

    void note(Reg reg, const Setter& setter);
    std::uint32_t lineOf(Reg reg) const;
};

/// By scanned row of RAM. A register counts no more rows than this.
using RowSet = std::bitset<256>;

/// One way of scanning the RAM that was in force while the glass was lit, with the rows that had been written by
/// then, and those that held more than a plain fill. A driver that scrolls by its start line has many.
struct View : Occasion {
    RowSet written;
    RowSet detailed;
    std::size_t lastSeen = 0; ///< Later views have larger numbers.
};

/// A burst: data written with no move of the pointer between. It is a whole frame from a driver that uses a window,
/// and one page from a driver that uses page commands.
struct DataRun {
    Position begin = 0;
    std::uint32_t line = 0;
    Registers registers{};
    Pointer start{};
    std::size_t transfers = 0;
    double transfersPerCell = 1;
    bool hasDetail = false;
    bool paused = false; ///< Long enough for it to be several frames.
    bool isLast = false;
    SentBytes bytes{};

    // The pointer commands that were sent since the burst before.
    Setter columnLow{}, columnHigh{}, page{};
    bool hasNewWindow = false;
    // The settings that were in force.
    Setter columnStart{}, columnEnd{}, rowStart{}, rowEnd{}, mode{}, depth{};

    int cells() const { return static_cast<int>(static_cast<double>(transfers) / transfersPerCell); }
    int windowWidth(const Chip& chip) const;
    int windowHeight(const Chip& chip) const;
};

/// The columns that bursts were aimed at under one segment remap, leaving out those that span the glass.
struct ColumnUse {
    std::map<int, bool> wholeRowStarts; ///< Of rows as wide as the glass, and whether any had detail.
    int lowest = 1000;                  ///< Of narrower pieces.
    int highest = -1;
    std::uint32_t lossLine = 0; ///< Where such a piece first has detail off the glass.
    bool needsWindow = false;
    bool drawsWider = false; ///< Some rows are wider than the glass, and have detail.
};

/// What the rules need to know of a whole stream.
struct Survey {
    std::map<int, View> views;
    std::map<int, Occasion> writes; ///< By how they were laid into RAM, and then scanned.
    std::array<ColumnUse, 2> columns;
    Findings addressing;
    Findings frames;
    std::optional<Occasion> turned;  ///< The scan direction was changed under a picture, which was not drawn again.
    bool drawsScreenAtATime = false; ///< Between two showings, as a driver with a second buffer does.
    Box drawnColumns;                ///< Those with detail at the end, where rows are drawn wider than the glass.
    std::optional<int> frameTop;     ///< The row at which a picture as tall as the RAM began.
    bool scrollsSideways = false;
    bool scrollsUp = false;
    bool hasDotsExchanged = false; ///< The final picture would be smoother with each cell's dots the other way round.

    Registers atEnd;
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

/// The RAM row that is, or would be, scanned onto the first line of the glass.
int firstRowShown(const Panel& panel, const Registers& registers);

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
    std::size_t depthFits_ = 0;      ///< Cells in bursts that filled their window at the depth in force.
    std::size_t otherDepthFits_ = 0; ///< And in those that would have at another.
    Byte fittingDepth_ = 0;
    Occasion otherDepth_;
};

/// Scrolling would move RAM under the rules' feet.
void applyWithoutTime(Controller& controller, const Event& event);

} // namespace oledlab::checking
