// The formats screens-u8g2 and screens-gfx, which draw through a library.
#include "export/formats.h"
#include "export/library_fonts.h"
#include "export/screens/c_code.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

/// What both libraries have in common.
class LibraryScreens : public CScreenCode {
protected:
    using CScreenCode::CScreenCode;

    /// The library's own call for a line of ASCII that starts and ends on the glass.
    virtual void writeLine(int x, int baseline, const std::string& words) = 0;

    /// Whether the boxes are the thin outline of a rectangle, which a library draws with one call.
    static bool isFrame(const Element& element, const std::vector<Box>& boxes) {
        return element.is("rect") && element.number("radius") == 0 && element.number("thickness") == 1 &&
               !element.figure.inverts && boxes.size() == 4 && (boxes[0] | boxes[3]) == element.figure.bounds;
    }

    static SlotGlyphs slotsOf(const CodeFont& font) {
        SlotGlyphs slots;
        for (const auto& [code, slot] : font.slots)
            if (font.isLaidOut || code != CodeFont::anyOther)
                slots[slot] = &font.glyphs.at(code);
        return slots;
    }

    void addDrawFunction(const Screen& screen, std::string_view parameter, std::string_view display,
                         const std::string& drawing) {
        const std::string name = names_.add("draw", screen.name());
        runtime_.blanks.insert({"DRAW", name});
        functions_ +=
            fmt::format("\nstatic inline void {}(const {} *values, {}{})\n{{\n    {}_pen pen;\n    {}start_on(&pen, "
                        "{});\n    {}\n}}\n",
                        name, valuesType(), parameter, display, names_.prefix(), syntax_.helper, display, drawing);
    }

private:
    bool drawsText(const Element& text, CodeFont& font) override {
        const std::string& words = text.pieces[0].words;
        const Box all = text.ink | text.figure.bounds;
        if (text.number("spacing") != 0 || (all & program_.glassBox()) != all ||
            !std::ranges::all_of(words, [&](char each) {
                return each >= ' ' && each <= '~' && font.glyphs.contains(static_cast<char32_t>(each));
            }))
            return false;
        line(font.name + "(pen);");
        writeLine(text.figure.bounds.x, text.number("y") + font.font->ascent(), words);
        return true;
    }
};

class U8g2Screens : public LibraryScreens {
public:
    U8g2Screens(const Program& program, const ExportOptions& options)
        : LibraryScreens(program, options, CellFormat::Page) {
        requireTarget(!program.chip().ram.hasColour(), program.chip(), "u8g2", "screens-gfx or screens-c");
        runtime_.features.insert("u8g2");
    }

    ExportReport write(std::ostream& out) {
        for (const Screen& screen : program_.screens) {
            addDrawFunction(screen, "u8g2_t *", "u8g2",
                            painterOf(screen).name + "(&pen, values);\n    u8g2_SetDrawColor(u8g2, 1);");
            noteGreys(screen.header, "background");
            for (const Element& element : screen.elements)
                if (!element.isHidden())
                    noteGreys(element, "colour");
        }
        return writeHeader(out);
    }

private:
    void noteGreys(const Element& element, std::string_view colour) {
        const auto isGrey = [](int number) {
            return number != invertingColour && reducedColour(static_cast<Argb>(number), Depth::Grey16) !=
                                                    reducedColour(static_cast<Argb>(number), Depth::Monochrome);
        };
        if (program_.chip().ram.hasShades() && (element.is("image") || isGrey(element.number(colour)) ||
                                                (element.is("text") && element.number("smooth") != 0)))
            note(element.line, "draws greys as lit or dark, since u8g2 has one bit a dot; screens-c keeps them");
    }

    bool drawsBoxes(const Element& element, const std::vector<Box>& boxes) override {
        for (const Box& box : isFrame(element, boxes) ? std::vector{element.figure.bounds} : boxes)
            line(fmt::format("u8g2_Draw{}(pen->u8g2, {}, {}, {}, {});", isFrame(element, boxes) ? "Frame" : "Box",
                             box.x, box.y, box.width, box.height));
        return true;
    }

    bool drawsBits(const Bitmap& lit, DotPlace at) override {
        line(fmt::format("u8g2_DrawXBMP(pen->u8g2, {}, {}, {}, {}, {});", at.x, at.y, lit.box.width, lit.box.height,
                         table(packRows(lit, false))));
        return true;
    }

    void writeLine(int x, int baseline, const std::string& words) override {
        line(fmt::format("u8g2_DrawStr(pen->u8g2, {}, {}, {});", x, baseline, literal(words)));
    }

    bool libraryHolds(const Glyph& glyph, const Font& font) const override { return fitsU8g2Font(glyph, font); }

    std::string addLibraryFont(const CodeFont& font) override {
        const std::vector<Byte> bytes = u8g2Font(slotsOf(font), *font.font);
        code_.text(tableCode(font.name + "_bitmaps", bytes).substr(1));
        code_.addEstimatedBytes(bytes.size());
        return fmt::format("u8g2_SetFont(pen->u8g2, {}_bitmaps);", font.name);
    }
};

class GfxScreens : public LibraryScreens {
public:
    GfxScreens(const Program& program, const ExportOptions& options)
        : LibraryScreens(program, options, libraryFormatOf(program.chip())) {
        runtime_.features.insert("gfx");
    }

    ExportReport write(std::ostream& out) {
        for (const Screen& screen : program_.screens) {
            const bool needsStrips = colours_.depth != Depth::Monochrome && mixes(screen);
            const std::string& painter = painterOf(screen, needsStrips ? inStrips : direct).name;
            if (needsStrips)
                runtime_.features.insert("strips");
            addDrawFunction(screen, "Adafruit_GFX &", "gfx",
                            needsStrips ? fmt::format("{}draw_in_strips(&pen, {}, values);", syntax_.helper, painter)
                                        : painter + "(&pen, values);");
        }
        return writeHeader(out);
    }

private:
    static constexpr int direct = 0, inStrips = 1;

    void clearGlass(Argb background) override {
        if (manner_ == inStrips)
            ScreenCode::clearGlass(background);
        else
            line(fmt::format("pen->gfx->fillScreen({});", colourLiteral(background)));
    }

    bool drawsBoxes(const Element& element, const std::vector<Box>& boxes) override {
        if (manner_ == inStrips)
            return false;
        for (const Box& box : isFrame(element, boxes) ? std::vector{element.figure.bounds} : boxes)
            line(fmt::format("pen->gfx->{}Rect({}, {}, {}, {}, pen->ink);", isFrame(element, boxes) ? "draw" : "fill",
                             box.x, box.y, box.width, box.height));
        return true;
    }

    bool drawsBits(const Bitmap& lit, DotPlace at) override {
        if (manner_ == direct)
            line(fmt::format("pen->gfx->drawBitmap({}, {}, {}, {}, {}, pen->ink);", at.x, at.y,
                             table(packRows(lit, true)), lit.box.width, lit.box.height));
        return manner_ == direct;
    }

    void writeLine(int x, int baseline, const std::string& words) override {
        line("pen->gfx->setTextColor(pen->ink);");
        line(fmt::format("pen->gfx->setCursor({}, {});", x, baseline));
        line(fmt::format("pen->gfx->print(F({}));", literal(words)));
    }

    bool libraryHolds(const Glyph& glyph, const Font& font) const override {
        // 256 glyphs of this size still fit the offsets of 16 bits.
        return manner_ == direct && fitsGfxFont(glyph, font) && glyph.width * glyph.height < 8 * 256;
    }

    std::string addLibraryFont(const CodeFont& font) override {
        addGfxFont(code_, font.name + "_gfx", slotsOf(font), *font.font);
        return fmt::format("pen->gfx->setFont(&{}_gfx);", font.name);
    }
};

} // namespace

ExportReport writeU8g2Screens(const Program& program, const ExportOptions& options, std::ostream& out) {
    return U8g2Screens(program, options).write(out);
}

ExportReport writeGfxScreens(const Program& program, const ExportOptions& options, std::ostream& out) {
    return GfxScreens(program, options).write(out);
}

} // namespace oledlab
