#pragma once

#include "script/program.h"

#include <functional>

namespace oledlab {

/// Reads `screen` blocks, `value`, `guide` and `font-rom` into a program, whose panel is known. Mistakes of the
/// language throw StatementError; trouble with a file or a glyph is reported, and the element is drawn as well as it
/// can be.
class ScreenCompiler {
public:
    /// `part` is of the present line.
    using Report = std::function<void(std::string_view part, const std::string& message, bool isError)>;

    ScreenCompiler(Program& program, Report report) : program_(program), report_(std::move(report)) {}

    /// Of the block that is open, or 0.
    std::uint32_t openLine() const { return openLine_; }
    void open(Tokens statement);
    /// Takes each statement while a block is open. False for one that is neither an element nor `end`.
    bool compileInside(const std::string& name, Tokens statement);
    void close();

    /// `replacements` are NAME=VALUE, of which any may be for this one's sample. A bad one throws InputError.
    void compileValue(Tokens statement, const std::vector<std::string>& replacements);
    void compileGuide(Tokens statement);
    void compileFontRom(Tokens statement);
    /// Warns once if the module has none.
    const FontRom& useFontRom(std::string_view part);

private:
    void addElement(const ElementKind& kind, Tokens statement);
    void bindValues(Element& element, Tokens statement);
    void noteFiles(const Element& element, Tokens statement);
    void doubtDarkImage(const Element& element, Tokens statement);

    Program& program_;
    Report report_;
    std::vector<std::string> valueKeys_;              ///< All that each value was made from.
    std::map<std::string, std::uint32_t> undeclared_; ///< Names that a text has had in braces, with the first line.
    std::string romKey_;
    std::uint32_t openLine_ = 0;
    std::uint32_t firstRomUse_ = 0;
    std::size_t elementCount_ = 0;
};

} // namespace oledlab
