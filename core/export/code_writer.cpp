#include "export/code_writer.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "bus/i2c.h"
#include "chip/describe.h"
#include "drivers/bindings.h"
#include "drivers/source_text.h"
#include "script/named.h"
#include "script/raw.h"

#include <fmt/format.h>

namespace oledlab {

Diagnostic leftToCaller(const InitItem& item) {
    return Diagnostic::note({}, item.line, "cannot " + item.meaning + "; your code must");
}

std::string flashSentence(std::size_t bytes, bool isEstimate) {
    return fmt::format(
        isEstimate ? fmt::runtime("It takes about {} of flash.{}") : fmt::runtime("Its tables take {} of flash.{}"),
        counted(bytes, "byte"), bytes > 0xFFFF ? " An AVR can read tables only in its first 64 KiB." : "");
}

std::string CodeWriter::marked(std::string_view comment) const {
    const std::string safe = commentText(comment);
    return comments_ == Comments::Block ? "/* " + safe + " */" : (comments_ == Comments::Hash ? "# " : "// ") + safe;
}

void CodeWriter::comment(std::string_view text) {
    line(marked(text));
}

void CodeWriter::line(std::string_view code, std::string_view comment) {
    text_.append(indent_, ' ');
    text_ += comment.empty()
                 ? std::string(code)
                 : fmt::format("{:<28}{}{}", code, code.size() < 29 || comments_ == Comments::Hash ? "  " : " ",
                               marked(comment));
    text_ += '\n';
}

void CodeWriter::cells(const std::vector<std::string>& cells, std::string_view comment) {
    constexpr std::size_t widest = 72;
    std::vector<std::string> rows;
    for (const std::string& cell : cells) {
        if (rows.empty() || rows.back().size() + cell.size() >= widest)
            rows.emplace_back();
        rows.back() += (rows.back().empty() ? "" : " ") + cell;
    }
    if (rows.size() > 1 && !comment.empty())
        this->comment(comment);
    for (const std::string& row : rows)
        line(row, rows.size() > 1 ? "" : comment);
}

void CodeWriter::omit(std::uint32_t line, const std::string& what) {
    comment("This format cannot " + what);
    omissions_.push_back(Diagnostic::note({}, line, "cannot " + what));
}

void CodeWriter::omit(const InitItem& item) {
    comment("Left to your code: " + item.meaning);
    omissions_.push_back(leftToCaller(item));
}

std::vector<std::int64_t> CodeWriter::waitIn(const InitItem& item, Duration unit, std::int64_t longest) {
    constexpr std::int64_t mostParts = 64;
    std::int64_t count = (item.wait + unit - Duration(1)) / unit;
    if (count > mostParts * longest) {
        omit(item);
        return {};
    }
    if (count * unit != item.wait)
        omit(item.line,
             fmt::format("wait exactly {} (it waits {})", formatDuration(item.wait), formatDuration(count * unit)));
    std::vector<std::int64_t> parts;
    for (; count > 0; count -= longest)
        parts.push_back(std::min(count, longest));
    return parts;
}

ExportReport CodeWriter::finish(std::ostream& out) {
    const std::string size = flashBytes_ == 0 ? "" : flashSentence(flashBytes_, isEstimate_);
    out << text_ << (size.empty() ? "" : "\n" + marked(size) + "\n");
    return {std::move(omissions_), {}, size};
}

std::string exportTitle(const Program& program) {
    std::string id = commentText(program.panel.id);
    // Python would obey "coding:" in a first line.
    std::ranges::replace_if(
        id, [](char letter) { return letter == ':' || letter == '='; }, '_');
    return fmt::format("{} init for {}, from oledlab.", program.chip().name, id);
}

void requireTarget(bool isKnown, const Chip& chip, std::string_view driver, std::string_view instead) {
    if (!isKnown)
        throw ValueError(fmt::format("this format cannot hold the {}, since oledlab knows no {} driver that takes its "
                                     "settings; use the format {}",
                                     chip.name, driver, instead));
}

std::string hexLiteral(Byte byte) {
    return "0x" + hexByte(byte);
}

std::string hexLiterals(Bytes bytes) {
    return bytes.empty() ? "" : fmt::format("0x{:02X}", fmt::join(bytes, ", 0x"));
}

void addHexCells(std::vector<std::string>& cells, Bytes bytes) {
    for (const Byte byte : bytes)
        cells.push_back(hexLiteral(byte) + ",");
}

std::vector<Bytes> chunksOf(Bytes bytes, std::size_t size) {
    std::vector<Bytes> chunks;
    for (; !bytes.empty(); bytes = bytes.subspan(chunks.back().size()))
        chunks.push_back(bytes.first(std::min(size, bytes.size())));
    return chunks;
}

void adaptForDrawing(std::vector<InitItem>& items, const Chip& chip, CodeWriter& code) {
    const Registers written = registersAfter(chip, items);
    const Registers needed = registersForDrawing(chip, written);
    for (const Command& command : chip.commands) {
        const std::vector<Byte> bytes = command.encode(needed);
        if (bytes == command.encode(written))
            continue;
        const auto setter = std::find_if(items.rbegin(), items.rend(), [&](const InitItem& item) {
            return item.kind == InitItem::Kind::Command && !item.isIgnored &&
                   chip.commandFor(item.bytes[0]) == &command;
        });
        InitItem item{InitItem::Kind::Command, (setter == items.rend() ? items.back() : *setter).line,
                      describeCommand(chip, command, bytes), bytes, chip.framing.lowCount(bytes.size())};
        code.omit(item.line,
                  fmt::format("keep '{}' (the driver draws with '{}', so that is sent)",
                              printDifference(command, written, needed), printDifference(command, needed, written)));
        (setter == items.rend() ? items.emplace_back() : *setter) = std::move(item);
    }
}

Bus exportBus(const Program& program, const ExportOptions& options, CodeWriter& code) {
    const Chip& chip = program.chip();
    Bus stated;
    std::uint32_t line = 0;
    for (const Event event : program.stream) {
        if (event.kind == EventKind::BusChange) {
            stated = event.bus();
            line = event.line;
        } else if (event.kind == EventKind::I2c && stated.i2cAddress == 0 && chip.answersAt(stated, event.bytes[0])) {
            stated.kind = BusKind::I2c;
            stated.i2cAddress = event.bytes[0];
        }
        if ((event.kind == EventKind::Command || event.kind == EventKind::I2c) && event.line > program.initLine)
            break;
    }
    if (options.bus != BusKind::Unstated && options.bus != BusKind::Spi && options.bus != BusKind::I2c)
        throw ValueError("this format drives only spi or i2c; choose one of those");
    const bool i2c = (options.bus == BusKind::Unstated ? stated.kind : options.bus) == BusKind::I2c;
    if (i2c && !chip.limits.hasBus(BusKind::I2c))
        throw ValueError(fmt::format("the {} has no I2C interface; use SPI", chip.name));

    Bus bus{i2c ? BusKind::I2c : BusKind::Spi, addressOn(stated),
            i2c ? 400'000 : std::min<std::uint32_t>(4'000'000, chip.limits.fastestClockHz(BusKind::Spi))};
    if (stated.kind == bus.kind && stated.clockHz != 0)
        bus.clockHz = stated.clockHz;
    if (options.bus == BusKind::Unstated && stated.kind != BusKind::Unstated && stated.kind != bus.kind)
        code.omit(line, fmt::format("drive the {} bus (it uses 4-wire SPI)", busArguments({stated.kind})));
    return bus;
}

} // namespace oledlab
