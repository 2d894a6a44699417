#include "support/traffic.h"

#include "bus/i2c.h"
#include "capture/capture.h"
#include "export/vcd_writer.h"
#include "script/raw.h"
#include "script/vocabulary.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/property.h"
#include "support/rig.h"

#include <QFile>
#include <QRegularExpression>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <fmt/core.h>

#include <sstream>

namespace oledlab::test {
namespace {

const std::string shortInit =
    "panel ssd1306-128x64\nreset\ncmd AE D5 80 A8 3F 8D 14 20 00 A1 C8 AF\ndata 01 7E 80 FF 55\n"
    "cmd 81 40\ndata 33 C4\n";

std::string vcdOf(const std::string& script, const Bus& bus) {
    std::ostringstream out;
    writeVcd(compileText(script), bus, out);
    return out.str();
}

std::string withoutNames(const std::string& vcd) {
    return QString::fromStdString(vcd)
        .replace(QRegularExpression(R"((\$var wire 1 (\S+)) \S+)"), "\\1 probe\\2x")
        .toStdString();
}

std::string wireIn(const std::string& bytes, const CaptureOptions& options = {}) {
    return wireOf(readCapture(bytes, "capture", options).program.stream);
}

std::string refusalOf(const std::string& bytes, const CaptureOptions& options = {}) {
    try {
        readCapture(bytes, "capture", options);
        return {};
    } catch (const InputError& error) {
        return error.what();
    }
}

/// Draws a waveform pin by pin, as Saleae's raw CSV.
struct Sketch {
    explicit Sketch(const std::string& names, std::string start)
        : text("Time [s]," + names + "\n"), levels(std::move(start)) {
        hold(1000);
    }

    void hold(int nanoseconds) {
        text += fmt::format("{:.9f}", static_cast<double>(now) / 1e9 - 0.5);
        for (const char level : levels)
            text += std::string(",") + level;
        text += "\n";
        now += nanoseconds;
    }
    void set(std::size_t channel, bool level, int nanoseconds) {
        levels[channel] = level ? '1' : '0';
        hold(nanoseconds);
    }
    /// Channels 0, 1 and 2 are the clock, the data and D/C.
    void bits(int value, int count, int mode = 0) {
        const bool idle = mode >= 2;
        while (count-- > 0) {
            if (mode % 2 == 1)
                set(0, !idle, quarter);
            set(1, value >> count & 1, quarter);
            set(0, mode % 2 == 1 ? idle : !idle, 2 * quarter);
            if (mode % 2 == 0)
                set(0, idle, quarter);
        }
    }
    void send(bool isData, const std::vector<int>& bytes, std::size_t select = 3, int mode = 0) {
        set(2, isData, 200);
        set(select, false, 200);
        for (const int byte : bytes)
            bits(byte, 8, mode);
        hold(200);
        set(select, true, 200);
    }

    std::string text;
    std::string levels;
    std::int64_t now = 0;
    int quarter = 100;
};

const std::vector<int> initBytes{0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0x8D, 0x14, 0xA1, 0xC8, 0xAF};
const std::string initWire = "C:AE C:D5 C:80 C:A8 C:3F C:8D C:14 C:A1 C:C8 C:AF";

std::uint32_t crc32(Bytes bytes) {
    std::uint32_t crc = ~0U;
    for (const Byte byte : bytes) {
        crc ^= byte;
        for (int bit = 0; bit < 8; ++bit)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    return ~crc;
}

QString realCapture(const QString& name) {
    return sourcePath("../shared/conformance/captures/" + name);
}

} // namespace

class CaptureTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString saved(const QString& name, const std::string& bytes) {
        writeBytes(folder_.filePath(name), bytes);
        return folder_.filePath(name);
    }

    /// The last word of each line that sigrok-cli prints for a VCD.
    std::string sigrokReads(const std::string& vcd, const QString& decoder, const QString& rows) {
        const Ran ran = runProgram("sigrok-cli", {"-I", "vcd", "-i", saved("out.vcd", vcd), "-P", decoder, "-A", rows});
        QStringList words;
        for (const QString& line : QString::fromStdString(ran.out).split('\n', Qt::SkipEmptyParts))
            words << line.section(' ', -1).toUpper();
        return words.join(' ').toStdString();
    }

private slots:
    /// The figures are those published with the captures, from sigrok-cli.
    void realCapturesDecodeUnaided_data() {
        QTest::addColumn<int>("commands");
        QTest::addColumn<int>("data");
        QTest::addColumn<quint32>("crc");
        QTest::newRow("ssd1306-spi.sr") << 2017 << 84839 << 0x2C8399DCU;
        QTest::newRow("ssd1306-i2c.sr") << 2137 << 91976 << 0x55DD282DU;
        QTest::newRow("ssd1306_ex1.sr") << -1 << 843 << crc32(std::vector<Byte>(843));
        QTest::newRow("ssd1306_ex2.sr") << 6 << 0 << 0U;
        QTest::newRow("ssd1306_ex3.sr") << 2 << 0 << 0U;
    }
    void realCapturesDecodeUnaided() {
        QFETCH(int, commands);
        QFETCH(int, data);
        QFETCH(quint32, crc);
        const QString path = realCapture(QTest::currentDataTag());
        if (!QFile::exists(path))
            QSKIP("the real captures are not here");
        const Capture capture = readCaptureFile(pathFromUtf8(path.toStdString()));
        std::map<EventKind, std::vector<Byte>> sent;
        const auto take = [&](EventKind kind, Bytes run) {
            sent[kind].insert(sent[kind].end(), run.begin(), run.end());
        };
        for (const Event event : capture.program.stream)
            event.kind == EventKind::I2c ? unframeI2c(event.bytes, take) : take(event.kind, event.bytes);
        if (commands >= 0)
            QCOMPARE(std::ssize(sent[EventKind::Command]), commands);
        QCOMPARE(std::ssize(sent[EventKind::Data]), data);
        QCOMPARE(crc32(sent[EventKind::Data]), crc);
        QCOMPARE(capture.program.chip().name, "SSD1306");
        QVERIFY2(!hasErrors(capture.findings), listed(capture.findings).c_str());
    }

    void sigrokDecodesOurWaveforms() {
        if (QStandardPaths::findExecutable("sigrok-cli").isEmpty())
            QSKIP("sigrok-cli is not installed");
        const std::string script = "panel ssd1306-128x64\nreset\ncmd AE 81 7F\nwait 1ms\ndata 01 80 FF\ncmd AF";
        const std::string spi = vcdOf(script, {BusKind::Spi});
        QCOMPARE(sigrokReads(spi, "spi:clk=CLK:mosi=MOSI:cs=CS", "spi=mosi-data"), "AE 81 7F 01 80 FF AF");
        QCOMPARE(sigrokReads(spi, "spi:clk=CLK:mosi=DC:cs=CS", "spi=mosi-data"), "00 00 00 FF FF FF 00");
        QCOMPARE(
            sigrokReads(vcdOf(script, {BusKind::Spi3Wire}), "spi:clk=CLK:mosi=MOSI:cs=CS:wordsize=9", "spi=mosi-data"),
            "AE 81 7F 101 180 1FF AF");
        QCOMPARE(sigrokReads(vcdOf(script, {BusKind::I2c, 0x3D}), "i2c:scl=SCL:sda=SDA",
                             "i2c=data-write:address-write:nack"),
                 "WRITE 3D 00 AE 81 7F WRITE 3D 40 01 80 FF WRITE 3D 00 AF");
        // This decoder prints a word only when the next one begins.
        const QString lines = ":d0=D0:d1=D1:d2=D2:d3=D3:d4=D4:d5=D5:d6=D6:d7=D7";
        QCOMPARE(
            sigrokReads(vcdOf(script + " E3", {BusKind::Parallel8080}), "parallel:clk=WR" + lines, "parallel=items")
                .substr(0, 20),
            "AE 81 7F 01 80 FF AF");
        QCOMPARE(sigrokReads(vcdOf(script + " E3", {BusKind::Parallel6800}),
                             "parallel:clk=E:clock_edge=falling" + lines, "parallel=items")
                     .substr(0, 20),
                 "AE 81 7F 01 80 FF AF");
    }

    void readsWhatSigrokSaves() {
        if (QStandardPaths::findExecutable("sigrok-cli").isEmpty())
            QSKIP("sigrok-cli is not installed");
        for (const BusName& bus : busNames) {
            const QString session = folder_.filePath("out.sr");
            QFile::remove(session);
            runProgram("sigrok-cli",
                       {"-I", "vcd", "-i", saved("out.vcd", vcdOf(shortInit, {bus.kind})), "-o", session});
            const std::string bytes = readBytes(session);
            QCOMPARE(wireIn(bytes), wireOf(compileText(shortInit).stream));
            QCOMPARE(wireIn(runProgram("sigrok-cli", {"-i", session, "-O", "vcd"}).out), wireIn(bytes));
            VERIFY_CONTAINS(refusalOf(bytes.substr(0, bytes.size() / 2)), "save or copy it again");
        }
    }

    void everyBusCarriesEveryRecordingWithOrWithoutNames() {
        const QStringList paths = sourceFiles("tests/data/recordings/*.oled");
        QVERIFY(holds(
            [&] {
                const QString& path = paths[anyInt(0, static_cast<int>(paths.size()) - 1)];
                std::string script = readBytes(path);
                script.resize(script.rfind('\n', 3000));
                const Program program = compileText(script);
                const BusName bus = anyOf(busNames);
                if (!program.chip().limits.hasBus(bus.kind))
                    return;
                const std::string vcd = vcdOf(script, {bus.kind});
                const bool isNamed = anyInt(0, 1) == 1;
                RC_LOG() << path.toStdString() << " on " << bus.name << (isNamed ? "" : ", unnamed");
                const Capture capture =
                    readCapture(isNamed ? vcd : withoutNames(vcd), "capture", {program.panelArguments});
                RC_ASSERT(capture.probes.bus == bus.kind);
                RC_ASSERT(wireOf(capture.program.stream) == wireOf(program.stream));
                RC_ASSERT(findingOf(capture.findings, "bus-timing").message == "");
            },
            casesFor(40)));
    }

    void aCaptureIsItsOwnScriptAndKeepsItsTime() {
        const std::string script = shortInit + "wait 250ms\ncmd A7\nwait 1s";
        const Capture capture = readCapture(vcdOf(script, {BusKind::Spi, 0, 1'000'000}), "capture",
                                            {.panel = "ssd1306-128x64", .assumeInit = true});
        std::ostringstream text;
        printRaw(capture.program, text);
        const Program again = compileText(text.str());
        QVERIFY(again.stream == capture.program.stream);
        for (std::size_t index = 0; index < again.stream.size(); ++index)
            QCOMPARE(again.stream[index].line, capture.program.stream[index].line);
        VERIFY_CONTAINS(text.str(), "bus spi 1MHz");
        QVERIFY(std::chrono::abs(Rig(again).controller.now() - std::chrono::milliseconds(1250)) <
                std::chrono::milliseconds(2));
    }

    void wideWordsAndReadsSurvive() {
        const std::string script =
            "panel nhd-1.5-128128g\nfunction width=16\nwrite-ram\nwords F800 07E0\nread-ram\nread data 3";
        for (const BusKind bus : {BusKind::Parallel8080, BusKind::Parallel6800}) {
            std::ostringstream text;
            printRaw(readCapture(vcdOf(script, {bus}), "capture", {"nhd-1.5-128128g"}).program, text);
            VERIFY_CONTAINS(text.str(), "words F800 07E0\ncmd 5D\nread data 3");
        }
        QVERIFY_THROWS_EXCEPTION(ValueError, vcdOf(script, {BusKind::Spi}));
        QVERIFY_THROWS_EXCEPTION(ValueError, vcdOf("panel nhd-1.5-128128g", {BusKind::I2c}));
    }

    void startsAndEndsMidByteAmongOtherDevices() {
        for (const char* names :
             {"SCK,MOSI,D/C#,OLED_CS,FLASH_CS", "Channel 0,Channel 1,Channel 2,Channel 3,Channel 4"}) {
            Sketch sketch(names, "00001");
            sketch.bits(5, 3);
            sketch.send(false, initBytes);
            sketch.send(false, {0x9F, 0xEF, 0xF3, 0xFE}, 4);
            sketch.send(true, {0x12});
            sketch.send(true, {0x34});
            sketch.set(3, false, 200);
            sketch.bits(3, 5);
            QCOMPARE(wireIn(sketch.text).c_str(), (initWire + " D:12 D:34").c_str());
        }

        Sketch tied("a,b,c", "001"); // CS is tied low.
        tied.bits(0x155, 11);
        tied.set(2, false, 200);
        for (const int byte : initBytes)
            tied.bits(byte, 8);
        QCOMPARE(wireIn(tied.text), "D:55 " + initWire);

        QCOMPARE(wireIn(vcdOf("panel ssd1306-128x64\ni2c 68 6B 00\ni2c 3C 00 AF\ni2c 50 00 10", {})), "C:AF");
    }

    void twoPanelsAreAQuestion() {
        Sketch sketch("clk,din,dc,cs1,cs2", "00011");
        sketch.send(false, initBytes);
        sketch.send(true, {1, 2});
        sketch.send(false, initBytes, 4);
        sketch.send(true, {3, 4}, 4);
        try {
            readCapture(sketch.text, "capture");
            QFAIL("no question was asked");
        } catch (const AmbiguousCapture& question) {
            QCOMPARE(question.candidates.size(), 2U);
            VERIFY_CONTAINS(question.what(), "--capture-bus spi --channels clk=clk,data=din,dc=dc,cs=cs2");
            QCOMPARE(wireIn(sketch.text, {.channels = question.candidates[1].text(question.channels)}),
                     initWire + " D:03 D:04");
        }
        const std::string both = vcdOf("panel ssd1306-128x64\ni2c 3C 00 AF\ni2c 3D 00 A7", {});
        VERIFY_CONTAINS(refusalOf(both), "address=3D");
        QCOMPARE(wireIn(both, {.i2cAddress = 0x3D}), "C:A7");
        VERIFY_CONTAINS(refusalOf(both, {.channels = "scl=SCK"}), "no channel 'SCK'");
    }

    void edgesAreJudgedAsFarAsTheSamplesTell() {
        const auto findingsFor = [](int quarter, int mode, const char* panel) {
            Sketch sketch("clk,mosi,dc,cs", mode >= 2 ? "1001" : "0001");
            sketch.quarter = quarter;
            sketch.send(false, initBytes, 3, mode);
            return readCapture(sketch.text, "capture", {panel}).findings;
        };
        VERIFY_CONTAINS(listed(findingsFor(30, 0, "nhd-2.23-12832")), "clock cycle is as short as 120 ns");
        QCOMPARE(findingOf(findingsFor(30, 0, "ssd1306-128x64"), "bus-timing").message, "");
        QCOMPARE(findingOf(findingsFor(100, 3, "ssd1306-128x64"), "bus-timing").message, "");
        QCOMPARE(findingOf(findingsFor(100, 1, "ssd1306-128x64"), "bus-timing").severity, Severity::Error);
        VERIFY_CONTAINS(listed(readCapture(vcdOf(shortInit, {BusKind::I2c, 0, 2'000'000}), "capture").findings),
                        "START hold time");
        VERIFY_CONTAINS(
            listed(readCapture(vcdOf(shortInit, {BusKind::Parallel8080, 0, 10'000'000}), "capture").findings),
            "needs 300 ns");

        Sketch glitch("clk,mosi,dc,cs,rst", "00011");
        glitch.set(4, false, 500);
        glitch.set(4, true, 500);
        glitch.send(false, initBytes);
        VERIFY_CONTAINS(findingOf(readCapture(glitch.text, "capture").findings, "no-reset").message, "500 ns");
        const Findings unreset = readCapture(vcdOf("panel ssd1306-128x64\ncmd AE A1 AF", {}), "capture").findings;
        QCOMPARE(findingOf(unreset, "no-reset").severity, Severity::Warning);
        const Findings silent = readCapture(vcdOf("panel ssd1306-128x64\ni2c 3E 00 AF", {}), "capture").findings;
        QCOMPARE(findingOf(silent, "i2c-framing").severity, Severity::Error);
    }

    void theVendorInitCanBeAssumed() {
        const std::string frame = "cmd B1 04 10\ndata FF 81 FF\n";
        const std::string vcd = vcdOf("panel nhd-2.23-12832\n" + frame, {});
        VERIFY_CONTAINS(listed(readCapture(vcd, "capture", {"nhd-2.23-12832"}).findings), "--assume-init");
        const Program program = readCapture(vcd, "capture", {.panel = "nhd-2.23-12832", .assumeInit = true}).program;
        QVERIFY(Rig(program).picture() == Rig::started("nhd-2.23-12832").send(frame).picture());
        QVERIFY(!hasErrors(check(program, {.captured = true})));
    }

    void readsSaleaeExports_data() {
        QTest::addColumn<std::string>("text");
        const auto row = [](const char* name, const std::string& text) { QTest::newRow(name) << text; };
        row("SPI analyser",
            "Time [s],Packet ID,MOSI,MISO\n0.1,0,0x81,0x00\n0.2,0,127,0\n0.3,,'225' (0xE1),'255' (0xFF)\n");
        row("3-wire", "Time [s],Packet ID,MOSI,MISO\r\n0.1,0,0x081,\r\n0.2,0,0x07F,\r\n0.3,0,0x1E1,\r\n");
        row("SPI table", "name,type,start_time,duration,\"miso\",\"mosi\"\n\"SPI\",\"enable\",0.1,4.16666667e-08,,\n"
                         "\"SPI\",\"result\",0.1,8e-06,0x00,0x81\n\"SPI\",\"result\",0.2,8e-06,0x00,0x7F\n"
                         "\"SPI\",\"result\",0.3,8e-06,0xFF,0xE1\n");
        row("I2C analyser",
            "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.0,,0x20,,Write,NAK\n0.1,1,0x78,0x00,Write,ACK\n"
            "0.2,1,0x78,0x81,Write,ACK\n0.3,1,0x78,0x7F,Write,ACK\n0.4,2,0x78,0x40,Write,ACK\n0.5,2,0x78,0xE1,Write,"
            "ACK\n"
            "0.6,3,0x79,0x43,Read,NAK\n");
        row("no packet numbers",
            "Time [s];Packet ID;Address;Data;Read/Write;ACK/NAK\n0,1;0;0x3C;0x00;Write;ACK\n0,2;0;0x3C;0x81;Write;ACK\n"
            "0,3;0;0x3C;0x7F;Write;ACK\n0,55;0;0x3C;0x40;Write;ACK\n0,65;0;0x3C;0xE1;Write;ACK\n");
        std::string table = "\xEF\xBB\xBFname,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n";
        int second = 10;
        const auto add = [&](const char* type, const char* rest) {
            table += fmt::format("\"I2C\",\"{}\",2024-05-06T23:59:{}.5+00:00,2.2e-05,{}\n", type, second++, rest);
        };
        for (const auto& bytes :
             {std::vector{"true,,,0x00", "true,,,0x81", "true,,,0x7F"}, {"true,,,0x40", "true,,,0xE1"}}) {
            add("start", ",,,");
            add("address", "true,0x3C,false,");
            for (const char* byte : bytes)
                add("data", byte);
            add("stop", ",,,");
        }
        row("I2C table", table);
    }
    void readsSaleaeExports() {
        QFETCH(std::string, text);
        QCOMPARE(wireIn(text), "C:81 C:7F D:E1");
    }

    void badFilesAreRefusedWithTheCause() {
        VERIFY_CONTAINS(refusalOf("Time [s],Packet ID,MOSI,MISO\n0.1,0,0xAE,\n"), "no D/C");
        VERIFY_CONTAINS(refusalOf("Time [s],Packet ID,MOSI,MISO\n0.1,0,COMMA,0x00\n"), "capture:2: error: 'COMMA'");
        VERIFY_CONTAINS(refusalOf("Time [s],a,b\n0,0,1\n1,0,high\n"), "capture:3: error: 'high' under 'b'");
        VERIFY_CONTAINS(refusalOf("Time [s],a,b\n0,0,1\n1,1,1\n"), "no traffic");
        VERIFY_CONTAINS(refusalOf("$var wire 1 ! a $end\n$enddefinitions $end\n#0 1!\n#5 1?\n#6\n"),
                        "capture:4: error: no $var");
        VERIFY_CONTAINS(refusalOf("<SALEAE>"), "export the raw channels as CSV");
        QVERIFY(!isCapture("# type, start_time\npanel ssd1306-128x64\n", "a.oled"));
    }

    void damagedFilesAreReadOrRefused() {
        Sketch sketch("clk,mosi,dc,cs", "0001");
        sketch.send(false, initBytes);
        const std::vector files{sketch.text, vcdOf(shortInit, {BusKind::I2c}),
                                withoutNames(vcdOf(shortInit, {BusKind::Spi}))};
        QVERIFY(holds(
            [&] {
                std::string bytes = anyOf(files);
                for (int count = anyInt(0, 3); count > 0; --count)
                    bytes[static_cast<std::size_t>(anyInt(0, static_cast<int>(bytes.size()) - 1))] =
                        anyOf(std::string("0019#$, \n-ex"));
                bytes.resize(static_cast<std::size_t>(anyInt(1, static_cast<int>(bytes.size()))));
                try {
                    std::ostringstream text;
                    printRaw(readCapture(bytes, "capture").program, text);
                    RC_ASSERT(errorsOf(text.str()) == "");
                } catch (const InputError& error) {
                    RC_ASSERT(error.diagnostics()[0].file == "capture");
                }
            },
            casesFor(100)));
    }
};

OLEDLAB_SUITE(CaptureTest)

} // namespace oledlab::test

#include "capture_test.moc"
