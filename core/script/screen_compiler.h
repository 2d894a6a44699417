#pragma once

#include "script/program.h"

#include <functional>

namespace oledlab {

/// Reads `screen` blocks and `font-rom` into a program, whose panel is known. Mistakes of the language throw
/// StatementError; trouble with a file or a glyph is reported, and the element is drawn as well as it can be.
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

    void compileFontRom(Tokens statement);
    /// Warns once if the module has none.
    const FontRom& useFontRom(std::string_view part);

private:
    void addElement(const ElementKind& kind, Tokens statement);
    Figure textFigure(Element& element, Tokens statement);
    Figure imageFigure(const Element& element, Tokens statement);
    AssetFile useFile(std::string_view written);
    SharedFont fontOf(const Element& element, std::string_view part);

    Program& program_;
    Report report_;
    std::string fileKey_; ///< Of the file that the statement in hand has used.
    std::string romKey_;
    std::uint32_t openLine_ = 0;
    std::uint32_t firstRomUse_ = 0;
    std::size_t elementCount_ = 0;
};

} // namespace oledlab
