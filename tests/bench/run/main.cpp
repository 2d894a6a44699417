// Running firmware: the wait after a save, and the pace of both routes against real time.
#include "bench/measure/measure.h"
#include "desk/desk.h"
#include "run/workshop.h"

#include "app/shared/run/running_firmware.h"

#include <QApplication>
#include <QSettings>

namespace {

using namespace oledlab;
using namespace std::chrono_literals;
using bench::Report;

/// It redraws the whole glass for ever, with a rest between frames.
std::string animation(const char* bus, int rest, const char* seed = "millis() / 16") {
    return QString("#include <TestPanel.h>\nTestPanel panel;\nvoid setup() { panel.begin(%1); }\n"
                   "void loop() { panel.draw(%3); delay(%2); }\n")
        .arg(bus)
        .arg(rest)
        .arg(seed)
        .toStdString();
}

double secondsAfterSave(const test::Workshop& shop) {
    test::Desk desk;
    QSettings().setValue("run/hasBeenWarned", true);
    const auto awaitPicture = [&](int seed) {
        const Bitmap wanted = test::testPicture(seed);
        Player& player = desk.window.player();
        if (!QTest::qWaitFor([&] { return idealImage(player.timeline()->panel(), player.state()) == wanted; }, 60'000))
            throw std::runtime_error("the picture did not come");
    };
    emit desk.window.runWanted(shop.write("saved/saved.ino", animation("HardwareI2c", 20, "0")));
    awaitPicture(0);
    int seed = 0;
    return bench::secondsEach({[&] {
        shop.write("saved/saved.ino", animation("HardwareI2c", 20, std::to_string(++seed).c_str()));
        awaitPicture(seed);
    }})[0];
}

/// Without the build.
double secondsToRun(const test::Workshop& shop, const std::string& sketch, bool emulates, Duration length) {
    const Runnable runnable = prepareRun({.file = shop.write("paced/paced.ino", sketch), .emulates = emulates});
    return bench::secondsEach({[&] {
        RunningFirmware firmware(runnable, false, {[](std::string_view) {}, [](const RunNews&) {}});
        while (firmware.now() < length) {
            firmware.runUntil(firmware.now() + 100ms);
            while (!firmware.wait(1s)) {
            }
            if (firmware.failure())
                throw std::runtime_error(firmware.failure()->text());
        }
    }})[0];
}

} // namespace

int main(int argc, char** argv) {
    qInstallMessageHandler([](QtMsgType, const QMessageLogContext&, const QString&) {});
    const QApplication application(argc, argv);
    const test::Workshop shop;
    Report report("Running firmware, against real time");
    report.under("from saving a sketch to its new picture", secondsAfterSave(shop), "s", 2);
    for (const char* bus : {"HardwareI2c", "HardwareSpi", "SoftwareI2c", "SoftwareSpi"}) {
        const std::string sketch = animation(bus, 30), name = bus;
        report.atLeast("a minute on the host, " + name, 60 / secondsToRun(shop, sketch, false, 60s), "x", 60);
        report.atLeast("an ATmega328P at 16 MHz, " + name, 3 / secondsToRun(shop, sketch, true, 3s), "x", 3);
    }
    return report.exitStatus();
}
