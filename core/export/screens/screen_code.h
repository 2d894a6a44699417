#pragma once

#include "export/asset_code.h"
#include "export/screens/code_font.h"
#include "export/screens/colour_code.h"
#include "export/screens/runtime.h"

#include <list>

namespace oledlab {

/// Turns screens into calls on a pen, whose routines are in resources/runtime. What follows no value is drawn here
/// once, and goes out as boxes or bits. A subclass gives the language, and what the pen draws on.
class ScreenCode {
public:
    virtual ~ScreenCode() = default;

protected:
    using Arguments = std::vector<std::string>;

    /// Patterns for fmt, in which the names of a subclass are filled in.
    struct Syntax {
        std::string call;   ///< A routine's name, and its arguments with a comma before each.
        std::string helper; ///< The name of a function that takes no pen.
        std::string field;  ///< One of the values.
        std::string comment;
        std::string openIf;
        std::string closeIf;
        std::string nothing;
    };

    /// The function that draws a screen with a pen.
    struct Painter {
        std::string name;
        std::map<std::size_t, Box> reach{}; ///< All that each value can change.
        Box inked{};                        ///< All that may be other than dark.
    };

    /// Throws ValueError, as do those below.
    ScreenCode(const Program& program, const ExportOptions& options, CellFormat format, CodeWriter::Comments comments);

    /// Adds the function to `functions_`, unless it is there. A subclass may draw a screen in several `manner`s.
    const Painter& painterOf(const Screen& screen, int manner = 0);
    std::string fieldName(std::size_t value) const;
    std::string field(std::size_t value) const;
    void line(const std::string& code);
    void call(const std::string& routine, const Arguments& arguments = {});
    std::string helper(const std::string& name, const Arguments& arguments);
    /// A number in units of its last decimal.
    std::string stepsOf(std::size_t value);
    /// The name of an array. Equal ones are shared.
    std::string table(Bytes bytes);
    std::string colourLiteral(Argb colour) const;
    /// Whether any element needs to know the colour under it.
    bool mixes(const Screen& screen) const;
    /// Fills in what both runtimes ask for.
    std::string runtimeText(std::string_view file);
    void note(std::uint32_t sourceLine, const std::string& message);
    ExportReport finish(std::ostream& out);

    virtual std::string tableCode(const std::string& name, Bytes bytes) const = 0;
    virtual std::string painterCode(const std::string& name, const std::string& body) const = 0;
    virtual std::string painterCall(const std::string& name) const = 0;
    virtual std::string textIs(std::size_t value, const std::string& text, bool isEqual) = 0;
    /// Chooses the font, and calls `routine` with `place` and the text.
    virtual void writeText(const CodeFont& font, const std::string& routine, Arguments place,
                           const std::vector<TextPiece>& pieces) = 0;
    /// What a library can draw by itself, of dots that do not move and are on the glass. False leaves it to the pen.
    virtual bool drawsBoxes(const Element& /*element*/, const std::vector<Box>& /*boxes*/) { return false; }
    virtual bool drawsBits(const Bitmap& /*lit*/, DotPlace /*at*/) { return false; }
    virtual bool drawsText(const Element& /*text*/, CodeFont& /*font*/) { return false; }
    /// Whether a library's font can hold a glyph.
    virtual bool libraryHolds(const Glyph& /*glyph*/, const Font& /*font*/) const { return false; }
    virtual void clearGlass(Argb background);
    /// Lets the pen skip what lies outside the part that it is drawing.
    virtual std::string meets(const Box& /*reach*/) { return {}; }

    const Program& program_;
    const ExportOptions& options_;
    AssetNames names_;
    CodeWriter code_;
    ColourCode colours_;
    Runtime runtime_;
    Syntax syntax_;
    std::list<CodeFont> fonts_;
    std::string tables_;
    std::string functions_;
    int manner_ = 0;
    int indent_ = 1;
    std::string ink_; ///< The colour in force, as code.

private:
    /// The least and the most that a number of an element can be.
    std::pair<int, int> limitsOf(const Element& element, std::string_view property) const;
    std::string operand(const Element& element, std::string_view property, int offset = 0);
    /// Runs `write` inside an `if`, unless the condition is empty.
    void writeIf(const std::string& condition, const std::function<void()>& write);
    std::string conditionOf(const Element& element);
    void setInk(Argb colour, bool inverts = false);

    // Each of these gives all that it can draw on.
    Box addElement(const Element& element);
    Box addForms(Element& element, std::span<const std::string_view> baked);
    Box addShape(const Element& element);
    Box addDots(Element element);
    Box addText(const Element& element);
    void addMask(const Element& element, const Mask& mask);
    void addImage(const Element& element, const Box& part);
    CodeFont* fontFor(const Element& element, const std::map<char32_t, Glyph>& glyphs, bool isLibrary, bool isSmooth);
    bool isSmoothText(const Element& element) const;

    std::map<std::pair<const Screen*, int>, Painter> painters_;
    std::map<std::string, std::string> tableNames_; ///< By their bytes.
    std::size_t tableBytes_ = 0;
    std::string body_;
    Box inked_;
    Diagnostics notes_;
};

/// The registers that firmware has set when it starts to draw: those of the init, or else of the first `show`.
Registers registersToDrawBy(const Program& program);

} // namespace oledlab
