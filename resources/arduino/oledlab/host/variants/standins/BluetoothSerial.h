// Nobody is in range.
#pragma once

#include "standin.h"

#define CONFIG_BT_ENABLED 1
#define CONFIG_BLUEDROID_ENABLED 1
#define CONFIG_BT_SPP_ENABLED 1

class BluetoothSerial : public Stream {
public:
    bool begin(const String& = {}, bool = false) {
        oledlab::board::note("The sketch starts Bluetooth, and nobody is in range here.");
        return true;
    }
    int available() override { return yield(), 0; }
    int read() override { return available() - 1; }
    int peek() override { return read(); }
    size_t write(uint8_t) override { return 0; }
    using Print::write;
    bool hasClient() { return available() > 0; }
    bool connected(int milliseconds = 0) { return delay(milliseconds), false; }
    template <typename... Peer>
    bool connect(Peer...) {
        return connected(1);
    }
    OLEDLAB_SUCCEEDS(setPin)
    OLEDLAB_SUCCEEDS(disconnect)
    OLEDLAB_IGNORED(enableSSP)
    OLEDLAB_IGNORED(end)
};
