#include "desk/desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/common/banner.h"
#include "widgets/editor/script_edit.h"

#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QDockWidget>
#include <QImageReader>
#include <QMenu>
#include <QMimeData>
#include <QPushButton>
#include <QStandardPaths>

namespace oledlab::test {

class FilesTest : public QObject {
    Q_OBJECT

    const std::string script_ = "panel ssd1306-128x64\ncontrast 1\n";

    static std::string largeScript() {
        std::string text = initScript("ssd1306-128x64");
        while (std::ssize(text) <= Document::maxEditableBytes)
            text += "data 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n";
        return text + "cmd B0 00 10\ndata FF # last\n";
    }

private slots:
    void savingKeepsEncodingAndLineEnds() {
        Desk desk;
        const auto utf16 = [](const QString& text) {
            return "\xFF\xFE" +
                   std::string(reinterpret_cast<const char*>(text.utf16()), 2 * static_cast<std::size_t>(text.size()));
        };
        writeBytes(desk.path("a.oled"), utf16("panel\u00A0ssd1306-128x64 # °\r\n"));
        desk.answerFileDialog(desk.path("a.oled"));
        desk.trigger("open");
        desk.type("nop\n");
        QVERIFY(desk.window.isWindowModified());
        desk.trigger("save");
        QVERIFY(!desk.window.isWindowModified());
        QCOMPARE(readBytes(desk.path("a.oled")), utf16("panel\u00A0ssd1306-128x64 # °\r\nnop\r\n"));
    }

    void unsavedChangesAreAskedAbout() {
        Desk desk(script_);
        desk.type("nop");
        desk.answerMessage(QMessageBox::Cancel);
        QVERIFY(!desk.window.close());
        desk.answerMessage(QMessageBox::Save);
        desk.answerFileDialog(desk.path("kept"));
        desk.trigger("example ssd1309-128x64");
        QCOMPARE(readBytes(desk.path("kept.oled")), script_ + "nop");
        VERIFY_CONTAINS(desk.text(), "panel ssd1309-128x64");

        desk.find<QMenu>("recent")->actions().front()->trigger();
        QCOMPARE(desk.text(), script_ + "nop");
    }

    void unsavedWorkComesBackAfterACrash() {
        Desk desk;
        writeBytes(desk.path("a.oled"), script_);
        const auto copies = [] {
            return QDir(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/unsaved")
                .entryList({"*.json"})
                .size();
        };
        {
            MainWindow dying;
            dying.files().open(desk.path("a.oled"));
            dying.editor().insertPlainText("# unsaved\n");
            QTRY_COMPARE(copies(), 1);
            QVERIFY(MainWindow().findChild<Banner*>("recovery")->message().isEmpty()); // Its window is alive.
        }
        MainWindow next;
        next.findChild<Banner*>("recovery")->findChild<QPushButton*>()->click();
        QCOMPARE(next.document().text(), "# unsaved\n" + script_);
        QCOMPARE(next.document().path(), desk.path("a.oled"));
        next.findChild<QAction*>("save")->trigger();
        QVERIFY(next.close());
        QCOMPARE(copies(), 0);
    }

    void aDroppedFileOpens() {
        Desk desk;
        writeBytes(desk.path("a.oled"), script_);
        QMimeData dropped;
        dropped.setUrls({QUrl::fromLocalFile(desk.path("a.oled"))});
        QDragEnterEvent enter({50, 50}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
        QDropEvent drop({50, 50}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
        QCoreApplication::sendEvent(desk.window.editor().viewport(), &enter);
        QCoreApplication::sendEvent(desk.window.editor().viewport(), &drop);
        QTRY_COMPARE(desk.text(), script_);
    }

    void aChangeOnDiskReloadsButNeverOverEdits() {
        Desk desk;
        writeBytes(desk.path("a.oled"), script_);
        desk.window.files().open(desk.path("a.oled"));
        writeBytes(desk.path("a.oled"), script_ + "contrast 2\n");
        QTRY_COMPARE(desk.reg(Reg::Contrast), 2);

        desk.type("contrast 3");
        writeBytes(desk.path("a.oled"), script_ + "contrast 4\n");
        QTRY_VERIFY(desk.find<Banner>("changedOnDisk")->isVisible());
        QCOMPARE(desk.reg(Reg::Contrast), 3);
        desk.answerMessage(QMessageBox::Cancel);
        desk.trigger("save");
        QCOMPARE(readBytes(desk.path("a.oled")), script_ + "contrast 4\n");
        desk.find<Banner>("changedOnDisk")->findChild<QPushButton*>()->click();
        QCOMPARE(desk.reg(Reg::Contrast), 4);
    }

    void aFileThatCannotOpenLeavesTheDocument() {
        Desk desk(script_);
        desk.answerMessage(QMessageBox::Ok);
        desk.window.files().open(sourcePath("tests/data/faults/ssd1305-sequential-com.png"));
        QVERIFY(desk.lastMessage.contains("not a text file"));
        QCOMPARE(desk.text(), script_);
    }

    void aLargeFileLoadsInTheBackgroundAndCanBeCancelled() {
        Desk desk(script_);
        writeBytes(desk.path("large.oled"), largeScript());
        desk.window.files().open(desk.path("large.oled"));
        desk.find<Banner>("job")->findChild<QPushButton*>()->click();
        QTRY_VERIFY(!desk.window.findChild<Banner*>("job"));
        QCOMPARE(desk.text(), script_);

        desk.window.files().open(desk.path("large.oled"));
        QTRY_VERIFY_WITH_TIMEOUT(desk.window.document().isReadOnly(), 60'000);
        QVERIFY(desk.dot(0, 3).value() > 150);
        desk.window.goToLine(desk.window.player().timeline()->program().lineCount);
        QCOMPARE(desk.window.editor().textCursor().block().text(), "data FF # last");
    }

    void exportGivesACArray() {
        Desk desk(script_);
        desk.trigger("export");
        const auto* dialog = desk.find<QDialog>("exportDialog");
        desk.type("inverse on");
        QApplication::clipboard()->clear();
        QTRY_VERIFY(dialog->findChild<QPushButton*>("copy")->isEnabled());
        dialog->findChild<QPushButton*>("copy")->click();
        QTRY_VERIFY(!QApplication::clipboard()->text().isEmpty());
        const std::string code = QApplication::clipboard()->text().toStdString();
        VERIFY_CONTAINS(code, "static const uint8_t oled_init[] = {\n    0x81, 0x01,");
        VERIFY_CONTAINS(code, "0xA7,");
        desk.answerFileDialog(desk.path("init.h"));
        dialog->findChild<QPushButton*>("save")->click();
        QTRY_VERIFY(QFile::exists(desk.path("init.h")));
        QCOMPARE(readBytes(desk.path("init.h")), code);
    }

    void picturesAndGifs() {
        Desk desk(readBytes(sourcePath("resources/examples/ssd1306-128x32.oled")));
        desk.trigger("play");
        desk.trigger("copyPicture");
        desk.answerFileDialog(desk.path("glass.png"));
        desk.trigger("savePicture");
        QCOMPARE(QImage(desk.path("glass.png")).size(), QSize(1024, 256));
        QCOMPARE(QImage(desk.path("glass.png")), QApplication::clipboard()->image());
        desk.answerFileDialog(desk.path("glass.gif"));
        desk.trigger("recordGif");
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(desk.path("glass.gif")), 60'000);
        QVERIFY(QImageReader(desk.path("glass.gif")).imageCount() > 50);
    }

    void layoutAndThemeAreRemembered() {
        Desk desk;
        desk.trigger("lightTheme");
        desk.find<QDockWidget>("tune")->close();
        QVERIFY(desk.window.close());
        MainWindow next;
        next.show();
        QVERIFY(!next.findChild<QDockWidget*>("tune")->isVisible() &&
                next.findChild<QDockWidget*>("script")->isVisible());
        QVERIFY(next.palette().color(QPalette::Window).lightness() > 200);
    }
};

OLEDLAB_SUITE(FilesTest)

} // namespace oledlab::test

#include "files_test.moc"
