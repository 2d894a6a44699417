#include "chips.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>

namespace oledlab::standin {
namespace {

Desk theDesk;
std::string openStatement;
bool panelInReset = false;

void logByte(std::uint8_t byte) {
    constexpr const char* digits = "0123456789ABCDEF";
    theDesk.script += {' ', digits[byte >> 4], digits[byte & 15]};
}

void startStatement(const std::string& name) {
    theDesk.script += "\n" + name;
    openStatement = name;
}

struct Preloaded {
    Preloaded() {
        const char* const words = std::getenv("STAND_IN");
        const auto has = [&](const char* word) { return words && std::string(words).find(word) != std::string::npos; };
        theDesk = {.model = has("ft232h")     ? Model::Ft232h
                            : has("mcp2221")  ? Model::Mcp2221
                            : has("ch341")    ? Model::Ch341
                            : has("ch347hid") ? Model::Ch347Hid
                            : has("ch347f")   ? Model::Ch347f
                            : has("ch347")    ? Model::Ch347
                                              : Model::None,
                   .wired = has("i2c") ? Wired::I2c : Wired::Spi,
                   .address = has("3D") ? 0x3D : 0x3C,
                   .hasD2xx = has("d2xx"),
                   .forbidden = has("forbidden"),
                   .claimed = has("claimed"),
                   .unplugAfter = has("unplug") ? 500 : never,
                   .recordsWaveform = has("waveform")};
    }
    ~Preloaded() {
        if (const char* const prefix = std::getenv("STAND_IN_OUT")) {
            std::ofstream(prefix + std::string(".oled")) << theDesk.script;
            std::ofstream(prefix + std::string(".vcd")) << theDesk.waveform;
            std::ofstream(prefix + std::string(".opens")) << theDesk.opens;
            std::ofstream(prefix + std::string(".complaints")) << theDesk.complaints;
        }
    }
};

const Preloaded preloaded;

} // namespace

Desk& desk() {
    return theDesk;
}

void plug(const Desk& fresh) {
    theDesk = fresh;
    openStatement.clear();
    panelInReset = false;
    restartMpsse();
    restartMcp2221();
    restartWchChips();
    restartUsb();
}

void panelGets(bool isData, std::uint8_t byte) {
    if (panelInReset)
        return;
    const std::string name = isData ? "data" : "cmd";
    if (openStatement != name || theDesk.script.empty())
        startStatement(name);
    logByte(byte);
}

void panelGetsI2c(const Octets& transaction) {
    startStatement("i2c");
    for (const std::uint8_t byte : transaction)
        logByte(byte);
}

void panelResetPin(bool high) {
    if (!high && !panelInReset)
        startStatement("reset");
    if (!high && theDesk.stuck == Stuck::UntilPanelReset)
        theDesk.stuck = Stuck::No;
    panelInReset = !high;
}

bool panelAcks(bool isAddress, std::uint8_t byte) {
    return !panelInReset && theDesk.nackAfter-- > 0 && (!isAddress || byte == theDesk.address << 1);
}

bool isUnplugged() {
    return theDesk.bytesOut > theDesk.unplugAfter;
}

std::size_t countWrite(std::size_t size) {
    ++theDesk.writes;
    const long room = std::clamp(theDesk.unplugAfter - theDesk.bytesOut, 0L, static_cast<long>(size));
    theDesk.bytesOut += static_cast<long>(size);
    return isHung() ? 0 : static_cast<std::size_t>(room);
}

bool isHung() {
    return theDesk.bytesOut > theDesk.hangAfter;
}

/// For ctypes.
extern "C" long standInTransfers() {
    return desk().writes + desk().reads;
}

} // namespace oledlab::standin
