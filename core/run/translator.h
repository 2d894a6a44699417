#pragma once

#include "run/news.h"
#include "run/panel_lines.h"

namespace oledlab {

/// Turns a board's reports into the wire format: raw statements, and news in comments.
class Translator {
public:
    /// `pins` is as --pins gives it. With `keepsPace`, silence is written as it passes, and not only when it ends.
    /// Throws ValueError.
    Translator(const Board& board, bool isEmulated, const std::string& pins, bool keepsPace);
    Translator(const Translator&) = delete;

    /// These throw ValueError for what no board reports.
    void take(const board::Report& report, Bytes bytes = {});
    /// Reports as a sketch writes them, in pieces of any size.
    void takeWritten(std::string_view piece);
    void finish();

    /// Whole lines, since the last call.
    std::string takeText() { return std::exchange(text_, {}); }

private:
    void tell(RunNews::Kind kind, std::string text);
    void print(const Stream& events);
    void printSerial();

    PinNames names_;
    PanelLines lines_;
    bool keepsPace_;
    Duration now_{};
    std::set<int> inputs_;
    bool usesPorts_ = false;
    bool hasSentBytes_ = false;
    std::string unread_, serial_, text_;
};

} // namespace oledlab
