#include "bridge/bridge.h"

#include "base/numbers.h"
#include "bus/i2c.h"

#include <thread>

namespace oledlab {

std::vector<std::pair<std::string_view, std::string_view>> embeddedBridgeFiles();

BridgeError BridgeError::of(Fault fault, const std::string& device) {
    switch (fault) {
    case Fault::NoDevice:
        return {fault, device + " was not found; plug it in, and see what 'oledlab-cli bridges' lists"};
    case Fault::NoPermission:
        return {fault, "no permission to open " + device +
                           "; put the udev rule 60-oledlab.rules in /etc/udev/rules.d ('oledlab-cli bridges "
                           "--udev-rule' prints it), then plug the bridge in again or restart"};
    case Fault::NoDriver:
        return {fault, device +
                           " has no driver that oledlab can use. An FTDI chip needs FTDI's own, which Windows Update "
                           "installs. A CH341A, or a CH347 outside HID mode, needs WinUSB, which Zadig installs"};
    case Fault::Busy: return {fault, device + " is busy; close the program or driver that is using it"};
    case Fault::Nack:
        return {fault, "no acknowledge (NACK) from " + device +
                           "; scan for the address, and check the power, the BS straps and that RES# is high. Some "
                           "modules never acknowledge; for those, use --no-ack"};
    case Fault::Timeout: return {fault, device + " timed out; plug it in again, or try another cable"};
    case Fault::Unplugged: return {fault, device + " was unplugged; plug it in and connect again"};
    case Fault::StuckBus:
        return {fault, "the I2C bus of " + device +
                           " is stuck; check the pull-ups on SCL and SDA, look for a short, and power the panel "
                           "off and on"};
    case Fault::Refused: break;
    }
    return {fault, device + " refused its settings; check the bus, the clock and the pins"};
}

void I2cBridge::write(std::span<const Burst> bursts) {
    std::vector<Transaction> transactions;
    for (const Burst& burst : bursts) {
        forEachPiece(burst.bytes, longest_ - 1, [&](Bytes piece) {
            const std::vector<Byte> framed =
                frameI2c(address_, burst.isData ? EventKind::Data : EventKind::Command, piece);
            transactions.emplace_back(framed.begin() + 1, framed.end());
        });
    }
    if (!transmit(address_, transactions))
        throw BridgeError::of(Fault::Nack, "I2C address " + hexByte(address_));
}

bool I2cBridge::answers(Byte address) {
    // A control byte alone does nothing, and not every adapter can send an empty write.
    return transmit(address, std::array{Transaction{0x00}});
}

std::vector<Byte> scanI2c(Bridge& bridge) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1)); // RES# may only just have risen.
    std::vector<Byte> found;
    for (const Byte address : panelAddresses)
        if (bridge.answers(address))
            found.push_back(address);
    return found;
}

std::string_view bridgeSketch() {
    return embeddedBridgeFiles()[0].second;
}

std::string_view udevRule() {
    return embeddedBridgeFiles()[1].second;
}

} // namespace oledlab
