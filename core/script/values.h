#pragma once

#include "script/tokens.h"

#include <map>
#include <optional>

/// `value` statements, and how elements use them. Exported code follows the same rules, digit for digit.
namespace oledlab {

/// What a value stands at. A switch is 0 or 1, and a float is one that 32 bits can hold.
struct ValueState {
    double number = 0;
    std::string text{};
};

struct ScreenValue {
    enum class Type : std::uint8_t { Float, Integer, Text, Switch };

    /// Throws StatementError.
    ScreenValue(Tokens statement, std::uint32_t sourceLine);

    /// From a user's words, which for a text have no quotes or escapes. Throws ValueError.
    ValueState parse(std::string_view words) const;
    /// As a text shows it.
    std::string print(const ValueState& state) const;
    /// As a script gives it.
    std::string spelling(const ValueState& state) const;
    /// In units of its last decimal.
    std::int32_t steps(const ValueState& state) const;
    ValueState fromSteps(std::int64_t count) const;
    bool isInRange(const ValueState& state) const;
    /// The least and the most that it gives as a number of an element whose limits are these.
    std::pair<int, int> limitsWithin(int lowest, int highest) const;

    std::string name;
    std::uint32_t line;
    Type type = Type::Integer;
    int digits = 1; ///< The fewest before the point.
    int decimals = 0;
    ValueState sample;
    std::optional<std::pair<ValueState, ValueState>> range; ///< Of a number.
    std::vector<std::string> texts; ///< The range of a text, with the declared sample first; or none.
};

using ScreenValues = std::vector<ScreenValue>;
/// Those that differ from the samples, by the value's index.
using ValueStates = std::map<std::size_t, ValueState>;

const ValueState& stateOf(const ScreenValues& values, const ValueStates& states, std::size_t index);
std::optional<std::size_t> valueNamed(const ScreenValues& values, std::string_view name);
/// The same, but throws ValueError.
std::size_t requireValue(const ScreenValues& values, std::string_view name);

/// The same for one that is no text.
std::size_t requireNumber(const ScreenValues& values, std::string_view name);

/// The number times 10 to the `decimals`, with halves rounded away from zero. What does not fit is the nearest end of
/// the type, and NaN is its lowest.
std::int32_t fixedPoint(double number, int decimals);

/// Words, and then perhaps a value.
struct TextPiece {
    std::string words;
    std::optional<std::size_t> value;
};

/// Cuts a text at each `{name}` that is declared; `{{name}}` is such a name as words. `others` gets the rest.
std::vector<TextPiece> piecesOf(std::string_view text, const ScreenValues& values, std::vector<std::string>& others);

/// What `when=` asks.
struct Condition {
    /// Throws ValueError.
    Condition(std::string_view written, const ScreenValues& values);

    bool holds(const ScreenValues& values, const ValueStates& states) const;

    std::size_t value;
    std::string_view comparison; ///< As C and Python write it.
    ValueState operand;
};

} // namespace oledlab
