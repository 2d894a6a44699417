// The ladder, the changes and the power sequences go through real compilers, and are run.
#include "base/input_error.h"
#include "chip/settings.h"
#include "panel/panel_file.h"
#include "script/named.h"
#include "support/exchange.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/property.h"

#include <QRegularExpression>
#include <QTemporaryDir>
namespace oledlab::test {

class TuningExportTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    /// What a program prints, as a trace.
    std::string ran(const char* compiler, const char* language, const std::string& code) const {
        const std::string put = "#include <stdint.h>\n#include <stdio.h>\nvoid put(int high, unsigned x) { printf(\"%s "
                                "%02X\\n\", high ? \"data\" : \"cmd\", x); }\n"
                                "void out(int high, const uint8_t *at, size_t count) { while (count--) put(high, "
                                "*at++); }\nvoid pause_us(uint32_t us) { printf(\"wait %uus\\n\", us); }\n";
        const Ran built = runProgram(
            compiler, {"-Wall", "-Wextra", "-pedantic", "-Werror", "-x", language, "-", "-o", folder_.filePath("a")},
            put + code);
        return built.status == 0 ? traceOf("panel ssd1309-128x64\n" + runProgram(folder_.filePath("a"), {}).out)
                                 : built.err;
    }

    static std::string changes(const std::string& base, const std::string& more, std::string_view format) {
        const Program before = compileText(base);
        return exported(base + more, format, {.base = ExportBase{before.panel, before.finalRegisters()}}).text;
    }

private slots:
    void powerSequencesAreTheDatasheets() {
        NEEDS_UNIX();
        const auto calls = [&](const std::string& script, const std::string& call) {
            return ran("cc", "c",
                       exported(script, "c").text + "void cut(void) { puts(\"reset\"); }\nint main(void) { oled_init_" +
                           call + "; }");
        };
        const std::string pump = initScript("ssd1306-128x64"), colour = initScript("nhd-1.5-128128g");
        QCOMPARE(calls(pump, "sleep(out)"), "AE 8D 10");
        QCOMPARE(calls(pump, "wake(out, pause_us)"), "8D 14 AF 100ms");
        QCOMPARE(calls(pump, "power_down(out, pause_us, NULL)"), "AE 8D 10 100ms");
        QCOMPARE(calls(colour, "sleep(out)"), "AE AB [00]");
        QCOMPARE(calls(colour, "wake(out, pause_us)"), "AB [01] 1ms AF 200ms");
        QCOMPARE(calls(initScript("nhd-2.23-12832"), "power_down(out, pause_us, cut)"), "AE reset 100ms");
        QCOMPARE(calls(initScript("ssd1309-128x64") + "lock on", "sleep(out)"), "FD 12 AE FD 16");
    }

    void theLaddersSetterSendsItsStep() {
        NEEDS_UNIX();
        const std::string script = "panel nhd-1.5-128128g\nladder-step contrast-a=1 contrast-b=2 contrast-c=3 "
                                   "master-current=1\nladder-step precharge-voltage=9\n";
        QCOMPARE(ran("cc", "c",
                     exported(script, "ladder-c").text +
                         "int main(void) { oled_set_brightness(out, 0); oled_set_brightness(out, 7); }"),
                 "FD [B1] C1 [01 02 03] C7 [00] B1 [32] BB [17] BE [05] FD [B1] C1 [C8 80 C8] C7 [0F] B1 [32] BB [09] "
                 "BE [05]");
        QVERIFY_THROWS_EXCEPTION(ValueError, exported("panel nhd-1.5-128128g", "ladder-c"));
    }

    void theChangesAreEachLibrarysCalls() {
        NEEDS_UNIX();
        const std::string base = initScript("ssd1306-128x64"),
                          more = "contrast 5\nprecharge 1 1\ncolumns 3 9\nmultiplex 64\n";
        QCOMPARE(ran("cc", "c",
                     "#define oled_command(x) put(0, x)\nint main(void) {\n" + changes(base, more, "changes-c") + "}"),
                 "81 05 D9 11");
        VERIFY_CONTAINS(changes(base, more, "changes-adafruit"),
                        "\ndisplay.ssd1306_command(0x81); display.ssd1306_command(0x05);");
        VERIFY_CONTAINS(changes(base, more, "changes-u8g2"), "\nu8g2.sendF(\"ca\", 0xD9, 0x11);");
        const std::string python = "class D:\n def write_cmd(s, x): print('cmd %02X' % x)\n def command(s, *b): "
                                   "[s.write_cmd(x) for x in b]\noled = device = D()\n";
        for (const char* format : {"changes-micropython", "changes-luma"})
            QCOMPARE(traceOf("panel ssd1306-128x64\n" +
                             runProgram("python3", {"-"}, python + changes(base, more, format)).out),
                     "81 05 D9 11");
        VERIFY_CONTAINS(changes(base, "", "changes-c"), "No setting differs");
        QCOMPARE(
            ran("c++", "c++",
                "struct { void sendCommand(uint8_t c, uint8_t *at = 0, uint8_t n = 0) { put(0, c); out(1, at, n); } } "
                "display;\nint main() {\n" +
                    changes("panel nhd-1.5-128128g\n", "lock open-extended\nvcomh 1\ndisplay on", "changes-adafruit") +
                    "}"),
            "FD [B1] BE [01] AF");
    }

    void theChangesReachAnySettings() {
        QVERIFY(holds([] {
            const Panel panel = anyOf(builtInPanels());
            const Chip& chip = *panel.chip;
            const auto anySettings = [&] {
                std::string script;
                for (int count = anyInt(0, 6); count > 0; --count) {
                    const auto [command, field] = anyOf(settingsOf(chip));
                    const std::vector<Byte> bytes = command->encode(
                        chip.resetRegisters.with(field->reg, anyOf(validCodes(chip, *field, chip.resetRegisters))));
                    script += namedStatement(chip, bytes).value_or("") + "\n";
                }
                return script;
            };
            const std::string base = initScript(panel.id) + anySettings(), more = anySettings();
            const QString calls = QString::fromStdString(changes(base, more, "changes-c"));
            std::string sent;
            for (const auto& call : QRegularExpression(R"(oled_(command|data)\((\w+)\))").globalMatch(calls))
                sent += (call.captured(1) == "data" ? "data " : "cmd ") + call.captured(2).toStdString() + "\n";
            const Registers wanted = compileText(base + more).finalRegisters(),
                            got = compileText(base + sent).finalRegisters();
            RC_LOG() << base << "--\n" << more << "--\n" << sent;
            for (const auto& [command, field] : settingsOf(chip))
                if (command->topic < Topic::Interface && field->reg != Reg::AddressMode && isInForce({command}, wanted))
                    RC_ASSERT(got[field->reg] == wanted[field->reg]);
        }));
    }

    void theCommandLineTakesABase() {
        const QString base = folder_.filePath("base.oled"), script = folder_.filePath("ladder.oled");
        writeBytes(base, initScript("ssd1306-128x64"));
        QCOMPARE(runCli({"ladder", base, "--steps", "4", "-o", script}).status, 0);
        VERIFY_CONTAINS(
            runCli({"export", "-", "--format", "changes-luma", "--changes-from", base}, readBytes(script) + "ladder 3")
                .out,
            "device.command(0x81, 0xFF)");
        for (const QStringList& wrong :
             {QStringList{"--format", "changes-c"},
              {"--format", "c", "--changes-from", base},
              {"--format", "changes-c", "--changes-from", base, "-o", base},
              {"--format", "changes-c", "--changes-from", sourcePath("resources/examples/watch.oled")}})
            QCOMPARE(runCli(QStringList{"export", script} + wrong).status, 2);
    }
};

OLEDLAB_SUITE(TuningExportTest)

} // namespace oledlab::test

#include "tuning_test.moc"
