// Serial ports and standard input. The socket is in socket.cpp.
#include "app/gui/receive/source.h"

#include "base/input_error.h"

#include <QSerialPort>
#include <QSocketNotifier>
#include <QTimer>

#ifdef Q_OS_UNIX
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace oledlab {
namespace {

class SerialSource : public OpenSource {
public:
    SerialSource(const ReceiveSource& source, Listener& listener) : name_(source.path), listener_(listener) {
        port_.setPortName(source.path);
        port_.setBaudRate(source.baud);
        port_.setReadBufferSize(bytesPerRead);
        if (!openPort())
            throw InputError(name_.toStdString(), 0,
                             ("cannot open it: " + port_.errorString() + "; " + advice()).toStdString());
        connect(&port_, &QSerialPort::readyRead, this,
                [this] { listener_.receive(port_.readAll().toStdString(), lines_); });
        connect(&port_, &QSerialPort::errorOccurred, this, &SerialSource::noteError, Qt::QueuedConnection);
        // A board with USB of its own goes away whenever it is reset or flashed.
        connect(&retry_, &QTimer::timeout, this, [this] {
            if (!openPort())
                return;
            retry_.stop();
            listener_.announce(tr("%1 is back.").arg(name_));
        });
    }

    QString status() const override {
        return port_.isOpen() ? tr("Reading %1 at %2 baud").arg(name_, QString::number(port_.baudRate()))
                              : tr("Waiting for %1 to come back").arg(name_);
    }

private:
    bool openPort() {
        if (!port_.open(QIODevice::ReadOnly))
            return false;
        port_.setDataTerminalReady(true); // Many USB stacks send nothing without it.
        port_.setRequestToSend(true);     // DTR alone holds an ESP board's BOOT pin low.
        return true;
    }

    QString advice() const {
        if (port_.error() == QSerialPort::PermissionError)
            return tr("close any serial monitor that has it open, and on Linux join the port's group, often dialout");
        return tr("plug the board in, and check the port's name and speed");
    }

    void noteError(QSerialPort::SerialPortError error) {
        if (!port_.isOpen() || (error != QSerialPort::ResourceError && error != QSerialPort::ReadError))
            return;
        port_.close();
        listener_.senderLeft(lines_);
        listener_.announce(tr("%1 has gone.").arg(name_));
        retry_.start(250);
    }

    QString name_;
    Listener& listener_;
    LineSplitter lines_;
    QTimer retry_;
    QSerialPort port_;
};

#ifdef Q_OS_UNIX
class StandardInputSource : public OpenSource {
public:
    explicit StandardInputSource(Listener& listener) : listener_(listener) {
        connect(&notifier_, &QSocketNotifier::activated, this, &StandardInputSource::readSome);
    }

    QString status() const override { return isOpen() ? tr("Reading standard input") : tr("Standard input has ended"); }
    bool isOpen() const override { return notifier_.isEnabled(); }

private:
    void readSome() {
        const ssize_t count = ::read(STDIN_FILENO, buffer_.data(), buffer_.size());
        if (count > 0)
            listener_.receive({buffer_.data(), static_cast<std::size_t>(count)}, lines_);
        if (count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN)))
            return;
        notifier_.setEnabled(false);
        // A file may lack its last line end, but a program that stops mid-line has been cut off.
        if (struct stat file{}; fstat(STDIN_FILENO, &file) == 0 && S_ISREG(file.st_mode))
            listener_.receive("\n", lines_);
        listener_.senderLeft(lines_);
        listener_.announce(tr("Standard input has ended."));
    }

    Listener& listener_;
    LineSplitter lines_;
    std::string buffer_ = std::string(bytesPerRead, '\0');
    QSocketNotifier notifier_{STDIN_FILENO, QSocketNotifier::Read};
};
#endif

} // namespace

std::unique_ptr<OpenSource> OpenSource::open(const ReceiveSource& source, Listener& listener) {
    if (source.kind == ReceiveSource::Kind::Socket)
        return listenOnSocket(source.path, listener);
    if (source.kind == ReceiveSource::Kind::Serial)
        return std::make_unique<SerialSource>(source, listener);
#ifdef Q_OS_UNIX
    return std::make_unique<StandardInputSource>(listener);
#else
    throw InputError("<stdin>", 0, "the window cannot read it on this system; use --listen or --serial");
#endif
}

} // namespace oledlab
