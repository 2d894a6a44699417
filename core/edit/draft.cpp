#include "edit/draft.h"

#include "base/words.h"

#include <fmt/core.h>

#include <numeric>
#include <utility>

namespace oledlab {
namespace {

bool isPickable(const Element& element) {
    return element.isShown && element.number("locked") == 0;
}

bool isHitAt(const Element& element, const Box& near) {
    const bool solid = element.is("text") || element.is("image") || element.is("bar") || element.is("icon");
    bool hit = false;
    (near & element.figure.bounds).forEachDot([&](int x, int y) { hit = hit || solid || element.figure.covers(x, y); });
    return hit && isPickable(element);
}

/// The dots of `old` with `dots` set or cleared, in the smallest box that holds them.
Mask changedDots(const Mask& old, const std::vector<DotPlace>& dots, bool clears) {
    Box reach = old.box;
    for (const DotPlace& dot : dots)
        reach = reach | Box{dot.x, dot.y, 1, 1};
    Mask all(reach);
    old.box.forEachDot([&](int x, int y) { all.at(x, y) = old.at(x, y); });
    for (const DotPlace& dot : dots)
        all.at(dot.x, dot.y) = clears ? 0 : 255;
    Box used;
    reach.forEachDot([&](int x, int y) { used = all.at(x, y) != 0 ? used | Box{x, y, 1, 1} : used; });
    Mask trimmed(used);
    used.forEachDot([&](int x, int y) { trimmed.at(x, y) = all.at(x, y); });
    return trimmed;
}

/// False if none of its dots are left.
bool changeDots(ScreenEditor& editor, const Element& element, const std::vector<DotPlace>& dots, bool clears) {
    if (element.follows("x") || element.follows("y"))
        return true;
    const Mask old = parseDots(element.text("dots"), element.number("x"), element.number("y"));
    const Mask changed = changedDots(old, dots, clears);
    if (changed.box.isEmpty()) {
        editor.remove(element);
        return false;
    }
    if (changed != changedDots(old, {}, clears)) {
        editor.set(element, "x", changed.box.x);
        editor.set(element, "y", changed.box.y);
        editor.set(element, "dots", printDots(changed));
    }
    return true;
}

} // namespace

Revision Draft::revision(const ScreenEditor& edited) const {
    return {edited.text(), screen ? screen->name() : "", selection};
}

std::vector<const Element*> Draft::selected() const {
    std::vector<const Element*> elements;
    for (const std::size_t index : selection)
        elements.push_back(&screen->elements[index]);
    return elements;
}

const Element* Draft::only() const {
    return selection.size() == 1 ? &screen->elements[selection[0]] : nullptr;
}

std::vector<const Element*> Draft::movable() const {
    std::vector<const Element*> elements = selected();
    std::erase_if(elements, [](const Element* each) { return each->number("locked") != 0; });
    return elements;
}

Box Draft::bounds() const {
    Box all;
    for (const Element* element : selected())
        all = all | element->figure.bounds;
    return all;
}

std::optional<std::size_t> Draft::elementAt(DotPlace dot) const {
    const std::size_t count = screen ? screen->elements.size() : 0;
    const Box exact{dot.x, dot.y, 1, 1};
    for (const Box& near : {exact, exact.shrunk(-1)})
        for (std::size_t index = count; index-- > 0;)
            if (isHitAt(screen->elements[index], near))
                return index;
    for (const std::size_t index : selection)
        if (screen->elements[index].figure.bounds.contains(dot.x, dot.y) &&
            screen->elements[index].number("locked") == 0)
            return index;
    return std::nullopt;
}

std::optional<Revision> Draft::baseElementAt(DotPlace dot) const {
    if (!screen || !screen->base)
        return std::nullopt;
    const Draft base{text, program, &program->screens[*screen->base], {}};
    const std::optional<std::size_t> hit = base.elementAt(dot);
    return hit ? Revision{text, base.screen->name(), {*hit}} : base.baseElementAt(dot);
}

Selection Draft::elementsInside(const Box& box) const {
    Selection inside;
    for (std::size_t index = 0; screen && index < screen->elements.size(); ++index)
        if ((screen->elements[index].figure.bounds | box) == box && isPickable(screen->elements[index]))
            inside.push_back(index);
    return inside;
}

std::string Draft::selectedStatements() const {
    const ScreenEditor source = editor();
    std::string lines;
    for (const Element* element : selected())
        lines += source.statementOf(*element) + "\n";
    return lines;
}

Revision Draft::withAdded(const std::vector<std::string>& statements) const {
    ScreenEditor edited = editor();
    const std::string name = screen ? screen->name() : edited.addScreen("main", statements);
    for (const std::string& statement : screen ? statements : std::vector<std::string>{})
        edited.add(*screen, statement);
    Selection added(statements.size());
    std::iota(added.begin(), added.end(), screen ? screen->elements.size() : 0);
    return {edited.text(), name, added};
}

Revision Draft::withPasted(std::string_view lines) const {
    std::vector<std::string> statements;
    for (const std::string_view line : split(lines, '\n')) {
        const std::vector<Token> tokens = tokensOf(trimmed(line));
        if (const ElementKind* kind = tokens.empty() ? nullptr : elementKindNamed(canonicalName(tokens[0].text))) {
            [[maybe_unused]] const Element checked(*kind, tokens, 0);
            statements.emplace_back(trimmed(line));
        }
    }
    if (statements.empty())
        throw ValueError("there is nothing here to paste on a screen; copy elements, an image or an image file");
    return withAdded(statements);
}

Revision Draft::withDots(const std::vector<DotPlace>& dots, bool rubsOut) const {
    ScreenEditor edited = editor();
    if (dots.empty() || (rubsOut && !screen))
        return revision(edited);
    if (rubsOut) {
        bool allRemain = true;
        for (const Element& element : screen->elements)
            allRemain =
                (!element.is("pixels") || !isPickable(element) || changeDots(edited, element, dots, true)) && allRemain;
        return {edited.text(), screen->name(), allRemain ? selection : Selection{}};
    }
    if (only() && only()->is("pixels") && isPickable(*only())) {
        changeDots(edited, *only(), dots, false);
        return revision(edited);
    }
    const Mask mask = changedDots({}, dots, false);
    return withAdded({fmt::format("pixels {} {} \"{}\"", mask.box.x, mask.box.y, printDots(mask))});
}

Revision Draft::withFill(DotPlace dot) const {
    const Box glass = program->glassBox();
    if (!glass.contains(dot.x, dot.y))
        return revision(editor());
    const Bitmap picture = screen
                               ? drawScreen(*program, *screen, program->chip().depth(registersFor(*program, *screen)))
                               : blackBitmap(glass.width, glass.height);
    const Argb colour = picture.at(dot.x, dot.y);
    Mask reached(glass);
    std::vector<DotPlace> dots{dot};
    reached.at(dot.x, dot.y) = 255;
    for (std::size_t next = 0; next < dots.size(); ++next) {
        const auto [x, y] = dots[next];
        for (const DotPlace& near : {DotPlace{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}})
            if (glass.contains(near.x, near.y) && picture.at(near.x, near.y) == colour &&
                std::exchange(reached.at(near.x, near.y), 255) == 0)
                dots.push_back(near);
    }
    const Mask mask = changedDots({}, dots, false);
    return withAdded({fmt::format("pixels {} {} \"{}\"{}", mask.box.x, mask.box.y, printDots(mask),
                                  colour == opaqueWhite ? " colour=dark" : "")});
}

Revision Draft::withProperty(std::string_view name, std::string_view value) const {
    ScreenEditor edited = editor();
    if (selection.empty() && name == "name") {
        edited.renameScreen(*screen, value);
        return {edited.text(), std::string(value), {}};
    }
    if (selection.empty() && name == "base" && canonicalName(value) != "none" &&
        &program->screens[program->screenIndex(value)] >= screen)
        throw ValueError("a base screen must come earlier in the script than the screen that is drawn over it");
    for (const Element* element : selection.empty() ? std::vector{&screen->header} : selected())
        if (const Property* property = element->kind->property(name); property && element->text(name) != value)
            edited.set(*element, name, value.empty() ? property->fallback : value);
    return revision(edited);
}

Revision Draft::withoutSelection() const {
    ScreenEditor edited = editor();
    for (const Element* element : movable())
        edited.remove(*element);
    Revision result = revision(edited);
    result.selection.clear();
    return result;
}

Revision Draft::moved(int right, int down) const {
    ScreenEditor edited = editor();
    for (const Element* element : movable())
        edited.moveBy(*element, right, down);
    return revision(edited);
}

Revision Draft::duplicated() const {
    constexpr int offset = 2;
    ScreenEditor copies = editor();
    std::vector<std::string> statements;
    for (const Element* element : selected()) {
        copies.moveBy(*element, offset, offset);
        statements.push_back(copies.statementOf(*element));
    }
    return withAdded(statements);
}

Revision Draft::aligned(Edge edge) const {
    const Box room = selection.size() == 1 ? program->glassBox() : bounds();
    const int halves = static_cast<int>(edge) % 3;
    ScreenEditor edited = editor();
    for (const Element* element : movable()) {
        const Box& box = element->figure.bounds;
        if (edge < Edge::Top)
            edited.moveBy(*element, room.x + (room.width - box.width) * halves / 2 - box.x, 0);
        else
            edited.moveBy(*element, 0, room.y + (room.height - box.height) * halves / 2 - box.y);
    }
    return revision(edited);
}

Revision Draft::distributed(bool across) const {
    const auto boxOf = [&](const Element* element) {
        return across ? element->figure.bounds : element->figure.bounds.transposed();
    };
    std::vector<const Element*> elements = movable();
    if (elements.size() < 3)
        throw ValueError("distributing needs three or more elements that are not locked; select more");
    std::ranges::stable_sort(elements, {}, [&](const Element* each) { return 2 * boxOf(each).x + boxOf(each).width; });
    int edge = boxOf(elements.front()).x, spare = boxOf(elements.back()).right() - edge;
    for (const Element* element : elements)
        spare -= boxOf(element).width;
    ScreenEditor edited = editor();
    for (int index = 0; const Element* element : elements) {
        const int by = edge + spare * index++ / static_cast<int>(elements.size() - 1) - boxOf(element).x;
        edited.moveBy(*element, across ? by : 0, across ? 0 : by);
        edge += boxOf(element).width;
    }
    return revision(edited);
}

Revision Draft::placedBefore(std::size_t index) const {
    std::vector<std::size_t> places(screen->elements.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, {}, [&](std::size_t each) { return isSelected(each) ? 1 : each < index ? 0 : 2; });
    return inOrder(places);
}

Revision Draft::ordered(Order order) const {
    std::vector<std::size_t> places(screen->elements.size());
    std::iota(places.begin(), places.end(), 0);
    // Going forward is going backward in the list turned round.
    const bool raises = order == Order::Front || order == Order::Forward;
    if (raises)
        std::reverse(places.begin(), places.end());
    if (order == Order::Front || order == Order::Back)
        std::stable_partition(places.begin(), places.end(), [&](std::size_t index) { return isSelected(index); });
    for (std::size_t at = 1; at < places.size(); ++at)
        if (isSelected(places[at]) && !isSelected(places[at - 1]))
            std::swap(places[at], places[at - 1]);
    if (raises)
        std::reverse(places.begin(), places.end());

    return inOrder(places);
}

Revision Draft::inOrder(const std::vector<std::size_t>& places) const {
    ScreenEditor edited = editor();
    edited.reorder(*screen, places);
    Revision result{edited.text(), screen->name(), {}};
    for (std::size_t at = 0; at < places.size(); ++at)
        if (isSelected(places[at]))
            result.selection.push_back(at);
    return result;
}

} // namespace oledlab
