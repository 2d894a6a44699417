#include "script/element_figure.h"

#include "base/words.h"
#include "graphics/draw/icons.h"
#include "graphics/draw/lettering.h"
#include "graphics/font/catalogue.h"
#include "graphics/font/characters.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

std::string listCharacters(std::u32string_view codes) {
    constexpr std::size_t mostListed = 6;
    std::vector<std::string> names;
    for (const char32_t code : codes.substr(0, mostListed))
        names.push_back(inQuotes(utf8Of(code)) + " (" + codeName(code) + ")");
    if (codes.size() > mostListed)
        names.push_back(fmt::format("{} more", codes.size() - mostListed));
    return alternatives(names);
}

Figure shapeFigure(const Element& element, const Box& room) {
    const auto number = [&](std::string_view name) { return element.number(name); };
    if (element.is("line"))
        return lineFigure(number("x1"), number("y1"), number("x2"), number("y2"), number("thickness"), room);
    const int x = number("x"), y = number("y");
    if (element.is("pixels"))
        return maskFigure(parseDots(element.text("dots"), x, y), room);
    if (element.is("icon"))
        return maskFigure(
            icons()[static_cast<std::size_t>(number("icon"))].mask(x, y, number("size") != 0, number("scale")), room);
    if (element.is("polygon"))
        return polygonFigure(parsePoints(element.text("points"), x, y), number("thickness"), number("fill") != 0, room);
    if (element.is("bar"))
        return barFigure({x, y, number("width"), number("height")}, number("radius"), number("percent"), room);
    const int thickness = number("fill") != 0 ? 0 : number("thickness");
    if (element.is("arc"))
        return arcFigure({x, y}, number("radius"), number("from"), number("to"), thickness, room);
    if (element.is("circle"))
        return boxFigure(Box{x, y, 1, 1}.shrunk(-number("radius")), number("radius"), thickness, room);
    const Box box{x, y, number("width"), number("height")};
    return element.is("ellipse") ? ellipseFigure(box, thickness, room)
                                 : boxFigure(box, number("radius"), thickness, room);
}

PlacedImage placeImage(const Element& element, const ImageSource& source, const Box& glass) {
    const AssetFile& file = source.file;
    const std::shared_ptr<const ImageOutline> outline = outlineOf(source);
    PlacedImage image;
    image.frame = static_cast<std::size_t>(element.number("frame") - 1);
    if (element.follows("frame"))
        image.frame = std::min(image.frame, outline->frames - 1);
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
    image.quarterTurns = element.number("rotate");
    image.flipsAcross = (element.number("flip") & 1) != 0;
    image.flipsDown = (element.number("flip") & 2) != 0;
    image.settleSize(glass);
    image.sample(source);
    return image;
}

Troubles drawImage(Element& element, const Program& program) {
    constexpr int placeholderSide = 16;
    const auto side = [&](std::string_view name) {
        return element.number(name) ? element.number(name) : placeholderSide;
    };
    Figure& figure = element.figure = {};
    figure.bounds = {element.number("x"), element.number("y"), side("width"), side("height")};
    try {
        const ImageSource source = imageSourceOf(element, program);
        element.fileKey = source.file.key();
        figure.image = placeImage(element, source, program.glassBox());
        figure.bounds.width = figure.image->width;
        figure.bounds.height = figure.image->height;
        const std::string guess = outlineOf(source)->guess;
        return guess.empty() ? Troubles{} : Troubles{{"file", source.file.name() + " " + guess}};
    } catch (const ValueError& error) {
        return {{"file", error.what(), true}};
    }
}

SharedFont loadFontOf(Element& element, const Program& program) {
    const std::string& name = element.text("font");
    const FontStyle style{element.number("size"),
                          element.number("smooth") != 0 && program.panel.chip && program.chip().ram.hasShades()};
    if (const RomFace* face = romFaceNamed(name))
        return program.fontRom.font(*face);
    if (!isFontPath(name))
        return namedFont(name, style);
    const AssetFile file(name, program.folder);
    element.fileKey = file.key();
    return loadFont(file, style);
}

Troubles drawText(Element& element, const Program& program, const ValueStates& states, const Box& room) {
    std::string text;
    for (const TextPiece& piece : element.pieces)
        text += piece.words +
                (piece.value ? program.values[*piece.value].print(stateOf(program.values, states, *piece.value)) : "");
    const TextLayout layout{
        element.number("x"),     element.number("y"),       static_cast<TextAlign>(element.number("align")),
        element.number("scale"), element.number("spacing"), element.number("leading")};
    Troubles troubles;
    Lettering lettering;
    try {
        const SharedFont font = loadFontOf(element, program);
        lettering = letter(text, *font, layout, room);
        element.font = font;
        element.characters = lettering.drawn;
        if (!lettering.missing.empty())
            troubles.push_back(
                {"text",
                 fmt::format("the font {} has no {}, so a box is drawn; choose a font that has, such as unifont",
                             inQuotes(element.text("font")), listCharacters(lettering.missing))});
    } catch (const ValueError& error) {
        troubles.push_back({"font", error.what(), true});
        lettering = letter(text, *builtInFont(), layout, room);
    }
    element.figure = std::move(lettering.figure);
    element.ink = lettering.ink;
    return troubles;
}

} // namespace

ImageSource imageSourceOf(const Element& element, const Program& program) {
    return {AssetFile(element.text("file"), program.folder),
            {element.text("array") != "first" ? element.text("array") : "",
             static_cast<ArrayOrder>(element.number("layout")), element.number("source-width")}};
}

Troubles applyValues(Element& element, const Program& program, const ValueStates& states) {
    for (std::size_t index = 0; index < element.values().size(); ++index) {
        if (const std::optional<std::size_t> source = element.values()[index].source) {
            const Property& property = element.kind->properties[index];
            const auto [lowest, highest] = program.values[*source].limitsWithin(property.lowest, property.highest);
            element.valueToChange(property.name).number =
                std::clamp(fixedPoint(stateOf(program.values, states, *source).number, 0), lowest, highest);
        }
    }
    element.isShown = !element.isHidden() && (!element.condition || element.condition->holds(program.values, states));
    return drawFigure(element, program, states, program.glassBox());
}

Troubles drawFigure(Element& element, const Program& program, const ValueStates& states, const Box& room) {
    Troubles troubles;
    if (element.is("text"))
        troubles = drawText(element, program, states, room);
    else if (element.is("image"))
        troubles = drawImage(element, program);
    else
        element.figure = shapeFigure(element, room);
    if (!element.is("text"))
        element.ink = element.figure.bounds;
    if (!element.is("image")) {
        element.figure.inverts = element.number("colour") == invertingColour;
        element.figure.ink = opaqueBlack | static_cast<Argb>(element.number("colour"));
    }
    return troubles;
}

} // namespace oledlab
