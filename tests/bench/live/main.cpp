// Colour frames go through the C adapter and the socket into the real window, at a set pace and then
// as fast as it takes them.
#include "app/gui/receive/reception.h"
#include "bench/measure/measure.h"
#include "desk/desk.h"
#include "oledlab_wire.h"
#include "support/rig.h"
#include "widgets/preview/glass_view.h"

#include <QApplication>

#include <atomic>
#include <random>
#include <thread>

namespace {

using namespace oledlab;
using namespace std::chrono_literals;
using bench::Report;
using Clock = std::chrono::steady_clock;

constexpr double spiBytesPerSecond = 20e6 / 8;
constexpr double pacedSpeed = 11; ///< Times that bus.
constexpr std::size_t frameBytes = 128 * 128 * 2;
constexpr const char* panelId = "nhd-1.5-128128g";
constexpr const char* setUp = "cmd A0\ndata 74\ncmd AF";

class PaintTimes : public QObject {
public:
    std::vector<Clock::time_point> times;

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::Paint)
            times.push_back(Clock::now());
        return false;
    }
};

/// Firmware that draws another picture of noise for every frame.
class Sender {
public:
    explicit Sender(const std::string& socket) : noise_(2 * frameBytes) {
        std::generate(noise_.begin(), noise_.end(),
                      [random = std::mt19937(1)]() mutable { return static_cast<Byte>(random()); });
        if (oledlab_wire_connect(&wire_, socket.c_str()) != 0)
            throw std::runtime_error("the window is not listening");
        thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
    }

    void flood() { floods_ = true; }
    void finish() { thread_ = {}; }
    std::uint64_t bytesSent() const { return 3 + frames_ * (7 + frameBytes); }
    Bytes frame(std::size_t number) const { return Bytes(noise_).subspan(number * 7 % frameBytes, frameBytes); }
    Bytes lastFrame() const { return frame(frames_ - 1); }

private:
    void run(const std::stop_token& stop) {
        oledlab_wire_panel(&wire_, panelId);
        oledlab_wire_line(&wire_, setUp);
        const std::chrono::duration<double> frameTime(frameBytes / (pacedSpeed * spiBytesPerSecond));
        for (const Clock::time_point start = Clock::now(); !stop.stop_requested(); ++frames_) {
            if (!floods_)
                std::this_thread::sleep_until(start + frameTime * static_cast<double>(frames_));
            oledlab_wire_line(&wire_, "cmd 15\ndata 00 7F\ncmd 75\ndata 00 7F\ncmd 5C");
            oledlab_wire_data(&wire_, frame(frames_).data(), frameBytes);
        }
        oledlab_wire_disconnect(&wire_);
    }

    std::vector<Byte> noise_;
    oledlab_wire wire_{};
    std::atomic<std::size_t> frames_ = 0;
    std::atomic<bool> floods_ = false;
    std::jthread thread_;
};

void runFor(std::chrono::milliseconds time) {
    QEventLoop loop;
    QTimer::singleShot(time, &loop, &QEventLoop::quit);
    loop.exec();
}

double wrongDots(const Player& player, Bytes frame) {
    test::Rig rig(std::string("panel ") + panelId + "\n" + setUp + "\ncmd 5C");
    rig.controller.data(frame);
    const Bitmap expected = rig.picture();
    const Bitmap shown = idealImage(player.timeline()->panel(), player.state());
    return std::inner_product(shown.values.begin(), shown.values.end(), expected.values.begin(), 0, std::plus(),
                              std::not_equal_to());
}

double threadSeconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

struct Spell {
    double speed = 0; ///< Times the SPI bus.
    double meanGapMs = 0;
    double workMs = 0;          ///< The window's own CPU time for each paint, which other programs do not change.
    std::vector<double> gapsMs; ///< Between paints of the glass, in order of size.
};

Spell watchFor(std::chrono::seconds time, test::Desk& desk) {
    const ReceiveReport& latest = desk.find<Reception>()->latest();
    const std::uint64_t before = latest.busBytes;
    PaintTimes paints;
    desk.window.glass().viewport()->installEventFilter(&paints);
    const Clock::time_point start = Clock::now();
    const double workBefore = threadSeconds();
    runFor(time);
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    if (paints.times.size() < 2)
        throw std::runtime_error("the glass was not painted");

    Spell spell{static_cast<double>(latest.busBytes - before) / seconds / spiBytesPerSecond,
                1e3 * seconds / static_cast<double>(paints.times.size()),
                1e3 * (threadSeconds() - workBefore) / static_cast<double>(paints.times.size()),
                {}};
    for (std::size_t index = 1; index < paints.times.size(); ++index)
        spell.gapsMs.push_back(
            std::chrono::duration<double, std::milli>(paints.times[index] - paints.times[index - 1]).count());
    std::sort(spell.gapsMs.begin(), spell.gapsMs.end());
    return spell;
}

} // namespace

int main(int argc, char** argv) {
    qInstallMessageHandler([](QtMsgType, const QMessageLogContext&, const QString&) {});
    const QApplication application(argc, argv);
    Report report("Receiving: 128x128 colour frames over the socket, into the window at 1366x768");
    test::Desk desk;
    auto* reception = desk.find<Reception>();
    reception->start({ReceiveSource::Kind::Socket, desk.path("socket")});
    runFor(100ms);
    desk.raise("trace");

    Sender sender(desk.path("socket").toStdString());
    runFor(1s);
    const Spell paced = watchFor(6s, desk);
    sender.flood();
    runFor(4s); // The history fills many times over.
    const double warmMegabytes = bench::peakMegabytes();
    const Spell flooded = watchFor(8s, desk);
    sender.finish();
    runFor(1s);

    report.atLeast("at a set pace, against a 20 MHz SPI bus", paced.speed, "x", 10);
    report.under("  mean time from one paint of the glass to the next", paced.meanGapMs, "ms", 16);
    Report::show("  99th percentile", paced.gapsMs[paced.gapsMs.size() * 99 / 100], "ms");
    Report::show("  CPU time of the window's thread for each", paced.workMs, "ms");
    report.atLeast("in a flood, against the same bus", flooded.speed, "x", 10);
    Report::show("  mean time from one paint of the glass to the next", flooded.meanGapMs, "ms");
    const auto taken = static_cast<double>(reception->latest().busBytes);
    Report::show("bytes taken in", taken / 1e6, "MB");
    report.under("bytes lost", std::abs(static_cast<double>(sender.bytesSent()) - taken), "", 1);
    report.under("dots that are not those of the last frame", wrongDots(desk.window.player(), sender.lastFrame()), "",
                 1);
    Report::show("peak memory", bench::peakMegabytes(), "MB");
    report.under("  against the peak before the last 8 s of the flood", bench::peakMegabytes() / warmMegabytes, "x",
                 1.25);
    return report.exitStatus();
}
