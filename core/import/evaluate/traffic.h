#pragma once

#include "import/evaluate/value.h"

namespace oledlab::importing {

/// One thing that the source does to the panel, or one thing to say about it.
struct Sent {
    enum class Kind : Byte {
        Command,
        Data,
        Wait,
        Reset,
        ResetLow,
        ResetHigh,
        Gap, ///< Something that could not be worked out; `cause` names the value, if one would help.
        Note,
        Visit, ///< `function` was followed.
    };

    Kind kind = Kind::Note;
    Byte byte = 0;
    Place place{};
    Duration wait{};
    std::string_view text{};
    const Node* cause = nullptr;
    const Node* table = nullptr;
    const Definition* function = nullptr;

    bool isByte() const { return kind == Kind::Command || kind == Kind::Data; }
    bool isRemark() const { return kind == Kind::Note || kind == Kind::Visit; }
    bool operator==(const Sent& other) const { return kind == other.kind && byte == other.byte && wait == other.wait; }
};

using Sents = std::span<const Sent>;

std::size_t countBytes(Sents steps);
bool hasGap(Sents steps);
/// The steps that `keep` accepts.
std::vector<Sent> only(Sents steps, bool (*keep)(const Sent&));

/// What a sequence has sent so far.
class Traffic {
public:
    explicit Traffic(Module& module) : module_(&module) {}

    /// A list sends its items, and an unknown value leaves a gap.
    void send(bool high, const Value& value, Place place, int depth = 0);
    void wait(const Value& count, Duration unit, Place place);
    void add(Sent::Kind kind, Place place) { steps.push_back({kind, 0, place}); }
    void gap(const Node* cause, Place place, std::string_view why);
    void note(Place place, std::string text);

    Sents since(std::size_t first) const { return Sents(steps).subspan(first); }

    std::vector<Sent> steps;

private:
    Module* module_;
};

} // namespace oledlab::importing
