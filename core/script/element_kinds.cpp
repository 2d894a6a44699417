#include "base/words.h"
#include "graphics/draw/icons.h"
#include "graphics/font/catalogue.h"
#include "graphics/rom/tables.h"
#include "script/element.h"

namespace oledlab {
namespace {

using PropertyType = Property::Type;

constexpr int farthestDot = 4096;

Property numberProperty(std::string_view name, std::string_view fallback, int lowest, int highest,
                        std::string_view help) {
    return {name, PropertyType::Number, fallback, help, lowest, highest};
}

Property placeProperty(std::string_view name, std::string_view help) {
    return numberProperty(name, {}, -farthestDot, farthestDot, help);
}

Property choiceProperty(std::string_view name, std::vector<std::string> choices, std::string_view fallback,
                        std::string_view help) {
    return {name, PropertyType::Choice, fallback, help, 0, 0, std::move(choices)};
}

Property switchProperty(std::string_view name, std::string_view help) {
    return {name, PropertyType::Switch, "off", help, 0, 0, {"off", "on"}};
}

Property colourProperty(std::string_view name, std::vector<std::string> own, std::string_view fallback,
                        std::string_view help) {
    own.insert(own.end(), {"white", "black", "grey", "red", "orange", "yellow", "green", "cyan", "blue", "magenta"});
    return {name, PropertyType::Colour, fallback, help, 0, 0, std::move(own)};
}

Property fontProperty() {
    std::vector<std::string> names = namesOf(namedFonts());
    for (const RomFace& face : romFaces())
        names.emplace_back(face.name);
    return {"font", PropertyType::Font, "5x7", "A named font, or a BDF, PCF, TTF or OTF file", 0, 0, names};
}

std::vector<ElementKind> listElementKinds() {
    const Property x = placeProperty("x", "The left column");
    const Property y = placeProperty("y", "The top row");
    const Property width = numberProperty("width", {}, 1, farthestDot, "In dots");
    const Property height = numberProperty("height", {}, 1, farthestDot, "In dots");
    const Property corners = numberProperty("radius", "0", 0, farthestDot, "Rounds the corners");
    const Property fill = switchProperty("fill", "Solid, and not an outline");
    const Property thickness = numberProperty("thickness", "1", 1, 128, "Of the line, in dots");
    const Property colour = colourProperty("colour", {"lit", "dark", "invert"}, "lit", "A name, or RRGGBB in hex");
    const auto crop = [](std::string_view name, std::string_view help) {
        return numberProperty(name, "0", 0, 65535, help);
    };
    std::vector<ElementKind> kinds{
        {"text",
         "text X Y \"TEXT\" [font=F] [align=A]",
         "Text on a screen. \\n starts a new line.",
         {placeProperty("x", "Where each line starts, has its middle or ends"),
          y,
          {"text", PropertyType::Text, {}, "What it says"},
          fontProperty(),
          numberProperty("size", "12", 4, 256, "Of an outline font, in dots to the em"),
          numberProperty("scale", "1", 1, 16, "Enlarges every dot"),
          choiceProperty("align", {"left", "centre", "right"}, "left", "Which part of each line lies at x"),
          colour,
          numberProperty("spacing", "0", -16, 128, "More dots between characters"),
          numberProperty("leading", "0", -64, 128, "More dots between lines"),
          switchProperty("smooth", "Anti-aliases an outline font on RGB glass")}},
        {"image",
         "image X Y \"FILE\" [width=N] [dither=D]",
         "A PNG, JPEG, BMP or GIF file, or an XBM or another C array, on a screen.",
         {x,
          y,
          {"file", PropertyType::File, {}, "From the script's folder"},
          numberProperty("width", "0", 0, PlacedImage::maxSide, "0 follows the picture's shape"),
          numberProperty("height", "0", 0, PlacedImage::maxSide, "0 follows the picture's shape"),
          choiceProperty("fit", {"contain", "cover", "stretch", "none"}, "contain", "How it fills its box"),
          choiceProperty("dither", {"none", "floyd-steinberg", "atkinson", "ordered"}, "none",
                         "How shades that the glass lacks are made"),
          numberProperty("threshold", "128", 1, 255, "On monochrome, the darkest grey that is lit"),
          choiceProperty("rotate", {"0", "90", "180", "270"}, "0", "In degrees clockwise"),
          choiceProperty("flip", {"none", "horizontal", "vertical", "both"}, "none", "Mirrors it, after any turn"),
          switchProperty("invert", "The negative"),
          switchProperty("gamma", "Turns sRGB into linear light, so that a photograph is not washed out"),
          colourProperty("transparent", {"none"}, "none", "A colour of the file that is not drawn"),
          numberProperty("frame", "1", 1, ImageFile::maxFrames, "Of an animated GIF"),
          crop("crop-x", "Pixels of the file to leave out on the left"),
          crop("crop-y", "Pixels of the file to leave out at the top"),
          crop("crop-width", "Pixels of the file to keep; 0 is all"),
          crop("crop-height", "Pixels of the file to keep; 0 is all"),
          {"array", PropertyType::Name, "first", "In a C file with several arrays, the name of one"},
          choiceProperty("layout", arrayOrderNames, "auto", "How the values of a C array make dots"),
          numberProperty("source-width", "0", 0, 0xFFFF,
                         "The width of a C array's picture, where its file does not say")}},
        {"line",
         "line X1 Y1 X2 Y2",
         "A line on a screen, with both its ends.",
         {placeProperty("x1", "One end"), placeProperty("y1", "One end"), placeProperty("x2", "The other end"),
          placeProperty("y2", "The other end"), thickness, colour}},
        {"rect",
         "rect X Y WIDTH HEIGHT [radius=N] [fill=on]",
         "A rectangle on a screen.",
         {x, y, width, height, corners, fill, thickness, colour}},
        {"circle",
         "circle X Y RADIUS [fill=on]",
         "A circle on a screen, round a dot.",
         {placeProperty("x", "The centre"), placeProperty("y", "The centre"),
          numberProperty("radius", {}, 0, farthestDot, "In dots"), fill, thickness, colour}},
        {"ellipse",
         "ellipse X Y WIDTH HEIGHT [fill=on]",
         "An ellipse on a screen, inside a box.",
         {x, y, width, height, fill, thickness, colour}},
        {"arc",
         "arc X Y RADIUS FROM TO [thickness=N]",
         "A part of a circle on a screen, between two angles. Filled, it is a slice.",
         {placeProperty("x", "The centre"), placeProperty("y", "The centre"),
          numberProperty("radius", {}, 0, farthestDot, "In dots"),
          numberProperty("from", {}, -720, 720, "In degrees clockwise from the top"),
          numberProperty("to", {}, -720, 720, "In degrees clockwise from the top"), fill, thickness, colour}},
        {"polygon",
         "polygon X Y \"0,0 8,0 4,6\" [fill=on]",
         "A closed shape on a screen, whose corners are counted from X and Y.",
         {placeProperty("x", "Where its corners are counted from"),
          placeProperty("y", "Where its corners are counted from"),
          {"points", PropertyType::Points, {}, "Across and down for each corner, as in 0,0 8,0 4,6"},
          fill,
          thickness,
          colour}},
        {"icon",
         "icon X Y NAME [size=16]",
         "One of the built-in icons on a screen.",
         {x,
          y,
          {"icon", PropertyType::Icon, {}, "From Open Iconic", 0, 0, namesOf(icons())},
          choiceProperty("size", {"8", "16"}, "8", "In dots"),
          numberProperty("scale", "1", 1, 16, "Enlarges every dot"),
          colour}},
        {"bar",
         "bar X Y WIDTH HEIGHT PERCENT",
         "A progress bar on a screen. A tall one grows upwards.",
         {x, y, width, height, numberProperty("percent", {}, 0, 100, "How full it is"), corners, colour}},
        {"pixels",
         "pixels X Y \".X./XXX\"",
         "Freehand dots on a screen: X draws, . skips, / starts a row, and 5X is XXXXX.",
         {x, y, {"dots", PropertyType::Dots, {}, "X draws, . skips, / starts a row, and 5X is XXXXX"}, colour}},
    };
    for (ElementKind& kind : kinds)
        kind.properties.insert(kind.properties.end(),
                               {{"when", PropertyType::Condition, "always",
                                 "Draws it only while this holds: alarm, !alarm, level>80 or mode=Heat"},
                                {"name", PropertyType::Name, "none", "What the list of layers calls it"},
                                switchProperty("hidden", "It is neither drawn nor exported"),
                                switchProperty("locked", "It cannot be picked on the glass, moved or deleted")});
    return kinds;
}

} // namespace

const std::vector<ElementKind>& elementKinds() {
    static const std::vector<ElementKind> all = listElementKinds();
    return all;
}

const ElementKind* elementKindNamed(std::string_view name) {
    const auto found = std::ranges::find(elementKinds(), name, &ElementKind::name);
    return found == elementKinds().end() ? nullptr : &*found;
}

const ElementKind& screenKind() {
    static const ElementKind kind{
        "screen",
        "screen NAME [base=SCREEN] [background=C] ... end",
        "Lays out text, images and shapes. It sends nothing until it is shown.",
        {{"name", PropertyType::Name, {}, "What show calls it"},
         {"base", PropertyType::Name, "none", "An earlier screen that this one is drawn over"},
         colourProperty("background", {"dark", "lit"}, "dark", "A name, or RRGGBB in hex; a base covers it")}};
    return kind;
}

} // namespace oledlab
