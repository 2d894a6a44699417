#pragma once

#include "bus/event.h"

#include <deque>
#include <memory>
#include <vector>

namespace oledlab {

/// A sequence of bus events, stored at eight bytes each beside their payload.
/// Every event has at least one payload byte, so a Position names a place inside exactly one.
class Stream {
public:
    class Iterator {
    public:
        Iterator(const Stream& stream, std::size_t index) : stream_(&stream), index_(index) {}
        Event operator*() const { return (*stream_)[index_]; }
        void operator++() { ++index_; }
        bool operator==(const Iterator&) const = default;

    private:
        const Stream* stream_;
        std::size_t index_;
    };

    /// The source line that later events are said to come from.
    void setLine(std::uint32_t line) { line_ = line; }

    void add(EventKind kind, Bytes payload);
    /// Adds all the events of a stream that shares none itself, and holds their payload in common with it.
    void addShared(std::shared_ptr<const Stream> part);
    void addWords(std::span<const Word> words);
    void addReads(EventKind kind, std::size_t count);
    void addReset();
    void addWait(Duration duration);
    void addBus(const Bus& bus);
    void reserve(std::size_t payloadBytes) { payload_.reserve(payloadBytes); }

    std::size_t size() const { return records_.size(); }
    Event operator[](std::size_t index) const;
    Iterator begin() const { return {*this, 0}; }
    Iterator end() const { return {*this, size()}; }

    /// Where an event begins; for size(), the end.
    Position positionOf(std::size_t index) const { return index == 0 ? 0 : records_[index - 1].end; }
    Position endPosition() const { return positionOf(size()); }
    /// The event that holds the byte after `position`, or size().
    std::size_t indexAt(Position position) const;
    Event eventAt(Position position) const { return (*this)[indexAt(position)]; }
    /// The first event from `line` or a later one, or size().
    std::size_t firstIndexFrom(std::uint32_t line) const;

    /// Equal events, wherever they came from.
    bool operator==(const Stream& other) const;

private:
    struct Record {
        Position end;
        std::uint32_t line : 28;
        std::uint32_t kind : 4;
    };

    struct SharedPart {
        Position end;
        Position sharedSoFar; ///< The bytes up to its end that are not in `payload_`.
        std::shared_ptr<const Stream> stream;
    };

    const Byte* payloadAt(Position position) const;

    std::vector<Byte> payload_;
    std::vector<SharedPart> shared_;
    std::deque<Record> records_;
    std::uint32_t line_ = 0;
};

} // namespace oledlab
