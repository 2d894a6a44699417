#include "desk/desk.h"
#include "support/harness.h"
#include "widgets/editor/script_edit.h"
#include "widgets/inspect/ram_view.h"
#include "widgets/inspect/trace_view.h"
#include "widgets/preview/glass_view.h"

#include <QComboBox>
#include <QLineEdit>
#include <QSlider>
#include <QStatusBar>
#include <QTableView>
#include <QTreeWidget>

namespace oledlab::test {

class InspectTest : public QObject {
    Q_OBJECT

    const std::string script_ = "panel nhd-2.23-12832\n"
                                "cmd A8 1F A1 C8 AF\n"
                                "cmd B0 05 11\n"
                                "data 10\n"
                                "wait 300ms\n"
                                "contrast 1\n"
                                "cmd 8D\n"
                                "all-on on\n";

private slots:
    void theTraceFiltersAndSearches() {
        Desk desk(script_);
        desk.raise("trace");
        const auto* trace = desk.find<TraceView>();
        const QAbstractItemModel* rows = trace->findChild<QTableView*>()->model();
        QCOMPARE(rows->rowCount(), 12);
        QCOMPARE(rows->index(0, 3).data(), "Multiplex: 32 rows");
        trace->findChild<QComboBox*>()->setCurrentText("Ignored");
        QCOMPARE(rows->rowCount(), 1);
        trace->findChild<QComboBox*>()->setCurrentText("Everything");
        QTest::keyClicks(trace->findChild<QLineEdit*>(), "CONTRAST");
        QCOMPARE(rows->rowCount(), 1);

        auto* table = trace->findChild<QTableView*>();
        desk.trigger("toStart");
        QTest::mouseClick(table->viewport(), Qt::LeftButton, {}, table->visualRect(rows->index(0, 3)).center());
        QCOMPARE(desk.reg(Reg::Contrast), 1);
        QCOMPARE(desk.reg(Reg::AllOn), 0);
    }

    void everythingFollowsThePlayhead() {
        Desk desk(script_);
        desk.raise("registers");
        const auto contrastShown = [&] {
            return desk.find<QWidget>("registers")->findChild<QTreeWidget*>()->topLevelItem(0)->text(1).left(5);
        };
        QCOMPARE(contrastShown(), "81 01");
        for (int step = 0; step < 3; ++step)
            desk.trigger("stepBack");
        QCOMPARE(desk.window.editor().playheadLine(), 5U);
        QCOMPARE(contrastShown(), "81 80");
        QCOMPARE(desk.find<QSlider>("contrast")->value(), 0x80);
        QVERIFY(desk.dot(17, 4).value() > 150 && desk.dot(17, 6).value() < 60);
        desk.trigger("stepForward");
        QCOMPARE(desk.window.editor().playheadLine(), 6U);

        const QPoint lineFour(4, desk.window.editor()
                                     .cursorRect(QTextCursor(desk.window.editor().document()->findBlockByNumber(3)))
                                     .center()
                                     .y());
        QTest::mouseClick(desk.find<QWidget>("gutter"), Qt::LeftButton, {}, lineFour);
        QCOMPARE(desk.window.editor().playheadLine(), 4U);
    }

    void scrubbingGoesBothWays() {
        using namespace std::chrono_literals;
        Desk desk(script_);
        const Player& player = desk.window.player();
        Desk::drag(desk.find<QSlider>("scrubber"), {0.9, 0.5, 0});
        QCOMPARE(player.moment().stepsDone, 0U);
        Desk::drag(desk.find<QSlider>("scrubber"), {0.1, 0.6});
        QVERIFY(player.moment().time > 50ms && player.moment().time < 250ms);
        Desk::drag(desk.find<QSlider>("scrubber"), {0.6, 1});
        QVERIFY(player.isAtEnd());
    }

    void playRunsToTheEndAndThenRests() {
        Desk desk(script_);
        const Player& player = desk.window.player();
        QVERIFY(!player.isPlaying());
        desk.trigger("play");
        QVERIFY(player.isPlaying() && !player.isAtEnd());
        desk.trigger("play");
        QVERIFY(!player.isPlaying());
        desk.trigger("play");
        QTRY_VERIFY(player.isAtEnd() && !player.isPlaying());
    }

    void hoveringADotSaysWhereItComesFrom() {
        Desk desk(script_);
        GlassView& glass = desk.window.glass();
        Desk::moveMouse(glass.viewport(), glass.centreOf(17, 4));
        QCOMPARE(desk.window.statusBar()->currentMessage(),
                 "x 17, y 4 (SEG110, COM45): page 0, column 21, bit 4 of 10, from line 4");
        QTest::mouseClick(glass.viewport(), Qt::LeftButton, {}, glass.centreOf(17, 4).toPoint());
        QCOMPARE(desk.window.editor().cursorLine(), 4U);
    }

    void theRamViewMarksItsCells() {
        Desk desk("panel nhd-2.23-12832\ncmd A8 1F A1 C8 20 00 21 00 3F\npattern fill\nreset\ncmd A8 1F A1 C8 20 00 21 "
                  "10 3F 22 01 02");
        desk.trigger("view RAM");
        auto* ram = desk.find<RamView>();
        const auto cell = [&](int column, int row) {
            return ram->grab().toImage().pixelColor(ram->centreOf(column, row).toPoint());
        };
        QCOMPARE(ram->accessibleDescription(), "Columns 16-63, pages 1-2; pointer at column 16, page 1");
        QCOMPARE(cell(80, 4), Qt::white);
        QVERIFY(cell(80, 40) != Qt::black && cell(80, 40) == cell(1, 4)); // Off the glass

        desk.window.document().openText("panel nhd-2.23-12832\n", "noise");
        QVERIFY(cell(80, 4).red() > cell(80, 4).blue() + 50);
        Desk::moveMouse(ram, ram->centreOf(80, 4));
        QVERIFY(desk.window.statusBar()->currentMessage().endsWith("never written"));
    }
};

OLEDLAB_SUITE(InspectTest)

} // namespace oledlab::test

#include "inspect_test.moc"
