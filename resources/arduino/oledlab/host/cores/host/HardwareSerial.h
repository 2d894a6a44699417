#pragma once

#include "Stream.h"

#define SERIAL_8N1 0x06
#define SERIAL_8E1 0x26
#define SERIAL_8N2 0x0E
#define SERIAL_PORT_MONITOR Serial

/// Port 0 is oledlab's Serial pane. Nothing is wired to the others.
class HardwareSerial : public Stream {
public:
    constexpr explicit HardwareSerial(int port) : isWired_(port == 0) {}

    template <typename... Format>
    void begin(unsigned long baud, Format...) {
        baud_ = baud > 0 ? baud : baud_;
    }
    void end() {}
    void swap() {}
    void updateBaudRate(unsigned long baud) { begin(baud); }
    bool setTX(int) { return true; }
    bool setRX(int) { return true; }
    void setDebugOutput(bool) {}
    void setRxBufferSize(size_t) {}
    operator bool() const { return true; }

    int available() override;
    int read() override;
    int peek() override;
    int availableForWrite() override { return 63; }
    size_t write(uint8_t letter) override;
    using Print::write;

private:
    bool isWired_;
    unsigned long baud_ = 115200;
    uint64_t busyUntil_ = 0;
};

extern HardwareSerial Serial, Serial1, Serial2, Serial3;
