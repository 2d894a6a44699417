// Mirrors, and the order of colours and dots. The bytes cannot tell these from a driver that draws the other way round.
#include "check/rules.h"

#include <fmt/core.h>

namespace oledlab::checking {
namespace {

/// How a write lands on the glass, against the way up that the vendor's init gives.
struct Axes {
    bool mirrored;
    bool flipped;
    bool transposed; ///< The driver's rows run down the columns of RAM.

    Axes(const Subject& subject, const Registers& set)
        : mirrored(set[Reg::SegmentRemap] != subject.panel.wiring.segmentsDescend),
          flipped(set[Reg::ScanReversed] != subject.panel.wiring.linesDescend),
          transposed(set[Reg::AddressMode] == code::vertical && subject.chip.ram.hasColour() &&
                     !subject.program.drawsPictures()) {
        // A picture that is turned in RAM has its columns the other way round when it is upright.
        if (subject.panel.isTurnedInRam())
            (subject.chip.ram.pagesAlongSegments ? flipped : mirrored) ^= true;
    }

    bool isMirrorImage() const { return (mirrored != flipped) != transposed; }
};

bool hasRedFirst(const Panel& panel, const Registers& set) {
    return set[Reg::ColourSwap] != panel.wiring.blueFirst;
}

/// Three bytes a pixel, blue first and from the bottom row up, is how a BMP file is stored.
bool suitsBmp(const Subject& subject, const Registers& set) {
    const Panel& panel = subject.panel;
    const Axes axes(subject, set);
    return panel.chip->depth(set) == Depth::Colour262k && !hasRedFirst(panel, set) && axes.flipped && !axes.mirrored &&
           !axes.transposed;
}

/// Plain fills look the same any way round, so they count only where there is nothing else.
std::vector<const Occasion*> writesThatMatter(const Survey& survey) {
    std::vector<const Occasion*> writes;
    for (const auto& [key, write] : survey.writes)
        writes.push_back(&write);
    std::ranges::sort(writes, {}, &Occasion::line);
    if (std::ranges::any_of(writes, &Occasion::hasDetail))
        std::erase_if(writes, [](const Occasion* write) { return !write->hasDetail; });
    else if (!writes.empty())
        writes.erase(writes.begin(), writes.end() - 1);
    return writes;
}

bool hasDotsExchanged(const Subject& subject, const Survey& survey, const Occasion& write) {
    return subject.program.drawsPictures() ? !keepsDotOrder(subject.chip, write.registers) : survey.hasDotsExchanged;
}

} // namespace

Findings checkOrientation(const Subject& subject, const Survey& survey, bool upright) {
    const Panel& panel = subject.panel;
    const std::vector<const Occasion*> writes = writesThatMatter(survey);
    const bool allMirrored = std::ranges::all_of(
        writes, [&](const Occasion* write) { return Axes(subject, write->registers).isMirrorImage(); });
    Tally tally;
    for (const Occasion* write : writes) {
        const Axes axes(subject, write->registers);
        const Reg reg = (axes.mirrored || !axes.flipped) == upright ? Reg::SegmentRemap : Reg::ScanReversed;
        if (!axes.isMirrorImage()) {
            if (axes.mirrored || axes.flipped)
                tally.add(
                    "orientation", 0, Severity::Note, write->lineOf(reg),
                    fmt::format("The picture is turned by {} degrees from the way up that the vendor's init gives.",
                                axes.transposed ? 90 : 180));
            continue;
        }
        Registers right = write->registers;
        right[reg] ^= 1;
        // On the SSD1327, the mirror alone would exchange the dots of each pair.
        if (keepsDotOrder(subject.chip, right) != keepsDotOrder(subject.chip, write->registers) &&
            !hasDotsExchanged(subject, survey, *write))
            right[Reg::NibbleRemap] ^= 1;
        const bool isBmp = suitsBmp(subject, write->registers);
        Finding& finding = tally.add("orientation", 1, Severity::Warning, write->lineOf(reg), [&] {
            return fmt::format("The picture is a mirror image: {}. Unless {}, send {}.",
                               axes.transposed ? "rows and columns are exchanged without one of them being reversed"
                               : axes.mirrored != panel.wiring.segmentsRunDown
                                   ? "left and right are reversed, and top and bottom are not"
                                   : "top and bottom are reversed, and left and right are not",
                               isBmp ? "the data runs from the bottom up, as in a BMP file"
                                     : "it is drawn that way on purpose",
                               subject.spell(reg, right));
        });
        finding.mayBeWrong |= !isBmp;
        if (allMirrored && !axes.transposed && !isBmp)
            survey.change(subject.chip, reg, right[reg], write->setters.at(reg), finding.fix);
    }
    if (const std::optional<Occasion>& turned = survey.turned;
        turned && Axes(subject, turned->registers).isMirrorImage())
        tally
            .add("orientation", 2, Severity::Warning, turned->line,
                 subject.chip.ram.remapActsAtOnce
                     ? "The picture becomes a mirror image here: one axis is reversed, and the other is "
                       "not. Reverse both."
                     : "The picture becomes a mirror image here: the scan direction acts at once, and the "
                       "column remap only "
                       "on later writes. To turn the picture, change both, and then draw it again.")
            .mayBeWrong = true;
    return tally.take();
}

Findings checkColourOrder(const Subject& subject, const Survey& survey) {
    Tally tally;
    for (const Occasion* write : writesThatMatter(survey)) {
        if (!subject.chip.ram.hasColour() || hasRedFirst(subject.panel, write->registers))
            continue;
        Registers right = write->registers;
        right[Reg::ColourSwap] ^= 1;
        Finding& finding = tally.add("colour-order", 0, Severity::Warning, write->lineOf(Reg::ColourSwap), [&] {
            return fmt::format("Red and blue are exchanged: with bit 2 of A0 {}, the first colour of each pixel lights "
                               "blue on this panel. Unless your data has blue first, send {}.",
                               right[Reg::ColourSwap] ? "clear" : "set", subject.spell(Reg::ColourSwap, right));
        });
        finding.mayBeWrong |= !suitsBmp(subject, write->registers);
        if (!suitsBmp(subject, write->registers))
            survey.change(subject.chip, Reg::ColourSwap, right[Reg::ColourSwap], write->setters.at(Reg::ColourSwap),
                          finding.fix);
    }
    return tally.take();
}

Findings checkDotOrder(const Subject& subject, const Survey& survey) {
    const std::vector<const Occasion*> writes = writesThatMatter(survey);
    if (writes.empty() || !hasDotsExchanged(subject, survey, *writes.back()))
        return {};
    const Occasion& write = *writes.back();
    const Registers right = write.registers.with(Reg::NibbleRemap, !write.registers[Reg::NibbleRemap]);
    Finding finding(
        "dot-order", Severity::Warning, write.lineOf(Reg::NibbleRemap),
        fmt::format("Edges look ragged: each group of {} dots seems to be the wrong way round. If so, send {}.",
                    subject.chip.ram.dotsAcross, subject.spell(Reg::NibbleRemap, right)));
    survey.change(subject.chip, Reg::NibbleRemap, right[Reg::NibbleRemap], write.setters.at(Reg::NibbleRemap),
                  finding.fix);
    finding.mayBeWrong = true;
    return {finding};
}

} // namespace oledlab::checking
