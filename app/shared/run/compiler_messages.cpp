#include "app/shared/run/compiler_messages.h"

#include <QDir>
#include <QRegularExpression>

namespace oledlab {
namespace {

constexpr std::size_t mostCompilerErrors = 20;

/// As Arduino's Library Manager lists it.
QString libraryOf(const QString& header) {
    constexpr std::pair<const char*, const char*> libraries[] = {
        {"Adafruit_GFX|Fonts/(Free|Org_01|Picopixel|Tiny3x3|TomThumb)", "Adafruit GFX Library"},
        {"Adafruit_(I2C|SPI)Device|Adafruit_BusIO", "Adafruit BusIO"},
        {"Adafruit_SSD1306", "Adafruit SSD1306"},
        {"Adafruit_SSD1305", "Adafruit SSD1305"},
        {"Adafruit_SSD1327", "Adafruit SSD1327"},
        {"Adafruit_SSD1331", "Adafruit SSD1331 OLED Driver Library for Arduino"},
        {"Adafruit_SSD1351", "Adafruit SSD1351 library"},
        {"Adafruit_SH110X", "Adafruit SH110X"},
        {"Adafruit_Sensor", "Adafruit Unified Sensor"},
        {"U8g2lib|U8x8lib", "U8g2"},
        {"U8glib", "U8glib"},
        {"SSD1306Ascii", "SSD1306Ascii"},
        {"(SSD1306|SH1106)(Wire|Spi)?\\.h|OLEDDisplay", "ESP8266 and ESP32 OLED driver for SSD1306 displays"},
        {"DHT\\.h", "DHT sensor library"},
        {"TimeLib", "Time"},
        {"ArduinoJson", "ArduinoJson"},
        {"RTClib", "RTClib"},
        {"NTPClient", "NTPClient"}};
    for (const auto& [start, name] : libraries)
        if (header.contains(QRegularExpression(QString("^(%1)").arg(start))))
            return name;
    return {};
}

QString missingHeader(const QString& header) {
    const auto is = [&](const char* pattern) {
        return header.contains(QRegularExpression(pattern, QRegularExpression::CaseInsensitiveOption));
    };
    if (is("^(avr|util|compat)/"))
        return QString("%1 is only for an AVR. Choose an AVR board, and the sketch is emulated").arg(header);
    if (is("^(driver|soc|hal|rom|esp32|pico|hardware|freertos|lwip|mbedtls)/|^esp_|^(BLE\\w+|I2S|USB\\w*)\\.h"))
        return QString("%1 is a part of the board's own system, for which oledlab has no stand-in. Leave it out with "
                       "#ifndef OLEDLAB_HOST")
            .arg(header);
    const QString library = libraryOf(header);
    if (library.isEmpty() && is("secret|credential|config|password"))
        return QString("%1 is missing. It looks like a file of private settings, which you must write yourself")
            .arg(header);
    return QString("%1 is missing. %2 with the Arduino IDE's Library Manager, or name the folder that holds it "
                   "with --libraries. A library whose sources are in src needs its library.properties")
        .arg(header, library.isEmpty() ? "If it is your own file, put it beside the sketch. If not, install its library"
                                       : "Install the library '" + library + "'");
}

} // namespace

Diagnostics compilerErrors(const QString& output, const SourcePaths& paths, const QString& sketch) {
    static const QRegularExpression placed(
        R"(^(?:\S*\bld: )?(.+?):(\d+)(?::(\d+))?: (?:(?:fatal )?error: (.*)|((?:undefined reference|multiple definition) .*)))"),
        unplaced(
            R"(((?:undefined reference|multiple definition) .*|Sketch too big|Not enough memory|.* will not fit .*))"),
        absent("^(.+): No such file or directory$");
    Diagnostics errors;
    const auto add = [&](const QString& file, int line, int column, QString message) {
        if (const QRegularExpressionMatch header = absent.match(message); header.hasMatch()) {
            message = missingHeader(header.captured(1));
            if (!paths.contains(QDir::cleanPath(file)))
                message.replace("Leave it out with",
                                "The library that includes it cannot run here; leave that library out with");
            if (file.endsWith("/standins/HT_SSD1306Wire.h"))
                message.prepend("ThingPulse's display library stands in for Heltec's here, and its ");
        }
        for (const auto& [seen, own] : paths.asKeyValueRange())
            message.replace(seen, own);
        const Diagnostic error{paths.value(QDir::cleanPath(file), file).toStdString(), static_cast<std::uint32_t>(line),
                               column, 0, message.left(600).toStdString()};
        if (errors.size() < mostCompilerErrors && std::ranges::count(errors, error.text(), &Diagnostic::text) == 0)
            errors.push_back(error);
    };
    const QStringList lines = output.split('\n', Qt::SkipEmptyParts);
    for (const QString& line : lines) {
        if (line.startsWith(' ')) // The source, as the compiler quotes it.
            continue;
        if (const QRegularExpressionMatch match = placed.match(line.trimmed()); match.hasMatch()) {
            const bool isInCore = match.captured(5).contains(QRegularExpression("reference to .(setup|loop)\\b"));
            if (isInCore)
                add(sketch, 0, 0, "a sketch needs a setup() and a loop(), and one of them is missing");
            else
                add(match.captured(1), match.captured(2).toInt(), match.captured(3).toInt(),
                    match.captured(4) + match.captured(5));
        } else if (const QRegularExpressionMatch other = unplaced.match(line); other.hasMatch()) {
            add(sketch, 0, 0,
                line.contains("will not fit")
                    ? "the sketch is too large for this board's chip, as Arduino's own AVR core builds it"
                    : other.captured(1));
        }
    }
    if (errors.size() == mostCompilerErrors)
        errors.push_back(Diagnostic::note(sketch.toStdString(), 0, "There may be more errors than these."));
    if (errors.empty())
        add(sketch, 0, 0, "the build failed: " + lines.mid(std::max<qsizetype>(0, lines.size() - 3)).join(' '));
    return errors;
}

} // namespace oledlab
