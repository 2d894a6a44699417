// The tuning bench: exact values, curves, lenses, burn-in, the ladder and the changes.
#include "desk/desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/preview/glass_view.h"
#include "widgets/tune/look_grid.h"
#include "widgets/tune/response_plot.h"

#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollBar>
#include <QSlider>
#include <QSpinBox>
#include <QToolButton>

namespace oledlab::test {

class BenchTest : public QObject {
    Q_OBJECT

    const std::string start_ = initScript("ssd1306-128x64") + "screen s\nrect 0 0 64 32 fill\nend\nshow s\n";

    static QColor dotOf(GlassView* glass, int x, int y) {
        return glass->viewport()->grab().toImage().pixelColor(glass->centreOf(x, y).toPoint());
    }

private slots:
    void aValueIsTypedInAnyForm() {
        Desk desk(start_);
        const auto type = [&](const char* setting, const char* keys) {
            auto* field = desk.find<QLineEdit>(QString("typed ") + setting);
            field->selectAll();
            QTest::keyClicks(field, keys);
            QTest::keyClick(field, Qt::Key_Return);
            return field;
        };
        // 100 µA is 256 steps (SSD1306 section 8.8).
        for (const auto& [keys, code] :
             {std::pair{"0x40", 0x40}, {"20", 20}, {"7Fh", 0x7F}, {"a0", 0xA0}, {"50 uA", 0x80}, {"0.025mA", 0x40}}) {
            QCOMPARE(type("contrast", keys)->text(), QString("0x%1").arg(hexByte(static_cast<Byte>(code)).c_str()));
            QCOMPARE(desk.reg(Reg::Contrast), code);
        }
        QCOMPARE(type("vcomh", "0,77 x VCC")->text(), "0x20");
        QCOMPARE(type("precharge phase2", "3 clocks")->text(), "3");
        for (const char* wrong : {"256", "150uA", "5 kHz", "bright", ""}) {
            VERIFY_CONTAINS(type("contrast", wrong)->parent()->findChild<QLabel*>("mistake")->text().toStdString(),
                            "use 0x00 to 0xFF, or 0 µA to 100 µA");
            QCOMPARE(desk.reg(Reg::Contrast), 0x40);
        }
        desk.trigger("vendor contrast");
        QCOMPARE(desk.find<QLineEdit>("typed contrast")->text(), "0xCF");
    }

    void aCurveSaysWhatTheSliderWouldGive() {
        Desk desk(start_);
        auto* plot = desk.find<QSlider>("contrast")->parent()->findChild<ResponsePlot*>();
        QCOMPARE(plot->figures()[0], "100 cd/m²");
        const QImage before = plot->grab().toImage();
        desk.type("precharge 1 1\n");
        QVERIFY(plot->grab().toImage() != before);
        Desk::moveMouse(plot, {0, 5});
        const QString promised = plot->figures()[0];
        desk.type("contrast 0\n");
        QCOMPARE(desk.find<QLabel>("luminance")->text(), "≈ " + promised);
        QVERIFY(desk.find<QLabel>("current")->text().contains(" to "));
    }

    void theLensesShowWhatVcomhDoes() {
        Desk desk(initScript("nhd-1.5-128128g") + "screen s\nrect 0 0 64 64 fill\nend\nshow s\n");
        desk.choose("lens", "Difference");
        desk.type("vcomh 0\n");
        QVERIFY(desk.dot(20, 100).red() > 200 && desk.dot(20, 100).blue() < 60 && desk.dot(100, 100).value() == 0);
        desk.choose("lens", "As seen");
        const int honest = desk.dot(20, 100).value();
        desk.choose("lens", "Exposure ×100");
        QVERIFY(honest < 25 && desk.dot(20, 100).value() > 2 * honest);
    }

    void aAndBMoveTogether() {
        Desk desk(start_);
        desk.trigger("pin");
        GlassView *a = desk.find<GlassView>("pinned"), *b = &desk.window.glass();
        b->setZoom(16);
        QCoreApplication::processEvents();
        b->horizontalScrollBar()->setValue(300);
        a->verticalScrollBar()->setValue(200);
        QCOMPARE(a->horizontalScrollBar()->value(), 300);
        QCOMPARE(b->verticalScrollBar()->value(), 200);
        QCOMPARE(a->zoom(), 16);
    }

    void burnInShowsOnAFlatFill() {
        const Desk desk(start_);
        desk.trigger("view Burn-in");
        desk.find<QSpinBox>("agedHours")->setValue(10'000);
        QTRY_VERIFY(desk.find<QLabel>("wear")->text().contains("about 50 %"));
        QCoreApplication::processEvents();
        auto* fill = desk.find<GlassView>("agedFill");
        fill->setZoom(3);
        QVERIFY(dotOf(fill, 30, 20).value() < dotOf(fill, 100, 20).value() - 30);
    }

    void aLadderIsFoundClimbedAdjustedAndExported() {
        Desk desk(start_);
        desk.trigger("view Ladder");
        const auto click = [&](const char* name) { desk.find<QPushButton>(name)->click(); };
        desk.find<QSpinBox>("ladderSteps")->setValue(4);
        click("findLadder");
        auto* grid = desk.find<LookGrid>("ladder");
        QTRY_VERIFY(grid->isComplete());
        grid->findChildren<QToolButton*>().at(2)->click();
        click("brighter");
        QVERIFY(desk.text().ends_with("\nladder 3\n") && desk.reg(Reg::Contrast) == 0xFF);
        desk.find<QSlider>("contrast")->setValue(0xEE);
        QVERIFY(desk.text().starts_with(start_) && desk.reg(Reg::Contrast) == 0xEE);
        click("exportLadder");
        QTRY_VERIFY(
            desk.find<QWidget>("exportDialog")->findChild<QPlainTextEdit*>()->toPlainText().contains("{0x81, 0xEE,"));
        desk.find<QSpinBox>("ladderSteps")->setValue(2);
        click("findLadder");
        QVERIFY(desk.text().ends_with("\nladder 1\n"));
        click("removeLadder");
        QCOMPARE(desk.text(), start_ + "\n");
    }

    void theChangesStartFromTheFileOrThePinnedLook() {
        Desk desk(start_);
        desk.type("contrast 1\n");
        desk.trigger("pin");
        desk.type("vcomh 0\n");
        desk.raise("code");
        desk.choose("format", "Changes: luma");
        const auto* code = desk.find<QWidget>("code")->findChild<QPlainTextEdit*>();
        QTRY_COMPARE(code->toPlainText().count("device.command"), 2);
        desk.choose("changesFrom", "From the pinned");
        QTRY_COMPARE(code->toPlainText().count("device.command"), 1);
        QVERIFY(code->toPlainText().contains("(0xDB, 0x00)"));
    }
};

OLEDLAB_SUITE(BenchTest)

} // namespace oledlab::test

#include "bench_test.moc"
