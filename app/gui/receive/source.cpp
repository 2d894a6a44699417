// Serial ports. The other sources are in socket.cpp and standard_input.cpp.
#include "app/gui/receive/source.h"

#include "app/shared/serial/port.h"
#include "base/input_error.h"

#include <QTimer>

namespace oledlab {
namespace {

class SerialSource : public OpenSource {
public:
    SerialSource(const ReceiveSource& source, Listener& listener) : source_(source), listener_(listener) {
        try {
            port_ = openSerialPort(source.path.toStdString(), source.baud);
        } catch (const BridgeError& error) {
            throw InputError(source.path.toStdString(), 0, "cannot open it: " + adviceOn(error.fault()).toStdString());
        }
        connect(&timer_, &QTimer::timeout, this, &SerialSource::poll);
        timer_.start(readPeriodMs);
    }

    QString status() const override {
        return port_ ? tr("Reading %1 at %2 baud").arg(source_.path, QString::number(source_.baud))
                     : tr("Waiting for %1 to come back").arg(source_.path);
    }

private:
    static constexpr int readPeriodMs = 4, retryPeriodMs = 250;

    static QString adviceOn(Fault fault) {
        return fault == Fault::Busy ? tr("it is busy; close any serial monitor that has it open")
               : fault == Fault::NoPermission
                   ? tr("you have no permission; join the port's group, which is often dialout")
                   : tr("plug the board in, and check the port's name and speed");
    }

    /// A board with USB of its own goes away whenever it is reset or flashed.
    void poll() {
        try {
            if (!port_) {
                port_ = openSerialPort(source_.path.toStdString(), source_.baud);
                timer_.start(readPeriodMs);
                listener_.announce(tr("%1 is back.").arg(source_.path));
            }
            if (const std::vector<Byte> bytes = port_->read({}); !bytes.empty())
                listener_.receive(std::string(bytes.begin(), bytes.end()), lines_);
        } catch (const BridgeError&) {
            if (!std::exchange(port_, nullptr))
                return;
            listener_.senderLeft(lines_);
            listener_.announce(tr("%1 has gone.").arg(source_.path));
            timer_.start(retryPeriodMs);
        }
    }

    ReceiveSource source_;
    Listener& listener_;
    LineSplitter lines_;
    QTimer timer_;
    std::unique_ptr<SerialLine> port_;
};

} // namespace

std::unique_ptr<OpenSource> OpenSource::open(const ReceiveSource& source, Listener& listener) {
    if (source.kind == ReceiveSource::Kind::Socket)
        return listenOnSocket(source.path, listener);
    if (source.kind == ReceiveSource::Kind::Serial)
        return std::make_unique<SerialSource>(source, listener);
    return readStandardInput(listener);
}

} // namespace oledlab
