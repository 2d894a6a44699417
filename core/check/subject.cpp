#include "check/subject.h"

#include "bus/i2c.h"

namespace oledlab::checking {

void sortEdits(Edits& edits) {
    std::stable_sort(edits.begin(), edits.end(), [](const Edit& a, const Edit& b) {
        return a.position != b.position ? a.position < b.position : a.inserts() && !b.inserts();
    });
    edits.erase(std::unique(edits.begin(), edits.end()), edits.end());
}

void cutAtEdits(Event event, std::span<const Edit> edits, const std::function<bool(Byte)>& answers,
                const std::function<void(const Event&)>& piece, const std::function<void(const Edit&)>& inserted) {
    std::vector<Byte> changed;
    bool addsControl = false;
    for (const Edit& edit : edits) {
        addsControl = addsControl || edit.kind == Edit::Kind::AddControl;
        if (edit.kind != Edit::Kind::SetBits)
            continue;
        if (changed.empty())
            changed.assign(event.bytes.begin(), event.bytes.end());
        changed[edit.position - event.begin] = edit.appliedTo(changed[edit.position - event.begin]);
    }
    if (!changed.empty())
        event.bytes = changed;

    const auto cut = [&](EventKind kind, Bytes run) {
        Position at = event.positionOf(run.front());
        const Position end = at + static_cast<Position>(run.size());
        const auto sendUpTo = [&](Position stop, EventKind as) {
            if (stop > at)
                piece({as, event.bytes.subspan(at - event.begin, stop - at), at, event.line});
            at = std::max(at, stop);
        };
        const bool divisible = kind == EventKind::Command || kind == EventKind::Data;
        for (; !edits.empty() && edits[0].position < end; edits = edits.subspan(1)) {
            const Edit& edit = edits[0];
            if (edit.kind == Edit::Kind::SetBits || edit.kind == Edit::Kind::AddControl)
                continue;
            if (divisible)
                sendUpTo(edit.position, kind);
            if (edit.inserts())
                inserted(edit);
            else if (divisible && edit.kind == Edit::Kind::Remove)
                at = std::max(at, edit.position + 1);
            else if (divisible)
                sendUpTo(edit.position + 1, edit.kind == Edit::Kind::SendLow ? EventKind::Command : EventKind::Data);
        }
        sendUpTo(end, kind);
    };
    if (event.kind != EventKind::I2c || !answers(event.bytes[0]))
        cut(event.kind, event.bytes);
    else if (addsControl)
        cut(EventKind::Command, event.bytes.subspan(1));
    else
        unframeI2c(event.bytes, cut);
}

void Subject::assume(const Edits& edits) {
    assumed_.insert(assumed_.end(), edits.begin(), edits.end());
    sortEdits(assumed_);
}

void Subject::replay(const Edits& edits, const Listener& listener) const {
    constexpr std::size_t eventsPerReport = 1 << 12;
    // How many passes are needed is not known beforehand, so each takes a part of what is left.
    const double share = 0.35 * shareLeft_;
    Bus bus;
    std::uint32_t line = 0;
    const std::function<bool(Byte)> answers = [&](Byte address) { return chip.answersAt(bus, address); };
    const std::function<void(const Edit&)> inserted = [&](const Edit& edit) {
        const Bytes bytes = edit.command;
        const std::size_t low = chip.framing.lowCount(bytes.size());
        if (low > 0)
            listener({EventKind::Command, bytes.first(low), insertedPosition, line});
        if (low < bytes.size())
            listener({EventKind::Data, bytes.subspan(low), insertedPosition + 1, line});
    };

    auto next = edits.begin();
    for (std::size_t index = 0; index < program.stream.size(); ++index) {
        const Event event = program.stream[index];
        if (event.begin >= limit)
            break;
        if (options.progress && index % eventsPerReport == 0)
            options.progress(1 - shareLeft_ + share * event.begin / limit);
        line = event.line;
        if (event.kind == EventKind::BusChange)
            bus = event.bus();
        const auto first = next;
        while (next != edits.end() && next->position < event.end())
            ++next;
        if (first == next && event.kind != EventKind::I2c)
            listener(event);
        else
            cutAtEdits(event, {first, next}, answers, listener, inserted);
    }
    for (; next != edits.end(); ++next)
        if (next->inserts())
            inserted(*next);
    shareLeft_ -= share;
}

bool Subject::canWrite(const Edits& edits) const {
    const Stream& stream = program.stream;
    return std::ranges::all_of(edits, [&](const Edit& edit) {
        if (edit.inserts())
            return edit.position <= stream.endPosition();
        return edit.position < stream.endPosition() &&
               (program.drawingLines.empty() || !program.isDrawing(stream.eventAt(edit.position).line));
    });
}

} // namespace oledlab::checking
