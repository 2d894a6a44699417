#pragma once

#include "graphics/draw/figure.h"
#include "graphics/font/font.h"
#include "script/values.h"

/// The statements of a `screen` block. Parsing, editing, completion and the property form come from one table.
namespace oledlab {

struct Property {
    enum class Type : std::uint8_t {
        Number,
        Switch,
        Choice,
        Colour,
        Name,
        Font,
        Text,
        File,
        Dots,
        Points,
        Icon,
        Condition
    };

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
    std::size_t indexOf(std::string_view wanted) const {
        return static_cast<std::size_t>(property(wanted) - properties.data());
    }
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
        std::optional<std::size_t> source{}; ///< Of a number written as {name}, among the program's values.
    };

    /// Throws StatementError.
    Element(const ElementKind& elementKind, Tokens statement, std::uint32_t sourceLine);

    const Value& value(std::string_view name) const;
    /// One for each of the kind's properties.
    const std::vector<Value>& values() const { return *values_; }
    Value& valueToChange(std::string_view name);
    int number(std::string_view name) const { return value(name).number; }
    const std::string& text(std::string_view name) const { return value(name).text; }
    bool is(std::string_view kindName) const { return kind->name == kindName; }

    /// Whether a property follows a value.
    bool follows(std::string_view name) const { return kind->property(name) && value(name).source; }
    bool isHidden() const { return number("hidden") != 0; }

    const ElementKind* kind;
    std::uint32_t line;

    std::vector<TextPiece> pieces; ///< Of text.
    std::optional<Condition> condition;
    std::vector<std::size_t> uses; ///< The values that it depends on, rising.

    // These follow from the rest, and from what the values stand at.
    bool isShown = true;
    Figure figure;
    Box ink;                   ///< Round its dots, on the glass or off.
    SharedFont font;           ///< Of text.
    std::u32string characters; ///< Those that text takes from its font.
    std::string fileKey;       ///< Of the image or font file.

private:
    std::shared_ptr<std::vector<Value>>
        values_; ///< Copies share them, so that a long script is quick to compile again.
};

/// Throws ValueError.
Element::Value parseProperty(const Property& property, std::string_view written);

/// A backslash that starts no escape is itself.
std::string unescapedText(std::string_view written);
std::string escapedText(std::string_view text);
/// Throws ValueError.
void requireShortText(std::string_view text);
/// The name in a number that is written as {name}; otherwise nothing.
std::string_view nameInBraces(std::string_view written);

/// The corners of `polygon`, which are written from x, y.
std::vector<DotPlace> parsePoints(std::string_view text, int x, int y);
std::string printPoints(const std::vector<DotPlace>& corners, int x, int y);

/// The rows of `pixels`: X is drawn, . is not, / starts a row, and a number repeats the mark after it.
Mask parseDots(std::string_view text, int x, int y);
std::string printDots(const Mask& mask);

} // namespace oledlab
