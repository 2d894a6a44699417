#include "base/numbers.h"
#include "drivers/source_text.h"
#include "export/code_writer.h"
#include "export/formats.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

constexpr std::string_view pythonNames =
    "False None True as assert async await def del elif except finally from global import in is lambda nonlocal pass "
    "raise with yield __debug__ bytes range min time";

constexpr std::string_view spiFunction = R"(def {}(spi, dc, cs, rst=None):
    """Takes a machine.SPI at up to {} Hz, and output pins."""

    def send(level, payload):
        dc(level)
        cs(0)
        spi.write(payload)
        cs(1)

    def command(*values):
        send(0, bytes(values))

    def data(*values):
        send(1, bytes(values))
)";

constexpr std::string_view i2cFunction = R"(def {}(i2c, address={}, rst=None):
    """Takes a machine.I2C, and an output pin if RES# is wired."""

    def command(*values):
        i2c.writeto(address, b"\x00" + bytes(values))

    def data(*values):
        i2c.writeto(address, b"\x40" + bytes(values))
)";

constexpr std::string_view pythonHelpers = R"(
    def fill(value, count):
        for sent in range(0, count, 32):
            data(*[value] * min(32, count - sent))

    def reset():
        if rst is not None:
            rst(0)
            time.sleep(0.001)
            rst(1)
            time.sleep(0.001)

)";

constexpr std::string_view displayioFunction = R"(

def {0}(bus, **options):
    """Starts the display on a FourWire or I2CDisplayBus, which pulses RES# itself."""
    import busdisplay

    return busdisplay.BusDisplay(
        bus,
        {1},
        width={2},
        height={3},
        colstart={4},
        single_byte_bounds=True,
{5}        **options,
    )
)";

/// displayio's byte for a delay: 255 stands for 500 ms.
Byte displayioDelay(CodeWriter& code, std::uint32_t line, Duration wait) {
    const std::int64_t count = std::chrono::ceil<std::chrono::milliseconds>(wait).count();
    const std::chrono::milliseconds given(count < 255 ? count : 500);
    if (given != wait)
        code.omit(line, fmt::format("wait exactly {} (it waits {})", formatDuration(wait), formatDuration(given)));
    return static_cast<Byte>(std::min<std::int64_t>(count, 255));
}

/// How BusDisplay is to write this chip's RAM.
std::string displayioArguments(const Panel& panel) {
    const Chip& chip = *panel.chip;
    std::string text;
    const auto add = [&](bool applies, const std::string& argument) {
        text += applies ? "        " + argument + ",\n" : "";
    };
    const auto addCommand = [&](const std::string& name, Effect effect) {
        if (const Command* command = chip.commandWith(effect))
            add(true, name + "_command=" + hexLiteral(command->pattern[0]));
    };
    add(panel.isTurnedInRam(), "rotation=90");
    add(!chip.ram.hasColour(), fmt::format("color_depth={}", chip.ram.bitsPerDot));
    add(!chip.ram.hasColour(), "grayscale=True");
    add(chip.ram.hasPages(), "pixels_in_byte_share_row=False");
    add(chip.ram.dotsAcross > 1, "reverse_pixels_in_byte=True");
    add(chip.ram.dotsAcross > 2, "bytes_per_cell=2");
    add(!chip.addressing.windows, "SH1107_addressing=True");
    addCommand("set_column", Effect::ColumnWindow);
    addCommand("set_row", Effect::RowWindow);
    addCommand("write_ram", Effect::WriteRam);
    add(!chip.framing.argumentsHigh, "data_as_commands=True");
    return text;
}

} // namespace

ExportReport writeDisplayio(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, pythonNames);
    const Panel& panel = program.panel;
    const std::string table = upperCase(options.name) + "_SEQUENCE";
    std::vector<InitItem> items = initSequence(program, InitShape::WholeCommands);
    CodeWriter code(CodeWriter::Comments::Hash);
    code.text("# " + exportTitle(program) + "\n" + table + " = (\n");
    adaptForDrawing(items, program.chip(), code);
    const int firstDot = panel.pictureDots(registersAfter(program.chip(), items)).x;
    if (program.chip().framing.argumentsHigh)
        foldDataIntoCommands(items, 0x7F);

    for (auto item = items.begin(); item != items.end();) {
        if (item->kind != InitItem::Kind::Command) {
            code.omit(*item++);
            continue;
        }
        std::vector<Byte> entry = item->bytes;
        entry.insert(entry.begin() + 1, static_cast<Byte>(entry.size() - 1));
        std::string meaning = item->meaning;
        Duration wait{};
        for (++item; item != items.end() && item->kind == InitItem::Kind::Wait; ++item)
            wait += item->wait;
        if (wait != Duration::zero()) {
            entry[1] |= 0x80;
            entry.push_back(displayioDelay(code, std::prev(item)->line, wait));
            meaning += "; then wait " + formatDuration(wait);
        }
        std::vector<std::string> cells;
        for (const Bytes run : chunksOf(entry, 16))
            cells.push_back(fmt::format("b\"\\x{:02x}\"", fmt::join(run, "\\x")));
        code.cells(cells, meaning);
    }
    code.text(")\n");
    code.text(fmt::format(displayioFunction, options.name, table, panel.width, panel.height, firstDot,
                          displayioArguments(panel)));
    code.countSource();
    return code.finish(out);
}

ExportReport writeMicroPython(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, pythonNames);
    CodeWriter code(CodeWriter::Comments::Hash);
    code.setIndent(0);
    code.comment(exportTitle(program));
    const Bus bus = exportBus(program, options, code);
    code.text("import time\n\n\n");
    code.text(bus.kind == BusKind::I2c ? fmt::format(i2cFunction, options.name, hexLiteral(bus.i2cAddress))
                                       : fmt::format(spiFunction, options.name, bus.clockHz));
    code.text(pythonHelpers);
    code.setIndent(4);
    for (const InitItem& item : withPagesFolded(program.chip(), initSequence(program, InitShape::Wire))) {
        std::string_view comment = item.meaning;
        const auto call = [&](std::string_view function, const std::string& arguments) {
            code.line(fmt::format("{}({})", function, arguments), std::exchange(comment, {}));
        };
        switch (item.kind) {
        case InitItem::Kind::Command:
        case InitItem::Kind::Data:
            for (const Bytes run : chunksOf(item.low(), 12))
                call("command", hexLiterals(run));
            for (const Bytes run : chunksOf(item.high(), 12))
                call("data", hexLiterals(run));
            break;
        case InitItem::Kind::Fill:
            if (item.pages > 0) {
                code.line(fmt::format("for page in range({}):", item.pages), std::exchange(comment, {}));
                code.setIndent(8);
                call("command",
                     hexLiteral(item.pageStart[0]) + " + page, " + hexLiterals(Bytes(item.pageStart).subspan(1)));
            }
            call("fill", fmt::format("{}, {}", hexLiterals(item.bytes), item.repeats));
            code.setIndent(4);
            break;
        case InitItem::Kind::Wait:
            for (const std::int64_t part : code.waitIn(item, std::chrono::microseconds(1), 2'000'000'000))
                call("time.sleep", fmt::format("{}", static_cast<double>(part) / 1e6));
            break;
        case InitItem::Kind::Reset: call("reset", ""); break;
        case InitItem::Kind::Other: code.omit(item); break;
        }
    }
    code.countSource();
    return code.finish(out);
}

} // namespace oledlab
