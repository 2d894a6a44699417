#include "check/value_ranges.h"

#include "base/words.h"
#include "script/element_figure.h"

#include <fmt/format.h>

#include <climits>

namespace oledlab {
namespace {

/// The ends of a range and of a condition, and between them the numbers that may be the widest as text: those that
/// follow an end for some digits, and then repeat one digit.
std::vector<ValueState> candidatesOf(const ScreenValue& value, const Element& element, std::size_t index,
                                     char widestDigit) {
    std::vector<ValueState> all;
    for (const std::string& text : value.texts)
        all.push_back({0, text});
    if (value.type == ScreenValue::Type::Switch)
        return {{0}, {1}};
    if (!value.range)
        return all;
    const std::int64_t lowest = value.steps(value.range->first), highest = value.steps(value.range->second);
    std::set<std::int64_t> ends{lowest, highest};
    for (int beside = -1; element.condition && element.condition->value == index && beside <= 1; ++beside)
        ends.insert(std::int64_t{value.steps(element.condition->operand)} + beside);
    std::set<std::int64_t> counts = ends;
    for (const std::int64_t end : ends) {
        const std::string digits = std::to_string(std::abs(end));
        for (std::size_t kept = 0; kept < digits.size(); ++kept)
            for (char next = '0'; next <= '9'; ++next)
                counts.insert((end < 0 ? -1 : 1) * std::stoll(digits.substr(0, kept) + next +
                                                              std::string(digits.size() - kept - 1, widestDigit)));
    }
    for (const std::int64_t count : counts)
        if (count >= lowest && count <= highest)
            all.push_back(value.fromSteps(count));
    return all;
}

char widestDigitOf(const Element& element) {
    const auto width = [&](char digit) {
        const Glyph* glyph = element.font ? element.font->glyph(static_cast<char32_t>(digit)) : nullptr;
        return glyph ? glyph->advance : 0;
    };
    return std::ranges::max(std::string_view("8012345679"), {}, width);
}

/// How far the dots pass each edge: left, top, right and bottom.
std::array<int, 4> overrunOf(const Element& element, const Box& glass) {
    Box ink = element.ink;
    if (element.is("arc")) { // Its bounds are those of the whole circle.
        const Mask& mask = *element.figure.mask;
        ink = {};
        mask.box.forEachDot([&](int x, int y) { ink = mask.at(x, y) != 0 ? ink | Box{x, y, 1, 1} : ink; });
    }
    if (ink.isEmpty() || !element.isShown)
        return {INT_MIN, INT_MIN, INT_MIN, INT_MIN};
    return {-ink.x, -ink.y, ink.right() - glass.width, ink.bottom() - glass.height};
}

class RangeCheck {
public:
    RangeCheck(const Program& program, const Element& element) : program_(program), element_(element) {
        // A condition on another value can always come true.
        const auto shapesIt = [&](std::size_t used) {
            return std::ranges::count(element.values(), std::optional(used), &Element::Value::source) > 0 ||
                   std::ranges::count(element.pieces, std::optional(used), &TextPiece::value) > 0;
        };
        if (element.condition && !shapesIt(element.condition->value))
            element_.condition.reset();
        for (const std::size_t used : element.uses)
            if (std::vector<ValueState> each =
                    candidatesOf(program.values[used], element, used, widestDigitOf(element));
                shapesIt(used) && !each.empty())
                candidates_[used] = std::move(each);
    }

    void addTo(Findings& findings) {
        constexpr std::array edges{"left", "top", "right", "bottom"};
        std::optional<std::string> overrun;
        for (std::size_t edge = 0; edge < edges.size() && !overrun && !candidates_.empty(); ++edge) {
            ValueStates worst;
            int farthest = INT_MIN;
            // Each value in turn goes to its worst, with those before it staying at theirs.
            for (const auto& [used, states] : candidates_) {
                farthest = INT_MIN;
                for (ValueStates tried = worst; const ValueState& state : states) {
                    tried[used] = state;
                    if (const int distance = attempt(tried)[edge]; distance > farthest) {
                        farthest = distance;
                        worst = tried;
                    }
                }
            }
            if (farthest > 0)
                overrun = fmt::format("With {}, this runs {} off the {} of the glass. Move it, or narrow the range.",
                                      describe(worst), counted(static_cast<std::size_t>(farthest), "dot"), edges[edge]);
        }
        for (const std::optional<std::string>& message : {overrun, trouble_})
            if (message)
                findings.push_back({"value", Severity::Warning, element_.line, *message});
    }

private:
    std::array<int, 4> attempt(const ValueStates& states) {
        const auto [known, isNew] = overruns_.try_emplace(describe(states));
        if (!isNew)
            return known->second;
        const Troubles troubles = applyValues(element_, program_, states);
        // The samples' own trouble has been reported.
        const auto isReported = [&] {
            return std::ranges::count(program_.problems, troubles[0].message, &Diagnostic::message) > 0;
        };
        if (!trouble_ && element_.isShown && !troubles.empty() && !isReported())
            trouble_ = fmt::format("With {}, {}.", known->first, troubles[0].message);
        if (element_.is("arc"))
            drawFigure(element_, program_, states, program_.glassBox().shrunk(-256));
        return known->second = overrunOf(element_, program_.glassBox());
    }

    std::string describe(const ValueStates& states) const {
        std::vector<std::string> each;
        for (const auto& [used, state] : states)
            each.push_back(program_.values[used].name + "=" + program_.values[used].spelling(state));
        return fmt::format("{}", fmt::join(each, " "));
    }

    const Program& program_;
    Element element_;
    std::map<std::size_t, std::vector<ValueState>> candidates_;
    std::map<std::string, std::array<int, 4>> overruns_;
    std::optional<std::string> trouble_;
};

/// A value with no range can be anything.
bool canHold(const Element& element, const Program& program) {
    const std::size_t index = element.condition->value;
    const std::vector<ValueState> states = candidatesOf(program.values[index], element, index, '8');
    return states.empty() || std::ranges::any_of(states, [&](const ValueState& state) {
               return element.condition->holds(program.values, {{index, state}});
           });
}

} // namespace

Findings checkValueRanges(const Program& program) {
    Findings findings;
    const auto doubt = [&](const ScreenValue& value, const ValueState& state, std::uint32_t line) {
        if (!value.isInRange(state))
            findings.push_back({"value", Severity::Warning, line,
                                fmt::format("{}={} is outside its range. Widen the range, so that it is checked.",
                                            value.name, value.spelling(state))});
    };
    for (const ScreenValue& value : program.values)
        doubt(value, value.sample, value.line);
    for (const auto& [line, show] : program.shows)
        for (const auto& [index, state] : show.states)
            doubt(program.values[index], state, line);
    for (const Screen& screen : program.screens) {
        for (const Element& element : screen.elements) {
            if (element.uses.empty() || element.isHidden())
                continue;
            if (element.condition && !canHold(element, program))
                findings.push_back(
                    {"value", Severity::Warning, element.line,
                     fmt::format("This is never drawn, since nothing in the range of {} meets its condition.{}",
                                 program.values[element.condition->value].name,
                                 program.values[element.condition->value].texts.empty()
                                     ? ""
                                     : " Letter case matters in a text.")});
            RangeCheck(program, element).addTo(findings);
        }
    }
    return findings;
}

} // namespace oledlab
