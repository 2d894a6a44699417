#pragma once

#include "check/survey.h"

namespace oledlab::checking {

/// Counts the bytes of each piece of data against the window or the page that it fills. A piece ends at any command
/// or pause, since a driver that never rewinds the pointer gives no other sign of where its frames begin.
class FrameRules {
public:
    explicit FrameRules(const Subject& subject) : subject_(subject), chip_(subject.chip) {}
    /// Before the chip takes it. `burst` is the one that it belongs to.
    void write(const Event& event, const DataRun& burst, const Pointer& pointer);
    void command(const Command& command);
    void pause();
    /// Judges all that has been written.
    void flush();
    Findings finish(const Survey& survey);

private:
    void judge(const DataRun& piece);
    void judgeWindow(const DataRun& piece);
    // These say whether they have explained the piece.
    bool judgeTallWindow(const DataRun& piece);
    bool judgeStaleWindow(const DataRun& piece);
    bool judgeWideWindow(const DataRun& piece);
    bool judgeControlBytes(const DataRun& piece, std::size_t wanted);
    bool judgeFill(const DataRun& piece, std::size_t window);
    bool judgeLength(const DataRun& piece, std::size_t wanted, const char* noun);

    void judgeStart(const DataRun& piece);
    void judgeCut(const DataRun& piece, std::size_t wanted);
    void send(const std::vector<Reg>& window, const Registers& values, Position before, Finding& finding) const;

    const Subject& subject_;
    const Chip& chip_;
    Tally tally_;
    Tally cuts_;                  ///< These count only if no longer write gets through.
    std::vector<DataRun> pieces_; ///< With only pauses between them.
    bool isPieceOpen_ = false;
    bool isColumnAimed_ = false; ///< Since the piece before.
    bool isRowAimed_ = false;
    bool isByPages_ = false;
    bool isAdrift_ = false;   ///< A frame of the wrong length has left the pointer where it is.
    int driftKey_ = 0;        ///< Of its finding.
    Position firstFrame_ = 0; ///< The first that was as large as the glass, under the window in force.
};

} // namespace oledlab::checking
