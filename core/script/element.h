#pragma once

#include "graphics/draw/figure.h"
#include "graphics/font/font.h"
#include "script/tokens.h"

/// The statements of a `screen` block. Parsing, editing, completion and the property form come from one table.
namespace oledlab {

struct Property {
    enum class Type : std::uint8_t { Number, Switch, Choice, Colour, Name, Font, Text, File, Dots };

    std::string_view name;
    Type type = Type::Number;
    std::string_view fallback{}; ///< As a script would write it. Empty for one that must be given.
    std::string_view help{};
    int lowest = 0;
    int highest = 0;
    std::vector<std::string> choices{}; ///< Of a colour or a font, only the named ones.

    bool isRequired() const { return fallback.empty(); }
    /// As a script writes the value: in quotes where it needs them.
    std::string spelling(std::string_view value) const;
};

struct ElementKind {
    std::string_view name;
    std::string_view usage;
    std::string_view help;
    std::vector<Property> properties; ///< The required ones come first, and may go without their names.

    /// Null if it has none of that name.
    const Property* property(std::string_view wanted) const;
    /// The property that each argument is for. Throws StatementError.
    std::vector<const Property*> propertiesOf(Tokens arguments) const;
};

const std::vector<ElementKind>& elementKinds();
const ElementKind* elementKindNamed(std::string_view name);
/// The line that opens a block, which is read and edited as an element is.
const ElementKind& screenKind();

inline bool isFontPath(std::string_view name) {
    return name.find_first_of("./\\") != std::string_view::npos;
}

/// The numbers of the colours that are no 0xRRGGBB.
inline constexpr int invertingColour = -1;
inline constexpr int noColour = -2;

struct Element {
    struct Value {
        int number = 0;   ///< Of a choice or a switch, its index.
        std::string text; ///< With no quotes or escapes.
        int column = 0;   ///< In bytes from the statement's start; 0 if it was left out.
        int length = 0;
    };

    /// Throws StatementError.
    Element(const ElementKind& elementKind, Tokens statement, std::uint32_t sourceLine);

    const Value& value(std::string_view name) const;
    int number(std::string_view name) const { return value(name).number; }
    const std::string& text(std::string_view name) const { return value(name).text; }
    bool is(std::string_view kindName) const { return kind->name == kindName; }

    const ElementKind* kind;
    std::uint32_t line;
    std::vector<Value> values; ///< One for each of the kind's properties.

    Figure figure;
    SharedFont font;           ///< Of text.
    std::u32string characters; ///< Those that text takes from its font.
};

/// Throws ValueError.
Element::Value parseProperty(const Property& property, std::string_view written);

/// The rows of `pixels`: X is drawn, . is not, / starts a row, and a number repeats the mark after it.
Mask parseDots(std::string_view text, int x, int y);
std::string printDots(const Mask& mask);

} // namespace oledlab
