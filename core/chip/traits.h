#pragma once

#include "base/bitmap.h"
#include "chip/cell_format.h"

#include <string_view>

/// What tells one controller from another, beside its commands. Code outside this folder asks these, and never
/// which chip it has.
namespace oledlab {

struct Framing {
    bool argumentsHigh = false; ///< The D/C level of a command's arguments.
    bool opensRam = false;      ///< Data reaches RAM only after the command with Effect::WriteRam. Derived.

    /// How many bytes of a command go with D/C low. They come first.
    std::size_t lowCount(std::size_t length) const { return argumentsHigh ? std::min<std::size_t>(1, length) : length; }
};

/// RAM is a grid of cells, each with a column address and a row address. A row of 8-dot cells is a page.
struct RamLayout {
    int bitsPerDot = 1;
    int planes = 1;
    int dotsAcross = 1; ///< In a cell.
    int dotsDown = 8;
    std::array<CellFormat, 4> formats{}; ///< By Reg::ColourDepth.
    bool pagesAlongSegments = false;     ///< A column picks the COM line, and a page eight SEG pins.
    bool remapActsAtOnce = false;        ///< Otherwise it acts as a cell is written.
    bool remapReversesDots = false;      ///< Within a cell too.
    bool sleepShutsRam = false;          ///< With the display and the regulator both off.
    int columns = 0;                     ///< Derived, as are the rows.
    int rows = 0;

    bool hasPages() const { return dotsDown > 1; }
    bool hasColour() const { return planes > 1; }
    bool hasShades() const { return bitsPerDot > 1; }
    const char* rowName() const { return hasPages() ? "page" : "row"; }
    Box cells() const { return {0, 0, columns, rows}; }
    Box dots() const { return {0, 0, columns * dotsAcross, rows * dotsDown}; }
    /// The cells that hold any of these dots.
    Box cellsUnder(const Box& area) const {
        const int left = area.x / dotsAcross, top = area.y / dotsDown;
        return {left, top, (area.right() + dotsAcross - 1) / dotsAcross - left,
                (area.bottom() + dotsDown - 1) / dotsDown - top};
    }
};

struct Addressing {
    bool windowIsForItsModes = false; ///< The datasheet ties windows and page commands to their own modes.
    // Derived.
    bool windows = false;
    bool pageCommands = false;
    int columnMask = 0; ///< The column counter wraps at this width.
};

/// What the glass shows of RAM.
enum class Showing : Byte { Ram, Inverse, AllOn, AllOff };

/// The codes that a datasheet prints for a voltage, each with its fraction of VCC.
using VoltageCurve = std::vector<std::pair<int, double>>;

struct DriveModel {
    std::array<int, 16> oscillatorKhz{};
    bool oscillatorCurveKnown = true; ///< Otherwise only the reset code's figure is printed.
    bool dividerIsPower = false;      ///< Of two; otherwise it is one more than its code.
    bool phase1Doubles = false;       ///< Code n is 2n + 1 clocks.
    int pulseClocks = 0;              ///< Where no command sets it.
    int extraRowClocks = 0;           ///< Beside the two phases and the widest pulse.
    int skippedPrechargeClocks = 0;   ///< What the pulse gains when phase 2 is 0.
    int fewestPrechargeClocks = 0;    ///< What a phase 2 of 0 gives.
    bool pulseExceedsPhases = false;  ///< The top grey level's must be longer than phases 1 and 2 together.
    double microampsPerStep = 0;      ///< Of contrast, at full master current.
    int contrastBias = 0;
    std::array<double, 4> referenceScales{1, 1, 1, 1}; ///< Of the segment current, by Reg::InternalReference.
    VoltageCurve vcomh{};
    VoltageCurve precharge{};              ///< Past its last code, or with none, the dots are precharged to VCOMH.
    std::array<Showing, 4> displayModes{}; ///< By Reg::DisplayMode.
    std::array<int, 8> scrollFrames{};     ///< By Reg::ScrollInterval.
    bool padsNumberedAlternately = false;  ///< The chip names its COM pads odd on one side and even on the other.
};

enum class Interval : Byte {
    Cycle,
    ClockLow,
    ClockHigh,
    DataSetup,
    DataHold,
    DcSetup,
    DcHold,
    SelectSetup,
    SelectHold,
    StartHold,
    StopSetup,
    Idle,
    StartSetup, ///< Of a repeated START.
    ReadPulse,
    ResetPulse,
    Count,
};

/// The least that each Interval may last, in nanoseconds; 0 where there is no limit or none is known.
using Minimums = std::array<int, static_cast<std::size_t>(Interval::Count)>;

struct BusLimits {
    Minimums spi{};
    Minimums spi3Wire{}; ///< With no cycle, the chip lacks this bus. So too for I2C.
    Minimums i2c{};
    Minimums parallel6800{};
    Minimums parallel8080{};
    int resetPulse = 0;                                 ///< In nanoseconds.
    Duration supplyWait{};                              ///< From a stable supply to the first command.
    Duration regulatorWait{};                           ///< From turning the regulator on to waking the display.
    Duration wakeWait = std::chrono::milliseconds(100); ///< From AF until the outputs are on.
    std::array<const char*, 3> straps{}; ///< The pins that are high for 3-wire SPI, for I2C, and for neither.
                                         /// The pins that take the logic supply, on a chip whose VDD is a regulator's
                                         /// output and must not be given one.
    const char* regulatorInputs = nullptr;
    Byte statusWhileOff = 0;
    Byte statusId = 0; ///< Set in every read of the status.
    bool readsRamOverI2c = false;

    Minimums minimumsOn(BusKind bus) const;
    bool hasBus(BusKind bus) const;
    bool readsRamOn(const Bus& bus) const { return !bus.isSpi() && (bus.kind != BusKind::I2c || readsRamOverI2c); }
    /// Where a parallel bus has no known limit, this is the 300 ns cycle of the SSD1305.
    std::uint32_t fastestClockHz(BusKind bus) const;
};

/// The drivers that an export can feed.
struct Targets {
    std::string_view adafruitCall{}; ///< The method of Adafruit's library that sends a command byte.
    std::string_view adafruitList{}; ///< Or the file whose initList a table replaces.
    std::string_view compatible{};   ///< Its name in a devicetree.
};

} // namespace oledlab
