#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class RecordingsTest : public QObject {
    Q_OBJECT

    /// Whether each dot of a fault's picture equals `expected(intended, x, y)`, where that gives a value.
    template <typename Expected>
    static bool shows(const char* name, Expected expected) {
        const QString path = sourcePath(QString("tests/data/faults/%1.oled").arg(name));
        const Bitmap got = Rig(compilePath(path)).picture();
        const Bitmap intended = intendedPicture(path);
        for (int y = 0; y < got.box.height; ++y)
            for (int x = 0; x < got.box.width; ++x)
                if (const std::optional<std::uint32_t> dot = expected(intended, x, y); dot && *dot != got.row(y)[x])
                    return false;
        return true;
    }

private slots:
    void allAreHere() { QCOMPARE(sourceFiles("tests/data/recordings/*.oled").size(), 68); }

    void matchesWhatTheDriverDrew_data() { addFileRows("tests/data/recordings/*.oled"); }
    void matchesWhatTheDriverDrew() {
        QFETCH(QString, path);
        const Program program = compilePath(path);
        for (const std::uint32_t noiseSeed : {1U, 2U}) {
            Controller controller(program.chip(), noiseSeed);
            for (const Event event : program.stream)
                controller.apply(event);
            QVERIFY(idealImage(program.panel, controller) == intendedPicture(path));
        }
    }

    void faultsDoNotShowTheIntendedPicture_data() { addFileRows("tests/data/faults/*.oled"); }
    void faultsDoNotShowTheIntendedPicture() {
        QFETCH(QString, path);
        const Bitmap got = Rig(compilePath(path)).picture();
        QCOMPARE(got.values.size(), intendedPicture(path).values.size());
        QVERIFY(got != intendedPicture(path));
    }

    void eachFaultShowsItsOwnSymptom() {
        using Dot = std::optional<std::uint32_t>;
        QVERIFY(shows("ssd1305-starts-at-column-2",
                      [](const Bitmap& drawn, int x, int y) { return x < 126 ? Dot(drawn.row(y)[x + 2]) : Dot(); }));
        QVERIFY(shows("ssd1309-starts-at-column-2",
                      [](const Bitmap& drawn, int x, int y) { return x >= 2 ? Dot(drawn.row(y)[x - 2]) : Dot(); }));
        // Only COM15 to COM0 are driven: every other row of the glass, with the lower half of the picture.
        QVERIFY(shows("ssd1305-sequential-com", [](const Bitmap& drawn, int x, int y) {
            return y % 2 == 1 ? drawn.row(16 + y / 2)[x] : argbOf(0, 0, 0);
        }));
        QVERIFY(shows("ssd1351-never-unlocked",
                      [](const Bitmap& drawn, int x, int y) { return drawn.row((y + 96) % 128)[x]; }));
        QVERIFY(shows("ssd1351-red-blue-exchanged", [](const Bitmap& drawn, int x, int y) {
            const std::uint32_t dot = drawn.row(y)[x];
            return argbOf(dot & 0xFF, dot >> 8 & 0xFF, dot >> 16 & 0xFF);
        }));

        QVERIFY(shows("sh1107-starts-at-column-96",
                      [](const Bitmap& drawn, int x, int y) { return drawn.row(y)[(x + 32) % 128]; }));
        // As in luma.oled's photograph: the last page in rows 1 to 8, from x = 9, and noise elsewhere.
        QVERIFY(shows("ssd1306-driver-on-sh1106", [](const Bitmap& drawn, int x, int y) {
            return x >= 9 && y >= 1 && y <= 8 ? Dot(drawn.row(55 + y)[x - 9]) : Dot();
        }));

        // Pages 4 to 7, which the driver never wrote.
        const Rig rig(compilePath(sourcePath("tests/data/faults/ssd1305-rows-off-glass.oled")));
        QCOMPARE(Glass(rig.panel, rig.controller).rows[0].ramRow, 32);
    }
};

OLEDLAB_SUITE(RecordingsTest)

} // namespace oledlab::test

#include "recordings_test.moc"
