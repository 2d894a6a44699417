// ScreenCode's part for text.
#include "export/screens/screen_code.h"

#include "base/words.h"
#include "drivers/source_text.h"
#include "script/element_figure.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr int farOff = 8192;
constexpr char32_t firstFreeSlot = 0x7F;

/// What glyphs take up, in dots of their font: past their own advance, and from the top of their line.
struct Extent {
    explicit Extent(const std::map<char32_t, Glyph>& glyphs) {
        for (const auto& [code, glyph] : glyphs) {
            before = std::max(before, -glyph.left);
            after = std::max(after, glyph.left + glyph.width - glyph.advance);
            top = std::min(top, glyph.top);
            bottom = std::max(bottom, glyph.top + glyph.height);
            goesBack = goesBack || glyph.advance < 0;
        }
    }

    int before = 0;
    int after = 0;
    int top = 0;
    int bottom = 0;
    bool goesBack = false;
};

} // namespace

bool ScreenCode::isSmoothText(const Element& element) const {
    // Of the named fonts, only those with outlines have shades.
    return element.is("text") && element.number("smooth") != 0 && colours_.depth != Depth::Monochrome &&
           (isFontPath(element.text("font")) || (element.font && element.font->isOutline()));
}

/// Null if a library's font cannot hold the glyphs.
CodeFont* ScreenCode::fontFor(const Element& element, const std::map<char32_t, Glyph>& glyphs, bool isLibrary,
                              bool isSmooth) {
    auto font = std::ranges::find_if(fonts_, [&](const CodeFont& each) {
        return each.font == element.font && each.isLibrary == isLibrary && each.isSmooth == isSmooth;
    });
    std::map<char32_t, char32_t> slots = font == fonts_.end() ? std::map<char32_t, char32_t>() : font->slots;
    auto free = firstFreeSlot + static_cast<char32_t>(std::distance(slots.lower_bound(firstFreeSlot), slots.end()));
    for (const auto& [code, glyph] : glyphs) {
        if (isLibrary && !slots.contains(code))
            slots[code] = code < firstFreeSlot ? code : free++;
        if (isLibrary && (!libraryHolds(glyph, *element.font) || code < ' ' || free > 0x100))
            return nullptr;
    }
    if (font == fonts_.end())
        font = fonts_.insert(font, {element.font, names_.add("pen_use", fontWords(element)),
                                    fontCredit(element, program_), isSmooth, isLibrary});
    font->slots = std::move(slots);
    font->glyphs.insert(glyphs.begin(), glyphs.end());
    return &*font;
}

Box ScreenCode::addText(const Element& element) {
    Element form = element;
    for (const Trouble& trouble : drawFigure(form, program_, {}, program_.glassBox()))
        if (trouble.isError)
            throw ValueError(fmt::format("line {} cannot be drawn: {}", element.line, trouble.message));
    const std::vector<TextPiece> pieces = piecesAsDrawn(form, program_);
    const bool isSmooth = isSmoothText(form);
    const bool isFixed =
        pieces.size() == 1 && std::ranges::none_of(std::array{"x", "y", "scale", "spacing", "leading"},
                                                   [&](const char* name) { return form.follows(name); });
    const std::map<char32_t, Glyph> glyphs =
        glyphsFor(pieces, program_, *form.font, options_.characters ? extraCharacters(options_) : U"", isSmooth);
    const auto least = [&](std::string_view name) { return limitsOf(form, name).first; };
    const auto most = [&](std::string_view name) { return limitsOf(form, name).second; };

    const bool suitsLibrary = !isSmooth && !form.figure.inverts && most("scale") == 1;
    CodeFont* font = suitsLibrary ? fontFor(form, glyphs, true, false) : nullptr;
    if (isFixed && !isSmooth && !font)
        return addDots(form);
    setInk(form.figure.ink, form.figure.inverts);
    if (isFixed && font && drawsText(form, *font))
        return form.ink;
    font = font ? font : fontFor(form, glyphs, false, isSmooth);

    font->isLaidOut = true;

    bool hasLines = false;
    for (const TextPiece& piece : pieces) {
        const ScreenValue* value = piece.value ? &program_.values[*piece.value] : nullptr;
        const bool isText = value && value->type == ScreenValue::Type::Text;
        hasLines = hasLines || isText || piece.words.find('\n') != std::string::npos;
        if (isText && value->texts.empty() && !options_.characters && form.font != builtInFont())
            note(
                form.line,
                fmt::format("draws a box for any character of {} that is not ASCII, °, µ or in one of its texts in the "
                            "script; give any others with --characters",
                            inQuotes(value->name)));
    }
    const Extent extent(glyphs);
    const int scale = most("scale"), lineHeight = form.font->lineHeight();
    const bool goesBack = extent.goesBack || least("spacing") < 0,
               goesUp = hasLines && lineHeight + least("leading") < 0;
    const int left = goesBack || form.number("align") != 0 ? -farOff : least("x") - extent.before * scale;
    const int right = goesBack || form.number("align") != 2 ? farOff : most("x") + extent.after * scale;
    const int top = goesUp ? -farOff : least("y") + extent.top * scale;
    const int bottom = hasLines ? farOff : most("y") + extent.bottom * scale;
    const Box reach = isFixed ? form.ink : Box{left, top, right - left, bottom - top};

    const bool mayOverlap = goesBack || extent.before + extent.after > 0 ||
                            (hasLines && (extent.bottom - extent.top > lineHeight || least("leading") < 0));
    const bool gathers = mayOverlap && (isSmooth || form.figure.inverts);
    for (const auto& [feature, isUsed] :
         {std::pair{"text", true}, {"smooth", isSmooth}, {"overlap", gathers}, {"library-font", font->isLibrary}})
        if (isUsed)
            runtime_.features.insert(feature);
    writeIf(meets(reach), [&] {
        const Arguments style{operand(form, "scale"), operand(form, "spacing"), operand(form, "leading")},
            plain{"1", "0", "0"};
        if (style != plain)
            call("style", style);
        writeText(*font, gathers ? "gathered_text" : "text",
                  {operand(form, "x"), operand(form, "y"), upperCase(syntax_.helper + form.text("align"))}, pieces);
        if (style != plain)
            call("style", plain);
    });
    return reach;
}

} // namespace oledlab
