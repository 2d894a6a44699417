#include "app/gui/code/import_dialog.h"
#include "desk/desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/preview/glass_view.h"

#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QPushButton>

namespace oledlab::test {

class ImportDialogTest : public QObject {
    Q_OBJECT

    static std::string opened(Desk& desk) {
        desk.find<QCheckBox>("importPattern")->setChecked(false);
        desk.find<QPushButton>("openImport")->click();
        QCoreApplication::processEvents();
        return wireOf(desk.window.document().timeline()->program().stream);
    }

private slots:
    void aPasteIsPreviewedAndOpened() {
        Desk desk("panel ssd1309-128x64\n");
        QApplication::clipboard()->setText("0xAE, 0xA1, 0xC8, 0xAF");
        desk.trigger("importPaste");
        QTRY_VERIFY(desk.find<QPushButton>("openImport")->isEnabled());
        auto* glass = desk.find<ImportDialog>()->findChild<GlassView*>();
        QVERIFY(glass->grab().toImage().pixelColor(glass->centreOf(3, 3).toPoint()).value() > 150);
        QCOMPARE(opened(desk), "C:AE C:A1 C:C8 C:AF");
        VERIFY_CONTAINS(desk.text(), "segment-remap on");
        QVERIFY(desk.window.isWindowModified());
    }

    void theUserChoosesASequenceAndGivesAValue() {
        Desk desk;
        writeBytes(desk.path("ssd1306.c"),
                   "const uint8_t boot[] = {0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0x8D, 0x14, 0xAF};\n"
                   "const uint8_t small[] = {0xAE, 0xD5, 0x80, 0xA8, ROWS - 1, 0x8D, 0x14, 0xAF};\n");
        desk.answerFileDialog(desk.path("ssd1306.c"));
        desk.trigger("import");
        auto* list = desk.find<QListWidget>("sequences");
        QTRY_COMPARE(list->count(), 2);
        list->setCurrentItem(list->findItems("small", Qt::MatchStartsWith).value(0));
        QVERIFY(desk.find<QLabel>("importMessage")->text().startsWith("ssd1306.c:2: ROWS"));
        QCOMPARE(desk.find<QLineEdit>("value ROWS")->text(), "64");
        desk.find<QLineEdit>("value ROWS")->setText("32");
        QTRY_VERIFY(desk.find<ImportDialog>()->script().find("multiplex 32") != std::string::npos &&
                    desk.find<QPushButton>("openImport")->isEnabled());
        QCOMPARE(opened(desk), "C:AE C:D5 C:80 C:A8 C:1F C:8D C:14 C:AF");
        VERIFY_CONTAINS(desk.text(), "panel ssd1306-128x64");
    }

    void theCodePaneFollowsTheScriptAndItsOptions() {
        Desk desk("panel ssd1306-128x64\ncontrast 1\n");
        desk.raise("code");
        const auto code = [&] {
            return desk.find<QWidget>("code")->findChild<QPlainTextEdit*>()->toPlainText().toStdString();
        };
        desk.choose("format", "C calls");
        desk.find<QLineEdit>("functions")->setText("WriteReg, WriteData, Sleep, Pulse");
        desk.type("inverse on");
        QTRY_VERIFY(code().find("WriteReg(0xA7);") != std::string::npos);
        desk.choose("format", "Arduino");
        desk.choose("exportBus", "i2c");
        QTRY_VERIFY(code().find("Wire.h") != std::string::npos);
        desk.choose("format", "Binary");
        QTRY_COMPARE(code(), "81 01 A7");
    }
};

OLEDLAB_SUITE(ImportDialogTest)

} // namespace oledlab::test

#include "import_test.moc"
