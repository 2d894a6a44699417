#include "script/screen_compiler.h"

#include "base/words.h"
#include "graphics/draw/lettering.h"
#include "graphics/font/catalogue.h"
#include "graphics/font/characters.h"
#include "script/raw.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::size_t maxScreens = 2000;
constexpr std::size_t maxElements = 10'000;
constexpr int maxBases = 16;

std::size_t hashed(std::size_t before, std::string_view text) {
    return std::hash<std::string>()(fmt::format("{} {}", before, text));
}

/// Where a property is written, or else the statement's name.
std::string_view partOf(const Element& element, std::string_view property, Tokens statement) {
    const Element::Value& value = element.value(property);
    return value.length == 0 ? statement[0].text
                             : spanOf(statement).substr(static_cast<std::size_t>(value.column),
                                                        static_cast<std::size_t>(value.length));
}

std::string listCharacters(std::u32string_view codes) {
    constexpr std::size_t mostListed = 6;
    std::vector<std::string> names;
    for (const char32_t code : codes.substr(0, mostListed))
        names.push_back(inQuotes(utf8Of(code)) + " (" + codeName(code) + ")");
    if (codes.size() > mostListed)
        names.push_back(fmt::format("{} more", codes.size() - mostListed));
    return alternatives(names);
}

Figure shapeFigure(const Element& element, const Box& glass) {
    const auto number = [&](std::string_view name) { return element.number(name); };
    if (element.is("line"))
        return lineFigure(number("x1"), number("y1"), number("x2"), number("y2"), number("thickness"), glass);
    if (element.is("pixels"))
        return maskFigure(parseDots(element.text("dots"), number("x"), number("y")), glass);
    const Box box = element.is("circle") ? Box{number("x"), number("y"), 1, 1}.shrunk(-number("radius"))
                                         : Box{number("x"), number("y"), number("width"), number("height")};
    if (element.is("bar"))
        return barFigure(box, number("radius"), number("percent"), glass);
    return boxFigure(box, number("radius"), number("fill") != 0 ? 0 : number("thickness"), glass);
}

PlacedImage placeImage(const Element& element, const ImageSource& source, const Box& glass) {
    const AssetFile& file = source.file;
    const std::shared_ptr<const ImageOutline> outline = outlineOf(source);
    PlacedImage image;
    image.frame = static_cast<std::size_t>(element.number("frame") - 1);
    if (const std::size_t frames = outline->frames; image.frame >= frames)
        throw ValueError(fmt::format("{} ends at frame {}; choose an earlier one", file.name(), frames));
    const Box& whole = outline->box;
    const auto orAll = [&](std::string_view name, int all) {
        return element.number(name) ? element.number(name) : all;
    };
    image.crop = whole & Box{element.number("crop-x"), element.number("crop-y"), orAll("crop-width", whole.width),
                             orAll("crop-height", whole.height)};
    if (image.crop.isEmpty())
        throw ValueError(fmt::format("{} is {}x{}, so this crop leaves nothing; lower crop-x or crop-y", file.name(),
                                     whole.width, whole.height));
    image.width = element.number("width");
    image.height = element.number("height");
    image.fit = static_cast<ImageFit>(element.number("fit"));
    image.dither = static_cast<Dither>(element.number("dither"));
    image.threshold = element.number("threshold");
    image.inverted = element.number("invert") != 0;
    image.gamma = element.number("gamma") != 0;
    if (element.number("transparent") != noColour)
        image.transparent = opaqueBlack | static_cast<Argb>(element.number("transparent"));
    image.settleSize(glass);
    image.sample(source);
    return image;
}

/// Why an image lights no dot, and the cure; or nothing.
std::string whyUnlit(PlacedImage image, Depth depth) {
    const std::shared_ptr<const Bitmap> dots = image.dots(depth);
    const auto isLit = [](Argb dot) { return (dot & ~opaqueBlack) != 0; };
    if (std::ranges::any_of(dots->values, isLit))
        return {};
    if (std::ranges::count(dots->values, 0U) == std::ssize(dots->values))
        return "all of it is transparent here; check the crop and 'transparent'";
    image.threshold = 32;
    return depth == Depth::Monochrome && std::ranges::any_of(image.dots(depth)->values, isLit)
               ? "it is all darker than the threshold; add threshold=32 or dither=ordered, or 'invert'"
               : std::string("it is black; ") + (image.inverted ? "take out" : "add") + " 'invert' to light it";
}

} // namespace

void ScreenCompiler::open(Tokens statement) {
    openLine_ = program_.lineCount; // Even after a mistake here, the lines below are a screen's.
    if (program_.screens.size() == maxScreens)
        throw StatementError(statement[0].text, fmt::format("a script may have {} screens; split it", maxScreens));
    Screen screen(Element(screenKind(), statement, openLine_));
    if (canonicalName(screen.name()) == "none")
        throw StatementError(partOf(screen.header, "name", statement), "a screen cannot be called none; rename it");
    if (const Screen* other = screenNamed(program_, screen.name()))
        throw StatementError(partOf(screen.header, "name", statement),
                             fmt::format("line {} already has a screen called {}; rename one of the two",
                                         other->header.line, inQuotes(other->name())));
    if (const std::string& name = screen.header.text("base"); canonicalName(name) != "none") {
        const std::string_view part = partOf(screen.header, "base", statement);
        screen.base = blaming(part, [&] { return program_.screenIndex(name); });
        int bases = 0;
        for (std::optional<std::size_t> under = screen.base; under; under = program_.screens[*under].base)
            ++bases;
        if (bases > maxBases)
            throw StatementError(part, fmt::format("a screen may lie over {} others; merge some", maxBases));
    }
    screen.fingerprint = hashed(screen.base ? program_.screens[*screen.base].fingerprint : 0, spanOf(statement));
    program_.screenIndexes[canonicalName(screen.name())] = program_.screens.size();
    program_.screens.push_back(std::move(screen));
}

bool ScreenCompiler::compileInside(const std::string& name, Tokens statement) {
    if (const ElementKind* kind = elementKindNamed(name)) {
        addElement(*kind, statement);
    } else if (name == "end") {
        close();
        requireArguments(statement, 0, 0);
    } else {
        return false;
    }
    return true;
}

void ScreenCompiler::close() {
    if (!program_.screens.empty() && program_.screens.back().header.line == openLine_)
        program_.screens.back().endLine = program_.lineCount;
    openLine_ = 0;
}

void ScreenCompiler::addElement(const ElementKind& kind, Tokens statement) {
    if (++elementCount_ > maxElements)
        throw StatementError(statement[0].text, fmt::format("a script may have {} elements; split it", maxElements));
    Element element(kind, statement, program_.lineCount);
    if (program_.screens.empty() || program_.screens.back().header.line != openLine_)
        return;
    if (element.is("image")) {
        element.figure = imageFigure(element, statement);
    } else {
        element.figure =
            element.is("text") ? textFigure(element, statement) : shapeFigure(element, program_.glassBox());
        element.figure.inverts = element.number("colour") == invertingColour;
        element.figure.ink = opaqueBlack | static_cast<Argb>(element.number("colour"));
    }
    std::size_t& fingerprint = program_.screens.back().fingerprint;
    fingerprint = hashed(fingerprint, std::string(spanOf(statement)) + std::exchange(fileKey_, {}) + romKey_);
    program_.screens.back().elements.push_back(std::move(element));
}

AssetFile ScreenCompiler::useFile(std::string_view written) {
    program_.files.insert(AssetFile::pathOf(written, program_.folder));
    AssetFile file(written, program_.folder);
    fileKey_ = file.key();
    return file;
}

SharedFont ScreenCompiler::fontOf(const Element& element, std::string_view part) {
    const std::string& name = element.text("font");
    const FontStyle style{element.number("size"),
                          element.number("smooth") != 0 && program_.panel.chip && program_.chip().ram.hasShades()};
    if (const RomFace* face = romFaceNamed(name))
        return useFontRom(part).font(*face);
    if (!isFontPath(name))
        return namedFont(name, style);
    return loadFont(useFile(name), style);
}

Figure ScreenCompiler::textFigure(Element& element, Tokens statement) {
    const TextLayout layout{
        element.number("x"),     element.number("y"),       static_cast<TextAlign>(element.number("align")),
        element.number("scale"), element.number("spacing"), element.number("leading")};
    const std::string_view fontPart = partOf(element, "font", statement);
    try {
        const SharedFont font = fontOf(element, fontPart);
        Lettering lettering = letter(element.text("text"), *font, layout, program_.glassBox());
        if (!lettering.missing.empty())
            report_(partOf(element, "text", statement),
                    fmt::format("the font {} has no {}, so a box is drawn; choose a font that has, such as unifont",
                                inQuotes(element.text("font")), listCharacters(lettering.missing)),
                    false);
        element.font = font;
        element.characters = lettering.drawn;
        return std::move(lettering.figure);
    } catch (const ValueError& error) {
        report_(fontPart, error.what(), true);
        return letter(element.text("text"), *builtInFont(), layout, program_.glassBox()).figure;
    }
}

Figure ScreenCompiler::imageFigure(const Element& element, Tokens statement) {
    constexpr int placeholderSide = 16;
    const auto side = [&](std::string_view name) {
        return element.number(name) ? element.number(name) : placeholderSide;
    };
    Figure figure;
    figure.bounds = {element.number("x"), element.number("y"), side("width"), side("height")};
    try {
        const ImageSource source{useFile(element.text("file")),
                                 {element.text("array") != "first" ? element.text("array") : "",
                                  static_cast<ArrayOrder>(element.number("layout")), element.number("source-width")}};
        figure.image = placeImage(element, source, program_.glassBox());
        if (const std::string guess = outlineOf(source)->guess; !guess.empty())
            report_(partOf(element, "file", statement), source.file.name() + " " + guess, false);
        figure.bounds.width = figure.image->width;
        figure.bounds.height = figure.image->height;
        // A dark image may be there to cover something, and an animation may have a dark frame.
        const Screen& screen = program_.screens.back();
        const bool covers = screen.base || screen.header.number("background") != 0 ||
                            std::ranges::any_of(screen.elements, [&](const Element& under) {
                                return !(under.figure.bounds & figure.bounds).isEmpty();
                            });
        if (const std::string why =
                covers || !program_.panel.chip || outlineOf(source)->frames > 1
                    ? ""
                    : whyUnlit(*figure.image, program_.chip().depth(program_.panel.ratedRegisters()));
            !why.empty())
            report_(partOf(element, "file", statement), source.file.name() + " lights no dot: " + why, false);
    } catch (const ValueError& error) {
        report_(partOf(element, "file", statement), error.what(), true);
    }
    return figure;
}

void ScreenCompiler::compileFontRom(Tokens statement) {
    requireArguments(statement, 0, 1);
    if (program_.fontRomLine != 0)
        throw StatementError(
            statement[0].text,
            fmt::format("line {} has already set the font ROM; remove one of the two", program_.fontRomLine));
    if (firstRomUse_ != 0)
        throw StatementError(statement[0].text,
                             fmt::format("line {} has already read the font ROM; move this above it", firstRomUse_));
    program_.fontRomLine = program_.lineCount;
    try {
        if (statement.size() > 1)
            program_.fontRom = FontRom(useFile(statement[1].value));
    } catch (const ValueError& error) {
        report_(statement[1].text, error.what(), true);
    }
    romKey_ = std::exchange(fileKey_, {});
}

const FontRom& ScreenCompiler::useFontRom(std::string_view part) {
    if (firstRomUse_ == 0 && program_.fontRomLine == 0 && !program_.panel.tags.contains(PanelTag::FontRom))
        report_(part,
                "this module has no font ROM; use panel nhd-2.23-12832umb3, or put 'font-rom' above if your board has "
                "the chip",
                false);
    firstRomUse_ = firstRomUse_ == 0 ? program_.lineCount : firstRomUse_;
    return program_.fontRom;
}

} // namespace oledlab
