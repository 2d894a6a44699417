// Is each frame as long as its window, and does it start where the window does?
#include "check/frames.h"

#include "bus/i2c.h"
#include "chip/ram_writer.h"

#include <fmt/core.h>

#include <bit>
#include <set>

namespace oledlab::checking {
namespace {

enum FrameFault { Adrift, StaleWindow, TooLong, TooShort, ControlAsData, TallWindow, RunsOn, WideWindow, Misfill };
constexpr std::size_t mostOdd = 4;        ///< Bytes that a frame can be out by, and still be meant as one.
constexpr std::size_t smallestFrame = 64; ///< Smaller windows hold glyphs, of any length.
constexpr std::size_t spidevBuffer = 4096;

std::size_t bytesIn(const DataRun& piece, int cells) {
    return static_cast<std::size_t>(cells * piece.transfersPerCell);
}

bool isAtOrigin(const DataRun& piece) {
    return piece.start == Pointer{piece.registers[Reg::ColumnStart], piece.registers[Reg::RowStart]};
}

std::size_t longestTransaction(const Stream& stream) {
    std::size_t longest = 0;
    for (const Event event : stream)
        longest = std::max(longest, event.kind == EventKind::I2c ? event.bytes.size() : 0);
    return longest;
}

bool isNear(std::size_t size, std::size_t wanted) {
    return size <= wanted + mostOdd && size + mostOdd >= wanted;
}

/// Where each frame of about `wanted` bytes ends: at even steps, or with a write. Nothing if they are no frames.
std::vector<std::size_t> frameEnds(const SentBytes& bytes, std::size_t wanted) {
    std::vector<std::size_t> even, written{0};
    const std::size_t count = (bytes.size() + wanted / 2) / wanted;
    if (count > 0 && bytes.size() % count == 0 && isNear(bytes.size() / count, wanted))
        for (std::size_t frame = 1; frame <= count; ++frame)
            even.push_back(bytes.size() / count * frame);
    if (!even.empty() && (count == 1 || bytes.startsPart(even[0])))
        return even;
    for (const SentBytes::Part& part : bytes.parts()) {
        const std::size_t end = part.offset + part.size;
        if (isNear(end - written.back(), wanted))
            written.push_back(end);
        else if (written.size() > 1 && end == bytes.size() && isNear(end - written.end()[-2], wanted))
            written.back() = end;
    }
    return written.back() == bytes.size() ? std::vector(written.begin() + 1, written.end()) : even;
}

/// Whether the surplus of a frame comes first: in a write of its own, or so that the pixels after it are smoother.
bool surplusLeads(const Stream& stream, const DataRun& piece, std::size_t start, std::size_t surplus) {
    if (piece.bytes.startsPart(start + surplus))
        return true;
    const std::size_t size = bytesIn(piece, 1);
    const auto roughness = [&](std::size_t first) {
        int sum = 0;
        for (std::size_t at = first; at + size < std::min(piece.bytes.size(), start + (32 << 10)); at += size)
            sum += std::abs(piece.bytes.valueAt(stream, at) - piece.bytes.valueAt(stream, at + size));
        return sum;
    };
    return surplus % size != 0 && 3 * roughness(start + surplus) < 2 * roughness(start);
}

} // namespace

void FrameRules::write(const Event& event, const DataRun& burst, const Pointer& pointer) {
    if (!std::exchange(isPieceOpen_, true))
        pieces_.push_back({.begin = event.begin,
                           .line = event.line,
                           .registers = burst.registers,
                           .start = pointer,
                           .transfersPerCell = burst.transfersPerCell,
                           .hasNewWindow = burst.hasNewWindow && isColumnAimed_ && pieces_.empty(),
                           .columnEnd = burst.columnEnd,
                           .rowEnd = burst.rowEnd});
    DataRun& piece = pieces_.back();
    piece.bytes.add(event);
    piece.transfers += event.transfers();
    piece.hasDetail = burst.hasDetail;
}

void FrameRules::command(const Command& command) {
    flush();
    const Effect effect = command.effect;
    isByPages_ =
        effect == Effect::Page || (isByPages_ && effect != Effect::RowWindow && !command.field(Reg::AddressMode));
    isColumnAimed_ |= effect == Effect::ColumnLow || effect == Effect::ColumnHigh || effect == Effect::ColumnWindow;
    isRowAimed_ |= effect == Effect::Page || effect == Effect::RowWindow;
    if (effect == Effect::RowWindow)
        firstFrame_ = 0;
}

/// Pieces that add up to whole frames come from a driver that pauses anywhere, and are sound.
void FrameRules::pause() {
    constexpr std::size_t mostPieces = 64;
    if (!std::exchange(isPieceOpen_, false))
        return;
    const DataRun& first = pieces_[0];
    std::size_t total = 0;
    for (const DataRun& piece : pieces_)
        total += piece.transfers;
    const int window = first.windowWidth(chip_) * first.windowHeight(chip_);
    const bool mayAddUp = usesWindow(chip_, first.registers) && window == subject_.frame.area() && isAtOrigin(first);
    if (mayAddUp && total % bytesIn(first, window) == 0) {
        pieces_.clear();
        isColumnAimed_ = isRowAimed_ = isAdrift_ = false;
    } else if (!mayAddUp || pieces_.size() == mostPieces) {
        flush();
    }
}

void FrameRules::flush() {
    pause();
    for (const DataRun& piece : std::exchange(pieces_, {})) {
        isAdrift_ = isAdrift_ && !(isColumnAimed_ && isRowAimed_);
        if (piece.bytes.size() == piece.transfers)
            judge(piece);
        isColumnAimed_ = isRowAimed_ = false;
    }
}

void FrameRules::judge(const DataRun& piece) {
    isByPages_ = isByPages_ && piece.cells() < 2 * chip_.ram.columns;
    const auto width = static_cast<std::size_t>(subject_.frame.width);
    if (usesWindow(chip_, piece.registers) && !isByPages_)
        judgeWindow(piece);
    else if (piece.start.column == subject_.panel.pictureCells(piece.registers).x &&
             piece.registers[Reg::AddressMode] != code::vertical && !judgeControlBytes(piece, width))
        judgeCut(piece, width);
}

void FrameRules::judgeWindow(const DataRun& piece) {
    const int width = piece.windowWidth(chip_), height = piece.windowHeight(chip_);
    const std::size_t window = bytesIn(piece, width * height), row = bytesIn(piece, width);
    const bool fitsGlass = width * height == subject_.frame.area();
    if (judgeTallWindow(piece) || judgeStaleWindow(piece) || judgeWideWindow(piece) || window < smallestFrame ||
        !(fitsGlass || piece.hasNewWindow))
        return;
    if (piece.transfers % window == 0) {
        if (fitsGlass)
            judgeStart(piece);
        return;
    }
    const auto rows = static_cast<std::size_t>(height);
    const bool hasLongRows = fitsGlass && piece.transfers > window + mostOdd && piece.transfers % rows == 0 &&
                             isNear(piece.transfers / rows, row);
    const bool isExplained =
        (isAtOrigin(piece) || isAdrift_) &&
        (judgeControlBytes(piece, window) ||
         (hasLongRows ? judgeLength(piece, row, chip_.ram.rowName()) : judgeLength(piece, window, "frame")));
    if (!isExplained && isAtOrigin(piece) && !judgeFill(piece, window))
        judgeCut(piece, window);
}

/// A driver for short glass that leaves the window as tall as RAM.
bool FrameRules::judgeTallWindow(const DataRun& piece) {
    const Box& glass = subject_.frame;
    const Registers& set = piece.registers;
    const int height = piece.windowHeight(chip_);
    if (piece.windowWidth(chip_) != glass.width || height <= glass.height ||
        piece.transfers != bytesIn(piece, glass.area()))
        return false;
    const bool isVertical = set[Reg::AddressMode] == code::vertical && !chip_.ram.hasColour();
    firstFrame_ = firstFrame_ != 0 ? firstFrame_ : piece.begin;
    if (!piece.hasDetail || isAdrift_ || !(isVertical || (!isAtOrigin(piece) && !isRowAimed_)))
        return true;
    const Registers right = set.with(Reg::RowEnd, set[Reg::RowStart] + glass.height - 1);
    const auto message = [&] {
        return fmt::format("{}: a frame is {}, and the window has {}, from {} to {}. Send {}.",
                           isVertical ? "The picture is scrambled" : "Frames go to RAM that is not on the glass",
                           counted(static_cast<std::size_t>(glass.height), chip_.ram.rowName()), height,
                           set[Reg::RowStart], set[Reg::RowEnd], subject_.spell(Reg::RowEnd, right));
    };
    const Setter& end = piece.rowEnd;
    Finding& finding = tally_.add("row-window", isVertical ? TallWindow : RunsOn, Severity::Error,
                                  end.exists() ? end.line : piece.line, message);
    if (end.exists())
        finding.fix.push_back(Edit::set(end.position, right[Reg::RowEnd]));
    else
        send({Reg::RowEnd}, right, firstFrame_, finding);
    return true;
}

/// A driver that draws a sprite, and then sends a whole frame as if the window were still the glass.
bool FrameRules::judgeStaleWindow(const DataRun& piece) {
    const int window = piece.windowWidth(chip_) * piece.windowHeight(chip_), glass = subject_.frame.area();
    if (isColumnAimed_ || isRowAimed_ || window >= glass || piece.transfers != bytesIn(piece, glass) ||
        !piece.hasDetail || piece.windowWidth(chip_) == subject_.frame.width)
        return false;
    const Registers right = withWindow(piece.registers, subject_.panel.pictureCells(piece.registers));
    const auto message = [&] {
        return fmt::format(
            "This whole frame goes into the small window that line {} left in force. Send {} {} before it.",
            piece.columnEnd.line, subject_.spell(Reg::ColumnStart, right), subject_.spell(Reg::RowStart, right));
    };
    send({Reg::ColumnStart, Reg::RowStart}, right, piece.begin,
         tally_.add("frame-start", StaleWindow, Severity::Error, piece.line, message));
    return true;
}

/// A driver that ends its window at x + width, or whose rows are a cell short.
bool FrameRules::judgeWideWindow(const DataRun& piece) {
    const int width = piece.windowWidth(chip_), height = piece.windowHeight(chip_);
    const auto fills = [&](int rows) {
        return rows > 1 && piece.transfers == bytesIn(piece, (width - 1) * rows) && rows % width != 0;
    };
    if (width < 4 || !piece.hasNewWindow || !piece.hasDetail || !piece.columnEnd.exists() || !isAtOrigin(piece) ||
        piece.registers[Reg::AddressMode] == code::vertical || !(fills(height) || fills(height - 1)))
        return false;
    const Registers right =
        piece.registers.with(Reg::ColumnEnd, (piece.registers[Reg::ColumnEnd] - 1) & chip_.addressing.columnMask);
    const auto message = [&] {
        return fmt::format(
            "The picture is skewed: line {} sends {}s of {} columns, and the window has {}, since it includes its "
            "last column. Send {}, or a column more.",
            piece.line, chip_.ram.rowName(), width - 1, width, subject_.spell(Reg::ColumnEnd, right));
    };
    tally_.add("column-window", WideWindow, Severity::Error, piece.columnEnd.line, message)
        .fix.push_back(Edit::set(piece.columnEnd.position, right[Reg::ColumnEnd]));
    return true;
}

void FrameRules::judgeStart(const DataRun& piece) {
    const Registers& set = piece.registers;
    // A place that the driver chose is for the rules about columns and rows to judge.
    const bool isPlaced = isRowAimed_ || (isColumnAimed_ && piece.start.column != set[Reg::ColumnStart]);
    if (isAtOrigin(piece) || isPlaced || !piece.hasDetail)
        return;
    const auto message = [&] {
        return fmt::format("The picture is rolled: this frame starts at column {} of {} {}, where the data before it "
                           "left the pointer. Send {} {} before each frame.",
                           piece.start.column, chip_.ram.rowName(), piece.start.row,
                           subject_.spell(Reg::ColumnStart, set), subject_.spell(Reg::RowStart, set));
    };
    send({Reg::ColumnStart, Reg::RowStart}, set, piece.begin,
         isAdrift_ ? tally_.add("frame-length", driftKey_, Severity::Warning, piece.line, message)
                   : tally_.add("frame-start", Adrift, Severity::Error, piece.line, message));
}

void FrameRules::send(const std::vector<Reg>& window, const Registers& values, Position before,
                      Finding& finding) const {
    for (const Reg reg : window)
        finding.fix.push_back(Edit::insert(before, chip_.bytesSetting(reg, values)));
    if (chip_.framing.opensRam)
        finding.fix.push_back(Edit::insert(before, chip_.bytesFor(Effect::WriteRam)));
}

/// A driver that was ported from I2C, or whose bus layer adds a control byte of its own.
bool FrameRules::judgeControlBytes(const DataRun& piece, std::size_t wanted) {
    const SentBytes& bytes = piece.bytes;
    if (bytes.size() % wanted == 0 || bytes.valueAt(subject_.program.stream, 0) != ControlByte::dataBit)
        return false;
    std::vector<std::size_t> starts;
    const std::size_t payload = bytes.size() - bytes.parts().size();
    if (payload > 0 && payload % wanted == 0)
        std::ranges::transform(bytes.parts(), std::back_inserter(starts), &SentBytes::Part::offset);
    else
        for (std::size_t start = 0; bytes.size() % (wanted + 1) == 0 && start < bytes.size(); start += wanted + 1)
            starts.push_back(start);
    const auto isControl = [&](std::size_t offset) {
        return bytes.valueAt(subject_.program.stream, offset) == ControlByte::dataBit;
    };
    if (starts.empty() || !std::ranges::all_of(starts, isControl))
        return false;
    Finding& finding = tally_.add(
        "frame-length", driftKey_ = ControlAsData, Severity::Warning, piece.line,
        "The picture is shifted: each write starts with a 40, which is drawn. That is I2C's control byte. Send "
        "it only on I2C, and only once.");
    for (const std::size_t start : starts)
        finding.fix.push_back({bytes.positionOf(start), Edit::Kind::Remove});
    return isAdrift_ = true;
}

/// Frames or rows of `wanted` bytes, some of which have a few too many or too few.
bool FrameRules::judgeLength(const DataRun& piece, std::size_t wanted, const char* noun) {
    const std::vector<std::size_t> ends = frameEnds(piece.bytes, wanted);
    std::size_t next = 0;
    for (const std::size_t end : ends) {
        const std::size_t start = std::exchange(next, end), size = end - start;
        // A recording may stop anywhere.
        if (size == wanted || (end == ends.back() && piece.isLast && subject_.options.captured))
            continue;
        const std::size_t surplus = size - std::min(size, wanted);
        const bool leads = surplus > 0 && surplusLeads(subject_.program.stream, piece, start, surplus);
        const auto message = [&] {
            return fmt::format("This {} has {} bytes, and its window takes {}. {} Send exactly {}.", noun, size, wanted,
                               surplus == 0
                                   ? "Its end is not drawn, and what follows with no new window starts early."
                                   : fmt::format("The surplus seems to be at its {}, and moves what follows it.",
                                                 leads ? "start" : "end"),
                               wanted);
        };
        driftKey_ = surplus > 0 ? TooLong : TooShort;
        Finding& finding = tally_.add("frame-length", driftKey_, Severity::Warning, piece.line, message);
        finding.mayBeWrong |= surplus == 0 && piece.hasDetail;
        for (std::size_t index = 0; index < surplus; ++index)
            finding.fix.push_back({piece.bytes.positionOf(start + index + (leads ? 0 : wanted)), Edit::Kind::Remove});
        if (surplus == 0 && isAdrift_)
            send({Reg::ColumnStart, Reg::RowStart}, piece.registers, piece.bytes.positionOf(start), finding);
        isAdrift_ = true;
    }
    return !ends.empty();
}

/// Other counts that can only be a slip: a byte lost from each write, pixels counted as bytes, or a window too small.
bool FrameRules::judgeFill(const DataRun& piece, std::size_t window) {
    const std::size_t writes = piece.bytes.parts().size(), size = piece.bytes.parts()[0].size, total = piece.transfers;
    const std::size_t cell = bytesIn(piece, 1);
    const bool losesEach =
        writes >= 16 && total == size * writes && window % writes == 0 && total < window && window / writes - size <= 2;
    const bool countsPixels = cell > 1 && total * cell == window && window == bytesIn(piece, subject_.frame.area());
    const bool overflows =
        total > window && window < bytesIn(piece, subject_.frame.area()) && piece.cells() % subject_.frame.width != 0;
    if (!piece.hasDetail || (piece.isLast && subject_.options.captured) ||
        !(losesEach || (piece.hasNewWindow && (countsPixels || overflows))))
        return false;
    const auto message = [&] {
        return fmt::format(
            "This picture has {} bytes, and its window takes {}. {}", total, window,
            losesEach ? fmt::format("Each of its {} writes has {} where {} would fill it, so it is skewed. See whether "
                                    "the control byte and the "
                                    "data overflow a buffer, such as the 32 bytes of Arduino's Wire.",
                                    writes, size, window / writes)
            : countsPixels
                ? "Unless you mean to draw only its top, the length was probably counted in pixels. Count it in bytes."
                : "The rest wraps round and overwrites it. The window commands take the last column and row, and not "
                  "the width and height.");
    };
    tally_.add("frame-length", Misfill, losesEach ? Severity::Error : Severity::Warning, piece.line, message)
        .mayBeWrong = true;
    return true;
}

/// A bus library drops what its buffer cannot hold: 32 bytes in the AVR's Wire, with the control byte among them.
void FrameRules::judgeCut(const DataRun& piece, std::size_t wanted) {
    const std::vector<SentBytes::Part>& parts = piece.bytes.parts();
    const std::size_t size = parts[0].size, total = piece.bytes.size();
    if (total >= wanted || (piece.isLast && subject_.options.captured))
        return;
    const auto lost = [&] {
        return fmt::format("{} of the {} bytes of each {} never arrive", wanted - total, wanted,
                           isByPages_ ? "page" : "frame");
    };
    const bool isOneWriteEach =
        parts.size() == 1 || (std::ssize(parts) == piece.windowHeight(chip_) && total == size * parts.size());
    const auto cut = [&](std::size_t key,
                         auto message) { // One piece that leaves its own window unfilled is evidence enough.
        cuts_.add("frame-length", static_cast<int>(key), Severity::Warning, piece.line, message).mayBeWrong |=
            piece.hasNewWindow && !isByPages_;
    };
    if (size >= 31 && std::has_single_bit(size + 1) && isOneWriteEach &&
        subject_.program.stream.eventAt(piece.begin).kind == EventKind::I2c)
        cut(size, [&] {
            return fmt::format("Writes are cut short: each stops at exactly {} bytes with its control byte, which is "
                               "the size of a bus library's "
                               "buffer, such as that of Arduino's Wire. So {}. Send the rest in further transactions.",
                               size + 1, lost());
        });
    else if (total == spidevBuffer && wanted == bytesIn(piece, subject_.frame.area()))
        cut(0, [&] {
            return fmt::format("This write stops at exactly {} bytes, which is the size of the buffer of Linux's "
                               "spidev. So {}. Send the rest in further writes.",
                               total, lost());
        });
    else if (isByPages_ && isNear(total, wanted))
        cut(1, [&] { return fmt::format("Pages are too short: {}. Send all of them.", lost()); });
}

Findings FrameRules::finish(const Survey& survey) {
    if (isPieceOpen_)
        pieces_.back().isLast = true;
    flush();
    Findings findings = tally_.take();
    // A driver that shows the hidden half of RAM in its turn means its frames to go there.
    std::set<int> tops;
    for (const auto& [key, view] : survey.views)
        if (view.hasDetail)
            tops.insert(firstRowShown(subject_.panel, view.registers));
    std::erase_if(findings, [&](const Finding& each) {
        return each.rule == "row-window" && each.key == RunsOn && tops.size() > 1;
    });
    for (Finding& cut : cuts_.take()) {
        const bool isOnEveryPage = cut.count >= static_cast<std::size_t>(subject_.frame.height);
        const bool isBuffer = cut.key == 0 || (cut.key > 1 && static_cast<std::size_t>(cut.key) + 2 ==
                                                                  longestTransaction(subject_.program.stream));
        cut.mayBeWrong = (cut.mayBeWrong || isOnEveryPage) && (isBuffer || (cut.key == 1 && survey.unwrittenDots > 0));
        if (cut.mayBeWrong)
            findings.push_back(std::move(cut));
    }
    return findings;
}

} // namespace oledlab::checking
