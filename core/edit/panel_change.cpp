#include "edit/panel_change.h"

#include "base/numbers.h"
#include "base/words.h"
#include "edit/editor.h"
#include "edit/tuning.h"
#include "script/compiler.h"
#include "script/named.h"
#include "script/raw.h"

namespace oledlab {

namespace {

bool isForOneChip(const std::string& statement) {
    constexpr std::array raw{"cmd",   "data",  "i2c",      "words",  "read",
                             "reset", "clear", "rom-data", "ladder", "ladder-step"};
    return std::ranges::count(raw, statement) > 0 ||
           std::ranges::any_of(allChips(), [&](const Chip* chip) { return chip->commandNamed(statement); });
}

bool suitsBus(const Chip& chip, Tokens statement) {
    try {
        const Bus bus = parseBus(statement);
        return chip.limits.hasBus(bus.kind) && bus.clockHz <= chip.limits.fastestClockHz(bus.kind);
    } catch (const ValueError&) {
        return false;
    }
}

} // namespace

std::string initBlock(const Panel& panel) {
    const Duration supplyWait = panel.chip->limits.supplyWait;
    std::string text =
        "init\n" + (supplyWait > Duration::zero() ? "  wait " + formatDuration(supplyWait) + "\n" : "") + "  reset\n";
    for (const std::vector<Byte>& bytes : panel.init) {
        const Command& command = *panel.chip->commandFor(bytes[0]);
        const Field* display = command.field(Reg::Display);
        if (display && display->read(bytes) != code::off)
            continue;
        const std::size_t low = panel.chip->framing.lowCount(bytes.size());
        text += "  " +
                namedStatement(*panel.chip, bytes)
                    .value_or("cmd " + hexBytes(Bytes(bytes).first(low)) +
                              (low < bytes.size() ? "\n  data " + hexBytes(Bytes(bytes).subspan(low)) : "")) +
                '\n';
    }
    return text + "  clear\n  display on\n  wait " + formatDuration(panel.chip->limits.wakeWait) + "\nend\n";
}

std::string withPanel(std::string_view text, std::string_view panelName) {
    const bool plain = panelName.find_first_of(" \t,#=/") == std::string_view::npos;
    const std::string statement = "panel " + (plain ? std::string(panelName) : '"' + std::string(panelName) + '"');
    std::string result;
    bool replaced = false;
    for (const std::string_view line : split(text, '\n')) {
        const std::vector<Token> tokens = tokensOf(line);
        if (tokens.empty() || canonicalName(tokens[0].text) != "panel") {
            result.append(line);
        } else {
            result.append(line.data(), tokens[0].text.data())
                .append(statement)
                .append(endOf(tokens.back().text), endOf(line));
            replaced = true;
        }
        result += '\n';
    }
    result.pop_back();
    return replaced ? result : statement + "\n" + result;
}

std::optional<Panel> panelNamedIn(std::string_view text, const std::filesystem::path& folder) {
    for (const std::string_view line : split(text, '\n')) {
        if (const std::vector<Token> tokens = tokensOf(line);
            tokens.empty() || canonicalName(tokens[0].text) != "panel")
            continue;
        try {
            return compileText(std::string(line), {.folder = folder}).panel;
        } catch (const InputError&) {
            break;
        }
    }
    return std::nullopt;
}

std::string withInitOf(std::string_view text, const Panel& panel, std::string_view panelName) {
    std::string head, tail; // The init goes between them.
    std::string block;
    bool hasStarted = false, draws = false;
    for (const std::string_view line : split(text, '\n')) {
        const std::vector<Token> tokens = tokensOf(line);
        const std::string name = tokens.empty() ? "" : canonicalName(tokens[0].text);
        const bool isDrawing = name == "show" || name == "pattern";
        block = name == "init" || name == "screen" ? name : block;
        const bool isDropped = block != "screen" && !isDrawing &&
                               (block == "init" || isForOneChip(name) || (name == "panel" && hasStarted) ||
                                (name == "wait" && !draws) || (name == "bus" && !suitsBus(*panel.chip, tokens)));
        hasStarted |= !block.empty() || isDrawing || isForOneChip(name);
        draws |= isDrawing;
        std::string& part = hasStarted ? tail : head;
        if (isDrawing && tokens.size() > 2) // Its column and row were those of the other glass.
            part.append(spanOf(Tokens(tokens).first(2))) += '\n';
        else if (!isDropped && !(line.empty() && part.ends_with("\n\n")))
            part.append(line) += '\n';
        block = name == "end" ? "" : block;
    }
    head = withPanel(head, panelName);
    tail.erase(0, tail.find_first_not_of('\n'));
    while (tail.ends_with("\n\n"))
        tail.pop_back();
    return head + (head.ends_with("\n\n") ? "" : "\n") + initBlock(panel) + (tail.empty() ? "" : "\n") + tail +
           (draws ? "" : "\npattern logo\n");
}

std::string withWiringOf(std::string_view text, const Program& program, const std::filesystem::path& folder,
                         const Panel& panel, std::string_view panelName) {
    const Registers before = program.panel.ratedRegisters(), wanted = panel.ratedRegisters();
    std::string changed = withPanel(text, panelName);
    for (const Reg reg : {Reg::SegmentRemap, Reg::ScanReversed, Reg::ComInterleave, Reg::ComSwap, Reg::ColourSwap,
                          Reg::NibbleRemap, Reg::Offset}) {
        if (!panel.chip->has(reg) || before[reg] == wanted[reg])
            continue;
        const Program now = compileText(changed, {.folder = folder, .givenPanel = &panel});
        changed =
            withFields(changed, now, now.stream.endPosition(), *panel.chip->commandSetting(reg), {{reg, wanted[reg]}});
    }
    return changed;
}

std::string withBytesOn(std::string_view text, const Program& program, const Panel& panel, std::string_view panelName) {
    const Stream& stream = program.stream;
    ScriptEditor editor(text, program);
    for (std::size_t index = 0; index < stream.size();) {
        const Event first = stream[index];
        const std::size_t end = stream.firstIndexFrom(first.line + 1);
        std::vector<std::string> raw;
        if (first.kind == EventKind::BusChange && !panel.chip->limits.hasBus(first.bus().kind)) {
            editor.remove(first.line);
        } else if (panel.chip != &program.chip() && (program.isDrawing(first.line) || editor.isNamed(first.line) ||
                                                     program.ladderUses.contains(first.line))) {
            for (; index < end; ++index)
                std::ranges::move(rawStatements(stream[index]), std::back_inserter(raw));
            editor.replaceStatements(first.line, raw);
        }
        index = end;
    }
    for (const LadderStep& step : panel.chip != &program.chip() ? program.ladder : std::vector<LadderStep>())
        editor.remove(step.line);
    return withPanel(editor.text(), panelName);
}

std::string starterScript(const Panel& panel) {
    return "panel " + panel.id + "\n\n" + initBlock(panel) + "\nscreen main\nend\nshow main\n";
}

} // namespace oledlab
