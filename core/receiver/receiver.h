#pragma once

#include "script/raw.h"
#include "timeline/recording.h"

namespace oledlab {

/// Turns lines from running firmware into a Recording. It knows the raw statements, `bus`, and `panel` with
/// the id of a built-in panel, so no line can name a file. docs/firmware-in-the-loop.md gives the format.
class Receiver {
public:
    /// `panel` is a program that names one. If it is fixed, the firmware's `panel` lines cannot change it.
    Receiver(const Program& panel, bool isFixed, const HistoryCap& cap = {});

    /// False for a line that is not meant as a statement. Throws ValueError for a bad one, and changes nothing.
    bool take(std::string_view line);
    /// Call this as each piece of input comes, with a steady clock's reading. Silence then becomes `wait`,
    /// less the time that the statements before it account for.
    void noteArrival(Duration clock);

    /// The user's choice, which holds until the firmware names another panel than it did.
    void choosePanel(const Program& panel);
    /// A panel that has just been powered up, with no history.
    void startAfresh();

    Recording& recording() { return recording_; }
    const Recording& recording() const { return recording_; }
    /// Goes up whenever the recording is replaced, or run on another panel.
    std::uint64_t generation() const { return generation_; }
    /// Command, data and I2C bytes since the recording began, dropped or not.
    std::uint64_t busBytes() const { return busBytes_; }

private:
    void takePanel(Tokens statement);
    void takeBus(Tokens statement, Stream& events) const;
    void add(EventKind kind, Bytes payload);
    void startOn(const Program& panel);

    HistoryCap cap_;
    Recording recording_;
    bool isFixed_;
    std::string lastNamed_;
    std::uint64_t generation_ = 0;
    std::uint64_t busBytes_ = 0;

    Duration lastArrival_{};
    Duration accountedFor_{}; ///< Simulated time at the last arrival, with the silence then owed.
    Duration silence_{};      ///< Not yet recorded.
    EventKind lastKind_ = EventKind::Reset;

    RawCompiler raw_;
    std::vector<Token> tokens_;
    std::vector<Byte> bytes_;
};

/// A line as a log should show it: short, and without terminal codes.
std::string printable(std::string_view line);

} // namespace oledlab
