#pragma once

#include "bus/stream.h"

#include <algorithm>

namespace oledlab::checking {

/// Bytes that follow each other on the bus, but need not in the stream, where I2C framing lies between them.
class SentBytes {
public:
    struct Part {
        Position begin = 0;
        std::size_t size = 0;
        std::size_t offset = 0; ///< Of its first byte among all of them.
    };

    void add(const Event& event) { parts_.push_back({event.begin, event.bytes.size(), size()}); }

    std::size_t size() const { return parts_.empty() ? 0 : parts_.back().offset + parts_.back().size; }
    const std::vector<Part>& parts() const { return parts_; }
    bool startsPart(std::size_t offset) const { return std::ranges::binary_search(parts_, offset, {}, &Part::offset); }
    Position positionOf(std::size_t offset) const {
        const Part& part = std::ranges::upper_bound(parts_, offset, {}, &Part::offset)[-1];
        return part.begin + static_cast<Position>(offset - part.offset);
    }
    Byte valueAt(const Stream& stream, std::size_t offset) const {
        const Position position = positionOf(offset);
        const Event event = stream.eventAt(position);
        return event.bytes[position - event.begin];
    }

private:
    std::vector<Part> parts_;
};

} // namespace oledlab::checking
