#include "check/check.h"
#include "edit/value_editing.h"
#include "support/process.h"
#include "support/studio.h"

#include <fmt/core.h>

namespace oledlab::test {

class ValuesTest : public QObject {
    Q_OBJECT

    Studio studio_;
    const std::string mono_ = "ssd1306-128x64";

    Bitmap pictureOf(const std::string& values, const std::string& elements, const std::string& given = {}) const {
        return Rig(studio_.compile(mono_, values + "\nscreen s\n" + elements + "\nend\nshow s " + given)).picture();
    }
    std::string warningsOf(const std::string& values, const std::string& elements) const {
        std::string all;
        const Program program = studio_.compile(mono_, values + "\nscreen s\n" + elements + "\nend\nshow s");
        for (const Finding& finding : check(program))
            all += finding.rule == "value" ? finding.message : "";
        return all;
    }

private slots:
    void textsShowValues_data() {
        QTest::addColumn<QString>("declared");
        QTest::addColumn<QString>("given");
        QTest::addColumn<QString>("shown");
        for (const auto& [declared, given, shown] : std::vector<std::array<const char*, 3>>{
                 {"21.5", "", "21.5"},
                 {"21.5", "v=22", "22.0"},
                 {"21.5", "v=21.25", "21.3"},
                 {"21.5", "v=-21.25", "-21.3"},
                 {"21.5", "v=-0.04", "0.0"},
                 {"0.00", "v=2.675", "2.67"}, // The float nearest to it is 2.67499995.
                 {"21.5", "v=nan", "--"},
                 {"21.5", "v=1e30", "--"},
                 {"05", "v=7", "07"},
                 {"5 digits=3", "v=-7", "-007"},
                 {"0x10", "", "16"},
                 {"1", "V=-2147483648", "-2147483648"},
                 {"off", "v", "on"},
                 {"\"a\"", "v=\"x y\"", "x y"}})
            QTest::addRow("%s %s", declared, given) << declared << given << shown;
    }

    void textsShowValues() {
        const QFETCH(QString, declared);
        const QFETCH(QString, given);
        const QFETCH(QString, shown);
        QVERIFY(
            pictureOf("value v " + declared.toStdString(), "text 64 0 \"[{v}]\" align=centre", given.toStdString()) ==
            pictureOf("", "text 64 0 \"[" + shown.toStdString() + "]\" align=centre"));
    }

    void bracesAreWordsUnlessDeclared() {
        const Bitmap braces = pictureOf("", "text 0 0 \"{\"\ntext 6 0 \"v}\"");
        QVERIFY(pictureOf("", "text 0 0 \"{v}\"") == braces);
        QVERIFY(pictureOf("value v 1", "text 0 0 \"{{v}}\"") == braces);
        QVERIFY(pictureOf("value v \"{v}\"", "text 0 0 \"{v}\"") == braces);
        VERIFY_CONTAINS(problemsOf(studio_.compile(mono_, "value temp 1\nscreen s\ntext 0 0 \"{tmep}\"\nend")),
                        "did you mean 'temp'?");
    }

    void numbersAreRoundedAndKeptInRange() {
        QVERIFY(pictureOf("value w 9.5", "rect 0 0 {w} 5") == pictureOf("", "rect 0 0 10 5"));
        QVERIFY(pictureOf("value p 0", "bar 0 0 50 6 {p}", "p=900") == pictureOf("", "bar 0 0 50 6 100"));
        QVERIFY(pictureOf("value x 0 min=0 max=9", "circle {x} 9 3", "x=50") == pictureOf("", "circle 9 9 3"));
    }

    void conditions() {
        for (const auto& [when, holds] : std::vector<std::pair<std::string, bool>>{{"flag", true},
                                                                                   {"!flag", false},
                                                                                   {"{flag}", true},
                                                                                   {"t>21.5", false},
                                                                                   {"t>=21.5", true},
                                                                                   {"t<22", true},
                                                                                   {"t<=21.4", false},
                                                                                   {"t=21.5", true},
                                                                                   {"t!=21.5", false},
                                                                                   {"mode=\"Eco 2\"", true},
                                                                                   {"\"mode = Off\"", false},
                                                                                   {"mode!=Off", true},
                                                                                   {"mode", true}})
            QVERIFY2(
                (pictureOf("value flag on\nvalue t 21.5\nvalue mode \"Eco 2\"", "pixels 0 0 X when=" + when).at(0, 0) ==
                 opaqueWhite) == holds,
                when.c_str());
    }

    void aShowKeepsItsValuesToItself() {
        QVERIFY(pictureOf("value v 1", "text 0 0 \"{v}\"", "v=2\nshow s") == pictureOf("", "text 0 0 1"));
    }

    void mistakesAreNamed() {
        for (const auto& [statements, message] : std::vector<std::pair<std::string, std::string>>{
                 {"value v", "a name and then a sample"},
                 {"value 2v 1", "cannot name a value"},
                 {"value row 1", "already means"},
                 {"value v Heat", "a text in quotes"},
                 {"value v 21,5", "decimals with a point"},
                 {"value v 1 min=2", "both min and max"},
                 {"value v 1\nvalue V 2", "line 2 already has"},
                 {"value v 0.1234567", "6 decimals at most"},
                 {"screen s\ntext 0 0 \"{v}\"\nend\nvalue v 1", "line 3 has already used this value"},
                 {"screen s\nvalue v 1\nend", "outside a screen"},
                 {"screen s\nrect {v} 0 1 1\nend", "no value above is called 'v'"},
                 {"value v \"a\"\nscreen s\nrect {v} 0 1 1\nend", "needs a number"},
                 {"value v \"a\"\nscreen s\nrect 0 0 1 1 when=v>a\nend", "cannot be compared with < or >"},
                 {"value v 1\nscreen s\nend\nshow s v=1.5", "v is an integer"},
                 {"value level 1\nscreen s\nend\nshow s levle=1", "did you mean 'level'?"}})
            VERIFY_CONTAINS(errorsOf("panel ssd1306-128x64\n" + statements), message);
    }

    void setReplacesTheSample() {
        const std::string script =
            initScript(mono_) + "value t 21.5\nvalue m \"a\"\nscreen s\ntext 0 0 \"{t}{m}\"\nend\nshow s\n";
        const auto raw = [&](const std::string& text, const QStringList& more) {
            return runCli(QStringList{"export", "-", "--format", "raw"} + more, text);
        };
        QCOMPARE(raw(script, {"--set", "t=3", "--set", "m=x=\"#"}).out,
                 raw(script.substr(0, script.size() - 1) + " t=3 m=\"x=\\\"#\"\n", {}).out);
        VERIFY_CONTAINS(raw("panel ssd1306-128x64\nvalue m \"a\" \"b\"", {"--set", "m=c"}).err,
                        "is not one of its texts");
        for (const char* bad : {"t", "tt=1", "t=warm"}) {
            QCOMPARE(raw(script, {"--set", bad}).status, 2);
            VERIFY_CONTAINS(raw(script, {"--set", bad}).err, "--set: error");
        }
    }

    void theCheckerTriesTheRange() {
        // In 5x7 a character is 6 dots, of which the last is empty.
        QCOMPARE(warningsOf("value v 5 min=0 max=999", "text 111 0 \"{v}\""), "");
        VERIFY_CONTAINS(warningsOf("value v 5 min=0 max=999", "text 112 0 \"{v}\""), "runs 1 dot off the right");
        VERIFY_CONTAINS(warningsOf("value v 5.0 min=-10 max=9", "text 24 0 \"{v}\" align=right"),
                        "With v=-10.0, this runs 5 dots off the left");
        VERIFY_CONTAINS(warningsOf("value y 5 min=0 max=60", "circle 9 {y} 5 when=y>4"),
                        "With y=60, this runs 2 dots off the bottom");
        VERIFY_CONTAINS(warningsOf("value m \"a\" \"Kühl\"", "text 0 0 \"{m}\""),
                        "With m=\"Kühl\", the font '5x7' has no 'ü'");
        QCOMPARE(warningsOf("value a 0 min=0 max=90", "arc 0 63 30 0 {a}"), "");
        VERIFY_CONTAINS(warningsOf("value v 5 min=0 max=200", "rect {v} 0 10 10 when=v<130"),
                        "With v=129, this runs 11 dots");
        VERIFY_CONTAINS(warningsOf("value v 5 min=0 max=1000", "text 120 0 \"{v}\" when=v=537"), "With v=537");
        VERIFY_CONTAINS(warningsOf("value v 5 min=0 max=360", "pixels 0 0 X when=v>400"), "never drawn");
        VERIFY_CONTAINS(warningsOf(R"(value m "Heat" "Cool")", "pixels 0 0 X when=m=heat"), "never drawn");
        VERIFY_CONTAINS(warningsOf("value v 50 min=0 max=10", ""), "v=50 is outside its range");
        QCOMPARE(warningsOf("value v 5", "text 120 0 \"{v}\""), "");
    }

    void editsGoWhereThePictureTakesTheValue() {
        const std::string head = "panel ssd1306-128x64\n", screen = "\nscreen s\nend\n";
        const auto edited = [&](const std::string& text, const ValueState& state, std::uint32_t showLine) {
            return withValueState(head + text, compileText(head + text), 0, state, showLine).substr(head.size());
        };
        QCOMPARE(edited("value v 05 # mine", {12}, 0), "value v 12 digits=2 # mine");
        QCOMPARE(edited(R"(value v "a" "b" "c")", {0, "c"}, 0), R"(value v "c" "b" "a")");
        QCOMPARE(edited("value v 1.0" + screen + "show s v=2", {3}, 5), "value v 1.0" + screen + "show s v=3.0");
        QCOMPARE(edited("value v 1.0" + screen + "show s", {3}, 5), "value v 3.0" + screen + "show s");
    }

    /// The second compile takes what it can from the first. A comment on each line makes all of them new.
    void anEditedScriptCompilesAsAFreshOne() {
        std::vector<std::string> lines{"value v 1",      "screen a", "text 0 0 \"{v}\"",
                                       "rect 9 9 9 9",   "end",      "screen b base=a",
                                       "circle 30 30 5", "end",      "show b"};
        for (int round = 0; const auto& [at, replacement] :
                            std::vector<std::pair<std::size_t, std::string>>{{3, "rect 9 9 9 9"},
                                                                             {3, "rect 9 9 9 20"},
                                                                             {0, "\n\nvalue v 2"},
                                                                             {3, "rect 9 9 9 20\nline 0 0 9 9"},
                                                                             {2, ""},
                                                                             {6, "circle {v} 30 5"},
                                                                             {0, "value w 7\nvalue v 2"},
                                                                             {5, "screen b"},
                                                                             {6, "text 0 0 é"},
                                                                             {6, "text 0 0 é"}}) {
            lines[at] = replacement;
            std::string plain, fresh;
            for (const std::string& line : lines) {
                plain += line + "\n";
                fresh += fmt::format("{} # {}\n", line, ++round);
            }
            const Program again = studio_.compile(mono_, plain), anew = studio_.compile(mono_, fresh);
            QVERIFY2(again.stream == anew.stream, plain.c_str());
            QCOMPARE(again.problems.size(), anew.problems.size());
            QCOMPARE(again.screens[1].elements.back().line, anew.screens[1].elements.back().line);
        }
        for (int times = 0; times < 2; ++times)
            VERIFY_CONTAINS(errorsOf("panel ssd1306-128x64\nscreen s\nrect 0 0\nend"), "its width is missing");
    }
};

OLEDLAB_SUITE(ValuesTest)

} // namespace oledlab::test

#include "values_test.moc"
