#include "app/shared/serial/port.h"

#include <QDir>
#include <QFileInfo>
#include <QSerialPort>
#include <QSerialPortInfo>

namespace oledlab {
namespace {

class QtSerialLine final : public SerialLine {
public:
    QtSerialLine(const std::string& name, int baud) : port_(QString::fromStdString(name)), name_(name) {
        port_.setBaudRate(baud);
        port_.setReadBufferSize(256 << 10);
        if (!port_.open(QIODevice::ReadWrite))
            throw openingError();
        port_.setDataTerminalReady(true);
        port_.setRequestToSend(true);
        port_.clearError(); // Not every port has them.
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

std::vector<FoundPort> listSerialPorts() {
    std::vector<FoundPort> found;
    for (const QSerialPortInfo& port : QSerialPortInfo::availablePorts())
        found.push_back(
            {port.systemLocation().toStdString(), port.description().toStdString(), port.hasVendorIdentifier()});
    return found;
}

std::unique_ptr<SerialLine> openSerialPort(const std::string& name, int baud) {
    return std::make_unique<QtSerialLine>(name, baud);
}

} // namespace oledlab
