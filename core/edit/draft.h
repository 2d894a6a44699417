#pragma once

#include "edit/screen_editor.h"

namespace oledlab {

/// Indexes of a screen's elements, rising.
using Selection = std::vector<std::size_t>;

/// A script after an action of the Design view, and what is selected then.
struct Revision {
    std::string text;
    std::string screen;
    Selection selection;
};

/// A script with a screen and some of its elements chosen, and the actions on them.
/// Those that take a user's words throw ValueError.
struct Draft {
    enum class Edge : Byte { Left, Centre, Right, Top, Middle, Bottom };
    enum class Order : Byte { Front, Forward, Backward, Back };

    std::string text;
    std::shared_ptr<const Program> program; ///< `text` compiled.
    const Screen* screen = nullptr;         ///< Of the program; null if it has none.
    Selection selection;

    ScreenEditor editor() const { return {text, *program}; }
    Revision revision(const ScreenEditor& edited) const;

    std::vector<const Element*> selected() const;
    /// Null unless exactly one is selected.
    const Element* only() const;
    bool isSelected(std::size_t index) const { return std::binary_search(selection.begin(), selection.end(), index); }
    Box bounds() const;
    /// The topmost element at a dot or next to it, of those that are shown and not locked. An outline is not hit in its
    /// empty middle, unless selected.
    std::optional<std::size_t> elementAt(DotPlace dot) const;
    /// The same on the screens under this one: the nearest with an element there, and that selected.
    std::optional<Revision> baseElementAt(DotPlace dot) const;
    Selection elementsInside(const Box& box) const;
    std::string selectedStatements() const;

    /// The first elements of a script get a screen made for them.
    Revision withAdded(const std::vector<std::string>& statements) const;
    /// Takes the lines that are elements.
    Revision withPasted(std::string_view lines) const;
    /// Draws into the selected `pixels`, or else a new one; rubs out from any on the screen.
    Revision withDots(const std::vector<DotPlace>& dots, bool rubsOut) const;
    /// Fills the dots of one colour that join up with this one, as a new `pixels`.
    Revision withFill(DotPlace dot) const;
    /// Of the selected elements or, with none, of the screen.
    Revision withProperty(std::string_view name, std::string_view value) const;
    Revision withoutSelection() const;
    Revision moved(int right, int down) const;
    Revision duplicated() const;
    /// Several with each other, and one with the glass.
    Revision aligned(Edge edge) const;
    /// Evens out the gaps between three or more.
    Revision distributed(bool across) const;
    Revision ordered(Order order) const;
    /// Puts the selection just behind the element that is now at `index`, or past the last in front of all.
    Revision placedBefore(std::size_t index) const;

private:
    /// Those that are not locked.
    std::vector<const Element*> movable() const;
    Revision inOrder(const std::vector<std::size_t>& places) const;
};

} // namespace oledlab
