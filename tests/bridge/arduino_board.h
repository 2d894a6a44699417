#pragma once

#include <atomic>
#include <chrono>
#include <deque>
#include <random>
#include <string>
#include <thread>

struct avr_t;

namespace oledlab::test {

/// An Uno under simavr that runs the shipped sketch, with a pty for its USB port and a panel on the default pins.
class ArduinoBoard {
public:
    struct Quirks {
        int damageOneIn = 0;   ///< Bytes, in both directions: half are dropped, and half corrupted.
        int deafForBytes = 0;  ///< As in a boot loader.
        long unplugAfter = -1; ///< Bytes from the host.
        long restartAfter = -1;
        int address = 0x3C;
        bool hasOldSketch = false; ///< That of the first release.
        bool stallsI2c = false;    ///< No transfer ends, as when SCL is held low.
        bool isMega = false;       ///< With its stock boot loader, and in step with real time. Only I2C is wired.
    };

    explicit ArduinoBoard(const Quirks& quirks);
    ~ArduinoBoard();

    const std::string& port() const { return port_; }
    /// Stops the board, and gives what reached the panel as raw statements.
    const std::string& finish();

    // After finish().
    int damagedBytes() const { return damagedBytes_; }
    /// Whether the AVR pulls SDA or SCL up to its own supply.
    bool hasPullUps() const;

private:
    template <void (ArduinoBoard::*Handler)(unsigned)>
    void listen(unsigned device, int signal);
    void run();
    bool takeFromHost(int waitMs);
    bool survives(unsigned char& byte);

    void onSerial(unsigned byte);
    void onSerialReady(unsigned /*unused*/) { serialReady_ = true; }
    void onSerialFull(unsigned /*unused*/) { serialReady_ = false; }
    void onPortB(unsigned levels);
    void onSpi(unsigned byte);
    void onI2c(unsigned message);

    Quirks quirks_;
    avr_t* avr_ = nullptr;
    int master_ = -1;
    int slave_ = -1;
    std::string port_;
    std::deque<unsigned char> incoming_;
    long bytesFromHost_ = 0;
    bool serialReady_ = false;
    unsigned portB_ = 0;
    bool addressed_ = false;
    std::string script_;
    std::mt19937 random_{4};
    int damagedBytes_ = 0;
    std::atomic<bool> stopping_ = false;
    std::chrono::steady_clock::time_point poweredUp_ = std::chrono::steady_clock::now();
    std::thread thread_;
};

} // namespace oledlab::test
