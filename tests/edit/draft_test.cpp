#include "edit/gesture.h"
#include "support/property.h"
#include "support/studio.h"

namespace oledlab::test {

class DraftTest : public QObject {
    Q_OBJECT

    const std::string head_ = "panel ssd1306-128x64\nscreen s\n";
    const std::string foot_ = "end\nshow s\n";

    static Draft draftOf(const std::string& text, const Selection& selection = {}) {
        const auto program = std::make_shared<Program>(compileText(text));
        return {text, program, program->screens.empty() ? nullptr : program->screens.data(), selection};
    }
    Draft with(const std::string& elements, const Selection& selection = {0}) const {
        return draftOf(head_ + elements + foot_, selection);
    }
    std::string body(const Revision& revision) const {
        return revision.text.substr(head_.size(), revision.text.size() - head_.size() - foot_.size());
    }

private slots:
    void editsKeepCommentsAndLayout() {
        const Draft draft = with("\trect  y=2, x=0x01 3 4 fill  # mine\n");
        QCOMPARE(body(draft.moved(0, 5)), "\trect  y=7, x=0x01 3 4 fill  # mine\n");
        QCOMPARE(body(draft.withProperty("fill", "off")), "\trect  y=2, x=0x01 3 4  # mine\n");
        QCOMPARE(body(draft.withProperty("colour", "#102030")),
                 "\trect  y=2, x=0x01 3 4 fill colour=\"#102030\"  # mine\n");
        QCOMPARE(body(draft.duplicated()), "\trect  y=2, x=0x01 3 4 fill  # mine\n\trect  y=4, x=3 3 4 fill\n");
        QCOMPARE(body(with("text 0 0 \"open\n").withProperty("scale", "2")), "text 0 0 \"open\" scale=2\n");
        QVERIFY_THROWS_EXCEPTION(ValueError, draft.withProperty("colour", "red\"\nreset"));
        QVERIFY_THROWS_EXCEPTION(ValueError, draft.withProperty("colour", "mauve"));
    }

    void anyTextStaysText() {
        QVERIFY(holds([&] {
            std::string text;
            for (int count = anyInt(0, 8); count > 0; --count)
                text += anyOf(
                    std::array{"\"", "\\", "\n", "n", "#", "=", " ", "”", "“", "\\u0041", "\t", "//", ",", "é", "\r"});
            const Revision revision = with("text 0 0 a scale=2\n").withProperty("text", text);
            const Program program = compileText(revision.text);
            RC_ASSERT(program.screens[0].elements[0].text("text") == text);
            RC_ASSERT(program.screens[0].elements[0].number("scale") == 2);
        }));
    }

    void alignAndOrder() {
        const std::string three = "rect 0 0 10 10 # a\ncircle 30 30 2\nline 5 5 8 9\n";
        QCOMPARE(body(with(three).aligned(Draft::Edge::Centre)), "rect 59 0 10 10 # a\ncircle 30 30 2\nline 5 5 8 9\n");
        QCOMPARE(body(with(three, {0, 1, 2}).aligned(Draft::Edge::Bottom)),
                 "rect 0 23 10 10 # a\ncircle 30 30 2\nline 5 28 8 32\n");
        QCOMPARE(body(with(three).ordered(Draft::Order::Forward)),
                 "circle 30 30 2\nrect 0 0 10 10 # a\nline 5 5 8 9\n");
        QCOMPARE(with(three).ordered(Draft::Order::Front).selection, Selection{2});
        QCOMPARE(body(with(three, {1, 2}).ordered(Draft::Order::Backward)),
                 "circle 30 30 2\nline 5 5 8 9\nrect 0 0 10 10 # a\n");
        QCOMPARE(body(with(three).ordered(Draft::Order::Back)), three);
    }

    void gestures() {
        const auto drag = [&](const Draft& draft, const Gesture::Setup& setup, bool constrained = false) {
            return body(Gesture(draft, setup, {10, 10}).to({3, 15}, constrained));
        };
        using enum DrawingTool;
        QCOMPARE(drag(with("", {}), {Rectangle}), "  rect 3 10 8 6\n");
        QCOMPARE(drag(with("", {}), {Rectangle}, true), "  rect 3 10 8 8\n");
        QCOMPARE(drag(with("", {}), {.tool = Bar, .grid = 8}), "  bar 0 8 8 8 60\n");
        QCOMPARE(drag(with("", {}), {Circle}), "  circle 10 10 9\n");
        QCOMPARE(drag(with("rect 9 9 4 4\n"), {Select}, true), "rect 2 9 4 4\n");
        QCOMPARE(drag(with("rect 9 9 4 4\n"), {.grid = 4}), "rect 4 16 4 4\n");
        QCOMPARE(drag(with("rect 9 9 4 4\n"), {.grip = Grip{-1, -1}}), "rect 2 12 11 1\n");
        QCOMPARE(drag(with("line 0 0 10 10\n"), {.grip = Grip{1, 0, DotPlace{10, 10}}}), "line 0 0 3 15\n");
        QCOMPARE(body(with("pixels 5 5 X\n").withDots({{4, 6}, {9, 6}}, false)), "pixels 4 5 \".X/X4.X\"\n");
        QCOMPARE(body(with("pixels 5 5 XX\npixels 5 5 X\n").withDots({{5, 5}}, true)), "pixels 6 5 \"X\"\n");
    }

    void screensAreAddedRenamedAndRemoved() {
        const std::string scrolling = "panel ssd1306-128x64\nscroll-horizontal left\nscroll start";
        QCOMPARE(draftOf(scrolling).withAdded({"circle 1 2 3"}).text,
                 scrolling + "\n\nscreen main\n  circle 1 2 3\nend\nscroll stop\nshow main\n");

        const std::string two = head_ + "end\nscreen t base=s\nend\nshow s # first\nwait 1s\nshow t\n";
        QCOMPARE(draftOf(two).withProperty("name", "my home").text,
                 "panel ssd1306-128x64\nscreen \"my home\"\nend\nscreen t base=\"my home\"\nend\nshow \"my home\" # "
                 "first\nwait 1s\nshow t\n");
        QVERIFY_THROWS_EXCEPTION(ValueError, draftOf(two).withProperty("name", "T"));
        QVERIFY_THROWS_EXCEPTION(ValueError, draftOf(two).withProperty("base", "t"));
        const Draft draft = draftOf(two);
        ScreenEditor removing = draft.editor();
        removing.removeScreen(*draft.screen);
        QCOMPARE(removing.text(), "panel ssd1306-128x64\nscreen t\nend\nshow t\n");
        ScreenEditor copying = draft.editor();
        copying.duplicateScreen(draft.program->screens[1]);
        QCOMPARE(copying.text(), two + "wait 1s\n\nscreen t-2 base=s\nend\nshow t-2\nwait 1s\n");
    }

    void layersAreDraggedLockedAndDistributed() {
        const std::string a = "rect 0 0 2 2\n", b = "rect 3 0 4 2\n", c = "rect 20 0 2 2\n";
        QCOMPARE(body(with(a + b + c, {0}).placedBefore(2)), b + a + c);
        QCOMPARE(body(with(a + b + c, {1, 2}).placedBefore(0)), b + c + a);
        QCOMPARE(body(with(a + c + b, {0, 1, 2}).distributed(true)), a + c + "rect 9 0 4 2\n");
        QCOMPARE(body(with("# one\n" + a + "\n# two\n" + b + c, {2}).placedBefore(0)),
                 c + "# one\n" + a + "\n# two\n" + b);
        const Draft locked = with("rect 0 0 5 5 fill locked\n");
        QVERIFY(!locked.elementAt({2, 2}) && gripsOf(*locked.only()).empty());
        QCOMPARE(locked.moved(1, 1).text, locked.text);
        QCOMPARE(locked.withoutSelection().text, locked.text);
    }

    void aNumberThatFollowsAValueStaysTied() {
        const Draft draft =
            draftOf("panel ssd1306-128x64\nvalue v 3\nvalue m \"a\"\nscreen s\nrect {v} 0 5 5\nend\n", {0});
        VERIFY_CONTAINS(draft.moved(4, 4).text, "rect {v} 4 5 5");
        VERIFY_CONTAINS(draft.withProperty("height", "{v}").text, "rect {v} 0 5 {v}");
        VERIFY_CONTAINS(draft.withProperty("when", "v>=2").text, "5 5 when=v>=2");
        VERIFY_CONTAINS(draft.withProperty("when", "m=\"b c\"").text, "5 5 when=m=\"b c\"");
        QVERIFY_THROWS_EXCEPTION(ValueError, draft.withProperty("y", "{w}"));
    }

    void aFillStopsAtAnOutline() {
        QCOMPARE(body(with("rect 0 0 5 4\n").withFill({2, 2})), "rect 0 0 5 4\npixels 1 1 \"XXX/XXX\"\n");
        QCOMPARE(body(with("line 0 0 2 0\n").withFill({1, 0})), "line 0 0 2 0\npixels 0 0 \"XXX\" colour=dark\n");
    }
};

OLEDLAB_SUITE(DraftTest)

} // namespace oledlab::test

#include "draft_test.moc"
