#pragma once

#include "bus/names.h"
#include "capture/waveform.h"
#include "run/boards.h"

#include <board/report.h>

#include <bitset>
#include <map>
#include <optional>

namespace oledlab {

/// Which of a board's pins go to the panel.
struct PanelPins {
    static constexpr int none = -1;
    /// For the clock and the data of the board's own SPI.
    static constexpr int spiClock = board::pinCount, spiData = spiClock + 1;

    /// "dc=9,cs=10", with any of the pins and `address`. Throws ValueError.
    static PanelPins parse(std::string_view text, const PinNames& names);
    /// The same, without the pins that are the board's own SPI or I2C.
    std::string text(const PinNames& names) const;
    int operator[](Role role) const { return pins.contains(role) ? pins.at(role) : none; }

    BusKind bus = BusKind::Unstated;
    Byte i2cAddress = 0;
    std::map<Role, int> pins{};
    bool fallingEdge = false; ///< SPI data is valid on the edge that the chip does not use.
};

struct KeptReport {
    board::Report head;
    std::vector<Byte> bytes;
};

using PinLevels = std::bitset<board::pinCount>;

/// The most changes of level that findPins() looks at.
inline constexpr std::size_t mostChangesToFind = 1 << 18;
std::size_t changesIn(const board::Report& report);

struct FoundPins {
    PanelPins wiring;
    bool isPlain = false;   ///< The bytes are a panel's, by themselves.
    bool hasData = false;   ///< Until some comes, D/C looks like any other pin that is low.
    bool isSettled = false; ///< More traffic could not show a CS where none has been found.
};

/// Works out SPI or a parallel bus as for a capture, from what a board has reported since its pins were at `levels`.
/// It leaves RES# as it was stated.
std::optional<FoundPins> findPins(std::span<const KeptReport> reports, PinLevels levels, const PanelPins& stated);

/// A byte on the board's own SPI, as edges on these two channels.
void addSpiEdges(std::vector<capturing::Change>& changes, capturing::Levels& levels, Byte byte, capturing::Time start,
                 capturing::Time length, int clockChannel, int dataChannel);

} // namespace oledlab
