#include "drivers/source_text.h"
#include "export/code_writer.h"
#include "export/formats.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::string_view stdintNames = "int8_t int16_t int32_t uint16_t uint32_t size_t NULL PROGMEM";

constexpr std::string_view arrayHead = R"(/* {}
 *
 * Before: let the supply settle, hold RES# low for 10 us, and release it.
 * Then send the table, with functions of your own that each send one byte:
 *
{} *
 * After: write your picture to the whole of RAM, which holds noise at power-on.
 * The table holds commands alone, and comments in it mark the other steps.
 * The export format "c" is the complete form: it also resets, waits and clears. */
#include <stdint.h>

static const uint8_t {}[] = {{
)";

constexpr std::string_view flatLoop = R"( *     for (unsigned i = 0; i < sizeof {0}; ++i)
 *         send_command({0}[i]);
 *
 * Every byte goes with D/C low. On I2C, that is after the control byte 0x00.
)";

constexpr std::string_view countedLoop = R"( *     for (unsigned i = 0; i < sizeof {0};) {{
 *         send_command({0}[i++]);
 *         for (unsigned left = {0}[i++]; left > 0; --left)
 *             send_data({0}[i++]);
 *     }}
 *
 * Each entry is a command (D/C low), a count, and that many arguments (D/C high).
)";

void addTableEntry(CodeWriter& code, const InitItem& item, bool counted) {
    std::vector<std::string> cells;
    addHexCells(cells, item.bytes);
    if (counted)
        cells.insert(cells.begin() + 1, std::to_string(item.bytes.size() - 1) + ",");
    code.cells(cells, item.meaning);
    code.addTableBytes(cells.size());
}

void addU8x8Command(CodeWriter& code, const InitItem& item) {
    // Every release of u8g2 has C, CA, CAA and A.
    const Bytes head = Bytes(item.bytes).first(item.bytes.size() <= 3 ? item.bytes.size() : 1);
    std::vector<std::string> cells{fmt::format("U8X8_C{}({}),", std::string(head.size() - 1, 'A'), hexLiterals(head))};
    for (const Byte byte : Bytes(item.bytes).subspan(head.size()))
        cells.push_back("U8X8_A(" + hexLiteral(byte) + "),");
    code.cells(cells, item.meaning);
    code.addTableBytes(2 * item.bytes.size());
}

} // namespace

ExportReport writeCArray(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, stdintNames);
    const bool counted = program.chip().framing.argumentsHigh;
    CodeWriter code(CodeWriter::Comments::Block);
    code.text(fmt::format(arrayHead, exportTitle(program),
                          fmt::format(fmt::runtime(counted ? countedLoop : flatLoop), options.name), options.name));
    std::set<std::uint32_t> beyondEveryTable;
    for (const InitItem& item : initSequence(program, InitShape::WholeCommands)) {
        if (item.kind == InitItem::Kind::Command)
            addTableEntry(code, item, counted);
        else
            code.omit(item);
        if (item.kind == InitItem::Kind::Other && !program.isDrawing(item.line))
            beyondEveryTable.insert(item.line);
    }
    code.text("};\n");
    ExportReport report = code.finish(out);
    for (Diagnostic& note : report.notes)
        note.message += beyondEveryTable.contains(note.line) ? "" : ", or use the format c";
    return report;
}

ExportReport writeBinary(const Program& program, const ExportOptions&, std::ostream& out) {
    ExportReport report;
    std::size_t size = 0;
    for (const InitItem& item : initSequence(program, InitShape::WholeCommands)) {
        if (item.kind != InitItem::Kind::Command) {
            report.notes.push_back(leftToCaller(item));
            continue;
        }
        std::string entry(item.bytes.begin(), item.bytes.end());
        if (program.chip().framing.argumentsHigh)
            entry.insert(1, 1, static_cast<char>(entry.size() - 1));
        out << entry;
        size += entry.size();
    }
    report.size = flashSentence(size, false);
    return report;
}

ExportReport writeAdafruit(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, stdintNames);
    const Targets& targets = program.chip().targets;
    const bool counted = !targets.adafruitList.empty();
    requireTarget(counted || !targets.adafruitCall.empty(), program.chip(), "Adafruit");
    std::vector<InitItem> items = initSequence(program, InitShape::WholeCommands);
    if (counted)
        foldDataIntoCommands(items, 0x7F);

    CodeWriter code(CodeWriter::Comments::Block);
    code.text("/* " + exportTitle(program) + "\n");
    if (counted)
        code.text(fmt::format(" * It takes the place of initList in {}: command, count, arguments, and 0 to end. */\n",
                              targets.adafruitList));
    else
        code.text(fmt::format(" * After begin(), send it as commands:\n"
                              " *   for (size_t i = 0; i < sizeof {0}; ++i) display.{1}(pgm_read_byte({0} + i)); */\n",
                              options.name, targets.adafruitCall));
    code.text("#include <stdint.h>\n\n#ifdef __AVR__\n#include <avr/pgmspace.h>\n#elif !defined(PROGMEM)\n"
              "#define PROGMEM\n#endif\n\nstatic const uint8_t PROGMEM " +
              options.name + "[] = {\n");
    for (const InitItem& item : items) {
        if (item.kind != InitItem::Kind::Command)
            code.omit(item);
        else if (counted && (item.bytes[0] == 0x00 || item.bytes[0] == 0xFF))
            code.omit(item.line, "send " + hexBytes(item.bytes) + ", whose opcode the list reserves");
        else
            addTableEntry(code, item, counted);
    }
    code.addTableBytes(counted ? 1 : 0);
    code.text(counted ? "    0\n};\n" : "};\n");
    return code.finish(out);
}

ExportReport writeU8x8(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, stdintNames);
    CodeWriter code(CodeWriter::Comments::Block);
    code.text(
        fmt::format("/* {}\n * Send it with u8x8_cad_SendSequence(). Arguments need D/C {}. */\n"
                    "#include \"u8x8.h\"\n\nstatic const uint8_t {}[] = {{\n    U8X8_START_TRANSFER(),\n",
                    exportTitle(program),
                    program.chip().framing.argumentsHigh ? "high, as u8x8_cad_011 gives" : "low, as u8x8_cad_001 gives",
                    options.name));
    for (const InitItem& item : initSequence(program, InitShape::WholeCommands)) {
        std::vector<std::string> cells;
        if (item.kind == InitItem::Kind::Command) {
            addU8x8Command(code, item);
        } else if (item.kind == InitItem::Kind::Data) {
            for (const Byte byte : item.bytes)
                cells.push_back("U8X8_D1(" + hexLiteral(byte) + "),");
        } else if (item.kind == InitItem::Kind::Wait) {
            for (const std::int64_t part : code.waitIn(item, std::chrono::milliseconds(1), 255))
                cells.push_back(fmt::format("U8X8_DLY({}),", part));
        } else {
            code.omit(item);
        }
        code.cells(cells, item.meaning);
        code.addTableBytes(2 * cells.size());
    }
    code.addTableBytes(3);
    code.text("    U8X8_END_TRANSFER(),\n    U8X8_END()\n};\n");
    return code.finish(out);
}

} // namespace oledlab
