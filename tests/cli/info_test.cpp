#include "support/harness.h"
#include "support/process.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace oledlab::test {

class InfoTest : public QObject {
    Q_OBJECT

    static QJsonDocument info(const std::string& script, const QStringList& options = {}) {
        return QJsonDocument::fromJson(
            QByteArray::fromStdString(runCli(QStringList{"info", "-", "--json"} + options, script).out));
    }

private slots:
    void jsonFields() {
        const QJsonDocument reset = info("panel ssd1305-128x64\nreset\nread status");
        QCOMPARE(reset["frame_rate_hz"].toDouble(), 104.167);
        QCOMPARE(reset["registers"]["contrast"].toInt(), 0x80);
        QCOMPARE(reset["registers"]["precharge"]["phase2"].toInt(), 2);
        QCOMPARE(reset["reads"].toArray(), QJsonArray{0x40});

        const QJsonDocument rated = info(readBytes(sourcePath("resources/examples/nhd-2.23-12832.oled")) + "all-on on");
        QCOMPARE(rated["luminance_cd_m2"].toDouble(), 120.0);
        QCOMPARE(rated["current_ma"].toDouble(), 108.0);
        QCOMPARE(rated["half_brightness_hours"].toDouble(), 40000.0);
        QCOMPARE(rated["flicker"].toBool(true), false);
        QVERIFY(rated["updates_per_second"].toDouble() > 900);
    }

    void thePanelOptionWins() {
        QCOMPARE(info("panel ssd1305-128x64", {"--panel", "nhd-1.5-128128g"})["registers"]["offset"].toInt(), 96);
    }

    void textMarksEstimatesAndFlicker() {
        const std::string text = runCli({"info", "-"}, "panel ssd1305-128x64\nclock divider=4").out;
        VERIFY_CONTAINS(text, "26.0 Hz; likely to flicker");
        VERIFY_CONTAINS(text, "cd/m² (estimate)");
    }

    void panelsAreListed() {
        const Ran listed = runCli({"panels"});
        QCOMPARE(std::count(listed.out.begin(), listed.out.end(), '\n'), 19);
        VERIFY_CONTAINS(listed.out, "nhd-2.23-12832umb3   SSD1305");
        VERIFY_CONTAINS(runCli({"panels", "dd-12832we-1b"}).out, "\"chip\": \"SSD1309\"");
    }
};

OLEDLAB_SUITE(InfoTest)

} // namespace oledlab::test

#include "info_test.moc"
