#include "design_desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/design/font_box.h"
#include "widgets/design/layer_list.h"
#include "widgets/editor/script_edit.h"

#include <QAbstractButton>
#include <QCheckBox>
#include <QColorDialog>
#include <QDockWidget>
#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QSlider>
#include <QTimer>

namespace oledlab::test {

/// Values, layers, guides and the strip of screens, in the real window.
class LayersTest : public QObject {
    Q_OBJECT

    static std::string script(const std::string& elements) { return DesignDesk::script(elements); }
    static void typeInto(QWidget* field, const QString& text) {
        field->setFocus();
        QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
        QTest::keyClicks(field, text + "\r");
    }

private slots:
    void theGlassFollowsTheValuesPane() {
        const std::string before = readBytes(sourcePath("resources/examples/thermostat.oled"));
        Desk desk(before);
        QVERIFY(!desk.find<QSlider>("slide level")->visibleRegion().isEmpty());
        Desk::drag(desk.find<QSlider>("slide level"), {0.6, 0.8, 1});
        desk.find<QCheckBox>("value alarm")->click();
        desk.choose("value mode", "Cool");
        typeInto(desk.find<QDoubleSpinBox>("value temp"), "-3.5");
        QVERIFY(desk.picture() == Rig(before + "show home level=100 alarm=on mode=Cool temp=-3.5").picture());
        for (int step = 0; step < 4; ++step)
            desk.window.document().textDocument()->undo();
        QCOMPARE(desk.text(), before);
    }

    void aNumberIsTiedToAValueAndUntied() {
        DesignDesk desk("end\nvalue v 30\nscreen t\nrect 5 5 9 9\n");
        desk.chooseScreen(1);
        desk.trigger("selectElements");
        typeInto(desk.find<QSpinBox>("property width"), "{v}");
        VERIFY_CONTAINS(desk.text(), "rect 5 5 {v} 9");
        QVERIFY(desk.looksLit(34, 9));
        QCOMPARE(desk.find<QSpinBox>("property width")->text(), "{v}");
        typeInto(desk.find<QSpinBox>("property width"), "30");
        VERIFY_CONTAINS(desk.text(), "rect 5 5 30 9");
    }

    void layersAreNamedHiddenAndLocked() {
        DesignDesk desk("rect 5 5 9 9 fill\ncircle 40 9 3\n");
        QTreeWidgetItem* first = desk.find<LayerList>()->topLevelItem(0);
        first->setText(LayerList::Label, "big box");
        first->setCheckState(LayerList::Locked, Qt::Checked);
        desk.stroke({desk.at(8, 8), desk.at(20, 20)});
        first->setCheckState(LayerList::Shown, Qt::Unchecked);
        QCOMPARE(desk.text(), script("rect 5 5 9 9 fill name=\"big box\" locked=on hidden=on\ncircle 40 9 3\n"));
        QVERIFY(!desk.looksLit(8, 8));
    }

    void aMixedSelectionSharesProperties() {
        DesignDesk desk("rect 5 5 9 9\ncircle 40 9 3\n");
        desk.trigger("selectElements");
        QCOMPARE(desk.find<QSpinBox>("property y")->text(), "several");
        typeInto(desk.find<QSpinBox>("property y"), "5");
        desk.find<QCheckBox>("property fill")->click();
        QCOMPARE(desk.text(), script("rect 5 5 9 9 fill=on\ncircle 40 5 3 fill=on\n"));
    }

    void aCopyIsChosenAfterAFieldWasTypedIn() {
        DesignDesk desk("rect 5 5 9 9\n");
        desk.trigger("selectElements");
        typeInto(desk.find<QSpinBox>("property x"), "20");
        desk.trigger("duplicateScreen");
        QTest::qWait(20);
        QCOMPARE(desk.find<QListView>("screenList")->currentIndex().row(), 1);
        desk.trigger("undo");
        QVERIFY(desk.window.editor().cursorLine() > 1);
    }

    void polygonsFillsAndIcons() {
        DesignDesk desk("");
        DesignDesk::press(Qt::Key_G);
        for (const QPointF corner : {desk.at(10, 10), desk.at(40, 10), desk.at(10, 40), desk.at(10, 10)})
            desk.stroke({corner});
        desk.stroke({desk.at(40, 10), desk.at(50, 10)});
        QCOMPARE(desk.text(), script("  polygon 10 10 \"0,0 40,0 0,30\"\n"));
        DesignDesk::press(Qt::Key_F);
        desk.stroke({desk.at(15, 15)});
        QVERIFY(desk.looksLit(20, 20) && !desk.looksLit(45, 35));
        QTimer::singleShot(0, &desk.window, [] {
            QTest::keyClicks(QApplication::activeModalWidget()->findChild<QLineEdit*>(), "humid\r");
        });
        desk.trigger("tool icon");
        VERIFY_CONTAINS(desk.text(), "icon 56 24 droplet size=16");
    }

    void aGuideComesFromARulerAndIsSnappedTo() {
        DesignDesk desk("rect 5 5 10 10 fill\n");
        const QPointF ruler(4, desk.at(0, 40).y()), place = desk.at(50, 40) - QPointF(1, 0);
        desk.stroke({ruler, desk.at(20, 40), place});
        VERIFY_CONTAINS(desk.text(), "guide x=50\nscreen s");
        desk.stroke({desk.at(8, 8), desk.at(54, 8)});
        VERIFY_CONTAINS(desk.text(), "rect 50 5 10 10");
        desk.stroke({place, ruler});
        QCOMPARE(desk.text(), script("rect 50 5 10 10 fill\n"));
    }

    void theFontListShowsTheTextInEachFont() {
        DesignDesk desk("text 5 5 Hello\n");
        desk.trigger("selectElements");
        auto* fonts = desk.find<FontBox>();
        fonts->showPopup();
        const auto sample = [&](const char* name) {
            return fonts->itemData(fonts->findText(name)).value<QIcon>().pixmap(256).toImage();
        };
        QVERIFY(!sample("5x7").isNull() && sample("5x7") != sample("8x16"));
        fonts->hidePopup();
    }

    void aColourLooksAsItWasPicked() {
        Desk desk(initScript("nhd-1.5-128128g") + "screen s\nrect 0 0 60 60 fill\nend\nshow s\n");
        desk.trigger("view Design");
        desk.trigger("selectElements");
        desk.trigger("flatDots");
        for (const QColor picked : {QColor(0xAA, 0x55, 0x00), QColor(0x40, 0x40, 0x40)}) {
            QTimer::singleShot(0, &desk.window, [&] {
                auto* dialog = qobject_cast<QColorDialog*>(QApplication::activeModalWidget());
                dialog->setCurrentColor(picked);
                dialog->accept();
            });
            desk.find<QAbstractButton>("browse colour")->click();
            auto* canvas = desk.find<DesignCanvas>();
            const QColor seen = canvas->viewport()->grab().toImage().pixelColor(canvas->centreOf(30, 30).toPoint());
            // The glass has 64 levels, and its dark ones lie far apart.
            QVERIFY2(std::max({std::abs(seen.red() - picked.red()), std::abs(seen.green() - picked.green()),
                               seen.blue() - picked.blue()}) <= 6,
                     qPrintable(seen.name()));
        }
    }

    void theLastFrameHasItsTimeInALoop() {
        DesignDesk desk("pixels 1 1 X\nend\nshow s\nwait 60ms\nscreen last\npixels 9 9 X\n");
        desk.window.document().edit(desk.text().substr(0, desk.text().rfind("show s")) + "show last\n");
        Player& player = desk.window.player();
        std::string seen;
        connect(&player, &Player::moved, this, [&] {
            const char frame = player.isAtEnd() ? 'L' : 's';
            seen.append(seen.ends_with(frame) ? 0 : 1, frame);
        });
        player.setLooping(true);
        player.play();
        QTRY_VERIFY(seen.starts_with("sLsL"));
        player.disconnect(this);
        desk.chooseScreen(1);
        typeInto(desk.find<QSpinBox>("timeShown"), "250");
        QVERIFY(desk.text().ends_with("show last\nwait 250ms\n"));
    }
};

OLEDLAB_SUITE(LayersTest)

} // namespace oledlab::test

#include "layers_test.moc"
