#include "firmware/c_array.h"

#include "firmware/init_sequence.h"
#include "firmware/source_text.h"
#include "text/input_error.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::size_t bytesPerLine = 12;

void writeCommand(const InitItem& item, bool counted, std::ostream& out) {
    std::vector<std::string> cells;
    for (const Byte byte : item.bytes)
        cells.push_back("0x" + hexByte(byte) + ",");
    if (counted)
        cells.insert(cells.begin() + 1, std::to_string(item.bytes.size() - 1) + ",");

    const std::string comment = "/* " + commentText(item.meaning) + " */";
    const bool wraps = cells.size() > bytesPerLine;
    if (wraps)
        out << "    " << comment << '\n';
    for (std::size_t first = 0; first < cells.size(); first += bytesPerLine) {
        std::string line = "   ";
        for (std::size_t index = first; index < std::min(first + bytesPerLine, cells.size()); ++index)
            line += " " + cells[index];
        out << (wraps ? line : fmt::format("{:<33} {}", line, comment)) << '\n';
    }
}

} // namespace

std::vector<Omission> writeCArray(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name);
    const std::vector<InitItem> items = initSequence(program);
    if (std::none_of(items.begin(), items.end(),
                     [](const InitItem& item) { return item.kind == InitItem::Kind::Command; }))
        throw ValueError(program.initLine != 0 ? "the init block has no commands to export; move some into it"
                                               : "the script has no commands to export; add some");

    const bool counted = program.chip().colour;
    out << fmt::format("/* {} init for {}, from oledlab.\n", program.chip().name, commentText(program.panel.id))
        << (counted ? " * Each entry is a command (D/C low), a count, and that many arguments (D/C high). */\n"
                    : " * Send every byte with D/C low. */\n")
        << "#include <stdint.h>\n\nstatic const uint8_t " << options.name << "[] = {\n";
    std::vector<Omission> omissions;
    for (const InitItem& item : items) {
        if (item.kind == InitItem::Kind::Command) {
            writeCommand(item, counted, out);
        } else {
            out << "    /* Not in this array: " << item.meaning << " */\n";
            omissions.push_back({item.line, item.meaning});
        }
    }
    out << "};\n";
    return omissions;
}

} // namespace oledlab
