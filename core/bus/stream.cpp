#include "bus/stream.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace oledlab {

void Stream::add(EventKind kind, Bytes payload) {
    if (payload.empty())
        return;
    payload_.insert(payload_.end(), payload.begin(), payload.end());
    records_.push_back({endPosition() + static_cast<Position>(payload.size()), line_ & 0x0FFF'FFFFU,
                        static_cast<std::uint32_t>(kind) & 0xFU});
}

void Stream::addShared(std::shared_ptr<const Stream> part) {
    const Position start = endPosition();
    for (const Record& record : part->records_)
        records_.push_back({start + record.end, line_ & 0x0FFF'FFFFU, record.kind});
    shared_.push_back({endPosition(), endPosition() - static_cast<Position>(payload_.size()), std::move(part)});
}

const Byte* Stream::payloadAt(Position position) const {
    const auto next = std::ranges::upper_bound(shared_, position, {}, &SharedPart::end);
    if (next != shared_.end() && next->end - position <= next->stream->payload_.size())
        return next->stream->payload_.data() + (next->stream->payload_.size() - (next->end - position));
    return payload_.data() + (position - (next == shared_.begin() ? 0 : std::prev(next)->sharedSoFar));
}

void Stream::addWords(std::span<const Word> words) {
    std::vector<Byte> payload;
    for (const Word word : words)
        for (const int shift : {16, 8, 0})
            payload.push_back(static_cast<Byte>(word >> shift));
    add(EventKind::Words, payload);
}

void Stream::addReads(EventKind kind, std::size_t count) {
    add(kind, std::vector<Byte>(count));
}

void Stream::addReset() {
    add(EventKind::Reset, std::array<Byte, 1>{});
}

void Stream::addWait(Duration duration) {
    const Duration::rep count = duration.count();
    std::array<Byte, sizeof count> payload{};
    std::memcpy(payload.data(), &count, sizeof count);
    add(EventKind::Wait, payload);
}

void Stream::addBus(const Bus& bus) {
    std::array<Byte, 2 + sizeof bus.clockHz> payload{static_cast<Byte>(bus.kind), bus.i2cAddress};
    std::memcpy(&payload[2], &bus.clockHz, sizeof bus.clockHz);
    add(EventKind::BusChange, payload);
}

Event Stream::operator[](std::size_t index) const {
    const Record& record = records_[index];
    const Position first = positionOf(index);
    return {static_cast<EventKind>(record.kind),
            Bytes(shared_.empty() ? payload_.data() + first : payloadAt(first), record.end - first), first,
            record.line};
}

std::size_t Stream::indexAt(Position position) const {
    const auto found = std::ranges::upper_bound(records_, position, {}, &Record::end);
    return static_cast<std::size_t>(found - records_.begin());
}

std::size_t Stream::firstIndexFrom(std::uint32_t line) const {
    const auto found = std::partition_point(records_.begin(), records_.end(),
                                            [&](const Record& record) { return record.line < line; });
    return static_cast<std::size_t>(found - records_.begin());
}

bool Stream::operator==(const Stream& other) const {
    for (std::size_t index = 0; index < size() && size() == other.size(); ++index)
        if (records_[index].kind != other.records_[index].kind ||
            !std::ranges::equal((*this)[index].bytes, other[index].bytes))
            return false;
    return size() == other.size();
}

} // namespace oledlab
