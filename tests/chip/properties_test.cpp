#include "chip/describe.h"
#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/property.h"
#include "support/rig.h"
#include "support/streams.h"

#include <random>
namespace oledlab::test {

class ControllerPropertiesTest : public QObject {
    Q_OBJECT

    static Controller played(const Chip& chip, const Stream& stream) {
        Controller controller(chip);
        for (const Event event : stream) {
            controller.setSource(event.line);
            controller.apply(event);
        }
        return controller;
    }

    static Stream cutUp(const Stream& stream, std::size_t longestPiece) {
        std::mt19937 random(static_cast<unsigned>(anyInt(0, 1000)));
        Stream pieces;
        for (Event event : stream) {
            pieces.setLine(event.line);
            if (event.kind == EventKind::Wait) {
                const Duration first = event.wait() * static_cast<int>(random() % 101) / 100;
                pieces.addWait(first);
                pieces.addWait(event.wait() - first);
                continue;
            }
            while (event.kind != EventKind::I2c && event.transfers() > 1) {
                const Event head = event.firstTransfers(1 + random() % std::min(event.transfers() - 1, longestPiece));
                pieces.add(event.kind, head.bytes);
                event.bytes = event.bytes.subspan(head.bytes.size());
            }
            pieces.add(event.kind, event.bytes);
        }
        return pieces;
    }

private slots:
    void stateDoesNotDependOnHowAStreamIsCut() {
        QVERIFY(holds(
            [] {
                const Chip& chip = *anyOf(allChips());
                const Stream stream = anyStream(chip);
                RC_ASSERT(played(chip, stream) ==
                          played(chip, cutUp(stream, anyOf(std::array<std::size_t, 3>{1, 7, 200}))));
            },
            300));
    }

    void anyTrafficStillGivesAPictureAndAResetRecovers() {
        QVERIFY(holds(
            [] {
                const Panel panel = anyOf(builtInPanels());
                Controller controller = played(*panel.chip, anyStream(*panel.chip));
                const bool isDark = idealImage(panel, controller) == blackBitmap(panel.width, panel.height);
                RC_ASSERT(isDark || isPowered(panel, controller.registers()));

                const Program recovery = compileText("reset\nbus spi\n" + initScript(panel.id) + "pattern border");
                for (const Event event : recovery.stream)
                    controller.apply(event);
                RC_ASSERT(idealImage(panel, controller) == Rig(recovery).picture());
            },
            60));
    }

    void stepsAgreeWithTheController() {
        QVERIFY(holds([] {
            const Chip& chip = *anyOf(allChips());
            const Stream stream = anyStream(chip);
            Step last;
            Registers registers = chip.resetRegisters;
            forEachStep(chip, stream, [&](const Step& step, const Registers& after) {
                RC_ASSERT(step.end >= last.end && step.time >= last.time);
                RC_ASSERT(!describeStep(chip, step).empty());
                last = step;
                registers = after;
            });
            RC_ASSERT(registers == played(chip, stream).registers());
        }));
    }
};

OLEDLAB_SUITE(ControllerPropertiesTest)

} // namespace oledlab::test

#include "properties_test.moc"
