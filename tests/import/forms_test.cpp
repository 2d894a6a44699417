#include "base/input_error.h"
#include "support/exchange.h"
#include "support/harness.h"

namespace oledlab::test {

/// Reads the samples in tests/import/samples.txt, whose head describes it.
class FormsTest : public QObject {
    Q_OBJECT

    static std::string refusal(const std::string& text, const std::string& name = "driver.c") {
        try {
            return importedScript({{name, text}}, {"ssd1306-128x64"});
        } catch (const InputError& error) {
            return error.what();
        }
    }

    static QStringList samples() {
        return QString::fromStdString(readBytes(sourcePath("tests/import/samples.txt"))).split("\n=== ").mid(1);
    }

    static std::vector<SourceText> sourcesOf(const QString& sample) {
        std::vector<SourceText> sources;
        for (const QString& file : sample.split("\n--- ").mid(1))
            sources.push_back({file.section('\n', 0, 0).toStdString(), file.section('\n', 1).toStdString()});
        return sources;
    }

private slots:
    void samplesGiveTheirBytes_data() {
        QTest::addColumn<QString>("sample");
        QTest::addColumn<QString>("check");
        for (const QString& sample : samples())
            for (const QString& line : sample.section("\n--- ", 0, 0).split('\n').mid(1))
                QTest::newRow(qPrintable(sample.section('\n', 0, 0) + ": " + line.section(" -> ", 0, 0)))
                    << sample << line;
    }

    void samplesGiveTheirBytes() {
        QFETCH(QString, sample);
        QFETCH(QString, check);
        const QStringList words = check.section(" -> ", 0, 0).split(' ');
        ImportOptions options{words[0] == "colour" ? "nhd-1.5-128128g" : "ssd1306-128x64"};
        const std::map<QString, std::string*> settings{{"symbol", &options.symbol},
                                                       {"dialect", &options.dialect},
                                                       {"command", &options.functions.command},
                                                       {"data", &options.functions.data}};
        for (const QString& word : words.mid(1)) {
            const QString key = word.section('=', 0, 0);
            if (key == "arguments")
                options.argumentsHigh = word.endsWith("high");
            else
                (settings.contains(key) ? *settings.at(key) : options.defines[key.toStdString()]) =
                    word.section('=', 1).toStdString();
        }
        const std::string script = importedScript(sourcesOf(sample), options);
        const QString expected = check.section(" -> ", 1);
        if (expected.startsWith("says "))
            VERIFY_CONTAINS(script, expected.mid(5).toStdString());
        else
            QCOMPARE(QString::fromStdString(script.starts_with('#') ? traceOf(script) : script), expected);
    }

    void damagedSourcesAreReadOrRefused() {
        const QStringList all = samples();
        QVERIFY(holds(
            [&] {
                std::vector<SourceText> sources = sourcesOf(all[anyInt(0, static_cast<int>(all.size()) - 1)]);
                std::string& text = sources[0].text;
                for (int left = anyInt(1, 4); left > 0; --left) {
                    const auto anyPlace = [&] {
                        return static_cast<std::size_t>(anyInt(0, static_cast<int>(text.size())));
                    };
                    const std::string piece = text.substr(anyPlace(), static_cast<std::size_t>(anyInt(0, 6)));
                    text.replace(anyPlace(), static_cast<std::size_t>(anyInt(0, 12)), piece);
                }
                try {
                    for (const Sequence& sequence :
                         findSequences(sources, {anyInt(0, 1) ? "nhd-1.5-128128g" : "ssd1306-128x64"}))
                        if (sequence.missing.empty())
                            compileText(sequence.script);
                } catch (const InputError& error) {
                    if (error.diagnostics()[0].file != sources[0].name)
                        throw;
                }
            },
            400));
    }

    void limitsAreRefusedClearly() {
        VERIFY_CONTAINS(refusal(std::string(maxSourceBytes + 1, ' ')), "2 MiB");
        VERIFY_CONTAINS(refusal("\nint a = " + std::string(5000, '(')),
                        "driver.c:2: error: this is nested more than 200 deep");
        VERIFY_CONTAINS(refusal("x = " + std::string(5000, '['), "driver.py"), "nested more than 200 deep");
        std::string bomb = "#define A0 1,1,1,1,1,1,1,1\n";
        for (int level = 1; level < 30; ++level)
            bomb += QString("#define A%1 A%2,A%2,A%2,A%2\n").arg(level).arg(level - 1).toStdString();
        VERIFY_CONTAINS(refusal(bomb + "char init[] = {A29};"), "driver.c:31: error: macros expand");
        QCOMPARE(refusal("void init() { cmd(0xAE); for (int i = 0; i >= 0; ++i) {} }"), "missing: @1");
        VERIFY_CONTAINS(refusal("int main() { return 0; }"), "there is no init sequence here");
    }

    void aFilesNameStaysAComment() {
        QCOMPARE(traceOf(importedScript({{"a\ncmd 01\n.c", "char init[] = {0xAE};"}}, {"ssd1306-128x64"})), "AE");
    }

    void whatCannotBeImportedGetsOneMessage() {
        VERIFY_CONTAINS(refusal("pub fn init() { send_cmd(0xAE); }", "a.rs"), "a.rs: error: Rust is not read");
        VERIFY_CONTAINS(refusal("display:\n  - platform: ssd1306_i2c\n    lambda: it.print(1);", "pasted"),
                        "ESPHome's YAML is not read");
        VERIFY_CONTAINS(refusal("#include <U8g2lib.h>\nvoid setup() { glass.begin(); }", "a.ino"),
                        "a.ino:1: error: this sketch leaves its init to the library 'U8g2lib'");
    }
};

OLEDLAB_SUITE(FormsTest)

} // namespace oledlab::test

#include "forms_test.moc"
