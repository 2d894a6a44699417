#pragma once

#include "bus/i2c.h"
#include "bus/stream.h"
#include "capture/waveform.h"

#include <bitset>

namespace oledlab::capturing {

/// Whether a set of I2C addresses has either of the panel's.
inline bool hasPanel(const std::bitset<128>& addresses) {
    return addresses[panelAddresses[0]] || addresses[panelAddresses[1]];
}

/// Gathers decoded transfers into events, a line of script each, with the waits and bus clock that keep
/// simulated time within about a millisecond of the capture's.
class Transcriber {
public:
    static constexpr std::size_t transfersInLine = 32; ///< As printRaw() cuts them.

    /// `address` picks one panel on I2C; 0 takes both addresses.
    Transcriber(BusKind bus, Byte address) : bus_{bus, address} {}

    /// `period` is that of the clock, or 0 if it is not known. Reads have no value.
    void transfer(EventKind kind, Word value, Time end, Time period);
    /// One write: the 7-bit address, then every byte. False if it is for another device.
    bool transaction(Bytes bytes, bool acknowledged, Time start, Time period);
    void reset(Time time);
    void finish(Time end);

    bool sawTraffic() const { return busStated_ || acknowledged.any() || refused.any(); }

    /// A ticket for the event now being sent, whose index in the stream eventAt() gives once it is over.
    std::size_t mark();
    std::size_t eventAt(std::size_t mark) const { return marks_[mark]; }

    Stream stream;
    /// On I2C, by address.
    std::bitset<128> acknowledged, refused, carriedBytes;

private:
    void placeMarks();
    void flush();
    void catchUp(Time time);
    void begin(Time start, Time period, std::size_t transfers);

    Bus bus_;
    bool busStated_ = false;
    Duration now_{};
    std::vector<std::size_t> marks_;
    std::size_t marksPlaced_ = 0;

    EventKind kind_ = EventKind::Command;
    std::vector<Word> run_;
    Time runStart_{};
    Time runEnd_{};
    Time periods_{};
};

} // namespace oledlab::capturing
