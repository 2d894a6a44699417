#include "SPI.h"

#include "board/board.h"

using namespace oledlab::board;

SPIClass SPI;

namespace {

#ifdef OLEDLAB_AVR
constexpr uint32_t gapBetweenBytes = 600;

/// The fastest that is not above the one wanted.
uint32_t clockFor(uint32_t wanted) {
    uint32_t hertz = F_CPU / 2;
    while (hertz > wanted && hertz > F_CPU / 128)
        hertz /= 2;
    return hertz;
}
#else
constexpr uint32_t gapBetweenBytes = 200;

uint32_t clockFor(uint32_t wanted) {
    return constrain(wanted, 1000U, 80'000'000U);
}
#endif

uint8_t mirrored(uint8_t value) {
    uint8_t result = 0;
    for (int each = 0; each < 8; ++each)
        result |= bitRead(value, each) << (7 - each);
    return result;
}

} // namespace

uint8_t SPIClass::transfer(uint8_t value) {
    static SPISettings reported(0);
    static uint32_t timeOfByte = 0;
    if (timeOfByte == 0 || reported.hertz_ != settings_.hertz_ || reported.mode_ != settings_.mode_) {
        reported = settings_;
        report(Report::SpiSetup, settings_.mode_, clockFor(settings_.hertz_));
        timeOfByte = static_cast<uint32_t>(8 * second / clockFor(settings_.hertz_)) + gapBetweenBytes;
    }
    if (hasBegun_)
        reportByte(Report::Spi, settings_.order_ == LSBFIRST ? mirrored(value) : value, timeOfByte);
    else
        note("Nothing is sent on SPI until the sketch calls SPI.begin().");
    pass(timeOfByte);
    return 0xFF;
}

void SPIClass::transferBytes(const void* out, void* in, size_t size) {
    for (size_t each = 0; each < size; ++each) {
        const uint8_t reply = transfer(out ? static_cast<const uint8_t*>(out)[each] : 0xFF);
        if (in)
            static_cast<uint8_t*>(in)[each] = reply;
    }
}

void SPIClass::writePattern(const void* bytes, size_t size, size_t times) {
    while (times-- > 0)
        writeBytes(bytes, size);
}

void SPIClass::writePixels(const void* pixels, size_t size) {
    for (size_t each = 0; each < size / 2; ++each)
        write16(static_cast<const uint16_t*>(pixels)[each]);
}

uint32_t SPIClass::transferBytesOf(uint32_t value, int count) {
    for (int each = 0; each < count; ++each)
        transfer(static_cast<uint8_t>(value >> 8 * (settings_.order_ == LSBFIRST ? each : count - 1 - each)));
    return UINT32_MAX;
}
