#include "bus/stream.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace oledlab {

void Stream::add(EventKind kind, Bytes payload) {
    if (payload.empty())
        return;
    payload_.insert(payload_.end(), payload.begin(), payload.end());
    records_.push_back({endPosition(), line_ & 0x0FFF'FFFFU, static_cast<std::uint32_t>(kind) & 0xFU});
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
    const Position first = index == 0 ? 0 : records_[index - 1].end;
    return {static_cast<EventKind>(record.kind), Bytes(payload_).subspan(first, record.end - first), first,
            record.line};
}

std::size_t Stream::indexAt(Position position) const {
    const auto found = std::partition_point(records_.begin(), records_.end(),
                                            [&](const Record& record) { return record.end <= position; });
    return static_cast<std::size_t>(found - records_.begin());
}

std::size_t Stream::firstIndexFrom(std::uint32_t line) const {
    const auto found = std::partition_point(records_.begin(), records_.end(),
                                            [&](const Record& record) { return record.line < line; });
    return static_cast<std::size_t>(found - records_.begin());
}

bool Stream::operator==(const Stream& other) const {
    const auto alike = [](const Record& a, const Record& b) { return a.end == b.end && a.kind == b.kind; };
    return payload_ == other.payload_ &&
           std::equal(records_.begin(), records_.end(), other.records_.begin(), other.records_.end(), alike);
}

} // namespace oledlab
