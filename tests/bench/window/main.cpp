// The real window, drawn by Qt's software renderer.
#include "app/gui/code/import_dialog.h"
#include "bench/measure/measure.h"
#include "desk/desk.h"
#include "panel/ladder.h"
#include "panel/painter.h"
#include "panel/panel_file.h"
#include "support/rig.h"
#include "widgets/code/code_pane.h"
#include "widgets/editor/script_edit.h"

#include <QApplication>
#include <QRegularExpression>
#include <QSlider>
#include <QTest>

#include <QClipboard>
#include <fstream>
#include <random>

namespace {

using namespace oledlab;
using bench::Report;
using test::Desk;

std::string randomDataLine(std::mt19937& random) {
    std::array<Byte, 32> bytes{};
    std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<Byte>(random()); });
    return "data " + hexBytes(bytes) + "\n";
}

/// From the key to the end of the painting that it causes.
void measureEdits(Report& report, const std::string& panel) {
    std::mt19937 random(1);
    std::string script = test::initScript(panel) + (panel == "nhd-1.5-128128g" ? "write-ram\n" : "");
    while (std::count(script.begin(), script.end(), '\n') < 1999)
        script += randomDataLine(random);
    Desk desk(script + "start-line 1");
    desk.raise("trace");
    ScriptEdit& editor = desk.window.editor();
    editor.moveCursor(QTextCursor::End);
    auto* slider = desk.window.findChildren<QSlider*>(QRegularExpression("^(master-current|contrast)$")).front();

    const std::vector<double> seconds = bench::secondsEach({
        [&, add = true]() mutable {
            QTest::keyClick(&editor, std::exchange(add, !add) ? Qt::Key_2 : Qt::Key_Backspace);
            QCoreApplication::processEvents();
        },
        [&, down = true]() mutable {
            QTest::keyClick(slider, std::exchange(down, !down) ? Qt::Key_Left : Qt::Key_Right);
            QCoreApplication::processEvents();
        },
    });
    if (!desk.window.document().isCurrent())
        throw std::runtime_error("the edits broke the script, so nothing was redrawn");
    report.under("keystroke to picture, 2,000 lines, " + panel, 1e3 * seconds[0], "ms", 16);
    report.under("slider to picture, 2,000 lines, " + panel, 1e3 * seconds[1], "ms", 16);
}

/// The longest that the event loop stands still during some actions and the work that they start.
double longestStall(const std::vector<std::function<void()>>& actions) {
    QElapsedTimer sinceBeat;
    double longest = 0;
    QTimer heartbeat;
    heartbeat.callOnTimeout([&] {
        longest = std::max(longest, static_cast<double>(sinceBeat.nsecsElapsed()) / 1e6);
        sinceBeat.start();
    });
    sinceBeat.start();
    heartbeat.start(1);
    for (const auto& act : actions) {
        QEventLoop loop;
        QTimer::singleShot(0, act);
        QTimer::singleShot(250, &loop, &QEventLoop::quit);
        loop.exec();
    }
    return longest;
}

void measureStalls(Report& report) {
    constexpr double aim = 50;
    const auto typing = [](Desk& desk) {
        return [&desk] {
            desk.window.editor().moveCursor(QTextCursor::End);
            QTest::keyClick(&desk.window.editor(), Qt::Key_Space);
        };
    };
    {
        Desk desk;
        desk.trigger("example watch");
        desk.raise("code");
        longestStall({[] {}});
        double worst = 0;
        for (const ExportFormat& format : exportFormats())
            worst =
                std::max(worst, longestStall({[&] { desk.find<CodePane>()->setFormat(format.name); }, typing(desk)}));
        report.under("longest stall: choosing each export format, and a key", worst, "ms", aim);
    }
    Desk desk;
    std::string slow;
    for (int number = 0; number < 300; ++number)
        slow += "void init" + std::to_string(number) + "(void) { for (int i = 0; i < 90000; ++i) oled_cmd(0xAE); }\n";
    QApplication::clipboard()->setText(QString::fromStdString(slow));
    desk.trigger("importPaste");
    longestStall({[] {}});
    report.under("longest stall: closing the import dialog while it reads",
                 longestStall({[&] { desk.find<ImportDialog>()->reject(); }}), "ms", aim);
}

void measureLadders(Report& report) {
    std::vector<std::function<void()>> jobs;
    for (const Panel& panel : builtInPanels())
        jobs.emplace_back([&panel] { findLadder(panel, panel.ratedRegisters(), 16); });
    report.under("finding a ladder of 16 steps, on the slowest panel", 1e3 * std::ranges::max(bench::secondsEach(jobs)),
                 "ms", 100);
}

void measureStart(Report& report) {
    QElapsedTimer timer;
    timer.start();
    Desk desk;
    desk.dot(0, 0);
    report.under("making the first window, and painting it", static_cast<double>(timer.elapsed()), "ms", 500);
}

void measurePainting(Report& report) {
    const test::Rig rig(test::initScript("nhd-1.5-128128g"));
    const Bitmap source = litImage(rig.panel, rig.controller, 8);
    Bitmap copy = source;
    const std::vector<double> seconds = bench::secondsEach(
        {[&] { copy = litImage(rig.panel, rig.controller, 8); }, [&] { copy.values = source.values; }});
    report.under("128x128 painted at 1024x1024 with the light model", 1e3 * seconds[0], "ms", 8);
    Report::show("the same, against copying the finished picture", seconds[0] / seconds[1], "x");
}

void measureLongStream(Report& report) {
    constexpr double streamMegabytes = 100;
    Desk desk;
    {
        std::mt19937 random(1);
        std::ofstream file(desk.path("long.oled").toStdString());
        file << test::initScript("nhd-1.5-128128g") << "bus spi 20MHz\n";
        for (int frame = 0; frame * 49152.0 < streamMegabytes * 1e6; ++frame) {
            file << "columns 0 127\nrows 0 127\nwrite-ram\n";
            for (int line = 0; line < 49152 / 32; ++line)
                file << randomDataLine(random);
            file << "wait 10ms\n";
        }
    }

    QElapsedTimer sinceBeat;
    qint64 longestPause = 0;
    QTimer heartbeat;
    QObject::connect(&heartbeat, &QTimer::timeout, [&] { longestPause = std::max(longestPause, sinceBeat.restart()); });
    sinceBeat.start();
    heartbeat.start(1);
    const QElapsedTimer loading = sinceBeat;
    desk.window.files().open(desk.path("long.oled"));
    while (!desk.window.document().isReadOnly())
        QTest::qWait(5);
    QTest::qWait(50);
    heartbeat.stop();
    Report::show("loading a 100 MB stream from 316 MB of text", static_cast<double>(loading.elapsed()) / 1e3, "s");
    Report::show("the longest that the window stood still meanwhile", static_cast<double>(longestPause), "ms");

    Player& player = desk.window.player();
    std::mt19937 random(2);
    std::vector<double> times;
    for (int seek = 0; seek < 300; ++seek) {
        const Moment moment =
            player.timeline()->atTime(player.timeline()->duration() * static_cast<int>(random() % 10'000) / 10'000);
        // The best of three, since the scheduler's pauses are not the seek's.
        double best = 1e9;
        for (int attempt = 0; attempt < 3; ++attempt) {
            player.seek({});
            QCoreApplication::processEvents();
            QElapsedTimer timer;
            timer.start();
            player.seek(moment);
            QCoreApplication::processEvents();
            best = std::min(best, static_cast<double>(timer.nsecsElapsed()) / 1e6);
        }
        times.push_back(best);
    }
    report.under("the slowest of 300 seeks in it, with the window repainted",
                 *std::max_element(times.begin(), times.end()), "ms", 16);
    report.under("peak memory of this whole run", bench::peakMegabytes(), "MB", 2 * streamMegabytes + 150);
}

void measureRest(Report& report) {
    const Desk desk(test::initScript("nhd-2.23-12832") + "pattern border");
    const auto rest = [](int milliseconds) {
        QEventLoop loop;
        QTimer::singleShot(milliseconds, &loop, &QEventLoop::quit);
        loop.exec();
    };
    rest(500);
    const std::clock_t before = std::clock();
    rest(3000);
    report.under("CPU while the picture is still, with the text cursor blinking",
                 100.0 * static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC / 3, "%", 0.5);
}

} // namespace

int main(int argc, char** argv) {
    qInstallMessageHandler(
        [](QtMsgType, const QMessageLogContext&, const QString&) {}); // The offscreen platform chatters.
    const QApplication application(argc, argv);
    Report report("The window at 1366x768");
    measureStart(report);
    measureEdits(report, "ssd1306-128x64");
    measureEdits(report, "nhd-1.5-128128g");
    measureStalls(report);
    measureLadders(report);
    measurePainting(report);
    measureRest(report);
    measureLongStream(report);
    return report.exitStatus();
}
