// Adafruit BusIO includes this header just before it chooses how to drive pins. On an ESP it would write through a
// pointer to a port, which cannot be seen; for an XMC it calls digitalWrite(). Its every user must make the same
// choice, so this stands outside the guard.
#if defined(Adafruit_SPIDevice_h) && (defined(ESP32) || defined(ESP8266))
#define ARDUINO_ARCH_XMC
#endif

#ifndef _SPI_H_INCLUDED
#define _SPI_H_INCLUDED

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1
#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3
// Of 16 MHz.
#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128
#ifdef ESP32
#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST
#define FSPI 1
#define HSPI 2
#define VSPI 3
#endif

class SPISettings {
public:
    constexpr SPISettings(uint32_t hertz = 4000000, uint8_t order = MSBFIRST, uint8_t mode = SPI_MODE0)
        : hertz_(hertz), order_(order), mode_(mode) {}

private:
    friend class SPIClass;
    uint32_t hertz_;
    uint8_t order_, mode_;
};

/// Each instance reaches the panel. Nothing drives MISO, so it reads as FF.
class SPIClass {
public:
    constexpr explicit SPIClass(int = 0) {}

    template <typename... Pins>
    void begin(Pins...) {
        hasBegun_ = true;
    }
    void end() { hasBegun_ = false; }
    void beginTransaction(SPISettings settings) { settings_ = settings; }
    void endTransaction() {}
    void usingInterrupt(int) {}
    void setBitOrder(uint8_t order) { settings_.order_ = order; }
    void setDataMode(uint8_t mode) { settings_.mode_ = mode; }
    void setFrequency(uint32_t hertz) { settings_.hertz_ = hertz; }
    void setClockDivider(uint32_t divider) { setFrequency(16000000 / max(divider, 1U)); }
    void setHwCs(bool) {}
    bool setSCK(int) { return true; }
    bool setTX(int) { return true; }
    bool setRX(int) { return true; }
    bool setCS(int) { return true; }

    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value) { return static_cast<uint16_t>(transferBytesOf(value, 2)); }
    uint32_t transfer32(uint32_t value) { return transferBytesOf(value, 4); }
    void transfer(void* bytes, size_t size) { transferBytes(bytes, bytes, size); }
    void transfer(const void* out, void* in, size_t size) { transferBytes(out, in, size); }
    void transferBytes(const void* out, void* in, size_t size);

    void write(uint8_t value) { transfer(value); }
    void write16(uint16_t value) { transfer16(value); }
    void write32(uint32_t value) { transfer32(value); }
    void writeBytes(const void* bytes, size_t size) { transferBytes(bytes, nullptr, size); }
    void writePattern(const void* bytes, size_t size, size_t times);
    void writePixels(const void* pixels, size_t size);

private:
    uint32_t transferBytesOf(uint32_t value, int count);

    SPISettings settings_;
    bool hasBegun_ = false;
};

extern SPIClass SPI, SPI1;

#endif
