#include "app/gui/receive/source.h"

#include <QSocketNotifier>
#include <QTimer>

#ifdef Q_OS_WIN
#include <windows.h>

#include <future>
#include <thread>
#else
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace oledlab {
namespace {

#ifdef Q_OS_WIN
/// Windows cannot say when standard input has bytes, so a thread waits in each read, and is asked often.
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
        if (!next_.valid())
            next_ = startReading(input_, buffer.size());
        const bool isReady = next_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        timer_.setInterval(isReady ? 0 : idleMs);
        if (!isReady)
            return 0;
        const std::size_t count = next_.get().copy(buffer.data(), buffer.size());
        return count > 0 ? std::optional(count) : std::nullopt;
    }

private:
    static constexpr int idleMs = 4;

    /// The thread is left to itself, since the read may never end.
    static std::future<std::string> startReading(HANDLE input, std::size_t most) {
        std::packaged_task<std::string()> task([input, most] {
            std::string bytes(most, '\0');
            DWORD count = 0;
            const bool hasRead = ReadFile(input, bytes.data(), static_cast<DWORD>(most), &count, nullptr);
            return bytes.substr(0, hasRead ? count : 0);
        });
        std::future<std::string> result = task.get_future();
        std::thread(std::move(task)).detach();
        return result;
    }

    std::future<std::string> next_;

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
