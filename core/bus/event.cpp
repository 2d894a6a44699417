#include "bus/event.h"

#include <cmath>
#include <cstring>

namespace oledlab {

int Bus::clocksPerTransfer() const {
    switch (kind) {
    case BusKind::Parallel6800:
    case BusKind::Parallel8080: return 1;
    case BusKind::Spi3Wire: // the ninth clock carries D/C
    case BusKind::I2c:      // or the acknowledge
        return 9;
    default: return 8;
    }
}

Duration Bus::transferTime() const {
    return Duration(clockHz == 0 ? 0 : std::llround(1e9 * clocksPerTransfer() / clockHz));
}

std::size_t Event::transfers() const {
    switch (kind) {
    case EventKind::Words: return bytes.size() / bytesPerWord;
    case EventKind::Reset:
    case EventKind::Wait:
    case EventKind::BusChange: return 0;
    default: return bytes.size();
    }
}

Event Event::firstTransfers(std::size_t count) const {
    Event head = *this;
    head.bytes = bytes.first(kind == EventKind::Words ? count * bytesPerWord : count);
    return head;
}

Duration Event::durationOn(const Bus& bus) const {
    return kind == EventKind::Wait ? wait() : bus.transferTime() * static_cast<Duration::rep>(transfers());
}

Word Event::word(std::size_t index) const {
    const Bytes parts = bytes.subspan(index * bytesPerWord, bytesPerWord);
    return Word{parts[0]} << 16 | Word{parts[1]} << 8 | parts[2];
}

Duration Event::wait() const {
    Duration::rep count = 0;
    std::memcpy(&count, bytes.data(), sizeof count);
    return Duration(count);
}

Bus Event::bus() const {
    Bus result{static_cast<BusKind>(bytes[0]), bytes[1]};
    std::memcpy(&result.clockHz, &bytes[2], sizeof result.clockHz);
    return result;
}

} // namespace oledlab
