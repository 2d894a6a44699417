#include "app/gui/receive/source.h"

#include <QSocketNotifier>
#include <QTimer>

#ifdef Q_OS_WIN
#include <windows.h>
#else
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace oledlab {
namespace {

#ifdef Q_OS_WIN
/// Windows cannot say when a pipe has bytes, so it is asked often.
class InputWatch {
public:
    explicit InputWatch(const std::function<void()>& onReady) {
        timer_.callOnTimeout(onReady);
        timer_.start(idleMs);
    }

    void stop() { timer_.stop(); }
    bool isFile() const { return GetFileType(input_) == FILE_TYPE_DISK; }

    /// How many bytes came, or nothing at the end.
    std::optional<std::size_t> read(std::string& buffer) {
        DWORD count = static_cast<DWORD>(buffer.size());
        if (!isFile() && !PeekNamedPipe(input_, nullptr, 0, nullptr, &count, nullptr))
            return std::nullopt;
        timer_.setInterval(count == 0 ? idleMs : 0);
        if (count > 0 &&
            (!ReadFile(input_, buffer.data(), static_cast<DWORD>(buffer.size()), &count, nullptr) || count == 0))
            return std::nullopt;
        return count;
    }

private:
    static constexpr int idleMs = 4;

    HANDLE input_ = GetStdHandle(STD_INPUT_HANDLE);
    QTimer timer_;
};
#else
class InputWatch {
public:
    explicit InputWatch(const std::function<void()>& onReady) {
        QObject::connect(&notifier_, &QSocketNotifier::activated, onReady);
    }

    void stop() { notifier_.setEnabled(false); }

    static bool isFile() {
        struct stat file {};
        return fstat(STDIN_FILENO, &file) == 0 && S_ISREG(file.st_mode);
    }

    /// How many bytes came, or nothing at the end.
    static std::optional<std::size_t> read(std::string& buffer) {
        const ssize_t count = ::read(STDIN_FILENO, buffer.data(), buffer.size());
        if (count < 0 && (errno == EINTR || errno == EAGAIN))
            return 0;
        return count > 0 ? std::optional<std::size_t>(count) : std::nullopt;
    }

private:
    QSocketNotifier notifier_{STDIN_FILENO, QSocketNotifier::Read};
};
#endif

class StandardInputSource : public OpenSource {
public:
    explicit StandardInputSource(Listener& listener) : listener_(listener) {}

    QString status() const override { return isOpen_ ? tr("Reading standard input") : tr("Standard input has ended"); }
    bool isOpen() const override { return isOpen_; }

private:
    void readSome() {
        if (const std::optional<std::size_t> count = watch_.read(buffer_)) {
            if (*count > 0)
                listener_.receive({buffer_.data(), *count}, lines_);
            return;
        }
        watch_.stop();
        isOpen_ = false;
        // A file may lack its last line end, but a program that stops mid-line has been cut off.
        if (watch_.isFile())
            listener_.receive("\n", lines_);
        listener_.senderLeft(lines_);
        listener_.announce(tr("Standard input has ended."));
    }

    Listener& listener_;
    LineSplitter lines_;
    std::string buffer_ = std::string(bytesPerRead, '\0');
    bool isOpen_ = true;
    InputWatch watch_{[this] { readSome(); }};
};

} // namespace

std::unique_ptr<OpenSource> readStandardInput(OpenSource::Listener& listener) {
    return std::make_unique<StandardInputSource>(listener);
}

} // namespace oledlab
