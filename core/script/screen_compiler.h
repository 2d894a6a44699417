#pragma once

#include "script/program.h"

#include <functional>

namespace oledlab {

struct KnownScreen;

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
    /// Takes each line while a block is open, before it is cut into tokens. True if the block is so far as it was in an
    /// earlier compile, so that the line needs no more work.
    bool skips(std::string_view line);
    /// Takes each other statement while a block is open. False for one that is neither an element nor `end`.
    bool compileInside(const std::string& name, Tokens statement);
    void close();

    /// `replacements` are NAME=VALUE, of which any may be for this one's sample. A bad one throws InputError.
    void compileValue(Tokens statement, const std::vector<std::string>& replacements);
    void compileGuide(Tokens statement);
    void compileFontRom(Tokens statement);
    /// Warns once if the module has none.
    const FontRom& useFontRom(std::string_view part);

private:
    static constexpr std::size_t maxElements = 10'000;

    /// Looks for an earlier compile of the block that opens so, whose files and values are as they were.
    /// Gives its first line, or null.
    const Element* recall(std::string_view opening);
    /// Goes on from the part of that block that has matched.
    void takeMatched();
    std::shared_ptr<const KnownScreen> finishBlock(Screen screen);
    /// False if the element must be compiled every time, for what it reports.
    bool addElement(const ElementKind& kind, Tokens statement);
    /// False after a mistake in its opening line.
    bool isOpenScreenKept() const;
    /// Nothing for one that is missing.
    const std::string& keyOfFile(const std::string& written);
    void noteFile(const std::string& written);
    /// True if its text has braces round a name that is not declared.
    bool bindValues(Element& element, Tokens statement);
    void doubtDarkImage(const Element& element, Tokens statement);

    Program& program_;
    Report report_;
    std::vector<std::string> valueKeys_;              ///< All that each value was made from.
    std::map<std::string, std::uint32_t> undeclared_; ///< Names that a text has had in braces, with the first line.
    std::size_t valueNamesKey_ = 0;
    std::set<std::string> filesNoted_;
    std::map<std::string, std::string> fileKeys_;
    std::string setting_; ///< What every element's dots depend on.

    std::string romKey_;
    std::uint32_t openLine_ = 0;
    std::uint32_t firstRomUse_ = 0;
    std::size_t elementCount_ = 0;

    // Of the open block.
    std::string blockKey_;
    std::shared_ptr<const KnownScreen> known_;
    std::size_t matched_ = 0; ///< Bytes of its lines.
    std::string lines_;
    std::vector<Element> elements_;
    bool isClean_ = false;
};

} // namespace oledlab
