#include "firmware/init_sequence.h"

#include "controller/describe.h"
#include "text/numbers.h"

#include <fmt/core.h>

namespace oledlab {

std::vector<InitItem> initSequence(const Program& program) {
    using Kind = InitItem::Kind;
    std::vector<InitItem> items;
    forEachStep(program.chip(), program.stream, [&](const Step& step, const Registers&) {
        if (program.initLine != 0 && (step.line < program.initLine || step.line > program.initEndLine))
            return;
        const auto add = [&](Kind kind, std::string meaning) {
            items.push_back({kind, step.line, step.bytes, std::move(meaning)});
        };
        if (program.isDrawing(step.line)) {
            if (items.empty() || items.back().line != step.line)
                items.push_back({Kind::Ram, step.line, {}, "fill the whole of RAM"});
        } else if (step.kind == StepKind::Command) {
            add(Kind::Command, describeStep(program.chip(), step));
        } else if (step.kind == StepKind::RamWrite || step.kind == StepKind::IgnoredData) {
            add(Kind::Ram, fmt::format("send {} byte{} of data", step.transfers, step.transfers == 1 ? "" : "s"));
        } else if (step.kind == StepKind::Reset) {
            add(Kind::Reset, "pulse RES# low");
        } else if (step.kind == StepKind::Wait) {
            add(Kind::Wait, "wait " + formatDuration(program.stream[program.stream.indexAt(step.begin)].wait()));
        } else if (step.kind == StepKind::Read) {
            add(Kind::Read, "read from the chip");
        }
    });
    return items;
}

} // namespace oledlab
