// The format screens-micropython, which draws on a framebuf.
#include "export/formats.h"
#include "export/screens/screen_code.h"
#include "graphics/font/characters.h"

#include <fmt/format.h>

#include <cmath>

namespace oledlab {
namespace {

constexpr std::string_view pythonKeywords =
    " False None True and as assert async await break class continue def del elif else except finally for "
    "from global if import in is lambda nonlocal not or pass raise return self try while with yield ";

std::string pythonText(std::u32string_view text) {
    std::string code = "\"";
    for (const char32_t letter : text)
        code += letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\' ? utf8Of(letter)
                : letter < 0x10000 ? fmt::format("\\u{:04x}", std::uint32_t{letter})
                                   : fmt::format("\\U{:08x}", std::uint32_t{letter});
    return code + '"';
}

std::string pythonBytes(Bytes bytes) {
    std::string code;
    for (const Bytes row : chunksOf(bytes, 24))
        code += fmt::format("{}    b\"\\x{:02x}\"", code.empty() ? "" : "\n", fmt::join(row, "\\x"));
    return code.empty() ? "    b\"\"" : code;
}

class PythonScreens : public ScreenCode {
public:
    PythonScreens(const Program& program, const ExportOptions& options)
        : ScreenCode(program, options, libraryFormatOf(program.chip()), CodeWriter::Comments::Hash) {
        syntax_ = {"pen.{0}({2})", "_", "values.{}", "# {}", "if {}:", "", "None"};
    }

    ExportReport write(std::ostream& out) {
        fillInValues();
        for (const Screen& screen : program_.screens) {
            const std::string& painter = painterOf(screen).name;
            const std::string name = names_.add("draw", screen.name()).substr(names_.prefix().size() + 1);
            runtime_.blanks.insert({"DRAW", name});
            functions_ +=
                fmt::format("\n\ndef {}(values, display):\n    {}(_Pen(display), values)\n", name, ownName(painter));
        }
        runtime_.blanks["FORMAT"] = colours_.bits == 1   ? "any monochrome format"
                                    : colours_.bits == 4 ? "GS4_HMSB"
                                                         : "RGB565";
        code_.text(runtimeText("screens.py.in") + "\n");
        for (const CodeFont& font : fonts_)
            addFont(font);
        code_.text(tables_ + functions_);
        code_.countSource();
        return finish(out);
    }

private:
    std::string ownName(const std::string& name) const {
        return name.substr(names_.prefix().size() + std::string_view("_pen").size());
    }

    void fillInValues() {
        std::vector<std::string> fields;
        for (std::size_t index = 0; index < program_.values.size(); ++index) {
            const ScreenValue& value = program_.values[index];
            if (pythonKeywords.find(" " + fieldName(index) + " ") != std::string_view::npos)
                throw ValueError(
                    fmt::format("the value {} of line {} has a name that Python keeps for itself; rename it",
                                value.name, value.line));
            const double number = value.sample.number;
            const std::array written{
                std::isnan(number) ? "float(\"nan\")" : fmt::format("{:#}", static_cast<float>(number)),
                std::to_string(value.steps(value.sample)), pythonText(codePoints(value.sample.text)),
                std::string(number != 0 ? "True" : "False")};
            fields.push_back(
                fmt::format("    {} = {}", fieldName(index), written.at(static_cast<std::size_t>(value.type))));
        }
        runtime_.blanks["FIELDS"] =
            fields.empty() ? "    # The script declares no value." : fmt::format("{}", fmt::join(fields, "\n"));
    }

    void addFont(const CodeFont& font) {
        std::u32string characters;
        std::vector<Byte> table;
        for (const auto& [code, at, metrics] : font.entries()) {
            characters.append(code == CodeFont::anyOther ? 0 : 1, code);
            for (const int shift : {24, 16, 8, 0})
                table.push_back(static_cast<Byte>(at >> shift));
            for (const int metric : metrics)
                table.insert(table.end(), {static_cast<Byte>(metric >> 8), static_cast<Byte>(metric)});
        }
        code_.text("\n");
        code_.comment(font.credit);
        code_.text(fmt::format("{} = (\n    {},\n{},\n{},\n    {},\n    {},\n)\n", ownName(font.name),
                               pythonText(characters), pythonBytes(table), pythonBytes(font.dots()),
                               font.font->lineHeight(), font.isSmooth ? "True" : "False"));
    }

    std::string tableCode(const std::string& name, Bytes bytes) const override {
        return fmt::format("\n{} = (\n{}\n)\n", name, pythonBytes(bytes));
    }

    std::string painterCode(const std::string& name, const std::string& body) const override {
        return fmt::format("\n\ndef {}(pen, values):\n{}    return\n", ownName(name), body);
    }

    std::string painterCall(const std::string& name) const override { return ownName(name) + "(pen, values)"; }

    std::string textIs(std::size_t value, const std::string& text, bool isEqual) override {
        return fmt::format("{} {} {}", field(value), isEqual ? "==" : "!=", pythonText(codePoints(text)));
    }

    void writeText(const CodeFont& font, const std::string& routine, Arguments place,
                   const std::vector<TextPiece>& pieces) override {
        Arguments parts;
        for (const TextPiece& piece : pieces) {
            if (!piece.words.empty() || pieces.size() == 1)
                parts.push_back(pythonText(codePoints(piece.words)));
            if (!piece.value)
                continue;
            const ScreenValue& value = program_.values[*piece.value];
            if (value.type <= ScreenValue::Type::Integer)
                parts.push_back(helper(
                    "number", {stepsOf(*piece.value), std::to_string(value.digits), std::to_string(value.decimals)}));
            else
                parts.push_back(value.type == ScreenValue::Type::Text
                                    ? field(*piece.value)
                                    : fmt::format(R"(("on" if {} else "off"))", field(*piece.value)));
        }
        line("pen.font = " + ownName(font.name));
        place.push_back(fmt::format("{}", fmt::join(parts, " + ")));
        call(routine, place);
    }
};

} // namespace

ExportReport writeMicroPythonScreens(const Program& program, const ExportOptions& options, std::ostream& out) {
    return PythonScreens(program, options).write(out);
}

} // namespace oledlab
