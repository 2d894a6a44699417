#include "chips.h"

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
        theDesk = {.model = has("ft232h")    ? Model::Ft232h
                            : has("mcp2221") ? Model::Mcp2221
                                             : Model::None,
                   .wired = has("i2c") ? Wired::I2c : Wired::Spi,
                   .address = has("3D") ? 0x3D : 0x3C,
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

/// For ctypes.
extern "C" long standInTransfers() {
    return desk().writes + desk().reads;
}

} // namespace oledlab::standin
