#include "import/evaluate/traffic.h"

#include "base/numbers.h"

#include <fmt/core.h>

#include <cmath>

namespace oledlab::importing {

std::size_t countBytes(Sents steps) {
    return static_cast<std::size_t>(std::ranges::count_if(steps, &Sent::isByte));
}

bool hasGap(Sents steps) {
    return std::ranges::any_of(steps, [](const Sent& step) { return step.kind == Sent::Kind::Gap; });
}

std::vector<Sent> only(Sents steps, bool (*keep)(const Sent&)) {
    std::vector<Sent> kept;
    std::ranges::copy_if(steps, std::back_inserter(kept), keep);
    return kept;
}

void Traffic::send(bool high, const Value& value, Place place, int depth) {
    constexpr std::size_t maxSteps = 500'000;
    if (steps.size() > maxSteps)
        throw PastLimit{place, fmt::format("it sends more than {} bytes", maxSteps)};
    if (value.isList() && value.list->keys.empty() && depth < 3) {
        for (const Value& item : value.items())
            send(high, item, place, depth + 1);
    } else if (!value.isNumber()) {
        gap(value.isKnown() ? nullptr : value.node, place,
            value.isKnown() ? "something that is not a number is sent" : "it is sent to the chip");
        steps.back().table = value.table;
    } else {
        const auto byte = static_cast<Byte>(value.integer());
        if (value.number > 0xFF)
            note(place, fmt::format("{:#X} does not fit a byte, so {} is sent", value.integer(), hexByte(byte)));
        steps.push_back({high ? Sent::Kind::Data : Sent::Kind::Command, byte, place, {}, {}, nullptr, value.table});
    }
}

void Traffic::wait(const Value& count, Duration unit, Place place) {
    const double nanoseconds = count.number * static_cast<double>(unit.count());
    if (!count.isNumber())
        gap(count.isKnown() ? nullptr : count.node, place, "it is the length of a wait");
    else if (!(nanoseconds >= 0 && nanoseconds <= static_cast<double>(Duration(longestWait).count())))
        gap(nullptr, place, "this wait is negative or too long");
    else if (nanoseconds >= 1)
        steps.push_back({Sent::Kind::Wait, 0, place, Duration(std::llround(nanoseconds)), {}, nullptr, count.table});
}

void Traffic::gap(const Node* cause, Place place, std::string_view why) {
    steps.push_back({Sent::Kind::Gap, 0, place, {}, why, cause});
}

void Traffic::note(Place place, std::string text) {
    steps.push_back({Sent::Kind::Note, 0, place, {}, module_->keep(std::move(text))});
}

} // namespace oledlab::importing
