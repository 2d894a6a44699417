#include "export/screens/c_code.h"

#include "drivers/source_text.h"

#include <fmt/format.h>

#include <cmath>

namespace oledlab {
namespace {

/// Macros of the C library and of Arduino's cores that users are likely to meet.
constexpr std::string_view takenByMacros =
    "NULL EOF errno stdin stdout stderr linux unix HIGH LOW INPUT OUTPUT PI DEC HEX BIN SP ADC "
    "DEFAULT CHANGE SERIAL DISPLAY int32_t size_t";

/// What the routines take on an AVR, roughly.
std::size_t routineBytes(const Runtime& runtime) {
    const std::map<std::string, std::size_t, std::less<>> sizes{
        {"bus", 900},  {"text", 1300}, {"number", 250}, {"fixed", 250},   {"stamp", 200},
        {"bar", 1000}, {"box", 500},   {"circle", 500}, {"ellipse", 900}, {"arc", 1200},
        {"line", 700}, {"thick", 700}, {"smooth", 800}, {"picture", 350}, {"overlap", 400}};
    std::size_t bytes = 300;
    for (const auto& [feature, size] : sizes)
        bytes += runtime.features.contains(feature) ? size : 0;
    return bytes;
}

} // namespace

CScreenCode::CScreenCode(const Program& program, const ExportOptions& options, CellFormat format)
    : ScreenCode(program, options, format, CodeWriter::Comments::Block) {
    const std::string pen = names_.prefix() + "_pen_";
    syntax_ = {pen + "{}(pen{}{});", pen, "values->{}", "/* {} */", "if ({}) {{", "}", "NULL"};
    for (std::size_t index = 0; index < program.values.size(); ++index) {
        const ScreenValue& value = program.values[index];
        numberBytes_ = std::max(numberBytes_, std::max(10, value.digits + value.decimals) + 3);
        try {
            requireIdentifier(fieldName(index),
                              fmt::format("{} {}_SAMPLES", takenByMacros, upperCase(names_.prefix())));
        } catch (const ValueError&) {
            throw ValueError(fmt::format("the value {} of line {} has a name that C keeps for itself; rename it",
                                         value.name, value.line));
        }
    }
}

std::string CScreenCode::literal(std::string_view text) {
    std::string code = "\"";
    for (const char letter : text) {
        const bool isPlain = letter >= ' ' && letter <= '~';
        code += letter == '\n' ? "\\n"
                : !isPlain     ? fmt::format("\\{:03o}", static_cast<Byte>(letter))
                           : (letter == '"' || letter == '\\' || (letter == '?' && code.back() == '?') ? "\\" : "") +
                                 std::string(1, letter);
    }
    return code + '"';
}

std::string CScreenCode::wordsInFlash(const std::string& literals) const {
    return fmt::format("{}WORDS({})", upperCase(syntax_.helper), literals);
}

std::string CScreenCode::tableCode(const std::string& name, Bytes bytes) const {
    std::string code = fmt::format("\nstatic const uint8_t {}[] {}ROM = {{\n", name, upperCase(syntax_.helper));
    for (const Bytes row : chunksOf(bytes, 16))
        code += "    " + hexLiterals(row) + ",\n";
    return code + (bytes.empty() ? "    0\n};\n" : "};\n");
}

std::string CScreenCode::painterCode(const std::string& name, const std::string& body) const {
    return fmt::format(
        "\nstatic inline void {}({}_pen *pen, const {} *values)\n{{\n    (void)pen, (void)values;\n{}}}\n", name,
        names_.prefix(), valuesType(), body);
}

std::string CScreenCode::textIs(std::size_t value, const std::string& text, bool isEqual) {
    return (isEqual ? "" : "!") + helper("same", {field(value), wordsInFlash(literal(text))});
}

std::string CScreenCode::meets(const Box& reach) {
    const Box box = (reach & program_.glassBox()).isEmpty() ? Box{} : reach & program_.glassBox();
    return fmt::format("{}meets(pen, {}, {}, {}, {})", syntax_.helper, box.x, box.y, box.right(), box.bottom());
}

void CScreenCode::writeText(const CodeFont& font, const std::string& routine, Arguments place,
                            const std::vector<TextPiece>& pieces) {
    Arguments words, parts;
    int numbers = 0;
    for (const TextPiece& piece : pieces) {
        if (!piece.words.empty() || pieces.size() == 1)
            words.push_back(literal(piece.words));
        if (!piece.value)
            continue;
        words.push_back(upperCase(syntax_.helper) + "PART");
        const ScreenValue& value = program_.values[*piece.value];
        if (value.type <= ScreenValue::Type::Integer)
            parts.push_back(helper("number", {fmt::format("digits[{}]", numbers++), stepsOf(*piece.value),
                                              std::to_string(value.digits), std::to_string(value.decimals)}));
        else
            parts.push_back(field(*piece.value) +
                            (value.type == ScreenValue::Type::Switch ? R"( ? "on" : "off")" : ""));
    }
    if (numbers > 0)
        line(fmt::format("char digits[{}][{}];", numbers, numberBytes_));
    if (!parts.empty())
        line(fmt::format("const char *const parts[] = {{{}}};", fmt::join(parts, ", ")));
    line(font.name + "(pen);");
    place.insert(place.end(),
                 {wordsInFlash(fmt::format("{}", fmt::join(words, " "))), parts.empty() ? "NULL" : "parts"});
    call(routine, place);
}

void CScreenCode::fillInValues() {
    constexpr std::array types{"float ", "int32_t ", "const char *", "bool "};
    std::vector<std::string> fields, samples;
    for (std::size_t index = 0; index < program_.values.size(); ++index) {
        const ScreenValue& value = program_.values[index];
        const double number = value.sample.number;
        const std::string range = value.range
                                      ? value.print(value.range->first) + " to " + value.print(value.range->second)
                                      : fmt::format("{}", fmt::join(value.texts, ", "));
        fields.push_back(fmt::format("    {}{};{}", types.at(static_cast<std::size_t>(value.type)), fieldName(index),
                                     range.empty() ? "" : " /* " + commentText(range).substr(0, 200) + " */"));
        if (const std::string name = fieldName(index);
            name == upperCase(name)) // As the macros of a processor's registers are.
            fields.back().insert(
                0, fmt::format("#ifdef {0}\n#error \"{0} is a macro here; rename that value in the script\"\n#endif\n",
                               name));
        const std::array written{std::isnan(number) ? "0.0f / 0.0f" : fmt::format("{:#}f", static_cast<float>(number)),
                                 std::to_string(value.steps(value.sample)), literal(value.sample.text),
                                 std::string(number != 0 ? "true" : "false")};
        samples.push_back(written.at(static_cast<std::size_t>(value.type)));
    }
    runtime_.blanks["FIELDS"] = fields.empty() ? "    char none; /* The script declares no value. */"
                                               : fmt::format("{}", fmt::join(fields, "\n"));
    runtime_.blanks["SAMPLES"] = samples.empty() ? "0" : fmt::format("{}", fmt::join(samples, ", "));
}

/// Each is the narrowest that will do.
void CScreenCode::fillInTypes() {
    bool wideCodes = false, wideOffsets = false, wideMetrics = false;
    for (const CodeFont& font : fonts_) {
        for (const CodeFont::Entry& entry : font.entries()) {
            wideCodes = wideCodes || (entry.code > 0xFFFF && entry.code != CodeFont::anyOther);
            wideOffsets = wideOffsets || entry.at > 0xFFFF;
            wideMetrics =
                wideMetrics || std::ranges::any_of(entry.metrics, [](int each) { return each < -128 || each > 127; });
        }
    }
    // 24 bits times 5 to the third still fit in 31.
    const bool wideFloats =
        std::ranges::any_of(program_.values, [](const ScreenValue& each) { return each.decimals > 3; });
    runtime_.blanks.insert({{"COLOUR", colours_.bits <= 8    ? "uint8_t"
                                       : colours_.bits == 16 ? "uint16_t"
                                                             : "uint32_t"},
                            {"PLACE", std::max(program_.panel.width, program_.panel.height) <= 255 ? "uint8_t" : "int"},
                            {"DOT_BYTES", std::to_string(colours_.bits / 8)},
                            {"CODE", wideCodes ? "uint32_t" : "uint16_t"},
                            {"OFFSET", wideOffsets ? "uint32_t" : "uint16_t"},
                            {"METRIC", wideMetrics ? "int16_t" : "int8_t"},
                            {"MANTISSA", wideFloats ? "uint64_t" : "uint32_t"},
                            {"NUMBER_BYTES", std::to_string(numberBytes_)}});
}

void CScreenCode::addFont(const CodeFont& font) {
    code_.text("\n");
    code_.comment(font.credit);
    std::string choice = font.isLibrary ? "    " + addLibraryFont(font) + "\n" : "";
    if (font.isLaidOut) {
        std::string rows;
        for (const auto& [code, at, metrics] : font.entries())
            rows += fmt::format("    {{0x{:04X}, {}, {}}}, /* {} */\n",
                                code == CodeFont::anyOther ? 0 : std::uint32_t{code}, at, fmt::join(metrics, ", "),
                                code == CodeFont::anyOther ? "any other" : glyphRemark(code));
        code_.text(fmt::format("static const {0}glyph {1}_glyphs[] {2}ROM = {{\n{3}}};\n", syntax_.helper, font.name,
                               upperCase(syntax_.helper), rows));
        const std::vector<Byte> dots = font.isLibrary ? std::vector<Byte>() : font.dots();
        code_.addEstimatedBytes(9 * font.glyphs.size() + dots.size());
        if (!font.isLibrary)
            code_.text(tableCode(font.name + "_bitmaps", dots).substr(1));
        code_.text(fmt::format("static const {0}font {1}_face {2}ROM = {{{1}_glyphs, {3}, {4}, {5}, {6}, {7}}};\n",
                               syntax_.helper, font.name, upperCase(syntax_.helper),
                               font.isLibrary ? "NULL" : font.name + "_bitmaps", font.glyphs.size() - 1,
                               font.font->lineHeight(), font.font->ascent(), font.isSmooth));
        choice += fmt::format("    pen->font = &{}_face;\n", font.name);
    }
    code_.text(fmt::format("\nstatic inline void {}({}_pen *pen)\n{{\n{}}}\n", font.name, names_.prefix(), choice));
}

ExportReport CScreenCode::writeHeader(std::ostream& out) {
    fillInValues();
    fillInTypes();
    code_.text(runtimeText("screens.h.in"));
    code_.addEstimatedBytes(routineBytes(runtime_));
    for (const CodeFont& font : fonts_)
        addFont(font);
    code_.text(tables_ + functions_ + "\n#endif\n");
    return finish(out);
}

} // namespace oledlab
