// Is each frame as long as its window, and does it start where the window does?
#include "check/survey.h"

#include "bus/i2c.h"
#include "chip/ram_writer.h"

#include <fmt/core.h>

#include <bit>
#include <set>

namespace oledlab::checking {
namespace {

enum FrameFault { Adrift, TooLong, TooShort, ControlAsData, TallWindow, RunsOn };
constexpr std::size_t mostOdd = 4;        ///< Bytes that a frame can be out by, and still be meant as one.
constexpr std::size_t smallestFrame = 64; ///< Smaller windows hold glyphs, of any length.

} // namespace

void FrameRules::write(const Event& event, const DataRun& burst, const Pointer& pointer) {
    if (piece_.transfers == 0) {
        piece_ = {.begin = event.begin, .line = event.line, .registers = burst.registers, .start = pointer};
        piece_.transfersPerCell = burst.transfersPerCell;
        piece_.hasNewWindow = burst.hasNewWindow && isColumnAimed_;
        piece_.rowEnd = burst.rowEnd;
    }
    piece_.bytes.add(event);
    piece_.transfers += event.transfers();
    piece_.hasDetail = burst.hasDetail;
}

void FrameRules::command(const Command& command) {
    endPiece();
    const Effect effect = command.effect;
    isByPages_ =
        effect == Effect::Page || (isByPages_ && effect != Effect::RowWindow && !command.field(Reg::AddressMode));
    isColumnAimed_ |= effect == Effect::ColumnLow || effect == Effect::ColumnHigh || effect == Effect::ColumnWindow;
    isRowAimed_ |= effect == Effect::Page || effect == Effect::RowWindow;
    if (effect == Effect::RowWindow)
        firstFrame_ = 0;
}

void FrameRules::endPiece() {
    if (piece_.transfers == 0)
        return;
    const Chip& chip = subject_.chip;
    isAdrift_ = isAdrift_ && !(isColumnAimed_ && isRowAimed_);
    if (piece_.bytes.size() == piece_.transfers) {
        isByPages_ = isByPages_ && piece_.cells() < 2 * chip.ram.columns;
        if (usesWindow(chip, piece_.registers) && !isByPages_) {
            judgeWindow();
        } else if (piece_.start.column == subject_.panel.pictureCells(piece_.registers).x &&
                   piece_.registers[Reg::AddressMode] != code::vertical) {
            if (const auto width = static_cast<std::size_t>(subject_.frame.width); !judgeLength(width, "page"))
                judgeCut(width);
        }
    }
    piece_.transfers = 0;
    isColumnAimed_ = isRowAimed_ = false;
}

void FrameRules::judgeWindow() {
    const Chip& chip = subject_.chip;
    const Box& glass = subject_.frame;
    const Registers& set = piece_.registers;
    const int width = piece_.windowWidth(chip), height = piece_.windowHeight(chip);
    const auto bytesIn = [&](int cells) { return static_cast<std::size_t>(cells * piece_.transfersPerCell); };
    const std::size_t window = bytesIn(width * height);
    const bool isAtOrigin = piece_.start == Pointer{set[Reg::ColumnStart], set[Reg::RowStart]};

    // A driver for short glass that leaves the window as tall as RAM.
    if (width == glass.width && height > glass.height && piece_.transfers == bytesIn(glass.area())) {
        const bool isVertical = set[Reg::AddressMode] == code::vertical && !chip.ram.hasColour();
        firstFrame_ = firstFrame_ != 0 ? firstFrame_ : piece_.begin;
        if (!piece_.hasDetail || isAdrift_ || !(isVertical || (!isAtOrigin && !isRowAimed_)))
            return;
        const Registers right = set.with(Reg::RowEnd, set[Reg::RowStart] + glass.height - 1);
        const Setter& rowEnd = piece_.rowEnd;
        Finding& finding =
            tally_.add("row-window", isVertical ? TallWindow : RunsOn, Severity::Error,
                       rowEnd.exists() ? rowEnd.line : piece_.line, [&] {
                           return fmt::format(
                               "{}: a frame is {}, and the window has {}, from {} to {}. Send {}.",
                               isVertical ? "The picture is scrambled" : "Frames go to RAM that is not on the glass",
                               counted(static_cast<std::size_t>(glass.height), chip.ram.rowName()), height,
                               set[Reg::RowStart], set[Reg::RowEnd], subject_.spell(Reg::RowEnd, right));
                       });
        if (rowEnd.exists()) {
            finding.fix.push_back(Edit::set(rowEnd.position, right[Reg::RowEnd]));
        } else {
            finding.fix.push_back(Edit::insert(firstFrame_, chip.bytesSetting(Reg::RowEnd, right)));
            if (chip.framing.opensRam)
                finding.fix.push_back(Edit::insert(firstFrame_, chip.bytesFor(Effect::WriteRam)));
        }
        return;
    }

    const bool fitsGlass = width * height == glass.area();
    if (window < smallestFrame || !(fitsGlass || piece_.hasNewWindow))
        return;
    if (piece_.transfers % window != 0) {
        if (!((isAtOrigin || isAdrift_) && judgeLength(window, "frame")) && isAtOrigin)
            judgeCut(window);
        return;
    }
    // A column that the driver chose is for the rules about columns to judge.
    const bool isPlaced = isRowAimed_ || (isColumnAimed_ && piece_.start.column != set[Reg::ColumnStart]);
    if (!fitsGlass || isAtOrigin || isPlaced || !piece_.hasDetail)
        return;
    rewind(isAdrift_ ? tally_.add("frame-length", TooShort, Severity::Warning, piece_.line,
                                  [] {
                                      return std::string(
                                          "The frames before this one leave the pointer away from the window's start.");
                                  })
                     : tally_.add("frame-start", Adrift, Severity::Error, piece_.line,
                                  [&] {
                                      return fmt::format("The picture is rolled: this frame starts at column {} of {} "
                                                         "{}, where the data before it left "
                                                         "the pointer. Send {} {} before each frame.",
                                                         piece_.start.column, chip.ram.rowName(), piece_.start.row,
                                                         subject_.spell(Reg::ColumnStart, set),
                                                         subject_.spell(Reg::RowStart, set));
                                  }),
           set);
}

void FrameRules::rewind(Finding& finding, const Registers& window) const {
    const Chip& chip = subject_.chip;
    for (const Reg reg : {Reg::ColumnStart, Reg::RowStart})
        finding.fix.push_back(Edit::insert(piece_.begin, chip.bytesSetting(reg, window)));
    if (chip.framing.opensRam)
        finding.fix.push_back(Edit::insert(piece_.begin, chip.bytesFor(Effect::WriteRam)));
}

/// Whether the piece is some frames or one page of `wanted` bytes, each with a few too many or too few.
bool FrameRules::judgeLength(std::size_t wanted, const char* noun) {
    const SentBytes& bytes = piece_.bytes;
    const Stream& stream = subject_.program.stream;
    const bool isPage = wanted == static_cast<std::size_t>(subject_.frame.width) && isByPages_;
    const auto isControl = [&](std::size_t offset) { return bytes.valueAt(stream, offset) == ControlByte::dataBit; };
    const auto remove = [&](Finding& finding, std::size_t offset) {
        finding.fix.push_back({bytes.positionOf(offset), Edit::Kind::Remove});
    };
    const auto addControl = [&]() -> Finding& {
        return tally_.add("frame-length", ControlAsData, Severity::Warning, piece_.line, [&] {
            return fmt::format(
                "The picture is shifted: each write starts with a 40, which is drawn, so a {} has more than "
                "its {} bytes. That is I2C's control byte. Send it only on I2C, and only once.",
                noun, wanted);
        });
    };
    // A driver that was ported from I2C, or whose bus layer adds a control byte of its own.
    const std::size_t payload = bytes.size() - bytes.parts().size();
    if (bytes.size() % wanted != 0 && payload > 0 && payload % wanted == 0 &&
        std::ranges::all_of(bytes.parts(), isControl, &SentBytes::Part::offset)) {
        Finding& finding = addControl();
        for (const SentBytes::Part& part : bytes.parts())
            remove(finding, part.offset);
        return isAdrift_ = true;
    }

    const std::size_t count = (bytes.size() + wanted / 2) / wanted, each = count == 0 ? 0 : bytes.size() / count;
    if (count == 0 || bytes.size() % count != 0 || each == wanted || each > wanted + mostOdd || each + mostOdd < wanted)
        return false;
    if (each == wanted + 1 && isControl(0)) {
        Finding& finding = addControl();
        for (std::size_t frame = 0; frame < count; ++frame)
            remove(finding, frame * each);
        return isAdrift_ = true;
    }
    // A page may run on into spare columns, and a recording may stop anywhere.
    if (isPage || !usesWindow(subject_.chip, piece_.registers) || (piece_.isLast && subject_.options.captured))
        return false;
    Finding& finding =
        tally_.add("frame-length", each > wanted ? TooLong : TooShort, Severity::Warning, piece_.line, [&] {
            return fmt::format(
                "This frame has {} bytes, and its window takes {}. {} Send exactly {}.", each, wanted,
                each > wanted
                    ? "The surplus wraps round to its start, and moves a frame that follows with no new window."
                    : "Its end is not drawn, and a frame that follows with no new window starts early.",
                wanted);
        });
    finding.mayBeWrong = each < wanted && piece_.hasDetail;
    for (std::size_t frame = 0; frame < count; ++frame)
        for (std::size_t offset = wanted; offset < each; ++offset)
            remove(finding, frame * each + offset);
    if (each < wanted && isAdrift_)
        rewind(finding, piece_.registers);
    return isAdrift_ = true;
}

/// A bus library drops what its buffer cannot hold: 32 bytes in the AVR's Wire, with the control byte among them.
void FrameRules::judgeCut(std::size_t wanted) {
    const Stream& stream = subject_.program.stream;
    const std::vector<SentBytes::Part>& parts = piece_.bytes.parts();
    const std::size_t size = parts[0].size, total = piece_.bytes.size();
    if (total >= wanted || (piece_.isLast && subject_.options.captured))
        return;
    const bool isCut = size >= 31 && std::has_single_bit(size + 1) && total == size * parts.size() &&
                       parts.back().size == size && stream[stream.indexAt(piece_.begin)].kind == EventKind::I2c;
    if (!isCut && !(isByPages_ && total + mostOdd >= wanted))
        return;
    // One piece that leaves its own window unfilled is evidence enough.
    cuts_
        .add("frame-length", static_cast<int>(isCut ? size : total), Severity::Error, piece_.line,
             [&] {
                 const std::string lost = fmt::format("{} of the {} bytes of each {} never arrive", wanted - total,
                                                      wanted, isByPages_ ? "page" : "frame");
                 return isCut ? fmt::format("Writes are cut short: each stops at exactly {0} bytes with its control "
                                            "byte, which is the size of "
                                            "a bus library's buffer, such as that of Arduino's Wire. So {1}. Send at "
                                            "most {2} bytes of data in a transaction.",
                                            size + 1, lost, size)
                              : fmt::format("Pages are too short: {}. Send all of them.", lost);
             })
        .mayBeWrong |= !isByPages_ && piece_.hasNewWindow;
}

Findings FrameRules::finish(const Survey& survey) {
    piece_.isLast = true;
    endPiece();
    Findings findings = tally_.take();
    // A driver that shows the hidden half of RAM in its turn means its frames to go there.
    std::set<int> tops;
    for (const auto& [key, view] : survey.views)
        if (view.hasDetail)
            tops.insert(firstRowShown(subject_.panel, view.registers));
    std::erase_if(findings, [&](const Finding& each) {
        return each.rule == "row-window" && each.key == RunsOn && tops.size() > 1;
    });
    for (Finding& cut : cuts_.take())
        if (cut.mayBeWrong ||
            (survey.unwrittenDots > 0 && cut.count >= static_cast<std::size_t>(subject_.frame.height)))
            findings.push_back(std::move(cut));
    return findings;
}

} // namespace oledlab::checking
