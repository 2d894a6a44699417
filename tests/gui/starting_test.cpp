// The first minute: a new script, another panel, and bytes pasted from elsewhere.
#include "check/check.h"
#include "desk/desk.h"
#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/common/banner.h"
#include "widgets/editor/script_edit.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QScrollBar>
#include <QTabBar>

#include <QTableWidget>

#include <QTextBrowser>

namespace oledlab::test {

class StartingTest : public QObject {
    Q_OBJECT

    const std::string screen_ = "screen home\n  rect 2 2 20 10 fill # mine\nend\nshow home\n";

private slots:

    void everyPanelTakesTheScreensInOneStep() {
        Desk desk("panel nhd-2.23-12832\nbus i2c 400kHz\ninit\nreset\ncontrast 3\ndisplay on\nend\n" + screen_ +
                  "scroll-horizontal left\n");
        for (const Panel& panel : builtInPanels()) {
            const std::string before = desk.text();
            const Panel& old = desk.window.document().timeline()->panel();
            if (old.init != panel.init)
                desk.answerMessage(QMessageBox::Yes);
            desk.choose("panel", QString::fromStdString(panel.name));
            QVERIFY2(desk.window.document().isCurrent(), desk.text().c_str());
            QVERIFY(!hasErrors(check(desk.window.document().timeline()->program())));
            VERIFY_CONTAINS(desk.text(), screen_);
            const Rig rig(desk.text());
            QCOMPARE(rig.panel.id, panel.id);
            QCOMPARE(rig.litDots().size(), 200U);
            QCOMPARE(rig.litDots().front(), (std::pair{2, 2}));
            desk.trigger("undo");
            QCOMPARE(desk.text(), before);
            desk.trigger("redo");
        }
    }

    void theBytesCanBeKeptInstead() {
        const std::string script = readBytes(sourcePath("resources/examples/ssd1306-128x64.oled"));
        Desk desk(script);
        desk.answerMessage(QMessageBox::Cancel);
        desk.choose("panel", "SH1106");
        QCOMPARE(desk.text(), script);
        QCOMPARE(desk.find<QComboBox>("panel")->currentData(), "ssd1306-128x64");
        desk.answerMessage(QMessageBox::No);
        desk.choose("panel", "SSD1331");
        QCOMPARE(compileText(desk.text()).panel.id, "ssd1331-96x64");
        QCOMPARE(wireOf(compileText(desk.text()).stream), wireOf(compileText(script).stream));
    }

    void aScriptThatDoesNotCompileHasAWayOut() {
        Desk desk("panel nhd-1.5-128128g\ninit\ncharge-pump on\nend\n" + screen_);
        desk.answerMessage(QMessageBox::Yes);
        desk.choose("panel", "Newhaven 1.5");
        QCOMPARE(Rig(desk.text()).litDots().size(), 200U);
    }

    void newAsksForThePanelAndTheStart() {
        Desk desk;
        desk.answerNewDialog("SSD1327", "blank");
        desk.trigger("new");
        QCOMPARE(desk.window.viewTitle(), "Design");
        QVERIFY(Rig(desk.text()).litDots().empty() && Rig(desk.text()).panel.id == "ssd1327-128x128");
        desk.answerNewDialog("SH1106", "example");
        desk.trigger("new");
        QCOMPARE(desk.text(), readBytes(sourcePath("resources/examples/sh1106-128x64.oled")));

        writeBytes(desk.path("a.c"), "const char init[] = {0xAE, 0x81, 9, 0xAF};");
        desk.answerNewDialog("SSD1309", "driver");
        desk.answerFileDialog(desk.path("a.c"));
        desk.trigger("new");
        QCOMPARE(desk.find<QComboBox>("importPanel")->currentData(), "ssd1309-128x64");
    }

    void pastedSourceIsOfferedAsStatements() {
        for (const char* pasted : {"const uint8_t init[] = {\n  0x81, 0x20, /* dim */\n  0xA7\n};", "81 20 A7",
                                   "oled_cmd(0x81);\noled_cmd(0x20);\noled_cmd(0xA7);"}) {
            Desk desk("panel ssd1306-128x64\n");
            QApplication::clipboard()->setText(pasted);
            desk.window.editor().moveCursor(QTextCursor::End);
            desk.trigger("paste");
            desk.clickInBanner("pasted", "Turn into Statements");
            QVERIFY2(desk.text() == "panel ssd1306-128x64\ncontrast 0x20\ninverse on\n", desk.text().c_str());
        }
    }

    void aPastedPictureIsOfferedAsData() {
        Desk desk("panel ssd1306-128x64\n");
        QApplication::clipboard()->setText(
            "const uint8_t logo[] = { // 8x8\n0x00, 0x7e, 0x42, 0x42, 0x42, 0x42, 0x7e, 0x0,\n};");
        desk.window.editor().moveCursor(QTextCursor::End);
        desk.trigger("paste");
        desk.clickInBanner("pasted", "Turn into Data");
        QCOMPARE(desk.text(), "panel ssd1306-128x64\ndata 00 7E 42 42 42 42 7E 00\n");
    }

    void aScriptWithErrorsOpensOnItsOwnPanel() {
        Desk desk("panel ssd1331-96x64\ncontrst 1\n");
        QCOMPARE(desk.window.player().timeline()->panel().id, "ssd1331-96x64");
    }

    void rawLinesShowTheirMeaning() {
        Desk desk("panel ssd1306-128x64\ncmd {0xA8, 0x1F}; /* rows */\n");
        QCOMPARE(desk.window.editor().bytesBeside(2), "Multiplex: 32 rows");
    }

    void aProblemSelectsItsByte() {
        Desk desk("panel nhd-2.23-12832\nreset\ncmd A8 1F DA 02 A1 C8 AF\npattern border\n");
        auto* list = desk.find<QTableWidget>("problemList");
        QTRY_VERIFY(list->rowCount() > 0);
        emit list->cellClicked(0, 0);
        QCOMPARE(desk.window.editor().textCursor().selectedText(), "02");
    }

    void theManualIsInHelp() {
        const Desk desk;
        desk.trigger("manual");
        auto* page = desk.find<QTextBrowser>("manualPage");
        auto* pages = desk.find<QListWidget>("manualPages");
        QCOMPARE(page->source().fileName(), "README.md");
        QCOMPARE(pages->count(), sourceFiles("docs/*.md").size());

        QVERIFY(page->find("Fidelity"));
        QTextCursor onLink = page->textCursor();
        onLink.setPosition(onLink.selectionStart() + 3);
        page->setTextCursor(onLink);
        QTest::mouseClick(page->viewport(), Qt::LeftButton, {}, page->cursorRect().center());
        QCOMPARE(page->source().fileName(), "fidelity.md");

        emit page->anchorClicked(QUrl("qrc:/manual/script.md#limits"));
        QVERIFY(page->verticalScrollBar()->value() > 0);
        QCOMPARE(pages->currentItem()->data(Qt::UserRole), "script.md");

        desk.find<QLineEdit>("manualSearch")->setText("zadig");
        QCOMPARE(page->textCursor().selectedText(), "Zadig");

        // Every link leads to a page and a heading, and every picture is there.
        for (const QString& path : sourceFiles("docs/*.md")) {
            static const QRegularExpression link(R"(\]\((?!https:|\.\./)([^)#]*)(?:#([^)]*))?\))");
            for (const auto& match : link.globalMatch(QString::fromStdString(readBytes(path)))) {
                const QString file = match.captured(1).isEmpty() ? QFileInfo(path).fileName() : match.captured(1);
                QVERIFY2(QFileInfo::exists(":/manual/" + file), qPrintable(path + match.captured()));
                if (match.captured(2).isEmpty())
                    continue;
                emit page->anchorClicked(QUrl("qrc:/manual/" + file));
                QVERIFY2(page->toHtml().contains("name=\"" + match.captured(2) + '"'),
                         qPrintable(path + match.captured()));
            }
        }
    }

    void theFirstScreenReplacesThePattern() {
        Desk desk(initScript("ssd1306-128x64") + "pattern border\n");
        desk.trigger("pattern none");
        QCOMPARE(desk.text(), initScript("ssd1306-128x64"));
        desk.trigger("undo");
        desk.trigger("view Design");
        desk.trigger("newScreen");
        desk.trigger("newScreen");
        QCOMPARE(desk.text(),
                 initScript("ssd1306-128x64") +
                     "\nscreen main\nend\nshow main\nwait 1s\n\nscreen screen\nend\nshow screen\nwait 1s\n");
    }

    void anEditKeepsThePlayheadOnItsStatement() {
        Desk desk("panel ssd1306-128x64\ncontrast 1\ncontrast 2\ncontrast 3\n");
        Player& player = desk.window.player();
        player.seek(player.timeline()->afterLine(3));
        desk.window.document().edit(desk.text() + "contrast 4\ncontrast 5\n");
        QCOMPARE(desk.reg(Reg::Contrast), 2);
        desk.window.document().edit("reset\n" + desk.text());
        QCOMPARE(desk.reg(Reg::Contrast), 2);
    }
};

OLEDLAB_SUITE(StartingTest)

} // namespace oledlab::test

#include "starting_test.moc"
