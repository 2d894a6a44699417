#include "drivers/source_text.h"
#include "export/code_writer.h"
#include "export/formats.h"
#include "export/screen_player.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::string_view spiSketch = R"(#include <Arduino.h>
#include <SPI.h>

const uint8_t csPin = 10;
const uint8_t dcPin = 9;
const uint8_t resetPin = 8;

static void sendByte(uint8_t dc, uint8_t value) {{
    digitalWrite(dcPin, dc);
    SPI.beginTransaction(SPISettings({0}UL, MSBFIRST, SPI_MODE0));
    digitalWrite(csPin, LOW);
    SPI.transfer(value);
    digitalWrite(csPin, HIGH);
    SPI.endTransaction();
}}

void sendCommand(uint8_t value) {{ sendByte(LOW, value); }}
void sendData(uint8_t value) {{ sendByte(HIGH, value); }}

static void openBus() {{
    digitalWrite(csPin, HIGH);
    pinMode(csPin, OUTPUT);
    pinMode(dcPin, OUTPUT);
    SPI.begin();
}}
)";

constexpr std::string_view i2cSketch = R"(#include <Arduino.h>
#include <Wire.h>

const uint8_t i2cAddress = {1};
const uint8_t resetPin = 8;

static void sendByte(uint8_t control, uint8_t value) {{
    Wire.beginTransmission(i2cAddress);
    Wire.write(control);
    Wire.write(value);
    Wire.endTransmission();
}}

void sendCommand(uint8_t value) {{ sendByte(0x00, value); }}
void sendData(uint8_t value) {{ sendByte(0x40, value); }}

static void openBus() {{
    Wire.begin();
    Wire.setClock({0}UL);
}}
)";

constexpr std::string_view sketchReset = R"(
void pulseReset() {
    digitalWrite(resetPin, LOW);
    delayMicroseconds(10);
    digitalWrite(resetPin, HIGH);
    delayMicroseconds(10);
}
)";

constexpr std::string_view sketchScreenCalls = R"(
void sendBytes(int isData, const uint8_t *bytes, size_t count) {
    for (; count > 0; --count, ++bytes)
        isData ? sendData(*bytes) : sendCommand(*bytes);
}

void waitMicroseconds(uint32_t time) {
    delay(time / 1000);
    delayMicroseconds(time % 1000);
}
)";

constexpr std::string_view sketchEnd = R"(
void setup() {{
    digitalWrite(resetPin, HIGH);
    pinMode(resetPin, OUTPUT);
    openBus();
    {}();
{}}}

void loop() {{}}
)";

constexpr std::string_view sketchNames =
    "setup loop init yield delay delayMicroseconds millis micros pinMode digitalWrite digitalRead analogRead "
    "analogWrite map min max abs round random tone bit byte word boolean String Serial SPI Wire HIGH LOW INPUT OUTPUT "
    "NULL size_t uint16_t uint32_t csPin dcPin resetPin i2cAddress sendByte sendCommand sendData openBus pulseReset "
    "sendBytes waitMicroseconds";

/// `delayMicroseconds` names a finer delay, where there is one.
void addCalls(CodeWriter& code, const Program& program, const BusFunctions& functions,
              std::string_view delayMicroseconds = {}) {
    using std::chrono::microseconds, std::chrono::milliseconds;
    constexpr std::size_t bytesPerCall = 6; // A load and a call, on AVR and on Thumb.
    for (InitItem& item : withPagesFolded(program.chip(), initSequence(program, InitShape::Wire))) {
        std::string_view comment = item.meaning;
        const auto call = [&](std::string_view function, const auto& argument) {
            code.line(fmt::format("{}({});", function, argument), std::exchange(comment, {}));
            code.addEstimatedBytes(bytesPerCall);
        };
        switch (item.kind) {
        case InitItem::Kind::Command:
        case InitItem::Kind::Data:
            for (std::size_t index = 0; index < item.bytes.size(); ++index)
                call(index < item.lowCount ? functions.command : functions.data, hexLiteral(item.bytes[index]));
            break;
        case InitItem::Kind::Fill:
            if (item.pages > 0) {
                code.line(fmt::format("for (uint8_t pages_sent = 0; pages_sent < {}; ++pages_sent) {{", item.pages),
                          std::exchange(comment, {}));
                code.setIndent(8);
                call(functions.command, "(uint8_t)(" + hexLiteral(item.pageStart[0]) + " + pages_sent)");
                call(functions.command, hexLiteral(item.pageStart[1]));
                call(functions.command, hexLiteral(item.pageStart[2]));
            }
            code.line(fmt::format("for (uint32_t sent = 0; sent < {}; ++sent)", item.repeats), comment);
            code.line(fmt::format("    {}({});", functions.data, hexLiterals(item.bytes)));
            code.addEstimatedBytes(3 * bytesPerCall);
            code.setIndent(4);
            if (item.pages > 0)
                code.line("}");
            break;
        case InitItem::Kind::Wait: {
            const Duration fine = delayMicroseconds.empty() ? Duration() : item.wait % milliseconds(1);
            item.wait -= fine;
            for (const std::int64_t part : code.waitIn(item, milliseconds(1), 2'000'000'000))
                call(functions.delay, part);
            item.wait = fine;
            for (const std::int64_t part : code.waitIn(item, microseconds(1), 1000))
                call(delayMicroseconds, part);
            break;
        }
        case InitItem::Kind::Reset: call(functions.reset, ""); break;
        case InitItem::Kind::Other: code.omit(item); break;
        }
    }
}

} // namespace

ExportReport writeCCalls(const Program& program, const ExportOptions& options, std::ostream& out) {
    const BusFunctions& functions = options.functions;
    std::string taken = "sent int8_t int16_t int32_t uint16_t uint32_t";
    for (const std::string& name :
         {functions.command, functions.data, functions.delay, functions.reset, options.name}) {
        requireIdentifier(name, taken);
        taken += " " + name;
    }
    CodeWriter code(CodeWriter::Comments::Block);
    code.text(fmt::format("/* {} */\n#include <stdint.h>\n\n"
                          "#ifndef {}_NO_PROTOTYPES /* Define this if your own headers declare them. */\n",
                          exportTitle(program), upperCase(options.name)));
    code.setIndent(0);
    code.line("void " + functions.command + "(uint8_t value);", "Sends a byte with D/C low");
    code.line("void " + functions.data + "(uint8_t value);", "Sends a byte with D/C high");
    code.line("void " + functions.delay + "(uint32_t ms);");
    code.line("void " + functions.reset + "(void);", "Holds RES# low for 10 us, and releases it");
    code.text("#endif\n\nvoid " + options.name + "(void)\n{\n");
    code.setIndent(4);
    addCalls(code, program, functions);
    code.text("}\n");
    return code.finish(out);
}

ExportReport writeArduino(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, sketchNames);
    CodeWriter code(CodeWriter::Comments::Slashes);
    code.setIndent(0);
    code.comment(exportTitle(program) + " Change the pins to suit your board.");
    const Bus bus = exportBus(program, options, code);
    code.text(bus.kind == BusKind::I2c ? fmt::format(i2cSketch, bus.clockHz, hexLiteral(bus.i2cAddress))
                                       : fmt::format(spiSketch, bus.clockHz));
    code.text(sketchReset);
    code.text("\nvoid " + options.name + "() {\n");
    code.setIndent(4);
    const ScreenPlayer screens(program, options);
    addCalls(code, screens.init(), {"sendCommand", "sendData", "delay", "pulseReset"}, "delayMicroseconds");
    code.text("}\n");
    std::string play;
    if (screens.isWanted()) {
        play = "    " + screens.write(code) + "(sendBytes, waitMicroseconds, pulseReset); // In loop(), it repeats.\n";
        code.text(sketchScreenCalls);
    }
    code.text(fmt::format(sketchEnd, options.name, play));
    code.addEstimatedBytes(500); // The functions that send, without the Arduino core and its libraries.
    return code.finish(out);
}

} // namespace oledlab
