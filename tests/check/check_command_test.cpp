#include "export/vcd_writer.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/rig.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QTemporaryDir>

#include <sstream>

namespace oledlab::test {

class CheckCommandTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    const QString fault_ = sourcePath("tests/data/faults/ssd1305-starts-at-column-2.oled");

private slots:
    void initTestCase() {
#ifndef OLEDLAB_HAS_CLI
        QSKIP("the programs are not built");
#endif
    }

    void reportsAsTextAndJson() {
        const Ran text = runCli({"check", fault_});
        QCOMPARE(text.status, 1);
        VERIFY_CONTAINS(text.out, fault_.toStdString() + ":10: error: The picture is 2 columns left");
        VERIFY_CONTAINS(text.out, "(8 times) [column-window]\n");

        const Ran json = runCli({"check", "-", "--json"}, readBytes(fault_));
        const QJsonObject first = QJsonDocument::fromJson(json.out.c_str())["findings"][0].toObject();
        QCOMPARE(first["rule"], "column-window");
        QCOMPARE(first["severity"], "error");
        QCOMPARE(first["line"], 10);
        QCOMPARE(first["count"], 8);
        QCOMPARE(first["fixable"], true);
        QCOMPARE(runCli({"check", sourcePath("resources/examples/welcome.oled")}).status, 0);
        QCOMPARE(runCli({"check", "-"}, "nonsense").status, 2);
    }

    void fixKeepsTheEncodingAndNeverTheInput() {
        const std::string start = "\xEF\xBB\xBFpanel ssd1309-128x64\r\ncmd A1 C8 DA ",
                          end = " # pins\r\nclear\r\ncmd AF\r\n";
        const Ran ran = runCli({"check", "-", "--fix"}, start + "02" + end);
        QCOMPARE(ran.status, 0);
        QCOMPARE(ran.out, start + "12" + end);
        VERIFY_CONTAINS(ran.err, "<stdin>:2: fixed:");

        const QString own = folder_.filePath("own.oled");
        writeBytes(own, readBytes(fault_));
        QCOMPARE(runCli({"check", own, "--fix", "-o", own}).status, 2);
        QCOMPARE(readBytes(own), readBytes(fault_));
    }

    void aFixForAnotherPanelNamesThatPanel() {
        const Ran ran = runCli({"check", fault_, "--panel", "dd-12832we-1b", "--fix"});
        VERIFY_CONTAINS(ran.out, "\npanel dd-12832we-1b\n");
        QVERIFY(Rig(ran.out).picture() == intendedPicture(fault_));
    }

    void everyCommandTakesACapture() {
        std::ostringstream vcd;
        writeVcd(compilePath(fault_), {BusKind::I2c}, vcd);
        const QString capture = folder_.filePath("bench.vcd"), fixed = folder_.filePath("fixed.oled");
        writeBytes(capture, vcd.str());
        QCOMPARE(runCli({"check", capture, "--panel", "nhd-2.23-12832"}).status, 1);
        QCOMPARE(runCli({"check", capture, "--panel", "nhd-2.23-12832", "--fix", "-o", fixed}).status, 0);
        QVERIFY(Rig(compilePath(fixed)).picture() == intendedPicture(fault_));

        const Ran piped = runCli({"info", "-", "--capture-bus", "i2c", "--channels", "scl=0,sda=SDA"}, vcd.str());
        VERIFY_CONTAINS(piped.out, "i2c 400kHz");
        VERIFY_CONTAINS(piped.err, "No panel was named");
        VERIFY_CONTAINS(runCli({"info", fault_, "--assume-init"}).err, "are for captures");
    }

    void theIntendedPictureSettlesAMirror() {
        const std::string mirror = "panel ssd1309-128x64\ncmd A0 C8\nclear\ncmd AF B0 00 10\ndata 01 03 07\n";
        const QString meant = folder_.filePath("meant.png");
        runCli({"render", "-", "--ideal", "--scale", "2", "-o", meant},
               QString(mirror.c_str()).replace("A0", "A1").toStdString());
        const Ran unsure = runCli({"check", "-", "--fix"}, mirror);
        QCOMPARE(unsure.status, 1);
        QCOMPARE(unsure.out, mirror);
        VERIFY_CONTAINS(runCli({"check", "-", "--expect", meant}, mirror).out, "mirrored left to right");
        const Ran sure = runCli({"check", "-", "--fix", "--expect", meant}, mirror);
        QCOMPARE(sure.status, 0);
        VERIFY_CONTAINS(sure.out, "cmd A1 C8");
        VERIFY_CONTAINS(runCli({"check", fault_, "--expect", meant}).err,
                        "this picture is 256x128, and the glass is 128x32");
        QCOMPARE(runCli({"check", "-", "--expect", meant, "-o", meant}, mirror).status, 2);
    }
};

OLEDLAB_SUITE(CheckCommandTest)

} // namespace oledlab::test

#include "check_command_test.moc"
