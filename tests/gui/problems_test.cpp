#include "desk/desk.h"
#include "export/vcd_writer.h"
#include "support/harness.h"
#include "support/rig.h"
#include "support/traffic.h"
#include "widgets/common/banner.h"
#include "widgets/editor/script_edit.h"
#include "widgets/preview/glass_view.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QPushButton>
#include <QTableWidget>
#include <QToolButton>
#include <fmt/core.h>
#include <sstream>

namespace oledlab::test {

class ProblemsTest : public QObject {
    Q_OBJECT

    static Bitmap picture(Desk& desk) {
        return idealImage(desk.window.player().timeline()->panel(), desk.window.player().state());
    }

    static std::string waveformOf(const Program& program) {
        std::ostringstream waveform;
        writeVcd(program, {BusKind::Spi}, waveform);
        return waveform.str();
    }

private slots:
    void theFixButtonRepairsEachFault_data() { addFileRows("tests/data/faults/*.oled"); }
    void theFixButtonRepairsEachFault() {
        QFETCH(QString, path);
        const std::string script = readBytes(path);
        const QString rule = QString::fromStdString(script.substr(0, script.find('\n'))).section(' ', -1);
        Desk desk(script);
        QTRY_VERIFY(desk.window.findChild<QToolButton*>("fix " + rule));
        const bool isOneFault = rulesOf(check(compileText(script)), Severity::Error).find(' ') == std::string::npos;
        desk.find<QAbstractButton>(isOneFault ? "fix " + rule : "fixAll")->click();
        QTRY_VERIFY(picture(desk) == intendedPicture(path));
        desk.trigger("undo");
        QVERIFY(desk.text() == script);
    }

    void theGlassSaysWhyAndARowLeadsToItsLine() {
        Desk desk(initScript("nhd-2.23-12832") + "com-pins sequential\npattern border\n");
        QTRY_VERIFY(desk.window.glass().notice().contains("DA 12"));
        auto* table = desk.find<QTableWidget>("problemList");
        QTest::mouseClick(table->viewport(), Qt::LeftButton, {}, table->visualItemRect(table->item(0, 0)).center());
        QCOMPARE(desk.window.editor().textCursor().selectedText(), "com-pins sequential");
        desk.find<QPushButton>("fixAll")->click();
        QTRY_VERIFY(desk.window.glass().notice().isEmpty());
        VERIFY_CONTAINS(desk.text(), "com-pins alternative\npattern border");
    }

    void aCaptureOpensAsAScript() {
        const QString recording = sourcePath("tests/data/recordings/adafruit-ssd1306-128x32-spi-rot3.oled");
        Desk desk;
        writeBytes(desk.path("bench.vcd"), waveformOf(compilePath(recording)));
        desk.window.files().open(desk.path("bench.vcd"));
        QTRY_VERIFY(desk.find<Banner>("capture")->message().startsWith("Read as spi"));
        QVERIFY(picture(desk) == intendedPicture(recording));
        QVERIFY(desk.window.document().isTunable() && desk.window.document().path().isEmpty());
    }

    void theUserCanAssumeTheInit() {
        Desk desk;
        writeBytes(desk.path("late.vcd"),
                   waveformOf(compileText(
                       "panel ssd1306-128x64\ncmd B0 00 10\ndata FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF")));
        desk.window.files().open(desk.path("late.vcd"));
        auto* banner = desk.find<Banner>("capture");
        QTRY_VERIFY(banner->isVisible());
        QCOMPARE(desk.reg(Reg::Display), code::off);
        banner->findChild<QPushButton*>()->click();
        desk.find<QCheckBox>("assumeInit")->click();
        static_cast<QDialog*>(desk.find<QCheckBox>("assumeInit")->window())->accept();
        QTRY_COMPARE(desk.reg(Reg::Display), code::on);
    }

    void anUnclearCaptureIsAskedAbout() {
        Desk desk;
        std::string rows = "Time [s],a,b,c\n0,0,0,0\n";
        for (int bit = 0; bit < 8; ++bit) { // AF, clocked by a on b
            const std::string level = 0xAF >> (7 - bit) & 1 ? "1" : "0";
            rows += fmt::format("{0}e-6,0,{2},0\n{1}e-6,1,{2},0\n", 2 * bit + 1, 2 * bit + 2, level);
        }
        writeBytes(desk.path("unclear.csv"), rows);
        desk.window.files().open(desk.path("unclear.csv"));
        QTRY_VERIFY(desk.window.findChild<QComboBox*>("captureBus"));
        desk.choose("captureBus", "spi");
        desk.choose("pin clk", "a");
        desk.choose("pin data", "b");
        desk.choose("pin dc", "c");
        static_cast<QDialog*>(desk.find<QComboBox>("captureBus")->window())->accept();
        QTRY_COMPARE(wireOf(desk.window.player().timeline()->program().stream), "C:AF");
    }

    void theIntendedPictureSettlesWhatFixAllLeavesAlone() {
        const std::string start = "panel ssd1309-128x64\nreset\ncmd A",
                          end = " C8\nclear\ncmd AF B0 00 10\ndata 01 03 07\n";
        const Bitmap meant = Rig(start + "1" + end).picture();
        Desk desk(start + "0" + end);
        QImage(reinterpret_cast<const uchar*>(meant.values.data()), 128, 64, QImage::Format_RGB32)
            .save(desk.path("meant.png"));
        desk.answerFileDialog(desk.path("meant.png"));
        desk.trigger("compareWithPicture");
        QTRY_VERIFY(desk.window.glass().notice().contains("mirrored left to right"));
        desk.find<QPushButton>("fixAll")->click();
        QTRY_VERIFY(picture(desk) == meant);
        QTRY_VERIFY(desk.find<QTableWidget>("problemList")
                        ->findItems("The glass shows the intended picture.", Qt::MatchStartsWith)
                        .size() == 1);
    }
};

OLEDLAB_SUITE(ProblemsTest)

} // namespace oledlab::test

#include "problems_test.moc"
