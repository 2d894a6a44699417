// Tells a fault that spoils the picture from one that it survives, by running the model with and without the fix.
#include "check/rules.h"

#include "panel/glass.h"

namespace oledlab::checking {
namespace {

constexpr int mostPausesCompared = 4;
constexpr std::chrono::milliseconds noticeablePause{20};
constexpr std::size_t mostSuspects = 24;

/// What the glass shows, or would show with power, and the settings that decide how the next picture lands.
void addSight(const Panel& panel, const Controller& controller, std::vector<Byte>& sight) {
    const Registers& registers = controller.registers();
    const Glass glass(panel, controller, true);
    sight.push_back(glass.powered);
    for (const Reg reg : {Reg::SegmentRemap, Reg::ColourSwap, Reg::NibbleRemap, Reg::Scrolling})
        sight.push_back(registers[reg]);
    if (registers[Reg::Scrolling])
        for (const Reg reg : {Reg::ScrollSetup, Reg::ScrollColumns, Reg::ScrollFirstColumn, Reg::ScrollLastColumn})
            sight.push_back(registers[reg]);

    for (const ScannedRow& row : glass.rows)
        sight.push_back(static_cast<Byte>(row.ramRow));
    sight.insert(sight.end(), glass.shades.values.begin(), glass.shades.values.end());
}

/// The sights at the first few pauses after something is drawn, and at the end.
std::vector<Byte> sightsWith(const Subject& subject, Controller controller, const Edits& edits) {
    std::vector<Byte> sights;
    int pauses = 0;
    bool drawn = false;
    subject.replay(edits, [&](const Event& event) {
        applyWithoutTime(controller, event);
        drawn = drawn || (event.kind == EventKind::Data && event.bytes.size() >= 8);
        if (event.kind == EventKind::Wait && event.wait() >= noticeablePause && std::exchange(drawn, false) &&
            isPowered(subject.panel, controller.registers()) && pauses++ < mostPausesCompared)
            addSight(subject.panel, controller, sights);
    });
    addSight(subject.panel, controller, sights);
    return sights;
}

} // namespace

void blame(const Subject& subject, const Edits& earlier, Findings& findings) {
    std::vector<Finding*> suspects;
    for (Finding& finding : findings)
        if (finding.hasFix())
            suspects.push_back(&finding);
    if (suspects.empty())
        return;

    const Controller fresh(subject.chip);
    const auto sightsFixing = [&](auto isFixed) {
        Edits edits = earlier;
        for (const Finding* suspect : suspects)
            if (isFixed(suspect))
                edits.insert(edits.end(), suspect->fix.begin(), suspect->fix.end());
        sortEdits(edits);
        return sightsWith(subject, fresh, edits);
    };
    const std::vector<Byte> meant = sightsFixing([](const Finding*) { return true; });
    if (meant == sightsFixing([](const Finding*) { return false; }))
        return;

    bool found = false;
    if (suspects.size() > 1 && suspects.size() <= mostSuspects) {
        for (Finding* suspect : suspects) {
            if (meant != sightsFixing([&](const Finding* other) { return other != suspect; })) {
                suspect->severity = Severity::Error;
                found = true;
            }
        }
    }
    if (!found)
        for (Finding* suspect : suspects)
            suspect->severity = Severity::Error;
}

} // namespace oledlab::checking
