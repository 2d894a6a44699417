#include "drivers/source_text.h"
#include "export/code_writer.h"
#include "export/formats.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::string_view rustHead = R"(// {} It needs neither std nor a crate.

/// One thing to do, in the order of the list.
#[allow(dead_code)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {{
    /// Send these bytes with D/C low.
    Command(&'static [u8]),
    /// Send these bytes with D/C high.
    Data(&'static [u8]),
    /// Send this byte so many times with D/C high.
    Fill(u8, u32),
    /// Wait so many microseconds.
    WaitUs(u32),
    /// Hold RES# low for 10 microseconds, and release it.
    Reset,
}}

#[rustfmt::skip]
pub const {}: &[Step] = &[
)";

} // namespace

ExportReport writeRust(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, "_");
    CodeWriter code(CodeWriter::Comments::Slashes);
    code.text(fmt::format(rustHead, exportTitle(program), upperCase(options.name)));
    for (const InitItem& item : initSequence(program, InitShape::Wire)) {
        std::vector<std::string> cells;
        switch (item.kind) {
        case InitItem::Kind::Command:
        case InitItem::Kind::Data:
            for (const Bytes run : chunksOf(item.low(), 12))
                cells.push_back("Step::Command(&[" + hexLiterals(run) + "]),");
            for (const Bytes run : chunksOf(item.high(), 12))
                cells.push_back("Step::Data(&[" + hexLiterals(run) + "]),");
            break;
        case InitItem::Kind::Fill:
            cells.push_back(fmt::format("Step::Fill({}, {}),", hexLiterals(item.bytes), item.repeats));
            break;
        case InitItem::Kind::Wait:
            for (const std::int64_t part : code.waitIn(item, std::chrono::microseconds(1), 2'000'000'000))
                cells.push_back(fmt::format("Step::WaitUs({}),", part));
            break;
        case InitItem::Kind::Reset: cells.emplace_back("Step::Reset,"); break;
        case InitItem::Kind::Other: code.omit(item); break;
        }
        code.addEstimatedBytes(12 * cells.size() + item.bytes.size()); // A Step, on a 32-bit processor.
        code.cells(cells, item.meaning);
    }
    code.text("];\n");
    return code.finish(out);
}

} // namespace oledlab
