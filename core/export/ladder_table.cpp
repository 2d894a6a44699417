#include "base/input_error.h"
#include "drivers/source_text.h"
#include "export/asset_code.h"
#include "export/code_writer.h"
#include "export/formats.h"
#include "panel/ladder.h"
#include "panel/light.h"
#include "script/ladder_statements.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

// {0} is the prefix, {1} the prefix in capitals, {2} the chip, {3} the count of steps, and {4} the bytes of one.
constexpr std::string_view ladderHead = R"(/* {2} brightness ladder, from oledlab. The luminances are estimates.
 * After the init, call {0}_set_brightness() with a step, where 0 is the dimmest, and a function
 * of your own that sends `count` bytes, with D/C high if `is_data` is 1 and low if it is 0. */
#ifndef {1}_LADDER_H
#define {1}_LADDER_H

#include <stddef.h>
#include <stdint.h>

#define {1}_BRIGHTNESS_STEPS {3}

static const uint8_t {0}_ladder[{1}_BRIGHTNESS_STEPS][{4}] = {{
)";

constexpr std::string_view ladderSetter = R"(}};

static inline void {0}_set_brightness(void (*write)(int is_data, const uint8_t *bytes, size_t count), unsigned step)
{{
    const uint8_t *row = {0}_ladder[step < {1}_BRIGHTNESS_STEPS ? step : {1}_BRIGHTNESS_STEPS - 1];
)";

} // namespace

ExportReport writeLadderTable(const Program& program, const ExportOptions& options, std::ostream& out) {
    if (program.ladder.empty())
        throw ValueError("the script has no brightness ladder; add one with 'oledlab-cli ladder'");
    const Chip& chip = program.chip();
    const std::string prefix = AssetNames(options).prefix();
    const std::vector<Registers> steps = ladderRegisters(program);
    const bool isLocked = steps[0][Reg::Locked] != 0;
    const auto commandsOf = [&](const Registers& step) {
        std::vector<std::vector<Byte>> commands = ladderCommands(chip, step);
        if (isLocked) {
            commands.insert(commands.begin(), chip.bytesForKey(code::unlock));
            commands.push_back(chip.bytesForKey(code::lock));
        }
        return commands;
    };

    std::string calls;
    std::size_t rowSize = 0;
    const auto send = [&](bool isData, std::size_t count) {
        if (count > 0)
            calls += fmt::format("    write({:d}, row + {}, {});\n", isData, rowSize, count);
        rowSize += count;
    };
    for (const std::vector<Byte>& bytes : commandsOf(steps[0])) {
        send(false, chip.framing.lowCount(bytes.size()));
        send(true, bytes.size() - chip.framing.lowCount(bytes.size()));
    }

    CodeWriter code(CodeWriter::Comments::Block);
    code.text(fmt::format(ladderHead, prefix, upperCase(prefix), chip.name, steps.size(), rowSize));
    for (std::size_t index = 0; index < steps.size(); ++index) {
        std::string row;
        for (const std::vector<Byte>& bytes : commandsOf(steps[index]))
            row += (row.empty() ? "" : ", ") + hexLiterals(bytes);
        code.line("{" + row + "},",
                  fmt::format("{}: about {:.3g} cd/m2", index, LightModel(program.panel).luminance(steps[index], 0.5)));
        code.addTableBytes(rowSize);
    }
    code.text(fmt::format(ladderSetter, prefix, upperCase(prefix)) + calls + "}\n\n#endif\n");
    ExportReport report = code.finish(out);
    report.notes = ladderDoubts(program);
    return report;
}

} // namespace oledlab
