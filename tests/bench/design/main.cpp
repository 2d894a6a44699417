// Dragging in the real window: from the mouse's move to the end of the painting that it causes.
#include "bench/measure/measure.h"
#include "desk/desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/design/design_canvas.h"
#include "widgets/editor/script_edit.h"

#include <QApplication>

#include <random>

namespace {

using namespace oledlab;
using bench::Report;
using test::Desk;

void measureDrag(Report& report, const std::string& what, Desk& desk, QPoint grabbed) {
    desk.trigger("view Design");
    auto* canvas = desk.find<DesignCanvas>();
    const std::string before = desk.text();
    QTest::mousePress(canvas->viewport(), Qt::LeftButton, {}, canvas->centreOf(grabbed.x(), grabbed.y()).toPoint());
    int frames = 0;
    std::clock_t spent = 0;
    const std::vector<double> seconds = bench::secondsEach({
        [&] {
            spent -= std::clock();
            Desk::moveMouse(canvas->viewport(), canvas->centreOf(grabbed.x() + 3 + ++frames % 8, grabbed.y()),
                            Qt::LeftButton);
            QCoreApplication::processEvents();
            spent += std::clock();
        },
        [&] { canvas->viewport()->repaint(); },
    });
    if (desk.text() == before || !desk.window.document().isCurrent())
        throw std::runtime_error("nothing was dragged");
    report.under("a frame of dragging " + what, 1e3 * seconds[0], "ms", 16);
    Report::show("the same, in CPU time", 1e3 * static_cast<double>(spent) / CLOCKS_PER_SEC / frames, "ms");
    Report::show("the same, against repainting the glass alone", seconds[0] / seconds[1], "x");
}

void measureExample(Report& report, const std::string& name, QPoint grabbed) {
    Desk desk(test::readBytes(test::sourcePath("resources/examples/%1.oled").arg(name.c_str())));
    measureDrag(report, "in the " + name + " example", desk, grabbed);
}

/// Each key changes a text in the middle of the script, and that screen is on the glass.
void measureManyScreens(Report& report, const std::string& panel) {
    constexpr int screens = 1000;
    std::string script = test::initScript(panel) + "bus spi 4MHz\n";
    const auto head = static_cast<std::uint32_t>(std::ranges::count(script, '\n'));
    for (int frame = 0; frame < screens; ++frame)
        script += QString("screen s%1\ntext 4 4 \"Frame %1\"\ncircle 60 40 %2\nline 0 14 127 14\n"
                          "icon 110 2 bell\nbar 4 20 40 6 %2\nend\nshow s%1\nwait 40ms\n")
                      .arg(frame)
                      .arg(frame % 60)
                      .toStdString();
    Desk desk(script);
    desk.trigger("view Design");
    desk.window.goToLine(head + 9 * (screens / 2) + 2, 11);
    std::mt19937 random(1);
    int typed = 0;
    const std::vector<double> seconds = bench::secondsEach({[&] {
        const bool adds = typed < 6 || (typed < 12 && random() % 2 == 0);
        typed += adds ? 1 : -1;
        QTest::keyClick(&desk.window.editor(),
                        adds ? static_cast<Qt::Key>(Qt::Key_A + random() % 26) : Qt::Key_Backspace);
        QCoreApplication::processEvents();
    }});
    if (!desk.window.document().isModified() || !desk.window.document().isCurrent())
        throw std::runtime_error("nothing was typed");
    report.under("keystroke to picture, 1,000 screens, " + panel, 1e3 * seconds[0], "ms", 16);
}

void measurePhotograph(Report& report) {
    Desk desk;
    QImage photograph(4000, 3000, QImage::Format_RGB32);
    std::mt19937 random(1);
    for (int y = 0; y < photograph.height(); ++y)
        for (int x = 0; x < photograph.width(); ++x)
            photograph.setPixel(x, y, qRgb(x / 16, y / 12, static_cast<int>(random() % 32)));
    photograph.save(desk.path("photograph.jpg"));
    test::writeBytes(desk.path("photograph.oled"),
                     test::initScript("nhd-1.5-128128g") +
                         "screen s\nimage 0 0 photograph.jpg dither=floyd-steinberg\nend\nshow s\n");
    QElapsedTimer opening;
    opening.start();
    desk.window.document().openFile(desk.path("photograph.oled"));
    Report::show("opening a script with a 12-megapixel JPEG", static_cast<double>(opening.elapsed()), "ms");
    measureDrag(report, "that JPEG, dithered, on RGB glass", desk, {60, 40});
}

} // namespace

int main(int argc, char** argv) {
    qInstallMessageHandler(
        [](QtMsgType, const QMessageLogContext&, const QString&) {}); // The offscreen platform chatters.
    const QApplication application(argc, argv);
    Report report("The Design view at 1366x768");
    measureExample(report, "instrument", {60, 56});
    measureExample(report, "ticker", {30, 24});
    measureExample(report, "watch", {63, 63});
    measurePhotograph(report);
    measureManyScreens(report, "nhd-2.23-12832");
    measureManyScreens(report, "ssd1306-128x64");
    measureManyScreens(report, "nhd-1.5-128128g");
    return report.exitStatus();
}
