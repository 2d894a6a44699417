// The file, the glass and the export agree, whatever the user has done.
#include "desk/desk.h"
#include "graphics/draw/patterns.h"
#include "panel/panel_file.h"
#include "support/exchange.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/rig.h"

#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QSlider>
#include <QTextBrowser>
#include <random>

namespace oledlab::test {

class AgreementTest : public QObject {
    Q_OBJECT

    static std::string copied(const Desk& desk) {
        QApplication::clipboard()->clear();
        auto* copy = desk.find<QWidget>("code")->findChild<QPushButton*>("copy");
        const bool isEnabled = QTest::qWaitFor([&] { return copy->isEnabled(); });
        copy->click();
        if (!isEnabled || !QTest::qWaitFor([] { return !QApplication::clipboard()->text().isEmpty(); }, 60'000))
            throw std::runtime_error("nothing was copied");
        return QApplication::clipboard()->text().toStdString();
    }

    /// What a C compiler's build of the header sends, as raw statements.
    static std::string runHeader(const Desk& desk, const std::string& header) {
        runProgram("cc", {"-x", "c", "-", "-o", desk.path("firmware")}, header + R"(#include <stdio.h>
static void put(int high, const uint8_t *at, size_t left) { for (; left; --left) printf("%s %02X\n", high ? "data" : "cmd", *at++); }
static void rest(uint32_t time) { (void)time; }
int main(void) { oled_init(put, rest, 0); oled_play(put, rest, 0); })");
        return runProgram(desk.path("firmware"), {}).out;
    }

private slots:
    void initTestCase() { NEEDS_UNIX(); }

    void aSettingAfterTheInitIsShownAndMoved() {
        Desk desk("panel ssd1306-128x64\ninit\n  contrast 0xBF\n  display on\nend\ninverse on\ncontrast 0x20\n");
        desk.raise("code");
        QTRY_VERIFY(desk.find<QTextBrowser>("exportNotes")
                        ->toPlainText()
                        .contains(QRegularExpression("3 bytes of flash.*Line 6.*Inverse.*Line 7",
                                                     QRegularExpression::DotMatchesEverythingOption)));
        desk.find<QPushButton>("moveIntoInit")->click();
        QCOMPARE(desk.text(), "panel ssd1306-128x64\ninit\n  contrast 0x20\n  display on\n  inverse on\nend\n");
        QTRY_VERIFY(!desk.find<QPushButton>("moveIntoInit")->isVisible());
    }

    void aLongExportIsCutOnlyInThePane() {
        Desk desk(initScript("ssd1306-128x64") + "pattern logo\n");
        desk.raise("code");
        desk.choose("format", "Waveform");
        QTRY_VERIFY(desk.find<QWidget>("code")->findChild<QPlainTextEdit*>()->toPlainText().endsWith("all of it."));
        QCOMPARE(copied(desk), exported(desk.text(), "vcd").text);
    }

    void afterAnyEditsUndosSavesLoadsAndPanelChanges() {
        std::mt19937 random(qEnvironmentVariableIntValue("OLEDLAB_SEED") + 1U);
        const auto below = [&](std::size_t limit) { return random() % limit; };
        Desk desk;
        Document& document = desk.window.document();
        QDir(desk.path("")).mkpath("sub");
        QImage(sourcePath("resources/icons/oledlab.png")).scaled(24, 24).save(desk.path("icon.png"));
        writeBytes(desk.path("0.oled"), readBytes(sourcePath("resources/examples/ssd1306-128x32.oled")) +
                                            "scroll stop\nscreen s\nimage 0 0 icon.png\nend\nshow s\n");
        desk.window.files().open(desk.path("0.oled"));
        desk.raise("code");
        desk.choose("format", "C table");
        QStringList files{desk.path("0.oled")};
        for (int turn = 0; turn < 40; ++turn) {
            const std::size_t action = below(8);
            if (action == 0) {
                document.edit(desk.text() + "vcomh 0\nwait " + std::to_string(1 + below(9)) + "ms\n");
            } else if (action == 1) {
                QTest::keyClick(desk.find<QWidget>("tune")->findChild<QSlider*>(),
                                below(2) ? Qt::Key_PageDown : Qt::Key_PageUp);
            } else if (action == 2) {
                document.edit(desk.text() + "screen t" + std::to_string(turn) + " base=s\ncircle 20 8 " +
                              std::to_string(below(9)) + "\nend\nshow t" + std::to_string(turn) + "\n");
            } else if (action == 3 && desk.find<QAction>("undo")->isEnabled()) {
                desk.trigger("undo");
            } else if (action == 4) {
                desk.answerFileDialog(
                    files.emplace_back(desk.path(QString(below(2) ? "%1.oled" : "sub/%1.oled").arg(turn + 1))));
                desk.trigger("saveAs");
            } else if (action == 5) {
                if (document.isModified())
                    desk.answerMessage(below(2) ? QMessageBox::Save : QMessageBox::Discard);
                desk.window.files().open(files[static_cast<qsizetype>(below(static_cast<std::size_t>(files.size())))]);
            } else if (const Panel& panel = builtInPanels()[below(builtInPanels().size())];
                       action > 5 && panel.init != document.timeline()->panel().init) {
                desk.answerMessage(QMessageBox::Yes);
                desk.choose("panel", QString::fromStdString(panel.name));
            }
            const QByteArray where =
                QString("turn %1, action %2\n%3").arg(turn).arg(action).arg(desk.text().c_str()).toUtf8();
            QVERIFY2(document.isCurrent() && !document.timeline()->program().hasErrors(), where);
            desk.window.player().goToEnd();
            const Bitmap glass = desk.picture();
            QVERIFY2(document.isModified() || readBytes(document.path()) == desk.text(), where);
            QVERIFY2(document.isModified() || Rig(compilePath(document.path())).picture() == glass, where);
            if (turn % 2 == 0) {
                const Rig firmware("panel " + document.timeline()->panel().id + "\n" + runHeader(desk, copied(desk)));
                QVERIFY2(firmware.picture() == glass, where);
                for (const Reg reg : {Reg::Contrast, Reg::MasterCurrent, Reg::Vcomh})
                    QVERIFY2(firmware.reg(reg) == desk.reg(reg), where);
            }
        }
    }
};

OLEDLAB_SUITE(AgreementTest)

} // namespace oledlab::test

#include "agreement_test.moc"
