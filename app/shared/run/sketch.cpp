#include "app/shared/run/sketch.h"

#include "app/shared/files.h"
#include "base/input_error.h"
#include "base/line_reader.h"

#include <QDirIterator>
#include <QRegularExpression>

namespace oledlab {
namespace {

constexpr qint64 largestSource = 32 << 20;
constexpr qsizetype mostSources = 2000;

QRegularExpression byLine(const QString& pattern) {
    return QRegularExpression(pattern, QRegularExpression::MultilineOption);
}

/// Single bytes stay as they are, as a board's compiler would take them.
QByteArray sourceText(const QString& path) {
    if (QFileInfo(path).size() > largestSource)
        throw InputError(path.toStdString(), 0, "a sketch's source file may have 32 MiB, and this has more");
    std::ifstream input = openInput(toPath(path));
    const std::string bytes(std::istreambuf_iterator<char>(input), {});
    const TextFormat format = detectFormat(bytes);
    const std::string_view body = std::string_view(bytes).substr(bomBytes(format));
    return QByteArray::fromStdString(format.unitBytes > 1 ? decodeText(body, format) : std::string(body))
        .replace("\r\n", "\n")
        .replace('\r', '\n');
}

/// One character for each byte.
QString codeOf(const QByteArray& text) {
    static const QRegularExpression comment(
        R"(("(?:\\.|[^"\\\n])*+"|'(?:\\.|[^'\\\n])')|//[^\n]*|/\*[^*]*+(?:\*++[^*/][^*]*+)*+\*++/)");
    return QString::fromLatin1(text).replace(comment, "\\1");
}

bool defines(const QString& path, const QString& function) {
    return QFileInfo(path).size() <= largestSource &&
           codeOf(sourceText(path)).contains(byLine(QString(R"(^\s*(%1)\s*\([^)]*\)\s*\{)").arg(function)));
}

bool definesStart(const QString& path) {
    return defines(path, R"(void\s+setup|int\s+main)");
}

bool hasSuffix(const QString& path, const QStringList& suffixes) {
    return suffixes.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
}

bool isTab(const QString& path) {
    return hasSuffix(path, {"ino", "pde"});
}

/// As Windows and macOS would find it; empty if they would not.
QString findInAnyCase(QString folder, const QString& name) {
    for (const QString& part : name.split('/', Qt::SkipEmptyParts)) {
        const QDir parent(folder);
        const QStringList entries = parent.exists(part) ? QStringList(part) : parent.entryList();
        const auto found = std::ranges::find_if(
            entries, [&](const QString& entry) { return entry.compare(part, Qt::CaseInsensitive) == 0; });
        if (found == entries.end())
            return {};
        folder = parent.filePath(*found);
    }
    return QFileInfo(folder).isFile() ? QDir::cleanPath(folder) : QString();
}

QString codeOf(const Sketch& sketch) {
    QString code;
    for (const Sketch::Source& source : sketch.sources)
        code += codeOf(source.text) + '\n';
    return code;
}

/// Heltec's boards give these names, and sketches for other boards declare the same ones for themselves.
bool needsHeltecPins(const QString& code) {
    static const QString name = R"(\b((SDA|SCL|RST)_OLED|Vext)\b)";
    static const QRegularExpression use(R"(\b(SDA|SCL|RST)_OLED\b|pinMode\s*\(\s*Vext\b)"),
        declaration(QString(R"(\b(define|int|byte|u?int\d+_t)\s+%1|%1\s*=[^=])").arg(name));
    return code.contains(use) && !code.contains(declaration);
}

class SketchReader {
public:
    SketchReader(const QString& file, const QStringList& includeFolders)
        : folder_(QFileInfo(file).absolutePath()), includeFolders_(includeFolders) {
        sketch_.mainFile = QFileInfo(file).absoluteFilePath();
    }

    Sketch read() {
        QStringList tabs, units;
        for (const QFileInfo& each :
             folder_.entryInfoList(QDir::Files | QDir::Readable, QDir::Name | QDir::IgnoreCase)) {
            if (isTab(each.filePath()))
                tabs << each.filePath();
            else if (hasSuffix(each.filePath(), {"c", "cpp", "S"}))
                units << each.filePath();
        }
        // A tab stands for its sketch.
        const QStringList starts = those(tabs + units, definesStart);
        if (!starts.contains(sketch_.mainFile) && starts.size() == 1)
            sketch_.mainFile = starts[0];
        if (const QString named = sketchFileAt(folder_.path()); isTab(named) && !definesStart(sketch_.mainFile))
            sketch_.mainFile = named;
        // A folder such as Downloads has other people's files too.
        ownsFolder_ = sketchFileAt(folder_.path()) == sketch_.mainFile || starts.size() <= 1;
        const auto belongs = [&](const QString& path) {
            return ownsFolder_ && path != sketch_.mainFile && !starts.contains(path);
        };

        if (isTab(sketch_.mainFile)) {
            add(sketch_.mainFile, Sketch::mainName);
        } else {
            sketch_.sources[Sketch::mainName] = {sketch_.mainFile, "void setup();\n"};
            add(sketch_.mainFile);
        }
        // The builder joins the tabs in order of name, and its tools trip over some names.
        for (int number = 1000; const QString& tab : tabs)
            if (belongs(tab) || (tab != sketch_.mainFile && ownsFolder_ && !starts.contains(sketch_.mainFile)))
                add(tab, QString("tab%1.ino").arg(number++));
        for (const QString& unit : those(units, belongs))
            add(unit);
        if (ownsFolder_)
            addUnitsIn(folder_.filePath("src"));
        if (needsHeltecPins(codeOf(sketch_)))
            includeFirst("#include <heltec/pins.h>\n");
        return sketch_;
    }

private:
    template <typename Test>
    static QStringList those(QStringList paths, Test test) {
        paths.removeIf([&](const QString& path) { return !test(path); });
        return paths;
    }

    /// Lines keep their numbers. The builder would misplace prototypes after a #line, so the main tab moves back one.
    void includeFirst(const QByteArray& line) {
        for (auto&& [name, source] : sketch_.sources.asKeyValueRange())
            if (hasSuffix(name, {"c", "cpp"}))
                source.text.prepend(line + "#line 1\n");
        sketch_.sources["tab0.ino"] = std::exchange(sketch_.sources[Sketch::mainName], {sketch_.mainFile, line});
    }

    /// What is in a PlatformIO project's include and lib folders goes under src, all of which the builder compiles.
    QString stagedName(const QString& path) const {
        static const QRegularExpression project(R"(^\.\./(include|lib)/)");
        return folder_.relativeFilePath(path).replace(project, "src/\\1/");
    }

    /// PlatformIO needs no library.properties to find a library's src, and Arduino's builders do.
    QStringList projectLibraries() const {
        QStringList folders;
        for (const QFileInfo& each : QDir(folder_.filePath("../lib")).entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot))
            if (const QDir library(QDir::cleanPath(each.filePath()));
                library.exists("src") && !library.exists("library.properties"))
                folders << library.filePath("src");
        return folders;
    }

    void addUnitsIn(const QString& folder) {
        for (QDirIterator each(folder, {"*.c", "*.cpp", "*.S"}, QDir::Files, QDirIterator::Subdirectories);
             each.hasNext();)
            add(each.next());
    }

    void add(const QString& path, QString name = {}) {
        name = name.isEmpty() ? stagedName(path) : name;
        if (sketch_.sources.contains(name))
            return;
        if (sketch_.sources.size() == mostSources)
            throw InputError(sketch_.mainFile.toStdString(), 0,
                             "a sketch may have 2000 source files; move it to a folder of its own");
        sketch_.sources[name].original = path;
        static const QRegularExpression include = byLine(R"(^[ \t]*#[ \t]*include[ \t]*(["<][^">\n]+[">]))");
        const QByteArray text = sourceText(path);
        QByteArray mended;
        qsizetype done = 0;
        for (const QRegularExpressionMatch& match : include.globalMatch(QString::fromLatin1(text))) {
            const QString written = QString::fromUtf8(match.captured(1).toLatin1());
            mended +=
                text.mid(done, match.capturedStart(1) - done) + follow(written, QFileInfo(path).dir(), name).toUtf8();
            done = match.capturedEnd(1);
        }
        sketch_.sources[name].text = mended + text.mid(done);
    }

    /// Takes in a header of the sketch's own, and gives the name under which the compiler will find any header.
    QString follow(const QString& written, const QDir& from, const QString& includer) {
        const QString name = written.mid(1, written.size() - 2).replace('\\', '/');
        const bool isSystem = written.startsWith('<');
        if (QDir::isAbsolutePath(name))
            return written;
        const QStringList libraries = projectLibraries();
        for (const QString& folder :
             QStringList{from.path(), folder_.path(), folder_.filePath("../include")} + libraries) {
            const QString found = findInAnyCase(folder, name);
            if (found.isEmpty() || (isSystem && QFileInfo(found).fileName() != QFileInfo(name).fileName()))
                continue;
            if (stagedName(found).startsWith("../") || !hasSuffix(found, {"h", "hpp", "c", "cpp"})) {
                sketch_.outside << found;
                return '"' + found + '"';
            }
            add(found);
            for (const char* suffix : {".cpp", ".c"})
                if (const QString unit = found.section('.', 0, -2) + suffix;
                    QFileInfo(unit).isFile() && !definesStart(unit))
                    add(unit);
            if (libraries.contains(folder))
                addUnitsIn(folder);
            return '"' +
                   QFileInfo(folder_.filePath(includer)).dir().relativeFilePath(folder_.filePath(stagedName(found))) +
                   '"';
        }
        // The host has both spellings, for libraries, but the AVR's core has one.
        if (name == "arduino.h")
            return "<Arduino.h>";
        // <time.h> and <string.h> are the C library's, whatever Time.h or String.h a library has.
        static const QStringList standard{"time.h",   "string.h",  "math.h",    "signal.h",
                                          "memory.h", "strings.h", "sys/time.h"};
        const bool isExact = std::ranges::any_of(
            includeFolders_, [&](const QString& folder) { return QFileInfo::exists(folder + "/" + name); });
        if (!isExact && standard.contains(name, Qt::CaseInsensitive))
            return written.front() + name.toLower() + written.back();
        if (!isExact)
            for (const QString& folder : includeFolders_)
                if (const QString found = findInAnyCase(folder, name); !found.isEmpty())
                    return written.front() + QDir(folder).relativeFilePath(found) + written.back();
        return written.front() + name + written.back();
    }

    QDir folder_;
    const QStringList& includeFolders_;
    Sketch sketch_;
    bool ownsFolder_ = false;
};

} // namespace

Sketch Sketch::read(const QString& path, const QStringList& includeFolders) {
    const QString file = QFileInfo(path).isDir() ? sketchFileAt(path) : path;
    if (file.isEmpty())
        throw InputError(path.toStdString(), 0, "this folder has no .ino of its own name; name the sketch's file");
    openInput(toPath(file));
    return SketchReader(file, includeFolders).read();
}

QStringList Sketch::originals() const {
    QStringList paths = outside;
    for (const Source& source : sources)
        paths << source.original;
    paths.removeDuplicates();
    return paths;
}

const Board& Sketch::likeliestBoard() const {
    QString code = codeOf(*this);
    // Anyone may call a header of their own SSD1306.h or OLEDDisplay.h.
    for (const QString& own : sources.keys())
        if (own.contains(QRegularExpression("^(SSD1306|SH1106|OLEDDisplay)")))
            code.remove('"' + own + '"');
    if (QFile project(QFileInfo(mainFile).absolutePath() + "/../platformio.ini");
        !isTab(mainFile) && project.open(QIODevice::ReadOnly))
        code += project.read(1 << 16);
    // What only one branch of an #if includes says nothing: a portable sketch runs on any board.
    const QString unconditional = QString(code).remove(
        byLine(R"(^[ \t]*#[ \t]*if(def|\s+defined).*\n(?:(?![ \t]*#[ \t]*endif).*\n){0,60}[ \t]*#[ \t]*endif)"));
    const auto includes = [](const char* headers) { return QString(R"(#\s*include\s*["<](%1))").arg(headers); };
    // People name a sketch after its board.
    const QString name = QFileInfo(mainFile).fileName();
    const std::pair<const char*, const char*> names[] = {
        {"esp32", "esp.?32"}, {"esp8266", "8266|nodemcu"}, {"pico", "rp2040|(?<![a-z])pico(?![a-z])"}};
    for (const auto& [board, word] : names)
        if (name.contains(QRegularExpression(word, QRegularExpression::CaseInsensitiveOption)) &&
            !code.contains(QRegularExpression(includes("ESP8266|avr/(?!pgm)"))))
            return boardNamed(board);
    if (needsHeltecPins(code))
        return boardNamed("esp32");
    // The surest signs come first. The last are of any ESP, and the ESP32 has more of what such a sketch may need.
    const std::pair<const char*, QString> signs[] = {
        {"arduboy", includes("Arduboy")},
        {"attiny85", includes("TinyWireM|Tiny4kOLED|ssd1306xled|TinyI2C")},
        {"esp8266", includes(R"(ESP8266|espnow|ESPAsyncTCP|user_interface|TZ\.h)") + "|platform *= *espressif8266"},
        {"pico",
         includes("pico/|hardware/") + R"(|\.setSDA\s*\(|\brp2040\.|\bvoid\s+setup1\s*\(|platform *=.*raspberrypi)"},
        {"esp32",
         includes(R"(WiFi\.h|HTTPClient|WebServer|Preferences|esp_|freertos/|driver/|soc/|heltec|HT_|BluetoothSerial|)"
                  R"(AsyncTCP|SD_MMC|ESP32)") +
             R"(|\b(ledc[A-Z]\w+|xTaskCreate\w*|touchRead|dacWrite|timerBegin)\s*\(|\bGPIO_NUM_|platform *= *espressif32)"},
        {"esp8266", R"(^(?![\s\S]*(#\s*define|int|byte|uint8_t)\s+D[0-8]\b)[\s\S]*[(,= \t]D[0-8]\s*[),;\n])"},
        {"esp32",
         includes(
             R"(SSD1306(Wire|Spi)|SH1106(Wire|Spi)|OLEDDisplay|SSD1306\.h|SH1106\.h|Ticker|WiFi(?!Esp)|SPIFFS|LittleFS)") +
             R"(|Wire1?\.begin\s*\([^(),]+,|\.printf\s*\(|\bESP\.|\b(IRAM_ATTR|ICACHE_RAM_ATTR|INPUT_PULLDOWN)\b)"},
        {"mega", R"(\b(Serial[23]\.|A[89]\b|A1[0-5]\b))"},
        {"leonardo", includes(R"(Keyboard\.h|Mouse\.h|Joystick\.h)")},
    };
    for (const auto& [board, sign] : signs)
        if (unconditional.contains(QRegularExpression(sign)))
            return boardNamed(board);
    return boardNamed(code.contains(QRegularExpression(includes(R"(WiFi\.h)"))) ? "esp32" : "uno");
}

QString sketchFileAt(const QString& path) {
    const QFileInfo place(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
    if (!place.isDir())
        return isTab(path) || (place.isFile() && hasSuffix(path, {"cpp"}) && defines(path, R"(void\s+setup)"))
                   ? path
                   : QString();
    for (const QString& name : {place.fileName() + ".ino", QString("src/main.cpp")})
        if (QString file = place.filePath() + "/" + name; QFileInfo(file).isFile())
            return file;
    return {};
}

} // namespace oledlab
