#include "design_desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/design/design_canvas.h"
#include "widgets/editor/script_edit.h"

#include <QAbstractButton>
#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QDialog>
#include <QDropEvent>
#include <QLineEdit>
#include <QMimeData>
#include <QScrollBar>
#include <QSpinBox>

namespace oledlab::test {

class DesignTest : public QObject {
    Q_OBJECT

    static std::string script(const std::string& elements) { return DesignDesk::script(elements); }

private slots:
    void eachToolDrawsAsOneUndoStep() {
        DesignDesk desk("");
        for (const auto& [key, statement] :
             std::vector<std::pair<Qt::Key, std::string>>{{Qt::Key_L, "line 20 20 24 23"},
                                                          {Qt::Key_R, "rect 20 20 5 4"},
                                                          {Qt::Key_U, "rect 20 20 5 4 radius=3"},
                                                          {Qt::Key_C, "circle 20 20 5"},
                                                          {Qt::Key_E, "ellipse 20 20 5 4"},
                                                          {Qt::Key_A, "arc 20 20 5 -135 127"},
                                                          {Qt::Key_B, "bar 20 20 5 4 60"},
                                                          {Qt::Key_P, "pixels 20 20 \"5X/4.X/4.X/4.X\""}}) {
            DesignDesk::press(key);
            desk.stroke({desk.at(20, 20), desk.at(24, 20), desk.at(24, 23)});
            QCOMPARE(desk.text(), script("  " + statement + "\n"));
            QVERIFY(desk.looksLit(24, 23) || desk.looksLit(22, 20));
            DesignDesk::press(Qt::Key_Z, Qt::ControlModifier);
            QCOMPARE(desk.text(), script(""));
            QVERIFY(!desk.looksLit(24, 23) && !desk.looksLit(22, 20));
        }
    }

    void dragResizeNudgeAndUndo() {
        DesignDesk desk("rect 10 10 20 10 fill=on # box\n");
        desk.stroke({desk.at(15, 15), desk.at(25, 16), desk.at(55, 35)});
        QCOMPARE(desk.text(), script("rect 50 30 20 10 fill=on # box\n"));
        QVERIFY(desk.looksLit(55, 35) && !desk.looksLit(15, 15));
        const QPointF grip =
            desk.canvas->gripPosition(desk.window.document().timeline()->program().screens[0].elements[0], {1, 1});
        const DotPlace under = desk.canvas->placeAt(grip.toPoint());
        desk.stroke({grip, desk.at(under.x + 9, under.y), desk.at(under.x + 5, under.y - 3)});
        QCOMPARE(desk.text(), script("rect 50 30 25 7 fill=on # box\n"));
        DesignDesk::press(Qt::Key_Left);
        DesignDesk::press(Qt::Key_Down, Qt::ShiftModifier);
        for (const char* before : {"49 38 25 7", "49 30 25 7", "50 30 25 7", "50 30 20 10"}) {
            QCOMPARE(desk.text(), script(std::string("rect ") + before + " fill=on # box\n"));
            desk.trigger("undo");
        }
        QCOMPARE(desk.text(), script("rect 10 10 20 10 fill=on # box\n"));

        QTest::mousePress(desk.canvas->viewport(), Qt::LeftButton, {}, desk.at(15, 15).toPoint());
        Desk::moveMouse(desk.canvas->viewport(), desk.at(40, 40), Qt::LeftButton);
        DesignDesk::press(Qt::Key_Escape);
        QTest::mouseRelease(desk.canvas->viewport(), Qt::LeftButton, {}, desk.at(40, 40).toPoint());
        QCOMPARE(desk.text(), script("rect 10 10 20 10 fill=on # box\n"));
    }

    void selectSeveralAndArrange() {
        DesignDesk desk("rect 10 10 9 9\ncircle 40 30 4\nline 90 5 99 5\n");
        desk.stroke({desk.at(5, 5), desk.at(60, 50)});
        desk.trigger("alignTop");
        QCOMPARE(desk.text(), script("rect 10 10 9 9\ncircle 40 14 4\nline 90 5 99 5\n"));
        desk.stroke({desk.at(10, 14)}, Qt::LeftButton, Qt::ShiftModifier);
        desk.trigger("bringToFront");
        DesignDesk::press(Qt::Key_D, Qt::ControlModifier);
        QCOMPARE(desk.text(), script("rect 10 10 9 9\nline 90 5 99 5\ncircle 40 14 4\ncircle 42 16 4\n"));
        DesignDesk::press(Qt::Key_X, Qt::ControlModifier);
        DesignDesk::press(Qt::Key_A, Qt::ControlModifier);
        DesignDesk::press(Qt::Key_Delete);
        QCOMPARE(desk.text(), script(""));
        DesignDesk::press(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(desk.text(), script("  circle 42 16 4\n"));
    }

    void textIsTypedAndTheFormEdits() {
        DesignDesk desk("");
        desk.trigger("grid 8");
        desk.trigger("tool text");
        desk.stroke({desk.at(7, 17)});
        QTest::keyClicks(QApplication::focusWidget(), "Let \"b\"");
        QCOMPARE(desk.text(), script("  text 8 16 \"Let \\\"b\\\"\"\n"));
        DesignDesk::press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(desk.text(), script("  text 8 16 \"Text\"\n"));
        desk.choose("property font", "8x16-bold");
        desk.find<QSpinBox>("property x")->stepUp();
        QCOMPARE(desk.text(), script("  text 9 16 \"Text\" font=8x16-bold\n"));

        desk.find<QComboBox>("property colour")->setFocus();
        desk.find<QComboBox>("property colour")->setEditText("mauve");
        desk.answerMessage(QMessageBox::Ok);
        DesignDesk::press(Qt::Key_Return);
        VERIFY_CONTAINS(desk.lastMessage.toStdString(), "'mauve' is not a colour");
        QCOMPARE(desk.find<QComboBox>("property colour")->currentText(), "lit");
        for (const QWidget* control : desk.window.findChildren<QWidget*>(QRegularExpression("^(property|browse) ")))
            QVERIFY(!control->accessibleName().isEmpty());
        QCOMPARE(desk.window.size(), QSize(1366, 768));
    }

    void editingTheTextMovesTheElement() {
        DesignDesk desk("rect 1 10 9 9 fill=on\n");
        desk.window.goToLine(4, 7);
        QTest::keyClicks(&desk.window.editor(), "x");
        QVERIFY(desk.canvas->notice().startsWith("Line 4"));
        desk.stroke({desk.at(5, 15), desk.at(50, 50)});
        QCOMPARE(desk.text(), script("rect 1x 10 9 9 fill=on\n"));
        desk.window.editor().setFocus();
        DesignDesk::press(Qt::Key_Backspace);
        DesignDesk::press(Qt::Key_5);
        QVERIFY(desk.looksLit(20, 15) && !desk.looksLit(5, 15));
        QCOMPARE(desk.find<QSpinBox>("property x")->value(), 15);
    }

    void thePlayheadGoesToTheChosenScreen() {
        DesignDesk desk("pixels 1 1 X\nend\nscreen hidden\npixels 9 9 X\n");
        desk.trigger("newScreen");
        const auto litAtPlayhead = [&] {
            return idealImage(desk.window.player().timeline()->panel(), desk.window.player().state()).row(1)[1] ==
                   opaqueWhite;
        };
        QVERIFY(!litAtPlayhead());
        desk.chooseScreen(0);
        QVERIFY(litAtPlayhead() && desk.looksLit(1, 1));
        desk.chooseScreen(1);
        QVERIFY(desk.looksLit(9, 9) && !desk.looksLit(1, 1));
        desk.trigger("deleteScreen");
        QCOMPARE(desk.text(), script("pixels 1 1 X\n") + "wait 1s\n\nscreen screen\nend\nshow screen\nwait 1s\n");
        desk.trigger("view Preview");
        QVERIFY(desk.window.player().isAtEnd() && !desk.window.player().isPaused());
    }

    void aBaseIsADoubleClickAwayAndTheScriptStaysPut() {
        DesignDesk desk("rect 5 5 9 9 fill=on\nend\nscreen over base=s\n" + std::string(200, '\n'));
        desk.chooseScreen(1);
        QTest::mouseDClick(desk.canvas->viewport(), Qt::LeftButton, {}, desk.at(8, 8).toPoint());
        QCOMPARE(desk.window.editor().cursorLine(), 4U);
        desk.window.goToLine(4, 99);
        DesignDesk::press(Qt::Key_Return);
        QCOMPARE(desk.window.editor().verticalScrollBar()->value(), 0);
    }

    void imagesAreDroppedAndPasted() {
        DesignDesk desk("");
        desk.window.document().save(desk.path("design.oled"));
        QImage square(8, 8, QImage::Format_RGB32);
        square.fill(Qt::white);
        square.save(desk.path("my logo.PNG"), "PNG");
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(desk.path("my logo.PNG"))});
        const QPoint place = desk.canvas->viewport()->mapTo(&desk.window, desk.at(20, 20).toPoint());
        QDragEnterEvent enter(place, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop(place, Qt::CopyAction, &data, Qt::LeftButton, {});
        QCoreApplication::sendEvent(&desk.window, &enter);
        QCoreApplication::sendEvent(&desk.window, &drop);
        QTRY_COMPARE(desk.text(), script("  image 16 16 \"my logo.PNG\" dither=floyd-steinberg\n"));

        QApplication::clipboard()->setImage(square);
        DesignDesk::press(Qt::Key_V, Qt::ControlModifier);
        VERIFY_CONTAINS(desk.text(), "  image 60 28 \"pasted-1.png\"");
        QVERIFY(desk.looksLit(20, 20) && desk.looksLit(63, 31));

        QFile::remove(desk.path("my logo.PNG"));
        desk.window.document().recompile();
        VERIFY_CONTAINS(desk.canvas->notice().toStdString(), "Line 4: there is no file 'my logo.PNG'");
        QVERIFY(!desk.looksLit(20, 20) && desk.looksLit(63, 31));
    }

    void theGlyphBrowserGivesAddressesAndLoadsADump() {
        Desk desk("panel nhd-2.23-12832umb3\n");
        desk.trigger("glyphs");
        const auto details = [&] { return desk.find<QPlainTextEdit>("glyphDetails")->toPlainText().toStdString(); };
        desk.find<QLineEdit>("soughtGlyph")->setText("U+0410");
        VERIFY_CONTAINS(details(), "(16064)");
        desk.find<QLineEdit>("soughtGlyph")->setText("가");
        VERIFY_CONTAINS(details(), "(415424), uncertain");

        writeBytes(desk.path("rom.bin"), std::string(264, '\0') + "\xA1\xA2\xA3\xA4\xA5\xA6\xA7\xA8");
        desk.answerFileDialog(desk.path("rom.bin"));
        desk.find<QAbstractButton>("loadDump")->click();
        VERIFY_CONTAINS(desk.text(), "\nfont-rom \"");
        desk.find<QLineEdit>("soughtGlyph")->setText("A");
        desk.choose("romTable", "1 ");
        VERIFY_CONTAINS(details(), "A1 A2 A3 A4 A5 A6 A7 A8");
    }
};

OLEDLAB_SUITE(DesignTest)

} // namespace oledlab::test

#include "design_test.moc"
