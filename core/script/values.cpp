#include "script/values.h"

#include "base/numbers.h"
#include "base/words.h"
#include "script/element.h"

#include <fmt/core.h>

#include <array>
#include <cfloat>
#include <cmath>

namespace oledlab {
namespace {

constexpr int mostDecimals = 6;
constexpr int mostDigits = 10;
constexpr std::size_t longestName = 40;

bool isValueName(std::string_view name) {
    const auto isPart = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
    };
    return !name.empty() && name.size() <= longestName && std::isalpha(static_cast<unsigned char>(name[0])) != 0 &&
           std::ranges::all_of(name, isPart);
}

/// The sample sets the type, and how a number is written.
void takeFormFrom(const Token& sample, ScreenValue& value) {
    using Type = ScreenValue::Type;
    const std::string word = canonicalName(sample.value);
    const std::string_view plain =
        std::string_view(word).substr(word.starts_with('-') || word.starts_with('+') ? 1 : 0);
    const std::size_t point = std::min(plain.find('.'), plain.size());
    const bool isDecimal = plain.find_first_not_of("0123456789.") == std::string_view::npos;
    if (sample.text.size() != sample.value.size())
        value.type = Type::Text;
    else if (word == "on" || word == "off")
        value.type = Type::Switch;
    else if (isDecimal && point + 1 < plain.size())
        value.type = Type::Float;
    else if (!parseInteger(word))
        throw ValueError(inQuotes(sample.text) +
                         " is not a sample value; write 21.5, 60, on, off, or a text in quotes");
    value.decimals = value.type == Type::Float ? static_cast<int>(plain.size() - point - 1) : 0;
    if (value.type <= Type::Integer && isDecimal && plain.starts_with('0'))
        value.digits = static_cast<int>(point);
    if (value.decimals > mostDecimals || value.digits > mostDigits)
        throw ValueError(fmt::format("a value is shown with {} digits and {} decimals at most; write fewer", mostDigits,
                                     mostDecimals));
}

void takeOptionsFrom(Tokens options, ScreenValue& value) {
    std::array<std::optional<ValueState>, 2> ends;
    for (const Token& option : options) {
        blaming(option.text, [&] {
            const std::string name = canonicalName(option.name);
            const bool isNumber = value.type <= ScreenValue::Type::Integer;
            if (value.type == ScreenValue::Type::Text && name.empty())
                value.texts.push_back(value.parse(unescapedText(option.value)).text);
            else if (isNumber && (name == "min" || name == "max") && !ends[name == "max"])
                ends[name == "max"] = value.parse(option.value);
            else if (isNumber && name == "digits")
                value.digits = parseIntegerIn(option.value, 1, mostDigits, name);
            else
                throw ValueError(inQuotes(option.text) + " is not expected here; " +
                                 (isNumber ? "a range is written as min=0 max=100, and decimals with a point"
                                  : value.type == ScreenValue::Type::Text ? "list the other texts in quotes"
                                                                          : "a switch has no range"));
        });
    }
    if (!value.texts.empty())
        value.texts.insert(value.texts.begin(), value.sample.text);
    if (ends[0] && ends[1] && ends[0]->number <= ends[1]->number)
        value.range = {*ends[0], *ends[1]};
    else if (ends[0] || ends[1])
        throw StatementError(spanOf(options), "a range needs both min and max, and min cannot be the higher");
}

} // namespace

ScreenValue::ScreenValue(Tokens statement, std::uint32_t sourceLine) : line(sourceLine) {
    if (statement.size() < 3 || !statement[1].name.empty() || !statement[2].name.empty())
        throw StatementError(statement[0].text, "this needs a name and then a sample, as in 'value temp 21.5'");
    name = statement[1].text;
    if (!isValueName(name))
        throw StatementError(statement[1].text,
                             fmt::format("{} cannot name a value; use up to {} letters, digits and _, "
                                         "starting with a letter",
                                         inQuotes(name), longestName));
    if (const std::string word = canonicalName(name); word == "row" || word == "column" || word == "always")
        throw StatementError(statement[1].text,
                             inQuotes(name) + " already means something in a script; rename the value");
    blaming(statement[2].text, [&] {
        takeFormFrom(statement[2], *this);
        sample = parse(unescapedText(statement[2].value));
    });
    takeOptionsFrom(statement.subspan(3), *this);
}

ValueState ScreenValue::parse(std::string_view words) const {
    const std::string word = canonicalName(words);
    if (type == Type::Text) {
        requireShortText(words);
        return {0, std::string(words)};
    }
    if (type == Type::Switch) {
        const bool isOn = word == "on" || word == "true" || word == "1";
        if (!isOn && word != "off" && word != "false" && word != "0")
            throw ValueError(fmt::format("{} is a switch, so it cannot be {}; write on or off", name, inQuotes(words)));
        return {isOn ? 1.0 : 0.0};
    }
    if (type == Type::Integer) {
        if (!parseInteger(words))
            throw ValueError(fmt::format("{} is an integer, so it cannot be {}; write a whole number{}", name,
                                         inQuotes(words), parseDecimal(words) ? ", or give its sample decimals" : ""));
        return {1.0 * parseIntegerIn(words, INT32_MIN, INT32_MAX, name)};
    }
    const double number = word == "nan" ? NAN : parseDecimal(words).value_or(INFINITY);
    if (std::abs(number) > FLT_MAX)
        throw ValueError(
            fmt::format("{} is a float, so it cannot be {}; write a number such as 21.5", name, inQuotes(words)));
    return {static_cast<float>(number)};
}

std::string ScreenValue::print(const ValueState& state) const {
    if (type >= Type::Text)
        return type == Type::Text ? state.text : state.number != 0 ? "on" : "off";
    const std::int64_t count = steps(state);
    if (type == Type::Float && (count == INT32_MIN || count == INT32_MAX))
        return "--";
    std::string text = fmt::format("{:0{}}", std::abs(count), digits + decimals);
    if (decimals > 0)
        text.insert(text.size() - static_cast<std::size_t>(decimals), ".");
    return (count < 0 ? "-" : "") + text;
}

std::string ScreenValue::spelling(const ValueState& state) const {
    return type == Type::Text ? '"' + escapedText(state.text) + '"' : print(state);
}

std::int32_t ScreenValue::steps(const ValueState& state) const {
    return fixedPoint(state.number, decimals);
}

ValueState ScreenValue::fromSteps(std::int64_t count) const {
    const double number = static_cast<double>(count) / std::pow(10, decimals);
    return {type == Type::Float ? static_cast<float>(number) : number};
}

bool ScreenValue::isInRange(const ValueState& state) const {
    if (range)
        return std::isnan(state.number) ||
               (steps(state) >= steps(range->first) && steps(state) <= steps(range->second));
    return texts.empty() || std::ranges::count(texts, state.text) > 0;
}

std::pair<int, int> ScreenValue::limitsWithin(int lowest, int highest) const {
    const auto kept = [&](double number) { return std::clamp(fixedPoint(number, 0), lowest, highest); };
    if (type == Type::Switch)
        return {kept(0), kept(1)};
    return range ? std::pair(kept(range->first.number), kept(range->second.number)) : std::pair(lowest, highest);
}

const ValueState& stateOf(const ScreenValues& values, const ValueStates& states, std::size_t index) {
    const auto given = states.find(index);
    return given == states.end() ? values[index].sample : given->second;
}

std::optional<std::size_t> valueNamed(const ScreenValues& values, std::string_view name) {
    const std::string wanted = canonicalName(name);
    for (std::size_t index = 0; index < values.size(); ++index)
        if (canonicalName(values[index].name) == wanted)
            return index;
    return std::nullopt;
}

std::size_t requireValue(const ScreenValues& values, std::string_view name) {
    if (const std::optional<std::size_t> index = valueNamed(values, name))
        return *index;
    const std::string nearest = nearestWord(name, namesOf(values));
    throw ValueError("no value above is called " + inQuotes(name) + "; " +
                     (nearest.empty() ? "declare it before the screen, as in 'value level 60'"
                                      : "did you mean " + inQuotes(nearest) + "?"));
}

std::size_t requireNumber(const ScreenValues& values, std::string_view name) {
    const std::size_t index = requireValue(values, name);
    if (values[index].type == ScreenValue::Type::Text)
        throw ValueError(fmt::format("{} is a text, and this needs a number; use another value", inQuotes(name)));
    return index;
}

std::int32_t fixedPoint(double number, int decimals) {
    // The product is exact, since a float has 24 bits and the power of 5 has 14.
    const double scaled = std::round(number * std::pow(10, decimals));
    return scaled >= INT32_MAX ? INT32_MAX : scaled > INT32_MIN ? static_cast<std::int32_t>(scaled) : INT32_MIN;
}

std::vector<TextPiece> piecesOf(std::string_view text, const ScreenValues& values, std::vector<std::string>& others) {
    std::vector<TextPiece> pieces(1);
    while (!text.empty()) {
        const std::size_t braces = text.starts_with("{{") ? 2 : 1;
        const std::size_t close = text[0] == '{' ? text.find(braces == 2 ? "}}" : "}") : std::string_view::npos;
        const std::string_view name = close == std::string_view::npos ? "" : text.substr(braces, close - braces);
        const std::optional<std::size_t> value = isValueName(name) ? valueNamed(values, name) : std::nullopt;
        if (!value) {
            if (isValueName(name))
                others.emplace_back(name);
            pieces.back().words += text[0];
        } else if (braces == 2) {
            pieces.back().words += text.substr(1, close);
        } else {
            pieces.back().value = value;
            pieces.emplace_back();
        }
        text.remove_prefix(value ? close + braces : 1);
    }
    return pieces;
}

Condition::Condition(std::string_view written, const ScreenValues& values) {
    constexpr std::array<std::string_view, 7> signs{"<=", ">=", "!=", "==", "<", ">", "="};
    written = trimmed(written);
    const bool isNegated = written.starts_with('!');
    written.remove_prefix(isNegated ? 1 : 0);
    const std::size_t split = std::min(written.find_first_of("<>!="), written.size());
    std::string_view name = trimmed(written.substr(0, split));
    if (name.starts_with('{') && name.ends_with('}'))
        name = name.substr(1, name.size() - 2);
    value = requireValue(values, name);
    comparison = isNegated ? "==" : "!=";
    if (split == written.size())
        return;
    const auto sign = std::ranges::find_if(signs, [&](auto each) { return written.substr(split).starts_with(each); });
    if (sign == signs.end() || isNegated)
        throw ValueError(inQuotes(written) + " is not a condition; write alarm, !alarm, level>80 or mode=Heat");
    comparison = *sign == "=" ? "==" : *sign;
    if (values[value].type >= ScreenValue::Type::Text && comparison != "==" && comparison != "!=")
        throw ValueError(
            fmt::format("{} is not a number, so it cannot be compared with < or >; compare it with = or !=", name));
    std::string_view other = trimmed(written.substr(split + sign->size()));
    if (other.size() >= 2 && other.starts_with('"') && other.ends_with('"'))
        other = other.substr(1, other.size() - 2);
    operand = values[value].parse(unescapedText(other));
}

bool Condition::holds(const ScreenValues& values, const ValueStates& states) const {
    const ValueState& now = stateOf(values, states, value);
    const auto order = std::pair(values[value].steps(now), std::string_view(now.text)) <=>
                       std::pair(values[value].steps(operand), std::string_view(operand.text));
    if (std::is_eq(order))
        return comparison.size() == 2 && comparison != "!=";
    return comparison == "!=" || comparison[0] == (std::is_lt(order) ? '<' : '>');
}

} // namespace oledlab
