#pragma once

#include <cstdint>
#include <limits>
#include <string>

/// Stands in for the hardware at the edge of the process: libusb's calls, D2XX's, and ioctl. It shares no code with
/// the product. A program that preloads it is set up by STAND_IN, as in "ft232h i2c forbidden", and at
/// exit writes what happened to files whose names start with STAND_IN_OUT.
namespace oledlab::standin {

inline constexpr long never = std::numeric_limits<long>::max();

enum class Model { None, Ft232h, Ft2232h, Ft4232h, Mcp2221, Ch341, Ch347, Ch347Hid, Ch347f, RaspberryPi };
enum class Wired { Spi, Spi3Wire, I2c };
/// For how long SDA is held low.
enum class Stuck { No, UntilCancel, UntilPanelReset, UntilRestart, ForEver };

/// A bridge with a panel wired to it.
struct Desk {
    Model model = Model::None;
    Wired wired = Wired::Spi;
    int address = 0x3C;
    int clockPin = 0, dataPin = 1, selectPin = 3, dataCommandPin = 5, resetPin = 6; ///< On an FTDI chip.

    bool hasTwin = false;         ///< A second such chip is at port 5.
    bool hasD2xx = false;         ///< An FTDI chip has its maker's driver, and so libusb cannot open it.
    bool hasKernelDriver = false; ///< It must be detached first.
    bool hasStaleReply = false;   ///< An earlier program has left one behind.
    bool lacksWinUsb = false;     ///< As a composite device on Windows.
    bool isUsbAdapter = false;    ///< Of i2c-dev: it takes 61 bytes a write, as a CP2112 does.
    bool givesNoAck = false;      ///< The panel takes its bytes, and leaves SDA high.
    bool forbidden = false;
    bool claimed = false;
    Stuck stuck = Stuck::No;
    long unplugAfter = never; ///< Bytes from the host.
    long hangAfter = never;
    long nackAfter = never; ///< I2C bytes.
    bool recordsWaveform = false;

    // What happened.
    std::string script{}; ///< What reached the panel, as raw statements.
    std::string waveform{};
    std::string complaints{};     ///< What would harm or upset real hardware.
    bool isResetPulledUp = false; ///< So it stays high once Linux lets go of it.
    long opens = 0, writes = 0, reads = 0, bytesOut = 0;
    int modemLines = 0; ///< That have been set on any serial port.
    int endpoint = 0;   ///< Of the latest write.
    double fastestClockHz = 0;
};

/// Only while no bridge is at work.
void plug(const Desk& fresh);
Desk& desk();

} // namespace oledlab::standin
