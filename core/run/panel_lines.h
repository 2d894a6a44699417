#pragma once

#include "capture/decoders.h"
#include "run/panel_pins.h"

#include <functional>
#include <set>
#include <utility>

namespace oledlab {

/// Turns what a board does with its pins and buses into what the panel gets. It holds everything back until it knows
/// which pins are the panel's, so the stream is the same as if it had known from the start.
class PanelLines {
public:
    using Note = std::function<void(const std::string& sentence)>;

    PanelLines(PanelPins stated, PinNames names, Note note);

    void take(const board::Report& report, Bytes bytes);
    /// The events since the last call. With `showsTime`, they keep up with `now`.
    Stream events(Duration now, bool showsTime);
    Stream lastEvents(Duration end);

    bool isPanelPin(int pin) const;

private:
    void takeI2c(const board::Report& report, Bytes bytes);
    void lookForBus(Duration now, bool isLast);
    void forgetOlderReports();
    void settleOn(PanelPins wiring);
    void guessReset();
    void decode(const board::Report& report, Bytes bytes);
    void decodeLevel(const board::Report& report);
    void decodeSpi(const board::Report& report, Bytes bytes);
    bool isHigh(Role role) const { return roleLevels_ >> static_cast<int>(role) & 1; }
    void noteOnce(const std::string& sentence);

    PanelPins wiring_;
    PinNames names_;
    Note note_;
    std::set<std::string> noted_;

    std::vector<KeptReport> held_;
    PinLevels levelsBeforeHeld_ = ~PinLevels();
    std::size_t heldChanges_ = 0, changesLastTried_ = 0;
    Duration lastTried_{}, lastShown_{};
    std::optional<Duration> firstFound_;
    bool hasSeenTraffic_ = false;
    std::optional<std::pair<int, int>> i2cPins_;
    int lastRefused_ = 0, refusalsNoted_ = 0;

    std::unique_ptr<capturing::BusDecoder> decoder_;
    std::array<capturing::Levels, board::pinCount> roleOfPin_{}; ///< A bit for each role.
    capturing::Levels roleLevels_ = ~capturing::Levels{0};
    std::optional<Duration> guessedReset_; ///< A pin that only looks like RES# counts for this one pulse.
    std::array<std::size_t, 2> bytesAtLevel_{};
    board::Report spiSetup_{};
    std::vector<capturing::Change> edges_;
};

} // namespace oledlab
