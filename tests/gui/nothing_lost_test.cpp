// Saving, quitting and writing other files.
#include "app/gui/shell/job.h"
#include "desk/desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/common/banner.h"
#include "widgets/editor/script_edit.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QDir>
#include <QFileDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QSpinBox>
#include <future>

namespace oledlab::test {

class NothingLostTest : public QObject {
    Q_OBJECT

    const std::string start_ = initScript("ssd1306-128x64") + "clear\n";

    static void writeImage(const QString& path, Qt::GlobalColor colour, int side = 4) {
        QImage image(side, side, QImage::Format_RGB32);
        image.fill(colour);
        image.save(path);
    }

    std::string openWithImage(Desk& desk) const {
        std::string script = start_ + "screen s\nimage 0 0 dot.png\nend\nshow s\n";
        writeImage(desk.path("dot.png"), Qt::white);
        writeBytes(desk.path("a.oled"), script);
        desk.window.files().open(desk.path("a.oled"));
        return script;
    }

private slots:

    void saveAndQuitTakeInAFieldThatIsBeingTyped() {
        Desk desk;
        writeBytes(desk.path("a.oled"), start_ + "screen s\n  rect 1 1 9 9\nend\nshow s\n");
        desk.window.files().open(desk.path("a.oled"));
        desk.trigger("view Design");
        const auto type = [&](const char* property, const char* keys) {
            auto* field = desk.find<QWidget>(QString("property ") + property);
            field->setFocus();
            QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
            QTest::keyClicks(field, keys);
        };
        type("name", "home");
        desk.trigger("save");
        VERIFY_CONTAINS(readBytes(desk.path("a.oled")), "show home");
        desk.trigger("selectElements");
        type("colour", "invert");
        desk.trigger("save");
        VERIFY_CONTAINS(readBytes(desk.path("a.oled")), "colour=invert");
        type("x", "77");
        desk.answerMessage(QMessageBox::Save);
        QVERIFY(desk.window.close());
        VERIFY_CONTAINS(readBytes(desk.path("a.oled")), "rect 77 1");
    }

    void aResultWaitsUntilTheDialogIsClosed() {
        Desk desk(start_);
        std::string large = start_;
        while (std::ssize(large) <= Document::maxEditableBytes)
            large += "# " + std::string(1000, 'x') + "\n";
        writeBytes(desk.path("large.oled"), large);
        desk.window.files().open(desk.path("large.oled"));
        QTimer::singleShot(0, &desk.window, [&] {
            QVERIFY(QTest::qWaitFor(
                [&] {
                    return !desk.window.findChild<Banner*>("job") ||
                           desk.find<Banner>("job")->findChild<Job*>()->hasEnded();
                },
                60'000));
            desk.answerFileDialog(desk.path("mine.oled"));
        });
        desk.trigger("saveAs");
        QCOMPARE(readBytes(desk.path("mine.oled")), start_);
        QTRY_VERIFY(desk.window.document().isReadOnly());
        QVERIFY_THROWS_EXCEPTION(InputError, desk.window.document().save(desk.path("large.oled")));
        QCOMPARE(readBytes(desk.path("large.oled")), large);
    }

    void noOutputReplacesAnInput() {
        Desk desk;
        const std::string script = openWithImage(desk);
        const std::string image = readBytes(desk.path("dot.png"));
        desk.answerFileDialog(desk.path("dot.png"));
        desk.answerMessage(QMessageBox::Yes); // The file dialog's own question.
        QTimer::singleShot(100, &desk.window, [&] { desk.answerMessage(QMessageBox::Ok); });
        desk.trigger("savePicture");
        QCOMPARE(readBytes(desk.path("dot.png")), image);
        QVERIFY(desk.lastMessage.contains("in use"));

        desk.raise("code");
        desk.choose("format", "Raw");
        QString proposed;
        QTimer::singleShot(0, &desk.window, [&] {
            proposed = desk.find<QFileDialog>()->selectedFiles().front();
            desk.find<QFileDialog>()->reject();
        });
        desk.find<QWidget>("code")->findChild<QPushButton*>("save")->click();
        QCOMPARE(proposed, desk.path("a-2.oled"));
    }

    void pathsFollowTheScript() {
        Desk desk;
        writeImage(desk.path("dot.png"), Qt::white);
        QDir(desk.path("")).mkpath("one/two");
        desk.window.document().openText(
            start_ + "screen s\nimage 0 0 \"" + desk.path("dot.png").toStdString() + "\"\nend\nshow s\n", "new");
        desk.trigger("view Design");
        QApplication::clipboard()->setImage(QImage(desk.path("dot.png")));
        QTest::keyClick(desk.find<QWidget>("canvas"), Qt::Key_V, Qt::ControlModifier);
        const Bitmap picture = desk.picture();
        for (const auto& [file, written] :
             {std::pair{"one/a.oled", "\"../dot.png\""}, {"one/two/b.oled", "\"../../dot.png\""}}) {
            desk.answerFileDialog(desk.path(file));
            desk.trigger("saveAs");
            VERIFY_CONTAINS(readBytes(desk.path(file)), written);
            QVERIFY(Rig(compilePath(desk.path(file))).picture() == picture && !desk.window.isWindowModified());
        }
        VERIFY_CONTAINS(desk.text(), "\"../pasted-1.png\"");
    }

    void anImageThatChangesIsRedrawn() {
        Desk desk;
        openWithImage(desk);
        QCOMPARE(desk.picture().at(0, 0), opaqueWhite);
        QFile::remove(desk.path("dot.png"));
        QTRY_VERIFY(desk.window.document().timeline()->program().hasErrors());
        desk.raise("code");
        QTRY_VERIFY(desk.find<QWidget>("code")->findChild<QPushButton*>("copy")->toolTip().contains("missing"));
        writeImage(desk.path("dot.png"), Qt::black);
        QTRY_VERIFY(!desk.window.document().timeline()->program().hasErrors());
        writeImage(desk.path("dot.png"), Qt::white, 5);
        QTRY_COMPARE(desk.picture().at(4, 4), opaqueWhite);
    }

    // Qt keeps a stack for regular expressions on each thread, and frees it when the thread ends.
    void aJobMayUseQtsThreadLocalData() {
        for (int round = 0; round < 20; ++round) {
            bool matched = false;
            Job job([&](const Progress&) { matched = QString("aab").contains(QRegularExpression("(a|b)+$")); },
                    nullptr);
            QTRY_VERIFY(job.hasEnded());
            QVERIFY(matched);
        }
    }

    void theLastCopyIsAskedAbout() {
        Desk desk;
        const std::string script = openWithImage(desk);
        QFile::remove(desk.path("a.oled"));
        QTRY_VERIFY(desk.window.isWindowModified());
        desk.answerMessage(QMessageBox::Save);
        QVERIFY(desk.window.close());
        QCOMPARE(readBytes(desk.path("a.oled")), script);
    }

    void aRecordingIsAskedAbout() {
        Desk desk;
        desk.window.document().openReceived(std::make_shared<Timeline>(compileText("panel ssd1306-128x64\ncmd AF")),
                                            "Received", {});
        QVERIFY(desk.window.isWindowModified());
        QVERIFY(desk.find<QLabel>("whyDisabled")->text().contains("read-only"));
        desk.answerMessage(QMessageBox::Save);
        desk.answerFileDialog(desk.path("kept.oled"));
        desk.trigger("example menu");
        QCOMPARE(readBytes(desk.path("kept.oled")), "panel ssd1306-128x64\ncmd AF\n");
    }

    void quittingCanWaitForAnExport() {
        Desk desk;
        std::promise<void> release;
        desk.window.runInBackground(
            "", [held = release.get_future().share()](const Progress&) { held.wait(); }, [] {}, true);
        desk.answerMessage(QMessageBox::Ok);
        const bool closed = desk.window.close();
        release.set_value();
        QVERIFY(!closed);
        QTRY_VERIFY(!desk.window.isVisible());
    }

    void anExceptionBecomesAMessage() {
        Desk desk;
        desk.answerMessage(QMessageBox::Ok);
        desk.window.runInBackground(
            "", [](const Progress&) {}, [] { throw std::out_of_range("too far"); });
        QTRY_COMPARE(desk.lastMessage, "too far");
    }

    void thePinnedScriptStaysWithItsDocument() {
        Desk desk(start_);
        desk.trigger("pin");
        QVERIFY(desk.find<QAction>("backToPinned")->isEnabled());
        desk.trigger("example menu");
        QVERIFY(!desk.find<QAction>("backToPinned")->isEnabled());
    }

    void aDragThatComesBackLeavesNoStep() {
        Desk desk(start_);
        desk.window.document().edit(start_ + "contrast 1\n");
        desk.window.document().edit(start_, true);
        QVERIFY(!desk.window.isWindowModified() && !desk.find<QAction>("undo")->isEnabled());
    }
};

OLEDLAB_SUITE(NothingLostTest)

} // namespace oledlab::test

#include "nothing_lost_test.moc"
