// Holds the glass against the picture that its author meant, and searches for the smallest change that gives it.
#include "check/rules.h"

#include "base/input_error.h"
#include "panel/difference.h"
#include "panel/glass.h"
#include "panel/likeness.h"

#include <fmt/format.h>

namespace oledlab {
namespace checking {
namespace {

constexpr int unrelated = 100;

/// What the glass shows at the end, against what it should.
struct Comparison {
    Comparison(const Subject& subject, const Edits& more) {
        Edits edits = subject.assumed();
        edits.insert(edits.end(), more.begin(), more.end());
        sortEdits(edits);
        Controller controller(subject.chip);
        subject.replay(edits, [&](const Event& event) { controller.apply(event); });
        registers = controller.registers();
        glass = idealImage(subject.panel, controller);
        likeness = rearrangementOf(*subject.options.intended, glass, subject.chip.depth(registers));
    }

    int distance() const { return likeness ? likeness->weight() : unrelated; }

    Registers registers;
    Bitmap glass;
    std::optional<Rearrangement> likeness;
};

struct Change {
    Edits edits;
    std::vector<Reg> registers{};
    std::string words{}; ///< For a change that is not one of registers.
};

/// Adds `step` to these registers wherever they are set, and sets them at the end of the init if they are not by then.
Change stepping(const Subject& subject, const Survey& survey, const std::vector<Reg>& registers, int step) {
    const Chip& chip = subject.chip;
    Change change{{}, registers};
    Registers wanted = survey.atInitEnd;
    std::vector<Reg> unset = registers;
    const auto stepped = [&](Reg reg, const Registers& from) {
        return static_cast<Byte>((from[reg] + step) & chip.commandSetting(reg)->field(reg)->bits.mask());
    };
    StepReader reader(chip, [&](const Step& sent) {
        for (const Reg reg : registers) {
            const Field* field = sent.command && sent.outcome == Outcome::Applied ? sent.command->field(reg) : nullptr;
            if (!field || sent.begin >= insertedPosition)
                continue;
            survey.change(chip, reg, stepped(reg, reader.decoder().registers()), {Setter::of(sent, *field)},
                          change.edits);
            if (sent.begin < survey.initEnd)
                std::erase(unset, reg);
        }
    });
    subject.replay([&](const Event& event) { reader.feed(event); });
    reader.finish();
    for (const Reg reg : unset)
        wanted[reg] = stepped(reg, survey.atInitEnd);
    for (const Reg reg : unset) {
        if (chip.commandSetting(reg)->extended && !wanted[Reg::ExtendedOpen])
            change.edits.push_back(Edit::insert(survey.initEnd, chip.bytesForKey(code::openExtended)));
        change.edits.push_back(Edit::insert(survey.initEnd, chip.bytesSetting(reg, wanted)));
    }
    return change;
}

Change exchangingBytes(const Subject& subject) {
    Change change{{}, {}, "send the high byte of each pixel first"};
    const Stream& stream = subject.program.stream;
    surveyOf(subject, [&](const DataRun& burst) {
        for (std::size_t offset = 0; subject.limit <= longestRewritten && offset < burst.bytes.size() / 2 * 2; ++offset)
            change.edits.push_back(Edit::set(burst.bytes.positionOf(offset), burst.bytes.valueAt(stream, offset ^ 1)));
    });
    return change;
}

/// The single changes that could bring the glass nearer, the least first.
std::vector<Change> changesFor(const Subject& subject, const Comparison& now) {
    const Chip& chip = subject.chip;
    const Survey survey = surveyOf(subject);
    std::vector<Change> changes;
    const auto tryStepping = [&](const std::vector<Reg>& registers, int step) {
        if (std::ranges::all_of(registers, [&](Reg reg) { return chip.has(reg); }))
            changes.push_back(stepping(subject, survey, registers, step));
    };
    for (const Reg reg : {Reg::SegmentRemap, Reg::ScanReversed, Reg::ColourSwap, Reg::NibbleRemap, Reg::ComInterleave,
                          Reg::ComSwap, Reg::Inverse})
        tryStepping({reg}, 1);
    tryStepping({Reg::SegmentRemap, Reg::NibbleRemap}, 1);
    if (!chip.ram.hasPages())
        tryStepping({Reg::AddressMode}, 1);
    if (!now.likeness)
        return changes;
    if (now.likeness->exchangesBytes)
        changes.push_back(exchangingBytes(subject));
    const auto [along, across] = subject.panel.wiring.segmentsRunDown
                                     ? std::pair(now.likeness->right, now.likeness->down)
                                     : std::pair(now.likeness->down, now.likeness->right);
    for (const int sign : {1, -1}) {
        for (const Reg reg : along != 0 ? std::vector{Reg::StartLine, Reg::Offset} : std::vector<Reg>())
            tryStepping({reg}, sign * along);
        if (const int columns = sign * across / chip.ram.dotsAcross; columns != 0)
            changes.push_back(
                {moveColumns(subject, columns),
                 {},
                 fmt::format("draw it {} {}", counted(static_cast<std::size_t>(std::abs(columns)), "column"),
                             columns > 0 ? "later" : "earlier")});
    }
    return changes;
}

/// Takes the change that brings the glass nearest, again and again. Gives what to do, and adds its edits to `subject`.
std::optional<std::string> searchForChange(Subject& subject, Comparison now) {
    std::vector<Reg> changed;
    std::vector<std::string> steps;
    while (now.distance() > 0) {
        std::optional<Change> best;
        for (Change& change : changesFor(subject, now)) {
            if (change.edits.empty() || !subject.canWrite(change.edits))
                continue;
            if (Comparison next(subject, change.edits); next.distance() < now.distance()) {
                now = std::move(next);
                best = std::move(change);
            }
        }
        if (!best)
            return std::nullopt;
        subject.assume(best->edits);
        changed.insert(changed.end(), best->registers.begin(), best->registers.end());
        if (!best->words.empty())
            steps.push_back(best->words);
    }
    std::vector<std::string> commands;
    for (const Reg reg : changed)
        if (const std::string command = subject.spell(reg, now.registers); std::ranges::count(commands, command) == 0)
            commands.push_back(command);
    if (!commands.empty())
        steps.insert(steps.begin(), fmt::format("send {}", fmt::join(commands, " and ")));
    return fmt::format("{}", fmt::join(steps, ", and "));
}

bool isGuess(const Finding& finding) {
    return finding.rule == "orientation" || finding.rule == "colour-order" || finding.rule == "dot-order";
}

/// The driver makes up for whatever would have spoiled the picture.
void acquit(const Subject& subject, Findings& findings) {
    std::erase_if(findings, [](const Finding& each) { return isGuess(each) && each.key != 2; });
    for (Finding& finding : findings) {
        finding.mayBeWrong = false;
        if (!finding.hasFix() || Comparison(subject, finding.fix).distance() == 0)
            continue;
        finding.fix.clear();
        finding.severity = Severity::Warning;
        finding.message += " The glass shows the intended picture as it stands, and that change would spoil it.";
    }
}

} // namespace

void compareWithIntended(const Subject& subject, Findings& findings) {
    const Bitmap& intended = *subject.options.intended;
    const Program& program = subject.program;
    if (intended.box != Box{0, 0, subject.panel.width, subject.panel.height}) {
        findings.push_back({"intended", Severity::Error, std::max(program.panelLine, 1U),
                            "The intended picture is not of this panel's size."});
        return;
    }
    const Comparison now(subject, {});
    if (now.distance() == 0)
        return acquit(subject, findings);

    Finding verdict("intended", Severity::Error, std::max(program.panelLine, 1U),
                    now.likeness ? fmt::format("The glass shows the intended picture {}.", now.likeness->text())
                                 : fmt::format("The glass does not show the intended picture: {}.",
                                               describeDifference(now.glass, intended)));
    // A cause that a rule has found is a better cure than a change that makes up for it.
    Edits cures;
    for (const Finding& finding : findings)
        if (finding.severity == Severity::Error)
            cures.insert(cures.end(), finding.fix.begin(), finding.fix.end());
    const auto cause = std::ranges::find_if(
        findings, [&](const Finding& each) { return each.hasFix() && Comparison(subject, each.fix).distance() == 0; });
    Subject changed = subject;
    if (cause != findings.end()) {
        verdict.message += fmt::format(" The fix for line {} corrects this.", cause->line);
        verdict.fix = cause->fix;
    } else if (!cures.empty() && Comparison(subject, cures).distance() == 0) {
        verdict.message += " The fixes for the other errors correct this.";
    } else if (now.registers[Reg::Scrolling]) {
        verdict.message += fmt::format(" A scroll is still running. Send {} before drawing.",
                                       hexBytes(subject.chip.bytesFor(Effect::Scroll)));
    } else if (const std::optional<std::string> steps = searchForChange(changed, now)) {
        verdict.message += fmt::format(" To get it, {}.", *steps);
        verdict.fix = changed.assumed();
    } else {
        verdict.message += cures.empty() ? " No change of orientation, position or colour order would correct this."
                                         : " Fix the other errors first.";
    }
    for (Finding& finding : findings)
        if (isGuess(finding) && finding.fix != verdict.fix)
            finding.fix.clear();
    if (const Stream& stream = program.stream; verdict.hasFix() && verdict.fix[0].position < stream.endPosition())
        verdict.line = stream.eventAt(verdict.fix[0].position).line;
    findings.push_back(std::move(verdict));
}

} // namespace checking

std::shared_ptr<const Bitmap> intendedFor(const Panel& panel, const Bitmap& picture) {
    const int scale = picture.box.width / panel.width;
    if (picture.box != Box{0, 0, scale * panel.width, scale * panel.height} || scale == 0)
        throw ValueError(fmt::format(
            "this picture is {}x{}, and the glass is {}x{}; give one of that size, or of a whole multiple of it",
            picture.box.width, picture.box.height, panel.width, panel.height));
    const auto dots = std::make_shared<Bitmap>(Box{0, 0, panel.width, panel.height});
    dots->box.forEachDot([&](int x, int y) {
        const Argb colour = picture.at(x * scale + scale / 2, y * scale + scale / 2);
        // Glass of one colour shows how bright a dot is, whatever colour the picture gives it.
        const int level = std::max({channelOf(colour, 0), channelOf(colour, 1), channelOf(colour, 2)});
        const int shade = panel.chip->ram.hasShades() ? level : level >= 128 ? 255 : 0;
        dots->at(x, y) = panel.chip->ram.hasColour() ? colour : argbOf(shade, shade, shade);
    });
    return dots;
}

} // namespace oledlab
