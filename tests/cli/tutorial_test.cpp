// Follows docs/tutorial.md on the command line, and checks the findings that docs/symptoms.md names.
//
// The words after a block's opening fence say what is done with it:
//   c file=NAME        It is written to NAME.
//   text append=NAME   It is added to the end of NAME.
//   diff edit=NAME     Its - lines, which must be in NAME, are replaced by its + lines.
//   console            Each line that starts with $ is run, and must print the lines under it: standard output, and
//                      then standard error. A line of ... stands for one or more lines. The exit status must be 0,
//                      unless `echo $?` follows and shows another.
//   console hardware   Its commands would drive a real bridge, so they get --wiring, which checks them and
//                      sends nothing.
#include "support/harness.h"
#include "support/process.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QRegularExpression>
#include <QScopeGuard>
#include <QTemporaryDir>

#include <stdexcept>

namespace oledlab::test {

class TutorialTest : public QObject {
    Q_OBJECT

    static QString plainText(const std::string& bytes) { return QString::fromStdString(bytes).remove('\r'); }
    static QString manualPage(const QString& name) { return plainText(readBytes(sourcePath("docs/" + name))); }

    static void require(bool isSo, const QString& otherwise) {
        if (!isSo)
            throw std::runtime_error(otherwise.toStdString());
    }

    /// `shown` is whole lines, each with its line end.
    static bool isAsShown(const QString& printed, const QString& shown) {
        QString pattern;
        for (const QString& line : shown.split('\n').mid(0, shown.count('\n')))
            pattern += line == "..." ? QString("(?:.*\n)+") : QRegularExpression::escape(line + '\n');
        return QRegularExpression(QRegularExpression::anchoredPattern(pattern)).match(printed).hasMatch();
    }

    static void runCommands(const QString& block, bool needsHardware) {
        QStringList steps = block.split(QRegularExpression("^\\$ ", QRegularExpression::MultilineOption));
        require(steps.takeFirst().isEmpty(), "a console block must start with a command:\n" + block);
        while (!steps.isEmpty()) {
            const QString step = steps.takeFirst();
            const QString command = step.section('\n', 0, 0), shown = step.mid(command.size() + 1);
            QStringList words = QProcess::splitCommand(command);
            QString printed;
            if (words.size() == 2 && words[0] == "cat") {
                printed = plainText(readBytes(words[1]));
            } else {
                require(words.value(0) == "oledlab-cli", "this test cannot run: " + command);
                words.removeFirst();
                if (needsHardware)
                    words << "--wiring";
                require(words.value(0) != "send" || words.contains("--wiring"), "mark this as hardware: " + command);
                const Ran ran = runCli(words);
                printed = plainText(ran.out + ran.err);
                const bool showsStatus = steps.value(0).startsWith("echo $?\n");
                const QString status = showsStatus ? steps.takeFirst().section('\n', 1, 1) : QString("0");
                require(QString::number(ran.status) == status,
                        QString("%1\nexits with %2:\n%3").arg(command, QString::number(ran.status), printed));
                if (const qsizetype output = words.indexOf("-o"); output >= 0)
                    require(QFileInfo(words.value(output + 1)).size() > 0, command + "\nwrites no file");
            }
            require(needsHardware || isAsShown(printed, shown), command + "\nprints:\n" + printed);
        }
    }

    static void applyDiff(const QString& block, const QString& name) {
        QString before, after;
        for (const QString& line : block.split('\n', Qt::SkipEmptyParts))
            (line.startsWith('-') ? before : after) += line.mid(1) + '\n';
        QString text = plainText(readBytes(name));
        require(text.count(before) == 1, name + " does not have this once:\n" + before);
        writeBytes(name, text.replace(before, after).toStdString());
    }

    static void followBlock(const QString& heading, const QString& block) {
        const QString action = heading.section(' ', 1).section('=', 0, 0), name = heading.section('=', 1);
        if (heading == "console" || heading == "console hardware")
            runCommands(block, action == "hardware");
        else if (action == "file")
            writeBytes(name, block.toStdString());
        else if (action == "append")
            writeBytes(name, readBytes(name) + block.toStdString());
        else if (action == "edit")
            applyDiff(block, name);
        else
            require(false, "this test does not know what to do with a block of " + heading);
    }

    /// Does what the page says, in an empty folder. Gives the first step that goes otherwise, or nothing.
    static std::string firstFaultIn(const QString& page) {
        const QTemporaryDir folder;
        const auto goBack = qScopeGuard([start = QDir::currentPath()] { QDir::setCurrent(start); });
        const QRegularExpression fenced(R"(^```(.*)\n([\s\S]*?)^```$)", QRegularExpression::MultilineOption);
        try {
            require(folder.isValid() && QDir::setCurrent(folder.path()), "there is no folder to work in");
            require(page.contains("```console\n"), "the page shows no commands");
            require(!QString(page).remove(fenced).contains("oledlab-cli "), "a command is outside the blocks");
            for (auto blocks = fenced.globalMatch(page); blocks.hasNext();) {
                const QRegularExpressionMatch block = blocks.next();
                followBlock(block.captured(1), block.captured(2));
            }
        } catch (const std::runtime_error& error) {
            return error.what();
        }
        return {};
    }

    static QStringList rulesFound(const QStringList& arguments) {
        const Ran ran = runCli(QStringList{"check", "--json"} + arguments);
        const QJsonArray findings =
            QJsonDocument::fromJson(QByteArray::fromStdString(ran.out)).object().value("findings").toArray();
        QStringList rules;
        for (const auto finding : findings)
            rules << finding.toObject().value("rule").toString();
        return rules;
    }

private slots:
    void theTutorialWorksAsShown() {
        const std::string fault = firstFaultIn(manualPage("tutorial.md"));
        QVERIFY2(fault.empty(), fault.c_str());
    }

    void aWrongTutorialFails_data() {
        QTest::addColumn<QString>("right");
        QTest::addColumn<QString>("wrong");
        QTest::addColumn<QString>("fault");
        const auto row = [](const char* name, const QString& right, const QString& wrong, const QString& fault) {
            QTest::newRow(name) << right << wrong << fault;
        };
        row("another source", "oled_command(0x02)", "oled_command(0x12)", "check init.oled\nprints");
        row("another message", "Send DA 12.", "Send DA 02.", "check init.oled\nprints");
        row("another status", "$ echo $?\n1\n", "$ echo $?\n0\n", "exits with 1");
        row("no status", "$ echo $?\n1\n", "", "exits with 1");
        row("a missing line", "  clear\n", "", "cat hello.oled\nprints");
        row("an unknown option", "--scale 2", "--size 2", "exits with 2");
        row("an edit that does not apply", "-  contrast 0xCF", "-  contrast 0xCE", "does not have this once");
        row("an unknown bridge", "--bridge ftdi\n", "--bridge fdti\n", "exits with 2");
    }
    void aWrongTutorialFails() {
        QFETCH(QString, right);
        QFETCH(QString, wrong);
        QFETCH(QString, fault);
        QString page = manualPage("tutorial.md");
        QVERIFY(page.contains(right));
        const std::string found = firstFaultIn(page.replace(right, wrong));
        VERIFY_CONTAINS(found, fault.toStdString());
    }

    void eachSymptomRaisesItsFinding_data() { addFileRows("docs/symptoms/*.oled"); }
    void eachSymptomRaisesItsFinding() {
        QFETCH(QString, path);
        const QString name = QFileInfo(path).completeBaseName();
        const QStringList entries = manualPage("symptoms.md").split("\n#").filter("(images/symptoms/" + name + ".png)");
        QCOMPARE(entries.size(), 1);
        const QString rule = QRegularExpression(R"(\*\*Finding:\*\* `([a-z0-9-]+)`)").match(entries[0]).captured(1);
        if (name == "right") {
            const Ran ran = runCli({"check", path});
            QCOMPARE(ran.status, 0);
            QCOMPARE(plainText(ran.out), QString());
            return;
        }
        QStringList arguments{path};
        if (rule == "intended")
            arguments << "--expect" << sourcePath("docs/images/symptoms/right.png");
        const QStringList rules = rulesFound(arguments);
        QVERIFY2(rules.contains(rule), qPrintable("the page says '" + rule + "', and check finds: " + rules.join(' ')));
    }

    void eachSymptomHasAScriptAndAPicture() {
        const QString page = manualPage("symptoms.md");
        const QStringList scripts = sourceFiles("docs/symptoms/*.oled");
        QCOMPARE(page.count("(images/symptoms/"), scripts.size());
        for (const QString& script : scripts) {
            const QString picture = sourcePath("docs/images/symptoms/" + QFileInfo(script).completeBaseName() + ".png");
            QVERIFY2(QFileInfo::exists(picture), qPrintable(picture + " is missing; run ./dev docs"));
        }
    }
};

OLEDLAB_SUITE(TutorialTest)

} // namespace oledlab::test

#include "tutorial_test.moc"
