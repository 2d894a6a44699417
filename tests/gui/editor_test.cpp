#include "desk/desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/editor/script_edit.h"
#include "widgets/preview/glass_view.h"

#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QToolTip>

#include <QLineEdit>

#include <QListWidget>

namespace oledlab::test {

class EditorTest : public QObject {
    Q_OBJECT

    const std::string dark_ = initScript("ssd1306-128x64") + "clear\n";

    static QString helpOver(Desk& desk, int line) {
        ScriptEdit& editor = desk.window.editor();
        const QPoint place =
            editor.cursorRect(QTextCursor(editor.document()->findBlockByNumber(line - 1))).center() + QPoint(10, 0);
        QHelpEvent hover(QEvent::ToolTip, place, editor.mapToGlobal(place));
        QCoreApplication::sendEvent(editor.viewport(), &hover);
        return QToolTip::text();
    }

private slots:
    void theFirstStartShowsAMovingExample() {
        Desk desk;
        const QImage first = desk.window.glass().grab().toImage();
        QVERIFY(desk.window.player().isPlaying());
        QTRY_VERIFY(desk.window.glass().grab().toImage() != first);
        QVERIFY(desk.window.minimumSizeHint().width() <= 1366 && desk.window.minimumSizeHint().height() <= 700);
    }

    void typingChangesTheGlass() {
        Desk desk(dark_);
        QVERIFY(desk.dot(5, 5).value() < 30);
        desk.type("inverse on\n");
        QCOMPARE(desk.text(), dark_ + "inverse on\n");
        const int lit = desk.dot(5, 5).value();
        QVERIFY(lit > 200);
        desk.type("contrast 16");
        QVERIFY(desk.dot(5, 5).value() < lit - 40);
    }

    void anErrorIsUnderlinedAndTheLastGoodPictureStays() {
        Desk desk(dark_ + "inverse on\n");
        desk.type("multiplex 9");
        QVERIFY(desk.dot(5, 5).value() > 200);
        QVERIFY(desk.window.glass().notice().contains("use 16 to 64"));
        QStringList underlined;
        for (const QTextEdit::ExtraSelection& mark : desk.window.editor().extraSelections())
            if (mark.format.underlineStyle() == QTextCharFormat::WaveUnderline)
                underlined << mark.cursor.selectedText();
        QCOMPARE(underlined, QStringList{"9"});
    }

    void completionComesFromTheTable() {
        Desk desk("panel nhd-1.5-128128g\n");
        desk.type("rem");
        auto* popup = qobject_cast<QAbstractItemView*>(QApplication::activePopupWidget());
        QVERIFY(popup);
        QCOMPARE(popup->model()->rowCount(), 1);
        desk.type("\n dep\n262\n");
        QCOMPARE(desk.text(), "panel nhd-1.5-128128g\nremap depth=262k");
    }

    void helpBytesAndHighlighting() {
        Desk desk("panel nhd-2.23-12832\nprecharge phase1=2 phase2=13 # why\ncmd A8 1F\n");
        QCOMPARE(desk.window.editor().bytesBeside(2), "D9 D2");
        QVERIFY(helpOver(desk, 2).contains("1 to 15"));
        QVERIFY(helpOver(desk, 3).contains("Multiplex: 32 rows"));
        QSet<QRgb> inks;
        for (const QTextLayout::FormatRange& range :
             desk.window.editor().document()->findBlockByNumber(1).layout()->formats())
            inks << range.format.foreground().color().rgb();
        QCOMPARE(inks.size(), 3);
    }

    void thePanelChooserEditsTheScript() {
        Desk desk;
        desk.answerMessage(QMessageBox::Yes);
        desk.choose("panel", "Newhaven 1.5");
        QCOMPARE(desk.text(), readBytes(sourcePath("resources/examples/nhd-1.5-128128g.oled")));

        desk.window.document().openText("cmd AF # mine\n", "mine");
        desk.choose("panel", "SSD1309");
        QCOMPARE(desk.text(), "panel ssd1309-128x64\ncmd AF # mine\n");
        desk.trigger("undo");
        desk.type("panel dd-12832we-1b");
        QCOMPARE(desk.find<QComboBox>("panel")->currentData(), "dd-12832we-1b");
    }

    void thePanelChooserIsGroupedAndSearched() {
        Desk desk("cmd AF\n");
        desk.find<QComboBox>("panel")->showPopup();
        const auto* list = desk.find<QListWidget>("panelList");
        QCOMPARE(list->item(0)->text(), "Modules with a datasheet");
        QVERIFY(list->item(4)->text().contains("Newhaven") || list->item(4)->text().contains("Densitron"));
        QCOMPARE(list->item(5)->flags(), Qt::NoItemFlags);
        QTest::keyClicks(desk.find<QLineEdit>("panelSearch"), "sh11 128X64");
        QCOMPARE(list->count(), 4);
        QTest::keyClick(desk.find<QLineEdit>("panelSearch"), Qt::Key_Down);
        QTest::keyClick(desk.find<QLineEdit>("panelSearch"), Qt::Key_Return);
        QCOMPARE(desk.text(), "panel sh1107-128x64\ncmd AF\n");
    }

    void zoom() {
        Desk desk("panel dd-12832we-1b\n");
        const GlassView& glass = desk.window.glass();
        QVERIFY(glass.viewport()->rect().contains(glass.glassRect().toRect()));
        QVERIFY(glass.glassRect().width() > 0.85 * glass.width());
        desk.choose("zoom", "3×");
        QCOMPARE(glass.glassRect().size(), QSizeF(384, 96));
        desk.trigger("zoomIn");
        QCOMPARE(desk.find<QComboBox>("zoom")->currentText(), "4×");
        desk.trigger("zoomActual");
        QVERIFY(std::abs(glass.glassRect().width() / glass.physicalDpiX() * 25.4 - 55.02) <
                0.5); // The datasheet's active area
    }
};

OLEDLAB_SUITE(EditorTest)

} // namespace oledlab::test

#include "editor_test.moc"
