#include "chip/grey_table.h"
#include "chip/settings.h"
#include "desk/desk.h"
#include "panel/fit.h"
#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/preview/glass_view.h"
#include "widgets/tune/look_grid.h"
#include "widgets/tune/sweep_view.h"

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QSlider>
#include <QTableWidget>
#include <QToolButton>
#include <QTreeWidget>

namespace oledlab::test {

class TuneTest : public QObject {
    Q_OBJECT

    const std::string lit_ = "panel nhd-2.23-12832\ncmd A8 1F 81 BF A5 AF # mine\n";
    static void open(const Desk& desk, const QString& section) {
        QTest::mouseClick(desk.find<QToolButton>("section " + section), Qt::LeftButton);
        QCoreApplication::processEvents();
    }

private slots:
    void everySettingOfEveryChipHasAControl() {
        for (const Panel& panel : builtInPanels()) {
            const Desk desk("panel " + panel.id);
            for (const Setting& setting : settingsOf(*panel.chip))
                if (setting.command->topic < Topic::Interface && !setting.command->isTable())
                    QVERIFY(!desk.find<QWidget>(setting.name().c_str())->accessibleName().isEmpty());
        }
    }

    void aDragEditsRawBytesAndIsOneUndoStep() {
        Desk desk(lit_);
        const int before = desk.dot(9, 9).value();
        Desk::drag(desk.find<QSlider>("contrast"), {0.5, 0.4, 0.2, 0});
        QCOMPARE(desk.text(), "panel nhd-2.23-12832\ncmd A8 1F 81 00 A5 AF # mine\n");
        QVERIFY(desk.dot(9, 9).value() < before - 100);
        Desk::drag(desk.find<QSlider>("contrast"), {0.5, 1});
        QCOMPARE(desk.reg(Reg::Contrast), 0xFF);
        desk.trigger("undo");
        QCOMPARE(desk.reg(Reg::Contrast), 0);
        desk.trigger("undo");
        QCOMPARE(desk.text(), lit_);
        QCOMPARE(desk.find<QSlider>("contrast")->value(), 0xBF);
    }

    void textMovesTheControlAndItsFigures() {
        Desk desk(lit_);
        desk.type("contrast 64\nclock divider=4");
        auto* slider = desk.find<QSlider>("contrast");
        QCOMPARE(slider->value(), 64);
        QCOMPARE(slider->parent()->findChild<QLabel*>("value")->text(), "80 µA");
        QCOMPARE(desk.find<QLabel>("bytes contrast")->text(), "81 40");
        QVERIFY(desk.find<QLabel>("frameRate")->text().contains("52 Hz: flickers"));
        QVERIFY(desk.find<QLabel>("estimate")->isVisible());
        desk.trigger("reset contrast");
        QCOMPARE(desk.reg(Reg::Contrast), 0x80);
    }

    void onlyValidValuesAreOffered() {
        const Desk desk("panel nhd-2.23-12832\nscroll-horizontal first-page=3");
        QCOMPARE(desk.find<QSlider>("precharge phase1")->minimum(), 1);
        QCOMPARE(desk.find<QSlider>("multiplex")->minimum(), 15);
        QCOMPARE(desk.find<QSlider>("scroll-horizontal last-page")->minimum(), 3);
        QCOMPARE(desk.find<QComboBox>("scroll-horizontal frames")->count(), 7);
    }

    void aNewStatementBringsItsUnlock() {
        Desk desk("panel nhd-1.5-128128g\ninit\n  display on\nend\n");
        QTest::keyClick(desk.find<QSlider>("vcomh"), Qt::Key_Right);
        QCOMPARE(desk.text(), "panel nhd-1.5-128128g\ninit\n  lock open-extended\n  vcomh 0x06\n  display on\nend\n");
    }

    void scrollingAndBanks() {
        Desk desk(lit_);
        QVERIFY(!desk.window.player().isPlaying());
        desk.choose("scroll", "start");
        QVERIFY(desk.window.player().isPlaying());
        open(desk, "Area colour");
        QTest::mouseClick(desk.find<QToolButton>("bank18"), Qt::LeftButton);
        QCOMPARE(desk.reg(Reg::Bank1 + 17), 1);
    }

    void theCurveEditorMakesValidTables() {
        Desk desk(readBytes(sourcePath("resources/examples/nhd-1.5-128128g.oled")));
        const auto table = [&] {
            return GreyLimits(ssd1351(), *ssd1351().commandSetting(Reg::Grey1))
                .tableOf(desk.window.player().state().registers());
        };
        const auto isValid = [](const GreyTable& widths) {
            return widths.back() <= 180 &&
                   std::adjacent_find(widths.begin(), widths.end(), std::greater_equal{}) == widths.end();
        };
        open(desk, "Grey table");
        desk.find<QSpinBox>("widest")->setValue(180);
        desk.find<QDoubleSpinBox>("gamma")->setValue(2);
        QVERIFY(isValid(table()));
        QCOMPARE(table()[41], 80); // 180 x (42 / 63)²
        QVERIFY(desk.text().find("grey-linear") == std::string::npos);

        const GreyTable before = table();
        auto* curve = desk.find<QWidget>("curve");
        QTest::mousePress(curve, Qt::LeftButton, {}, curve->rect().center());
        Desk::moveMouse(curve, QPointF(curve->width() / 2.0, -50), Qt::LeftButton);
        QTest::mouseRelease(curve, Qt::LeftButton);
        QVERIFY(isValid(table()) && table()[35] > 140);
        desk.trigger("undo");
        QVERIFY(table() == before);
    }

    void comparingWithAPinnedLook() {
        Desk desk(lit_);
        desk.trigger("pin");
        desk.type("contrast 16");
        const auto* differences = desk.find<QTreeWidget>("differences");
        QCOMPARE(differences->topLevelItemCount(), 1);
        QVERIFY(differences->topLevelItem(0)->text(1).startsWith("81 BF") &&
                differences->topLevelItem(0)->text(2).startsWith("81 10"));
        auto* pinned = desk.find<GlassView>("pinned");
        QVERIFY(pinned->grab().toImage().pixelColor(pinned->centreOf(9, 9).toPoint()).value() >
                desk.dot(9, 9).value() + 50);
        desk.trigger("backToPinned");
        QCOMPARE(desk.text(), lit_);
    }

    void aSweepCellIsAdoptedByAClick() {
        Desk desk(lit_);
        desk.trigger("view Sweep");
        desk.choose("down", "VCOMH");
        auto* sweep = desk.find<SweepView>()->findChild<LookGrid*>();
        QTRY_VERIFY(sweep->isComplete());
        QList<QToolButton*> cells = sweep->findChildren<QToolButton*>();
        cells.removeIf([](const QToolButton* cell) { return cell->isHidden(); });
        QCOMPARE(cells.size(), 16);
        QCOMPARE(std::ranges::count_if(cells, &QToolButton::isChecked), 1);
        QVERIFY((*std::ranges::find_if(cells, &QToolButton::isChecked))
                    ->text()
                    .contains(QRegularExpression("^0xBF, 0x34 .now.\n.* cd/m², .* mA$")));
        const auto level = [](const QToolButton* cell) {
            return cell->icon().pixmap(cell->iconSize()).toImage().pixelColor(9, 9).value();
        };
        QVERIFY(level(cells[3]) > level(cells[1]) + 30);
        QTest::mouseClick(cells[15], Qt::LeftButton);
        QCOMPARE(desk.reg(Reg::Contrast), 0xFF);
        QCOMPARE(desk.reg(Reg::Vcomh), 0xF);
        desk.trigger("undo");
        QCOMPARE(desk.text(), lit_);
    }

    void patternsAndBusesComeFromMenus() {
        Desk desk(initScript("ssd1306-128x64"));
        desk.trigger("pattern border");
        QVERIFY(desk.dot(127, 63).value() > 150 && desk.dot(120, 55).value() < 40);
        auto* updates = desk.find<QToolButton>("updates");
        emit updates->menu()->aboutToShow();
        for (QAction* action : updates->menu()->actions())
            if (action->text() == "i2c 400kHz")
                action->trigger();
        QVERIFY(updates->text().startsWith("43.0 screens/s")); // 400 kHz / 9 clocks / 1034 bytes
    }

    void readingsAreFittedAndSavedAsAPanelFile() {
        Desk desk(initScript("nhd-2.23-12832"));
        desk.trigger("fit");
        const auto* table = desk.find<QWidget>("fit nhd-2.23-12832")->findChild<QTableWidget*>();
        table->item(0, 3)->setText("95,0");
        table->item(1, 3)->setText("many");
        desk.find<QPushButton>("fit")->click();
        QVERIFY(desk.find<QLabel>("result")->text().startsWith("Row 2: 'many'"));
        table->item(1, 3)->setText("80");
        desk.find<QPushButton>("fit")->click();
        desk.answerFileDialog(desk.path("mine.json"));
        table->window()->findChild<QPushButton*>("save")->click();
        QCOMPARE(desk.find<QLabel>("luminance")->text(), "≈ 95 cd/m²");
        // 95 / 80 = (1 + d) / (1 + d / 2)
        QVERIFY(std::abs(findPanel(desk.path("mine.json").toStdString()).light.droop - 0.4615) < 0.01);
    }
};

OLEDLAB_SUITE(TuneTest)

} // namespace oledlab::test

#include "tune_test.moc"
