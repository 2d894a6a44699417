#include "script/element.h"

#include "base/numbers.h"
#include "base/words.h"
#include "graphics/font/characters.h"

#include <fmt/core.h>

#include <map>

namespace oledlab {
namespace {

constexpr int longestText = 2000;
constexpr int widestDots = 512;

int parseColour(const Property& property, std::string_view written) {
    static const std::map<std::string, int> named{
        {"lit", 0xFFFFFF},    {"dark", 0},           {"invert", invertingColour}, {"none", noColour},
        {"white", 0xFFFFFF},  {"black", 0},          {"grey", 0x808080},          {"red", 0xFF0000},
        {"orange", 0xFF6000}, {"yellow", 0xFFFF00},  {"green", 0x00FF00},         {"cyan", 0x00FFFF},
        {"blue", 0x0000FF},   {"magenta", 0xFF00FF},
    };
    const std::string name = canonicalName(written);
    if (std::ranges::count(property.choices, name) > 0)
        return named.at(name);
    std::string digits = name.substr(name.starts_with('#') ? 1 : name.starts_with("0x") ? 2 : 0);
    if (digits.size() == 3 && name.starts_with('#'))
        digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
    if (digits.size() != 6 || digits.find_first_not_of("0123456789abcdef") != std::string::npos)
        throw ValueError(fmt::format("{} is not a colour, such as FF8000 in hex; {}", inQuotes(written),
                                     suggestion(written, property.choices)));
    return static_cast<int>(*parseHex(digits));
}

} // namespace

std::string unescapedText(std::string_view written) {
    std::string text;
    while (!written.empty()) {
        const char next = written.size() > 1 && written[0] == '\\' ? written[1] : '\0';
        const std::uint32_t code = next == 'u' && written.size() >= 6 ? parseHex(written.substr(2, 4)).value_or(0) : 0;
        if (code != 0 && (code < 0xD800 || code > 0xDFFF)) {
            text += utf8Of(code);
            written.remove_prefix(6);
        } else if (next == 'n' || next == '"' || next == '\\') {
            text += next == 'n' ? '\n' : next;
            written.remove_prefix(2);
        } else {
            text += written[0];
            written.remove_prefix(1);
        }
    }
    return text;
}

std::string escapedText(std::string_view text) {
    std::string written;
    for (const char32_t code : codePoints(text)) {
        if (code == '\n')
            written += "\\n";
        else if (code != 0 && (code < ' ' || code == 0x2028 || code == 0x2029)) // An editor would end the line there.
            written += fmt::format("\\u{:04X}", std::uint32_t{code});
        else if (code != 0)
            written += (code == '"' || code == '\\' ? "\\" : "") + utf8Of(code);
    }
    return written;
}

void requireShortText(std::string_view text) {
    if (text.size() > longestText && codePoints(text).size() > longestText)
        throw ValueError(fmt::format("this text is over {} characters; split it", longestText));
}

std::string_view nameInBraces(std::string_view written) {
    return written.size() > 2 && written.front() == '{' && written.back() == '}' ? written.substr(1, written.size() - 2)
                                                                                 : std::string_view();
}

std::string Property::spelling(std::string_view value) const {
    if (type == Type::Text)
        return '"' + escapedText(value) + '"';
    const std::string_view marks = type == Type::Number ? "-_{}" : type == Type::Condition ? "-_.!<>=" : "-_";
    if (type == Type::Condition && value.ends_with("\"") && value.find("=\"") == value.find('"') - 1 &&
        value.find(' ') > value.find('"'))
        return std::string(value); // As in mode="Eco 2".
    const bool plain = !value.empty() && std::ranges::all_of(value, [&](char letter) {
        return std::isalnum(static_cast<unsigned char>(letter)) != 0 || marks.find(letter) != std::string_view::npos;
    });
    if (plain && type != Type::File && type != Type::Dots)
        return std::string(value);
    if (value.find_first_of("\"\n\r") != std::string_view::npos || value.ends_with('\\'))
        throw ValueError(
            inQuotes(value) +
            " cannot be written in a script; use a name with no quote, no line end, and no backslash at its end");
    return '"' + std::string(value) + '"';
}

const Property* ElementKind::property(std::string_view wanted) const {
    const auto found = std::ranges::find(properties, wanted, &Property::name);
    return found == properties.end() ? nullptr : &*found;
}

std::vector<const Property*> ElementKind::propertiesOf(Tokens arguments) const {
    std::vector<const Property*> given;
    const auto isGiven = [&](const Property& each) { return std::count(given.begin(), given.end(), &each) != 0; };
    for (const Token& token : arguments) {
        const auto next = std::ranges::find_if_not(properties, isGiven);
        const Property* found = property(canonicalName(token.name.empty() ? token.text : token.name));
        if (token.name.empty() && next != properties.end() && next->isRequired())
            found = &*next;
        else if (token.name.empty() && (!found || found->type != Property::Type::Switch))
            throw StatementError(token.text,
                                 fmt::format("{} is not expected here; write '{}'", inQuotes(token.text), usage));
        else if (!found)
            throw StatementError(token.text, fmt::format("{} is not an option of {}; {}", inQuotes(token.name), name,
                                                         suggestion(token.name, namesOf(properties))));
        if (isGiven(*found))
            throw StatementError(token.text, fmt::format("{} is given twice; remove one", found->name));
        given.push_back(found);
    }
    return given;
}

Element::Value parseProperty(const Property& property, std::string_view written) {
    using Type = Property::Type;
    Element::Value value{0, std::string(written)};
    if (property.type == Type::Number) {
        if (nameInBraces(written).empty())
            value.number = parseIntegerIn(written, property.lowest, property.highest, property.name);
    } else if (property.type == Type::Switch || property.type == Type::Choice) {
        const std::size_t index = chooseName(canonicalName(written) == "center" ? "centre" : written, property.choices,
                                             fmt::format("a value of {}", property.name));
        value = {static_cast<int>(index), property.choices[index]};
    } else if (property.type == Type::Colour) {
        value.number = parseColour(property, written);
    } else if (property.type == Type::Text) {
        value.text = unescapedText(written);
        requireShortText(value.text);
    } else if (property.type == Type::Dots) {
        parseDots(written, 0, 0);
    } else if (property.type == Type::Points) {
        parsePoints(written, 0, 0);
    } else if (property.type == Type::Icon) {
        const auto found = std::ranges::find(property.choices, canonicalName(written));
        if (found == property.choices.end()) {
            const std::string nearest = nearestWord(written, property.choices);
            throw ValueError(inQuotes(written) + " is not an icon; " +
                             (nearest.empty() ? "the Icon tool and 'oledlab-cli icons' list them"
                                              : "did you mean " + inQuotes(nearest) + "?"));
        }
        value = {static_cast<int>(found - property.choices.begin()), *found};
    } else if (written.empty()) {
        throw ValueError(fmt::format("{} is empty; give one", property.name));
    } else if (property.type == Type::Font && !isFontPath(written)) {
        value.text = property.choices[chooseName(written, property.choices, "a font or a font file")];
    }
    return value;
}

Element::Element(const ElementKind& elementKind, Tokens statement, std::uint32_t sourceLine)
    : kind(&elementKind), line(sourceLine), values_(std::make_shared<std::vector<Value>>()) {
    values_->reserve(kind->properties.size());
    const std::vector<const Property*> given = kind->propertiesOf(statement.subspan(1));
    for (const Property& property : kind->properties) {
        const auto found = std::find(given.begin(), given.end(), &property);
        if (found == given.end() && property.isRequired())
            throw StatementError(statement[0].text,
                                 fmt::format("its {} is missing; write '{}'", property.name, kind->usage));
        if (found == given.end()) {
            values_->push_back(parseProperty(property, property.fallback));
            continue;
        }
        const Token& token = statement[1 + static_cast<std::size_t>(found - given.begin())];
        const bool bare = token.name.empty() && !property.isRequired();
        Value& value = values_->emplace_back(
            blaming(token.text, [&] { return parseProperty(property, bare ? "on" : token.value); }));
        value.column = static_cast<int>(token.text.data() - statement[0].text.data());
        value.length = static_cast<int>(token.text.size());
    }
}

const Element::Value& Element::value(std::string_view name) const {
    return values_->at(kind->indexOf(name));
}

Element::Value& Element::valueToChange(std::string_view name) {
    values_ = std::make_shared<std::vector<Value>>(*values_);
    return values_->at(kind->indexOf(name));
}

std::vector<DotPlace> parsePoints(std::string_view text, int x, int y) {
    constexpr std::size_t mostCorners = 100;
    const std::vector<Token> numbers = tokensOf(text);
    if (numbers.size() % 2 != 0 || numbers.size() < 4 || numbers.size() > 2 * mostCorners)
        throw ValueError(fmt::format(R"(a polygon has 2 to {} corners, in quotes, as in "0,0 8,0 4,6")", mostCorners));
    const auto distance = [&](std::size_t index) {
        return parseIntegerIn(numbers[index].text, -widestDots, widestDots, "a corner");
    };
    std::vector<DotPlace> corners;
    for (std::size_t index = 0; index < numbers.size(); index += 2)
        corners.push_back({x + distance(index), y + distance(index + 1)});
    return corners;
}

std::string printPoints(const std::vector<DotPlace>& corners, int x, int y) {
    std::string text;
    for (const DotPlace& corner : corners)
        text += fmt::format("{}{},{}", text.empty() ? "" : " ", corner.x - x, corner.y - y);
    return text;
}

Mask parseDots(std::string_view text, int x, int y) {
    std::vector<Box> runs;
    Box all{x, y, 1, 1};
    Box run{x, y, 0, 1};
    for (const char mark : text) {
        if (mark >= '0' && mark <= '9') {
            run.width = 10 * run.width + mark - '0';
        } else if (mark == '/') {
            run = {x, run.y + std::max(1, run.width), 0, 1};
        } else if (mark == 'X' || mark == 'x' || mark == '#' || mark == '.') {
            run.width = std::max(1, run.width);
            all = all | run;
            if (mark != '.')
                runs.push_back(run);
            run = {run.right(), run.y, 0, 1};
        } else if (mark != ' ') {
            throw ValueError("these are not dots; write X for a dot, . for a gap and / for a new row");
        }
        if (run.right() - x > widestDots || run.y - y >= widestDots)
            throw ValueError(fmt::format("this drawing is more than {} dots wide or high; use an image", widestDots));
    }
    Mask mask(all);
    for (const Box& each : runs)
        each.forEachDot([&](int column, int row) { mask.at(column, row) = 255; });
    return mask;
}

std::string printDots(const Mask& mask) {
    std::string marks;
    mask.box.forEachDot([&](int x, int y) {
        marks += mask.at(x, y) != 0 ? 'X' : '.';
        if (x + 1 == mask.box.right())
            marks.erase(marks.find_last_not_of('.') + 1).push_back('/');
    });
    marks.erase(marks.find_last_not_of('/') + 1);
    std::string text;
    for (std::size_t at = 0, count = 0; at < marks.size(); at += count) {
        count = std::min(marks.find_first_not_of(marks[at], at), marks.size()) - at;
        text += count > 3 ? std::to_string(count) + marks[at] : std::string(count, marks[at]);
    }
    return text;
}

} // namespace oledlab
