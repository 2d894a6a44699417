#pragma once

#include "chip/chip.h"

#include <filesystem>
#include <map>
#include <set>

namespace oledlab {

/// Which pin drives which column and row of the glass. Where the SEG pins run down it, read "top" for "left" in
/// what is said of them, and "left" for "top" in what is said of the scan lines.
struct Wiring {
    int firstColumn = 0;         ///< The column address of the left edge, under the remap that is upright.
    bool segmentsDescend = true; ///< SEG numbers fall from left to right.
    int firstLine = 0;           ///< The lowest scan line that reaches the glass.
    bool linesDescend = true;    ///< Scan lines fall from top to bottom.
    bool interleaved = true;     ///< Neighbouring rows sit on opposite halves of the COM pins.
    bool halvesSwapped = false;
    bool blueFirst = false; ///< Colour A is blue, not red.
    bool needsChargePump = false;
    bool segmentsRunDown = false;
    bool dualCom = false; ///< Each row is on two COM pins.

    bool operator==(const Wiring&) const = default;
};

/// The wiring options that have two values.
struct WiringSwitch {
    std::string_view name;
    bool Wiring::*member;
    const char* whenFalse;
    const char* whenTrue;
};

inline constexpr std::array<WiringSwitch, 8> wiringSwitches{{
    {"segments", &Wiring::segmentsDescend, "ascending", "descending"},
    {"lines", &Wiring::linesDescend, "ascending", "descending"},
    {"com-pins", &Wiring::interleaved, "sequential", "alternative"},
    {"com-swap", &Wiring::halvesSwapped, "off", "on"},
    {"subpixels", &Wiring::blueFirst, "rgb", "bgr"},
    {"vcc", &Wiring::needsChargePump, "external", "charge-pump"},
    {"segments-run", &Wiring::segmentsRunDown, "across", "down"},
    {"dual-com", &Wiring::dualCom, "off", "on"},
}};

struct Emitter {
    double x = 0; ///< CIE 1931
    double y = 0;
    double share = 1; ///< Of the luminance of white.

    bool operator==(const Emitter&) const = default;
};

/// What the module does under its rated init.
struct Rating {
    double luminance = 0; ///< cd/m² of a lit dot in a 50 % checkerboard.
    double darkMa = 0;
    double allOnMa = 0;
    double sleepUa = 0;
    double hours = 0;                     ///< To half brightness.
    double ageingExponent = 0;            ///< Life falls as luminance to this power, beyond the points of lifeCurve.
    std::map<double, double> lifeCurve{}; ///< From a share of the luminance to a multiple of the hours.
    std::optional<std::array<double, 2>> allOnRangeMa{}; ///< From the leanest module of this kind to the hungriest.

    bool operator==(const Rating&) const = default;
};

/// Constants of the light model; see docs/light.md.
struct LightConstants {
    double threshold = 0;
    double columnNanocoulombs = 0;
    double chargeMicroseconds = 0;
    double dischargeMicroseconds = 0;
    double ghost = 0;
    double leak = 0;
    double droop = 0;
    // With 0, each of these has no effect.
    double settleMicroseconds = 0;
    double saturationMicroamps = 0;
    double cutoffMicroamps = 0;

    bool operator==(const LightConstants&) const = default;
};

/// A luminance that someone measured.
struct Reading {
    enum class Dot : Byte { Lit, After, Dark }; ///< After is a dark dot scanned just after a lit one.
    static inline const std::vector<std::string> dotNames{"lit", "after", "dark"};

    std::vector<std::vector<Byte>> commands; ///< Sent after the panel's init.
    Dot dot = Dot::Lit;
    double litPercent = 50;
    double luminance = 0;

    bool operator==(const Reading&) const = default;
};

/// What the module allows of what its chip can do.
struct ModuleLimits {
    std::set<BusKind> buses; ///< With none, it has all of the chip's.
    int dataLines = 0;       ///< Of a parallel bus; 0 for all of the chip's.
    int vccWaitMs = 0;       ///< From turning VCC on to waking the display.
    double vccVolts = 0;   ///< Of bare glass, which needs a supply of its own; 0 for a board, or where it is not known.
    int fastestSpiKhz = 0; ///< 0 for the chip's own limit.

    bool hasBus(BusKind bus) const { return bus == BusKind::Unstated || buses.empty() || buses.contains(bus); }
    bool operator==(const ModuleLimits&) const = default;
};

/// One module's own pins, as its datasheet numbers them.
struct Connector {
    static constexpr std::array keys{"ground", "logic", "vcc", "clock", "data", "data-out", "cs",
                                     "dc",     "reset", "bs0", "bs1",   "bs2",  "grounded", "core"};

    std::map<std::string, std::string> pins; ///< By signal, as in "7 D0".
    std::vector<std::string> notes;          ///< What else the datasheet requires.

    /// For a panel that starts from this module. Its pins will differ, but the cautions may hold.
    Connector handedOnFrom(const std::string& module) const;
    bool operator==(const Connector&) const = default;
};

/// What a panel file's "tags" can say.
enum class PanelTag : Byte {
    Datasheet, ///< It is one module, with a datasheet of its own.
    Usual,     ///< It is the commonest glass for its chip.
    InferredWiring,
    FontRom,
};

struct Panel {
    std::string id;
    std::string name;
    const Chip* chip = nullptr;
    int width = 0;
    int height = 0;
    Wiring wiring;
    ModuleLimits limits;
    Connector connector;

    std::array<double, 2> pitchMm{};
    std::array<double, 2> dotMm{};
    std::string colour; ///< The key of `emitters` that a monochrome panel shows.
    std::map<std::string, Emitter> emitters;
    Rating rated;
    LightConstants light;
    std::vector<std::vector<Byte>> init; ///< The commands that the rating holds for.
    std::vector<Reading> readings;
    std::map<std::string, std::string> sources; ///< How sure each part is, by its key in the file.

    std::set<PanelTag> tags;
    std::filesystem::path file; ///< Empty for a built-in panel.

    /// After `init`, with the display on.
    Registers ratedRegisters() const;

    /// The SEG pins and the scan lines that reach the glass.
    int segmentCount() const { return wiring.segmentsRunDown ? height : width; }
    int lineCount() const { return wiring.segmentsRunDown ? width : height; }
    /// These count along the glass, from its left or its top.
    int segmentAt(int index) const;
    int comAt(int index) const;
    int lowestSegment() const { return std::min(segmentAt(0), segmentAt(segmentCount() - 1)); }

    /// Whether RAM's columns run down the glass, so that a picture lies in RAM a quarter turn round.
    bool isTurnedInRam() const { return chip->ram.pagesAlongSegments != wiring.segmentsRunDown; }
    /// Where a picture goes, in dots along RAM's addresses: at the SEG pins of the glass, and the first scanned row.
    Box pictureDots(const Registers& registers) const;
    Box pictureCells(const Registers& registers) const { return chip->ram.cellsUnder(pictureDots(registers)); }

    /// Red, green and blue are 0, 1 and 2; the mapping is its own inverse.
    int planeOfColour(int colourIndex) const { return wiring.blueFirst ? 2 - colourIndex : colourIndex; }
    const Emitter& emitter(int plane) const;

    bool operator==(const Panel&) const = default;
};

/// The keys of a panel file's "wiring", and "colour": what a `panel` statement can override.
std::vector<std::string> overrideKeys();
/// Throws ValueError.
void applyOverride(Panel& panel, std::string_view key, std::string_view value);
/// Throws ValueError unless the chip has a pin for every row and column, once all overrides are made.
void requireFit(const Panel& panel);

} // namespace oledlab
