#include "base/input_error.h"
#include "drivers/bindings.h"
#include "panel/panel_file.h"
#include "support/arduino_board.h"
#include "support/exchange.h"
#include "support/harness.h"
#include "support/process.h"

#include <QTemporaryDir>

#include <sstream>

namespace oledlab::test {
namespace {

// Each has an unknown opcode, stray data, a command that a wait interrupts, and one that is cut short.
constexpr const char* faultyColour =
    "panel nhd-1.5-128128g\ninit\nreset\nwait 300ms\nlock open-extended\ncmd B3 F1\ncmd AE\ndata 55\ncmd C1\ndata 01\n"
    "wait 2ms\ndata 02 03\ncmd 15\ndata 07\ngrey-linear\nclear\ndisplay on\nend\n";
constexpr const char* faultyMonochrome = "panel ssd1309-128x64\ninit\nreset\ndisplay off\ncmd 8D 14\ncmd 81\nwait "
                                         "1ms\ndata 42\ncmd 7F\ni2c 3C 80 A1 40 01 02\n"
                                         "clear\ndisplay on\nwait 100ms\ncmd D9\nend\n";

// A harness prints what the code does as raw statements.
constexpr const char* recordingC = R"(#include <stdint.h>
#include <stdio.h>
void put(int high, unsigned value) { printf("%s %02X\n", high ? "data" : "cmd", value); }
)";

constexpr const char* recordingPython = R"(import sys, time, types
time.sleep = lambda seconds: print("wait %dus" % round(seconds * 1e6))
def put(high, values):
    for value in values:
        print("%s %02X" % ("data" if high else "cmd", value))
)";

} // namespace

/// Exports go through the real compilers, and are run.
class RunTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString saved(const QString& name, const std::string& text) {
        writeBytes(folder_.filePath(name), text);
        return folder_.filePath(name);
    }

    static std::string traceOfRun(const Ran& ran) {
        return ran.status == 0 ? traceOf("panel ssd1309-128x64\n" + ran.out) : "failed: " + ran.err;
    }

    std::string builtAndRun(const QString& compiler, QStringList arguments) {
        const Ran built = runProgram(compiler, arguments << "-o" << folder_.filePath("program"));
        return traceOfRun(built.status == 0 ? runProgram(folder_.filePath("program"), {}) : built);
    }

    std::string runC(const std::string& code, const std::string& harness) {
        saved("init.h", code);
        return builtAndRun("cc", {"-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror",
                                  saved("main.c", recordingC + ("#include \"init.h\"\n" + harness))});
    }

    static std::string runPython(const std::string& code, const std::string& harness) {
        return traceOfRun(runProgram("python3", {"-W", "error", "-"}, recordingPython + code + harness));
    }

    static std::string withoutResetPulse(const std::string& trace) {
        return QString::fromStdString(trace).replace("reset 1ms 1ms", "reset").toStdString();
    }

private slots:
    void initTestCase() { NEEDS_UNIX(); }

    void thePlayerSendsEverything() {
        for (const char* script : {faultyColour, faultyMonochrome}) {
            const Exported code = exported(script, "c");
            QVERIFY(code.omissions.empty());
            QCOMPARE(
                runC(code.text, R"(void send(int high, const uint8_t *at, size_t n) { while (n--) put(high, *at++); }
                void pause_us(uint32_t us) { printf("wait %luus\n", (unsigned long)us); }
                void pulse(void) { puts("reset"); }
                int main(void) { oled_init(send, pause_us, pulse); })"),
                traceOf(script));
        }
    }

    void callsUseTheUsersFunctions() {
        for (const char* script : {faultyColour, faultyMonochrome})
            QCOMPARE(runC(exported(script, "c-calls", {"start", {}, {"low", "high", "nap", "pulse"}}).text,
                          R"(void low(uint8_t value) { put(0, value); }
                             void high(uint8_t value) { put(1, value); }
                             void nap(uint32_t ms) { printf("wait %lums\n", (unsigned long)ms); }
                             void pulse(void) { puts("reset"); }
                             int main(void) { start(); })"),
                     traceOf(script));
    }

    void adafruitListsEndInZeroAndSayWhatTheyCannotHold() {
        const Exported code = exported(
            "panel nhd-1.5-128128g\ncmd AE\ndata 55\ncmd 00\ncontrast a=1 b=2 c=3\nwait 1ms\ncmd B3 F1", "adafruit");
        QCOMPARE(runC(code.text, R"(int main(void) { const uint8_t *at = oled_init; while (*at) {
                                        int count = at[1]; put(0, *at); for (at += 2; count--;) put(1, *at++); } })"),
                 "AE [55] C1 [01 02 03] B3 F1");
        QCOMPARE(code.omissions.size(), 2U);
        QCOMPARE(code.omissions[0].line, 4U);
        QCOMPARE(code.omissions[1].message, "cannot wait 1ms; your code must");
    }

    void u8x8SequencesSplitLongWaits() {
        saved("u8x8.h", R"(#define U8X8_C(c) 21, (c)
            #define U8X8_A(a) 22, (a)
            #define U8X8_CA(c, a) U8X8_C(c), U8X8_A(a)
            #define U8X8_CAA(c, a, b) U8X8_CA(c, a), U8X8_A(b)
            #define U8X8_D1(d) 23, (d)
            #define U8X8_DLY(ms) 254, (ms)
            #define U8X8_START_TRANSFER() 24
            #define U8X8_END_TRANSFER() 25
            #define U8X8_END() 255
            )");
        QCOMPARE(
            runC(exported("panel nhd-1.5-128128g\ncmd AE\ndata 55\ncmd 15\ndata 1 2\ncmd C1\ndata 1 2 3\nwait 300ms",
                          "u8x8")
                     .text,
                 R"(int main(void) { for (const uint8_t *at = oled_init + 1; *at != 25; at += 2)
                             if (*at == 254) printf("wait %dms\n", at[1]); else put(*at != 21, at[1]); })"),
            "AE [55] 15 [01 02] C1 [01 02 03] 255ms 45ms");
    }

    void sketchesBuildForAnUnoAndSendEverything() {
        const QString core = "/usr/share/arduino/hardware/arduino/avr/";
        saved("Arduino.h", recordingArduino);
        saved("SPI.h", "");
        saved("Wire.h", "");
        for (const auto& [script, bus] :
             {std::pair{faultyColour, BusKind::Spi}, std::pair{faultyMonochrome, BusKind::I2c}}) {
            const QString sketch = saved("sketch.cpp", exported(script, "arduino", {.bus = bus}).text);
            const Ran built =
                runProgram("avr-g++", {"-mmcu=atmega328p", "-DF_CPU=16000000L", "-std=gnu++11", "-Os", "-Wall",
                                       "-Wextra", "-Werror", "-I", core + "cores/arduino", "-I",
                                       core + "variants/standard", "-I", core + "libraries/SPI/src", "-I",
                                       core + "libraries/Wire/src", "-c", sketch, "-o", folder_.filePath("sketch.o")});
            QVERIFY2(built.status == 0, built.err.c_str());
            QCOMPARE(builtAndRun("c++", {"-std=c++17", "-I", folder_.path(), sketch}), traceOf(script));
        }
    }

    void microPythonSendsEverything() {
        QCOMPARE(withoutResetPulse(runPython(exported(faultyColour, "micropython").text, R"(
pins = {"cs": 1}
spi = types.SimpleNamespace(write=lambda values: pins["cs"] or put(pins["dc"], values))
oled_init(spi, lambda v: pins.update(dc=v), lambda v: pins.update(cs=v), lambda v: v or print("reset"))
)")),
                 traceOf(faultyColour));
        QCOMPARE(withoutResetPulse(runPython(exported(faultyMonochrome, "micropython", {.bus = BusKind::I2c}).text, R"(
i2c = types.SimpleNamespace(writeto=lambda address, values: print("i2c %02X" % address, values.hex(" ")))
oled_init(i2c, rst=lambda v: v or print("reset"))
)")),
                 traceOf(faultyMonochrome));
    }

    void displayioKeepsWaitsThatFit() {
        const std::string library = R"(
def play(bus, table, data_as_commands=False, **options):
    while table:
        count = table[1] & 0x7F
        put(False, table[:1])
        put(not data_as_commands, table[2:2 + count])
        if table[1] & 0x80:
            print("wait %dms" % {255: 500}.get(table[2 + count], table[2 + count]))
        table = table[2 + count + (table[1] >> 7):]
sys.modules["busdisplay"] = types.SimpleNamespace(BusDisplay=play)
oled_init(None)
)";
        const Exported colour =
            exported("panel nhd-1.5-128128g\ncmd C7\ndata 08\nwait 100ms\ncmd AF\nwait 300ms", "displayio");
        QCOMPARE(runPython(colour.text, library), "C7 [08] 100ms AF 500ms");
        QCOMPARE(colour.omissions.size(), 1U);
        QCOMPARE(runPython(exported("panel ssd1306-128x32\ncmd AE 81 50", "displayio").text, library),
                 "AE 81 50 20 00");
    }

    void rustSendsEverything() {
        const QString source = saved("main.rs", exported(faultyColour, "rust").text + R"(
            fn main() { for step in OLED_INIT { match *step {
                Step::Command(bytes) => bytes.iter().for_each(|byte| println!("cmd {:02X}", byte)),
                Step::Data(bytes) => bytes.iter().for_each(|byte| println!("data {:02X}", byte)),
                Step::Fill(byte, count) => (0..count).for_each(|_| println!("data {:02X}", byte)),
                Step::WaitUs(count) => println!("wait {}us", count),
                Step::Reset => println!("reset"),
            } } })");
        QCOMPARE(builtAndRun("rustc", {"-D", "warnings", source}), traceOf(faultyColour));
    }

    void devicetreesPassDtc() {
        const std::string board = R"(/dts-v1/; / { gpio0: gpio { gpio-controller; #gpio-cells = <2>; };
            i2c0: i2c { #address-cells = <1>; #size-cells = <0>; }; spi0: spi { #address-cells = <1>; #size-cells = <0>; }; };)";
        for (const Panel& panel : builtInPanels()) {
            for (const BusKind bus :
                 {BusKind::Spi, panel.chip->limits.hasBus(BusKind::I2c) ? BusKind::I2c : BusKind::Spi}) {
                for (const auto& [format, driver] : {std::pair{"linux-dt", linuxDriverFor(*panel.chip)},
                                                     {"zephyr-dt", zephyrDriverFor(*panel.chip)}}) {
                    if (!driver) {
                        QVERIFY_THROWS_EXCEPTION(ValueError, exported(initScript(panel.id), format));
                        continue;
                    }
                    const std::string tree =
                        (format[0] == 'z' ? board : "") + exported(initScript(panel.id), format, {.bus = bus}).text;
                    const Ran ran = runProgram("dtc", {"-I", "dts", "-O", "dtb"}, tree);
                    QVERIFY2(ran.status == 0 && ran.err.empty(), (ran.err + tree).c_str());
                }
            }
        }
    }

    void initsAreAdaptedToTheDriverThatDraws() {
        for (const char* format : {"displayio", "linux-dt", "zephyr-dt"}) {
            const Exported result =
                exported("panel nhd-1.5-128128g\nremap depth=262k increment=vertical\ndisplay on", format);
            VERIFY_CONTAINS(result.text, "65k");
            QVERIFY(std::ranges::any_of(result.omissions, [](const Diagnostic& note) {
                return note.line == 2 && note.message.find("depth=262k") != std::string::npos;
            }));
        }
        // Zephyr puts the left dot in the low nibble, and its SSD1327 boards have 0x53 or 0x42.
        VERIFY_CONTAINS(exported(initScript("ssd1327-128x128"), "zephyr-dt").text, "remap-value = <83>;");
        VERIFY_CONTAINS(exported(initScript("ssd1327-128x128") + "cmd A0 53", "zephyr-dt").text, "remap-value = <83>;");
        VERIFY_CONTAINS(exported(initScript("ssd1327-128x128") + "cmd A0 53", "displayio").text, R"(b"\xa0\x01\x51")");
        VERIFY_CONTAINS(exported(initScript("ssd1322-256x64"), "zephyr-dt").text, "column-offset = <28>;");
        VERIFY_CONTAINS(exported(initScript("sh1106-128x64"), "linux-dt").text, "solomon,col-offset = <2>;");
        VERIFY_CONTAINS(exported(initScript("ssd1306-96x16") + "segment-remap off", "zephyr-dt").text,
                        "segment-offset = <32>;");
    }

    void devicetreesNameTheSettingsThatTheyCannotHold() {
        const std::string script = "panel ssd1309-128x64\nprecharge phase1=3 phase2=13\ncontrast 0x20\nmultiplex 48\n";
        const std::string tree = exported(script, "linux-dt").text;
        VERIFY_CONTAINS(runProgram("dtc", {"-I", "dts", "-O", "dts"}, tree).out, "solomon,prechargep2 = <0x0d>");
        VERIFY_CONTAINS(tree, "solomon,height = <48>");
        const Exported zephyr = exported(script, "zephyr-dt");
        const auto contrast = std::ranges::find(zephyr.omissions, 3U, &Diagnostic::line);
        QVERIFY(contrast != zephyr.omissions.end());
        VERIFY_CONTAINS(contrast->message, "CONFIG_SSD1306_DEFAULT_CONTRAST=32");
    }

    void aPanelsIdCannotBreakOut() {
        Program program = compileText("panel ssd1309-128x64\ncmd AF\nscreen s\nend");
        program.panel.id = "*/ boom /* coding: boom \"\"\" ?\?/\\\nboom";
        const auto text = [&](std::size_t format) {
            std::ostringstream out;
            exportFormats()[format].write(program, {}, out);
            return out.str();
        };
        for (std::size_t index = 0; index < exportFormats().size(); ++index) {
            const ExportFormat& format = exportFormats()[index];
            if (format.name == "c-array")
                QCOMPARE(runC(text(index), "int main(void) { put(0, *oled_init); }"), "AF");
            else if (format.extension == "py" && !format.is(ExportFormat::UsesBase))
                QCOMPARE(runProgram("env", {"PYTHONPATH=" + sourcePath("tests/export/libraries"), "python3", "-B",
                                            saved("init.py", text(index))})
                             .status,
                         0);
        }
    }

    void namesThatWouldNotCompileAreRefused() {
        for (const auto& [format, name] :
             {std::pair{"c", "a b"}, {"micropython", "lambda"}, {"arduino", "loop"}, {"c-calls", "oled_data"}})
            QVERIFY_THROWS_EXCEPTION(ValueError, exported(faultyColour, format, {name}));
        QVERIFY_THROWS_EXCEPTION(ValueError, exported(faultyColour, "arduino", {.bus = BusKind::I2c}));
    }

    void withNoInitBlockPicturesAreLeftOut() {
        const Exported code = exported("panel ssd1306-128x32\ncmd AE\ndata 01 02\npattern logo\ncmd AF", "c-calls");
        QCOMPARE(traceOf(importedScript({{"init.c", code.text}}, {"ssd1306-128x32"})), "AE AF");
        QVERIFY(!code.omissions.empty());
    }
};

OLEDLAB_SUITE(RunTest)

} // namespace oledlab::test

#include "run_test.moc"
