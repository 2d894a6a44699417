#include "chip/describe.h"
#include "drivers/source_text.h"
#include "export/code_writer.h"
#include "export/formats.h"
#include "export/screen_player.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

// {0} is the name, {1} the name in capitals, and {2} the title.
constexpr std::string_view playerHead = R"(/* {2}
 * Call {0}() with three functions of your own:
 *   write     sends `count` bytes, with D/C high if `is_data` is 1 and low if it is 0
 *   delay_us  waits at least that many microseconds
 *   reset     holds RES# low for 10 us and releases it; NULL if the pin is not wired */
#ifndef {1}_H
#define {1}_H

#include <stddef.h>
#include <stdint.h>

enum {{
    {1}_END,
    {1}_CMD, /* count, bytes */
    {1}_DATA, /* count, bytes */
    {1}_FILL, /* 32-bit count, byte */
    {1}_WAIT, /* 32-bit microseconds */
    {1}_RESET,
    {1}_PAGES /* count, the three commands that start the first page, columns, byte */
}};
#define {1}_U32(n) \
    (uint8_t)((uint32_t)(n) >> 24), (uint8_t)((uint32_t)(n) >> 16), (uint8_t)((uint32_t)(n) >> 8), (uint8_t)(n)

static const uint8_t {0}_table[] = {{
)";

constexpr std::string_view playerTail = R"(    {1}_END
}};

static inline uint32_t {0}_u32(const uint8_t *at)
{{
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}}

static inline void {0}_fill(void (*write)(int is_data, const uint8_t *bytes, size_t count),
    uint8_t value, uint32_t left)
{{
    const int is_data = 1;
    uint8_t run[32];
    size_t count;
    for (count = 0; count < sizeof run; ++count)
        run[count] = value;
    for (; left > 0; left -= (uint32_t)count) {{
        count = left < sizeof run ? (size_t)left : sizeof run;
        write(is_data, run, count);
    }}
}}

static inline void {0}(void (*write)(int is_data, const uint8_t *bytes, size_t count),
    void (*delay_us)(uint32_t microseconds), void (*reset)(void))
{{
    const uint8_t *at = {0}_table;
    while (*at != {1}_END) {{
        const uint8_t step = *at++;
        const int is_data = step == {1}_DATA;
        if (step == {1}_RESET) {{
            if (reset)
                reset();
        }} else if (step == {1}_WAIT) {{
            delay_us({0}_u32(at));
            at += 4;
        }} else if (step == {1}_FILL) {{
            {0}_fill(write, at[4], {0}_u32(at));
            at += 5;
        }} else if (step == {1}_PAGES) {{
            uint8_t page, start[3];
            for (page = 0; page < at[0]; ++page) {{
                start[0] = (uint8_t)(at[1] + page);
                start[1] = at[2];
                start[2] = at[3];
                write(is_data, start, 3);
                {0}_fill(write, at[5], at[4]);
            }}
            at += 6;
        }} else {{
            write(is_data, at + 1, at[0]);
            at += 1 + at[0];
        }}
    }}
}}
)";

constexpr std::chrono::milliseconds dischargeWait{100}; // SSD1305 section 8.10, and the same on its kin.

class PowerWriter {
public:
    PowerWriter(CodeWriter& code, const Chip& chip, const Registers& running)
        : code_(code), chip_(chip), running_(running) {}

    void open(std::string_view comment, const std::string& function, std::string_view parameters) {
        code_.text(fmt::format(
            "\n/* {} */\nstatic inline void {}(void (*write)(int is_data, const uint8_t *bytes, size_t count){})\n{{\n",
            comment, function, parameters));
        if (running_[Reg::Locked])
            send(chip_.bytesForKey(code::unlock));
    }

    void close() {
        if (running_[Reg::Locked])
            send(chip_.bytesForKey(code::lock));
        code_.text("}\n");
    }

    void set(Reg reg, Byte value) { send(chip_.bytesSetting(reg, running_.with(reg, value))); }

    /// Where the init has turned that supply on.
    void switchSupply(Reg reg, bool isOn) {
        if (running_[reg] && (reg != Reg::Regulator || chip_.ram.sleepShutsRam))
            set(reg, isOn ? running_[reg] : 0);
    }

    void wait(Duration time, std::string_view why) {
        code_.line(fmt::format("delay_us({}UL);", time / std::chrono::microseconds(1)), why);
    }

private:
    void send(Bytes bytes) {
        const auto call = [](bool isData, Bytes part) {
            const std::string text = fmt::format("\\x{:02X}", fmt::join(part, "\\x"));
            return part.empty() ? ""
                                : fmt::format("{}write({:d}, (const uint8_t *)\"{}\", {});", isData ? " " : "", isData,
                                              text, part.size());
        };
        const std::size_t low = chip_.framing.lowCount(bytes.size());
        code_.line(call(false, bytes.first(low)) + call(true, bytes.subspan(low)),
                   describeCommand(chip_, *chip_.commandFor(bytes[0]), bytes));
    }

    CodeWriter& code_;
    const Chip& chip_;
    const Registers& running_;
};

/// Adds C functions that put the panel to sleep, wake it and power it down, for a chip that `running` describes.
void addPowerFunctions(CodeWriter& code, const Chip& chip, const Registers& running, const std::string& name) {
    constexpr std::string_view delay = ",\n    void (*delay_us)(uint32_t microseconds)";
    PowerWriter writer(code, chip, running);
    writer.open("Sleep. The settings and the picture are kept. Do not draw until it is awake.", name + "_sleep", "");
    writer.set(Reg::Display, code::off);
    writer.switchSupply(Reg::ChargePump, false);
    writer.switchSupply(Reg::Regulator, false);
    writer.close();

    writer.open("Wakes it from sleep.", name + "_wake", delay);
    writer.switchSupply(Reg::Regulator, true);
    if (running[Reg::Regulator] && chip.limits.regulatorWait > Duration::zero())
        writer.wait(chip.limits.regulatorWait, "The regulator settles");
    writer.switchSupply(Reg::ChargePump, true);
    writer.set(Reg::Display, running[Reg::Display] == code::dim ? code::dim : code::on);
    writer.wait(chip.limits.wakeWait, "The outputs come on");
    writer.close();

    writer.open("Call this before the logic supply goes off. vcc_off lets the panel's VCC float, and must\n * never "
                "ground it; pass NULL where the module makes its own VCC.",
                name + "_power_down", std::string(delay) + ", void (*vcc_off)(void)");
    writer.set(Reg::Display, code::off);
    writer.switchSupply(Reg::ChargePump, false);
    code.line("if (vcc_off)");
    code.line("    vcc_off();");
    writer.wait(dischargeWait, "VCC discharges");
    writer.close();
}

} // namespace

ExportReport writeCPlayer(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, "int8_t int16_t int32_t uint16_t uint32_t size_t ptrdiff_t NULL");
    const std::string prefix = upperCase(options.name);
    CodeWriter code(CodeWriter::Comments::Block);
    code.text(fmt::format(playerHead, options.name, prefix, exportTitle(program)));
    const ScreenPlayer screens(program, options);
    const std::vector<InitItem> items = initSequence(screens.init(), InitShape::Wire);
    for (const InitItem& item : withPagesFolded(program.chip(), items)) {
        std::vector<std::string> cells;
        const auto addRuns = [&](std::string_view step, Bytes bytes) {
            for (const Bytes run : chunksOf(bytes, 255)) {
                cells.push_back(fmt::format("{}_{}, {},", prefix, step, run.size()));
                addHexCells(cells, run);
                code.addTableBytes(2 + run.size());
            }
        };
        switch (item.kind) {
        case InitItem::Kind::Command:
        case InitItem::Kind::Data:
            addRuns("CMD", item.low());
            addRuns("DATA", item.high());
            break;
        case InitItem::Kind::Fill:
            code.addTableBytes(item.pages > 0 ? 7 : 6);
            if (item.pages > 0)
                cells.push_back(fmt::format("{}_PAGES, {}, {}, {}, {},", prefix, item.pages,
                                            hexLiterals(item.pageStart), item.repeats, hexLiterals(item.bytes)));
            else
                cells.push_back(
                    fmt::format("{0}_FILL, {0}_U32({1}), {2},", prefix, item.repeats, hexLiterals(item.bytes)));
            break;
        case InitItem::Kind::Wait:
            for (const std::int64_t part : code.waitIn(item, std::chrono::microseconds(1), 2'000'000'000))
                cells.push_back(fmt::format("{0}_WAIT, {0}_U32({1}),", prefix, part));
            code.addTableBytes(5 * cells.size());
            break;
        case InitItem::Kind::Reset:
            cells.push_back(prefix + "_RESET,");
            code.addTableBytes(1);
            break;
        case InitItem::Kind::Other: code.omit(item); break;
        }
        code.cells(cells, item.meaning);
    }
    code.addTableBytes(1);
    code.text(fmt::format(playerTail, options.name, prefix));
    addPowerFunctions(code, program.chip(), registersAfter(program.chip(), items), options.name);
    if (screens.isWanted())
        screens.write(code);
    code.text("\n#endif\n");
    return code.finish(out);
}

} // namespace oledlab
