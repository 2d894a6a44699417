#include "app/shared/bridges.h"

#include "bridge/serial_bridge.h"

#include <QDir>
#include <QFileInfo>
#include <QSerialPort>
#include <QSerialPortInfo>

namespace oledlab {
namespace {

class QtSerialLine final : public SerialLine {
public:
    explicit QtSerialLine(const BridgeSetup& setup) : port_(QString::fromStdString(setup.device)), name_(setup.device) {
        port_.setBaudRate(setup.baud);
        if (!port_.open(QIODevice::ReadWrite))
            throw openingError();
        port_.setDataTerminalReady(true); // Boards with native USB stay silent without it; not every port has it.
        port_.setRequestToSend(true);     // DTR alone holds an ESP board's BOOT pin low.
        port_.clearError();
    }

    void write(Bytes bytes) override {
        port_.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
        while (port_.bytesToWrite() > 0)
            if (!port_.waitForBytesWritten(2000))
                throw BridgeError::of(hasTimedOut() ? Fault::Timeout : Fault::Unplugged, "the board on " + name_);
    }

    std::vector<Byte> read(std::chrono::milliseconds patience) override {
        if (port_.bytesAvailable() == 0 && !port_.waitForReadyRead(static_cast<int>(patience.count())) &&
            !hasTimedOut())
            throw BridgeError::of(Fault::Unplugged, "the board on " + name_);
        const QByteArray bytes = port_.readAll();
        return {bytes.begin(), bytes.end()};
    }

private:
    bool hasTimedOut() {
        const bool timedOut = port_.error() == QSerialPort::TimeoutError;
        port_.clearError();
        return timedOut;
    }

    BridgeError openingError() const {
        if (port_.error() == QSerialPort::DeviceNotFoundError)
            return BridgeError::of(Fault::NoDevice, "the serial port " + name_);
        if (port_.error() != QSerialPort::PermissionError)
            return {Fault::NoDevice, name_ + " cannot be used as a serial port at this baud rate (" +
                                         port_.errorString().toStdString() + "); see what 'oledlab-cli bridges' lists"};
        // Qt has one code for a port that is forbidden and one that is in use.
        const QFileInfo file(QDir("/dev"), QString::fromStdString(name_));
        const bool forbidden = file.exists() && !(file.isReadable() && file.isWritable());
        return BridgeError::of(forbidden ? Fault::NoPermission : Fault::Busy, "the serial port " + name_);
    }

    QSerialPort port_;
    std::string name_;
};

} // namespace

std::vector<FoundBridge> listBridges() {
    std::vector<FoundBridge> found = listUsbBridges();
    for (const QSerialPortInfo& port : QSerialPortInfo::availablePorts()) {
        if (!port.hasVendorIdentifier()) // A computer's own UARTs can be named, but would only clutter the list.
            continue;
        const QString what = port.description().isEmpty() ? "Serial port" : port.description();
        found.push_back({"serial:" + port.systemLocation().toStdString(),
                         what.toStdString() + ": SPI, I2C, if it runs oledlab's sketch"});
    }
    for (FoundBridge& device : listLinuxBridges())
        found.push_back(std::move(device));
    return found;
}

std::unique_ptr<Bridge> openBridge(const BridgeSetup& setup) {
    switch (setup.kind) {
    case BridgeKind::Ftdi: return openFtdi(setup);
    case BridgeKind::Mcp2221: return openMcp2221(setup);
    case BridgeKind::Serial: return openSerialBridge(setup, std::make_unique<QtSerialLine>(setup));
    case BridgeKind::Linux: break;
    }
    return openLinuxBridge(setup);
}

} // namespace oledlab
