// Other programs' exports and logs, and captures that are not what they seem.
#include "support/traffic.h"

#include "capture/capture.h"
#include "export/vcd_writer.h"
#include "support/harness.h"
#include "support/rig.h"

#include <fmt/core.h>

#include <random>
#include <sstream>

namespace oledlab::test {
namespace {

const std::string init = "cmd AE D5 80 A8 3F 8D 14 20 00 A1 C8 AF\ndata 01 7E 80 FF 55 33 C4 18\n";
const std::string initWire = wireOf(compileText("panel ssd1306-128x64\n" + init).stream);

std::string vcdOf(const std::string& statements, BusKind bus) {
    std::ostringstream out;
    writeVcd(compileText("panel ssd1306-128x64\n" + statements), {bus}, out);
    return out.str();
}

/// The bytes that are read, or the refusal.
std::string readingOf(const std::string& bytes, const CaptureOptions& options = {}) {
    try {
        return isCapture(bytes, "file.txt") ? wireOf(readCapture(bytes, "file.txt", options).program.stream)
                                            : errorsOf(bytes);
    } catch (const InputError& error) {
        return error.what();
    }
}

/// The init on 4-wire SPI, as the levels of the clock, the data, D/C and CS in each sample.
std::vector<std::array<int, 4>> spiSamples(int idleSamples = 8) {
    std::vector<std::array<int, 4>> samples(static_cast<std::size_t>(idleSamples), {0, 0, 0, 1});
    const Program program = compileText("panel ssd1306-128x64\n" + init);
    for (const Event event : program.stream) {
        const int level = event.kind == EventKind::Data;
        for (const Byte byte : event.bytes)
            for (int bit = 7; bit >= 0; --bit)
                for (const int clock : {0, 1, 1, 0})
                    samples.push_back({clock, byte >> bit & 1, level, 0});
        samples.insert(samples.end(), 40, {0, 0, level, 1});
    }
    return samples;
}

template <typename Row>
std::string tableOf(std::string text, Row row, int idleSamples = 8) {
    int index = 0;
    for (const std::array<int, 4>& sample : spiSamples(idleSamples))
        text += row(index++, sample) + "\n";
    return text;
}

} // namespace

class FormatsTest : public QObject {
    Q_OBJECT

private slots:
    /// Each is written by hand, in the layout of its program's own exports.
    void logsOfI2cGiveTheirBytes_data() {
        QTest::addColumn<std::string>("text");
        const auto row = [](const char* name, const std::string& text) { QTest::newRow(name) << text; };
        const auto decoded = [](const std::string& head, const std::function<std::string(int)>& before) {
            std::string text = head;
            int count = 0;
            for (const char* words : {"Start", "Address write: 3C", "Data write: 00", "Data write: 81",
                                      "Data write: 7F", "Stop", "Start", "Address read: 68", "Data read: 11", "Stop",
                                      "Start", "Address write: 3C", "Data write: 40", "Data write: E1", "Stop"})
                text += before(++count) + words + "\r\n";
            return text;
        };
        row("sigrok-cli", decoded("", [](int) { return "i2c-1: "; }));
        row("PulseView", decoded("", [](int at) { return fmt::format("{0}00-{0}80 I²C: Address/Data: ", at); }));
        row("DSView",
            decoded("Id,Time[ns],1:I²C: Address/Data\n", [](int at) { return fmt::format("{0},{0}000.00,", at); }));
        row("KingstVIS", "Time[s],Packet ID,Address,Read/Write,Data\n0.001,0,0x78,Write,0x00 0x81 0x7F\n"
                         "0.003,1,0x78,Write,0x40 0xE1\n");
        row("Logic 1", "Time [s], Analyzer Name, Decoded Protocol Result\n0.1,I2C,Setup Write to [0x78] + ACK\n"
                       "0.2,I2C,0x00 + ACK\n0.3,I2C,0x81 + ACK\n0.35,Async Serial,0x6F\n0.4,I2C,0x7F + ACK\n"
                       "0.5,I2C,Setup Write to [0x78] + ACK\n0.6,I2C,0x40 + ACK\n0.7,I2C,0xE1 + ACK\n");
        row("Logic 1, from a spreadsheet",
            "\"0,1\";I2C;Setup Write to [0x78] + ACK\n0,2;I2C;0x80 + ACK\n0,3;I2C;0x81 + ACK\n0,3;I2C;0x80 + "
            "ACK\n0,4;I2C;0x7F + ACK\n0,6;I2C;0x40 + ACK\n0,7;I2C;0xE1 + ACK\n");
        row("ftrace", "# tracer: nop\n py-1 [000] .... 1.001: i2c_write: i2c-1 #0 a=03c f=0000 l=3 [00-81-7f]\n"
                      " py-1 [000] .... 1.002: i2c_result: i2c-1 n=1 ret=1\n"
                      " py-1 [000] .... 1.003: i2c_write: i2c-1 #0 a=03c f=0000 l=2 [40-e1]\n");
        row("i2cset", "#!/bin/sh\nsudo i2cset -y 1 0x3c 0x00 0x81 127 i # dim\nsleep 0.1\ni2cset -y 1 60 0x40 0xE1\n");
        row("i2ctransfer", "i2ctransfer -y 1 w3@0x3c 0 0x81 0x7f w2 0x40 0xe1\n");
        row("a table with a serial port in it",
            "name,type,start_time,duration,ack,address,read,data\nI2C,start,1,0,,,,\nI2C,address,2,0,true,0x3C,false,\n"
            "I2C,data,3,0,true,,,0x80\nAsync Serial,data,3.5,0,,,,0x6F\nI2C,data,4,0,true,,,0x81\n"
            "I2C,data,5,0,true,,,0x80\nI2C,data,6,0,true,,,0x7F\nI2C,data,7,0,true,,,0x40\nI2C,data,8,0,true,,,0xE1\n"
            "I2C,stop,9,0,,,,\n");
    }
    void logsOfI2cGiveTheirBytes() {
        QFETCH(std::string, text);
        QCOMPARE(readingOf(text), "C:81 C:7F D:E1");
    }

    void tablesOfLevelsAndOfVolts() {
        const auto levels = [](int, const std::array<int, 4>& pins) {
            return fmt::format("{},{},{},{}", pins[0], pins[1], pins[2], pins[3]);
        };
        QCOMPARE(readingOf(tableOf("; CSV generated by libsigrok 0.5.2\n; Channels (4/8): D0, D1, D2, D3\n"
                                   "; Samplerate: 4 MHz\nlogic,logic,logic,logic\n",
                                   levels)),
                 initWire);
        const auto volts = [](int index, const std::array<int, 4>& pins) {
            std::string row = fmt::format("{:e}", index * 1e-6);
            for (const int pin : pins)
                row += fmt::format("\t{:.3f}", 3.3 * pin + (index % 3 - 1) * 0.2);
            return row;
        };
        QCOMPARE(readingOf(tableOf("#Device Name: Scope\n\nTime (s)\tCH1(V)\tCH2(V)\tCH3(V)\tCH4(V)\n", volts)),
                 initWire);
    }

    void namedPinsBeatASimulatorsClockAndCounters() {
        std::string head = "$timescale 100 ns $end\n$var wire 1 a clk $end\n$var wire 1 b sclk $end\n"
                           "$var wire 1 c mosi $end\n$var wire 1 d dc $end\n$var wire 1 e cs $end\n";
        for (int counter = 0; counter < 5; ++counter)
            head += fmt::format("$var reg 16 n{0} count{0} [15:0] $end\n", counter);
        const auto row = [](int index, const std::array<int, 4>& pins) {
            return fmt::format("#{} {}a {}b {}c {}d {}e b{:b} n0", index, index % 2, pins[0], pins[1], pins[2], pins[3],
                               index & 0xFFFF);
        };
        const std::string dump = tableOf(head + "$enddefinitions $end\n", row, 270'000);
        const auto reading = readCapture(dump, "capture");
        QCOMPARE(wireOf(reading.program.stream), initWire);
        VERIFY_CONTAINS(listed(reading.findings), "read as spi, with clk=sclk,data=mosi,dc=dc,cs=cs");
    }

    void whatIsNotAPanelIsCalledThat() {
        const std::string sensor = vcdOf("i2c 76 F4 27\ni2c 76 F5 A0\ni2c 76 F7\ni2c 76 F2 01\n", BusKind::I2c);
        VERIFY_CONTAINS(listed(readCapture(sensor, "capture").findings), "The bus is read as i2c");
        VERIFY_CONTAINS(listed(readCapture("i2cset -y 1 0x76 0xF4 0x27", "capture").findings), "another device, at 76");

        std::mt19937 random(7);
        for (const BusKind bus : {BusKind::Spi3Wire, BusKind::Spi, BusKind::Parallel8080}) {
            std::string noise;
            for (int count = 0; count < 600; ++count)
                noise += fmt::format("{} {:02X}\n", random() % 2 == 0 ? "cmd" : "data", random() % 256);
            VERIFY_CONTAINS(readingOf(vcdOf(noise, bus)), "name the bus and the pins");
        }
    }

    void aMissingProbeIsNamed() {
        const auto row = [](int index, const std::array<int, 4>& pins) {
            return fmt::format("{:e},{},{},{}", index * 1e-6, pins[0], pins[1], pins[3]);
        };
        VERIFY_CONTAINS(readingOf(tableOf("Time [s],CLK,MOSI,CS\n", row)), "no channel is its D/C");
        VERIFY_CONTAINS(readingOf("spi-1: AE\nspi-1: D5\n"), "has no D/C line");
    }

    void otherLogsGetOneMessage() {
        std::string log;
        for (int line = 0; line < 30; ++line)
            log += fmt::format("[{}] oled: wrote a byte\n", line);
        VERIFY_CONTAINS(readingOf(log), "export the raw channels as VCD or CSV");
        QCOMPARE(std::ranges::count(readingOf(log), '['), 0);
        VERIFY_CONTAINS(readingOf("0,Setup Write to [0x78] + ACK,x\n"), "holds no writes");
        VERIFY_CONTAINS(readingOf("for c in 1 2; do\ni2cset -y 1 0x3c 0 $c\ndone\n"), "sh -x");
        VERIFY_CONTAINS(readingOf("a 1.0: i2c_write: i2c-1 #0 a=03c f=0000 l=129 [40-00]\n"), "prints 2 of them");
    }

    /// SSD1305 tables 13-3 and 13-5.
    void holdAndSetUpTimesAreChecked() {
        const auto findingsOf = [](const std::string& changes) {
            std::string vcd =
                "$timescale 1 ns $end\n$var wire 1 w WR $end\n$var wire 1 c DC $end\n$var wire 1 s CS $end\n"
                "$var wire 8 d D [7:0] $end\n$enddefinitions $end\n#0 1w 1c 1s b0 d\n#1 b1 d\n";
            for (int index = 1; const int byte : {0xAE, 0xA8, 0x1F, 0xD5, 0x10, 0x81, 0x7F, 0xAF})
                vcd += fmt::format(fmt::runtime(changes), 10 * index++, byte);
            return listed(readCapture(vcd, "capture", {"nhd-2.23-12832"}).findings);
        };
        VERIFY_CONTAINS(findingsOf("#{0}000 0c 0s b{1:b} d\n#{0}100 0w\n#{0}400 1w\n#{0}402 1s\n#{0}600 1c\n"),
                        "CS hold time");
        VERIFY_CONTAINS(findingsOf("#{0}000 0s b{1:b} d\n#{0}098 0c\n#{0}100 0w\n#{0}400 1w\n#{0}500 1s 1c\n"),
                        "D/C set-up time");
        QVERIFY(findingsOf("#{0}000 0c 0s b{1:b} d\n#{0}100 0w\n#{0}400 1w\n#{0}500 1s 1c\n").find("bus-timing") ==
                std::string::npos);
    }
};

OLEDLAB_SUITE(FormatsTest)

} // namespace oledlab::test

#include "formats_test.moc"
