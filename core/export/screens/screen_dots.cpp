// ScreenCode's part for what is drawn once, at export: shapes that follow no value, icons and images.
#include "export/screens/screen_code.h"

#include "script/element_figure.h"

namespace oledlab {
namespace {

constexpr std::size_t mostBoxCalls = 4;
constexpr int callBytes = 24; ///< On an AVR.
constexpr int farthestRoom = 2048;

/// Boxes that cover the dots once each. A run joins the one above it where both have the same ends.
std::vector<Box> boxesOf(const Mask& mask) {
    std::vector<Box> boxes;
    std::map<std::pair<int, int>, std::size_t> lastWithEnds;
    for (int y = mask.box.y; y < mask.box.bottom(); ++y) {
        for (int x = mask.box.x; x < mask.box.right(); ++x) {
            const int start = x;
            while (x < mask.box.right() && mask.at(x, y) >= 128)
                ++x;
            if (x == start)
                continue;
            const auto [last, isNew] = lastWithEnds.try_emplace({start, x}, boxes.size());
            if (!isNew && boxes[last->second].bottom() == y) {
                ++boxes[last->second].height;
            } else {
                last->second = boxes.size();
                boxes.push_back({start, y, x - start, 1});
            }
        }
    }
    return boxes;
}

/// Parts of a box, each of whole rows, that an AVR can hold in one array.
std::vector<Box> bandsOf(const Box& box, int bitsPerDot) {
    const int rows = static_cast<int>(longestAvrArray) / ((box.width * bitsPerDot + 7) / 8) / 8 * 8;
    std::vector<Box> bands;
    for (int y = box.y; y < box.bottom(); y += rows)
        bands.push_back(box & Box{box.x, y, box.width, rows});
    return bands;
}

template <typename Source>
Bitmap bitmapOf(const Box& part, Source colourAt) {
    Bitmap bitmap({0, 0, part.width, part.height});
    part.forEachDot([&](int x, int y) { bitmap.at(x - part.x, y - part.y) = colourAt(x, y); });
    return bitmap;
}

} // namespace

/// It is drawn at 0 on each axis along which it moves, and cut to the glass on the others.
Box ScreenCode::addDots(Element element) {
    Box room = program_.glassBox();
    Box travel{0, 0, 1, 1};
    for (auto [name, start, length, from, span] : {std::tuple{"x", &room.x, &room.width, &travel.x, &travel.width},
                                                   std::tuple{"y", &room.y, &room.height, &travel.y, &travel.height}}) {
        if (!element.follows(name))
            continue;
        *start = -farthestRoom;
        *length = 2 * farthestRoom;
        *from = limitsOf(element, name).first;
        *span = limitsOf(element, name).second - *from + 1;
        element.valueToChange(name).number = 0;
    }
    drawFigure(element, program_, {}, room);
    const Box drawn = element.ink & room;
    if (drawn.isEmpty())
        return {};
    if (element.figure.image) {
        addImage(element, drawn);
    } else if (!element.is("image")) {
        setInk(element.figure.ink, element.figure.inverts);
        addMask(element, *element.figure.mask);
    }
    return {drawn.x + travel.x, drawn.y + travel.y, drawn.width + travel.width - 1, drawn.height + travel.height - 1};
}

void ScreenCode::addMask(const Element& element, const Mask& mask) {
    const bool moves = element.follows("x") || element.follows("y");
    const auto place = [&](const Box& box, Arguments rest) {
        rest.insert(rest.begin(), {element.follows("x") ? operand(element, "x", box.x) : std::to_string(box.x),
                                   element.follows("y") ? operand(element, "y", box.y) : std::to_string(box.y)});
        return rest;
    };
    const std::vector<Box> boxes = boxesOf(mask);
    if (boxes.empty() || (boxes.size() <= mostBoxCalls && !moves && drawsBoxes(element, boxes)))
        return;
    Box all;
    for (const Box& box : boxes)
        all = all | box;
    const int stampBytes = (all.height + 7) / 8 * all.width;
    if (boxes.size() <= (moves ? 1 : mostBoxCalls) && callBytes * (std::ssize(boxes) - 1) < stampBytes) {
        for (const Box& box : boxes)
            call("fill", place(box, {std::to_string(box.width), std::to_string(box.height)}));
        return;
    }
    if (all.width <= 256 && all.height <= 256 && 4 * std::ssize(boxes) + 4 * callBytes < stampBytes) {
        std::vector<Byte> runs;
        for (const Box& box : boxes)
            for (const int number : {box.x - all.x, box.y - all.y, box.width - 1, box.height - 1})
                runs.push_back(static_cast<Byte>(number));
        writeIf(moves ? "" : meets(all), [&] {
            call("runs", place(all, {table(runs), std::to_string(boxes.size())}));
        });
        return;
    }
    for (const Box& band : bandsOf(all, 1)) {
        const Bitmap lit =
            bitmapOf(band, [&](int x, int y) { return mask.at(x, y) >= 128 ? opaqueWhite : opaqueBlack; });
        if (moves || !drawsBits(lit, {band.x, band.y}))
            call("stamp",
                 place(band, {std::to_string(band.width), std::to_string(band.height), table(packPages(lit))}));
    }
}

void ScreenCode::addImage(const Element& element, const Box& part) {
    const std::shared_ptr<const Bitmap> dots = element.figure.image->dots(colours_.depth);
    const auto colourAt = [&](int x, int y) {
        return dots->at(x - element.figure.bounds.x, y - element.figure.bounds.y);
    };
    std::set<Argb> colours;
    part.forEachDot([&](int x, int y) { colours.insert(colourAt(x, y)); });
    const bool isSolid = colours.erase(0) == 0;
    // An image of few colours is smaller as a mask for each.
    if (colours.size() <= 2 || std::ssize(colours) < colours_.bits / 2) {
        const bool liesOnDark =
            inked_.isEmpty() || (!element.follows("x") && !element.follows("y") && (inked_ & part).isEmpty());
        for (const Argb colour : colours) {
            if (colour == opaqueBlack && liesOnDark)
                continue;
            Mask mask(part);
            part.forEachDot([&](int x, int y) {
                mask.at(x, y) = (isSolid && colour == *colours.begin()) || colourAt(x, y) == colour ? 255 : 0;
            });
            setInk(colour);
            addMask(element, mask);
        }
        return;
    }
    for (const Box& band : bandsOf(part, colours_.bits)) {
        const Bitmap opaque =
            bitmapOf(band, [&](int x, int y) { return colourAt(x, y) != 0 ? opaqueWhite : opaqueBlack; });
        call("picture",
             {operand(element, "x", element.follows("x") ? band.x : band.x - element.number("x")),
              operand(element, "y", element.follows("y") ? band.y : band.y - element.number("y")),
              std::to_string(band.width), std::to_string(band.height), table(colours_.pack(bitmapOf(band, colourAt))),
              isSolid ? syntax_.nothing : table(packRows(opaque, true))});
    }
    ink_.clear();
}

} // namespace oledlab
