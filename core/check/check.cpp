// Runs the rules from cause to effect.
#include "check/rules.h"

#include "base/words.h"
#include "check/value_ranges.h"
#include "panel/panel_file.h"
#include "script/ladder_statements.h"

#include <fmt/format.h>

#include <set>

namespace oledlab {
namespace {

using namespace checking;

/// Enough for an init and a few frames.
constexpr Position bytesToTellPanel = 6 << 10;

class Checker {
public:
    explicit Checker(Subject subject) : subject_(std::move(subject)) {}

    Findings run() {
        keepAndAssume(checkLevels(subject_), Severity::Warning);
        keepAndAssume(checkI2c(subject_, findings_.empty()), Severity::Warning);
        keepAndAssume(checkFraming(subject_), Severity::Warning);
        blame(subject_, {}, findings_);
        keepAndAssume(checkCommands(subject_), Severity::Error);
        const bool isCut = checkFrames();
        Findings addressing = survey().addressing;
        if (hasRule("frame-length"))
            std::erase_if(addressing,
                          [](const Finding& each) { return each.rule == "pixel-format" && !each.hasFix(); });
        keepAndAssume(std::move(addressing), Severity::Error);
        keepAndAssume(checkComPins(subject_, survey()), Severity::Error);
        checkPlacement();
        keepAndAssume(checkColourOrder(subject_, survey()), Severity::Error);
        keepAndAssume(checkDotOrder(subject_, survey()), Severity::Error);
        // What `clear` sent was made for the depth in the script, and not for the one that has been assumed.
        const bool isClearOutdated =
            !subject_.program.drawingLines.empty() && std::ranges::any_of(findings_, [](const Finding& each) {
                return each.rule == "pixel-format" && each.hasFix();
            });
        if (!isClearOutdated && !isCut)
            keepAndAssume(checkUnwritten(subject_, survey()), Severity::Error);
        sortFindings(findings_);
        return std::move(findings_);
    }

private:
    const Survey& survey() {
        if (!survey_)
            survey_ = surveyOf(subject_);
        return *survey_;
    }

    /// Later rules see the stream with the fixes of findings that are at least this grave.
    void keepAndAssume(Findings findings, Severity least) {
        Edits edits;
        for (Finding& finding : findings) {
            if (!subject_.canWrite(finding.fix))
                finding.fix.clear();
            if (finding.severity >= least)
                edits.insert(edits.end(), finding.fix.begin(), finding.fix.end());
            findings_.push_back(std::move(finding));
        }
        if (!edits.empty()) {
            subject_.assume(edits);
            survey_.reset();
        }
    }

    bool hasRule(std::string_view rule) const { return std::ranges::count(findings_, rule, &Finding::rule) > 0; }

    /// True if bytes are missing, so that clearing RAM would only hide the fault.
    bool checkFrames() {
        Findings frames = survey().frames;
        blame(subject_, subject_.assumed(), frames);
        bool isCut = false;
        for (Finding& finding : frames) {
            if (finding.mayBeWrong && survey().unwrittenDots > 0)
                finding.severity = Severity::Error;
            isCut |= finding.rule == "frame-length" && finding.severity == Severity::Error &&
                     (finding.mayBeWrong || !finding.hasFix());
        }
        keepAndAssume(std::move(frames), Severity::Warning);
        return isCut;
    }

    static Findings windowFindings(const Subject& subject, const Survey& survey) {
        Findings findings = checkColumns(subject, survey);
        std::ranges::move(checkRows(subject, survey), std::back_inserter(findings));
        return findings;
    }

    bool cures(const Findings& orientation) const {
        Subject turned = subject_;
        for (const Finding& finding : orientation)
            if (turned.canWrite(finding.fix))
                turned.assume(finding.fix);
        return !hasErrors(windowFindings(turned, surveyOf(turned)));
    }

    /// A reversed axis moves the picture too, where the glass has fewer lines than the chip.
    void checkPlacement() {
        Findings windows = windowFindings(subject_, survey());
        Findings orientation = checkOrientation(subject_, survey(), true);
        if (hasErrors(windows) && std::ranges::any_of(orientation, &Finding::hasFix)) {
            bool cured = cures(orientation);
            if (Findings turned = checkOrientation(subject_, survey(), false); !cured && cures(turned)) {
                orientation = std::move(turned);
                cured = true;
            }
            const Finding& mirror = *std::ranges::find_if(orientation, &Finding::hasFix);
            for (Finding& finding : windows) {
                if (cured && finding.severity == Severity::Error) {
                    finding.message += fmt::format(" Undoing the mirror on line {} cures this as well.", mirror.line);
                    finding.fix = mirror.fix;
                }
            }
        }
        keepAndAssume(std::move(orientation), Severity::Error);
        keepAndAssume(std::move(windows), Severity::Error);
    }

    Subject subject_;
    std::optional<Survey> survey_;
    Findings findings_;
};

bool hintsAtOtherPanel(const Finding& finding) {
    constexpr std::array rules{"column-window", "row-window",  "com-pins",       "foreign-command", "scroll-length",
                               "argument-dc",   "display-off", "unknown-opcode", "i2c-framing"};
    return finding.severity >= Severity::Warning && std::find(rules.begin(), rules.end(), finding.rule) != rules.end();
}

Findings startOn(const Panel& panel, const Program& program) {
    const CheckOptions asCutOff{.captured = true};
    return Checker({program, panel, asCutOff, std::min(program.stream.endPosition(), bytesToTellPanel)}).run();
}

/// Real drivers send a relative's commands, or values that the datasheet leaves out, but seldom both.
bool mayBeWrittenFor(const Panel& panel, const Program& program) {
    const Findings there = startOn(panel, program);
    const auto breaks = [&](std::string_view rule) { return std::ranges::count(there, rule, &Finding::rule) > 0; };
    return !breaks("foreign-command") || !breaks("reserved-bits");
}

/// Adds to the first error that another panel would not have.
void suggestPanels(const Program& program, Findings& findings) {
    const auto isMisfit = [](const Finding& finding) {
        return finding.severity == Severity::Error && hintsAtOtherPanel(finding);
    };
    const auto first = std::ranges::find_if(findings, isMisfit);
    // What `clear` and `pattern` send is made for this panel.
    if (first == findings.end() || !program.drawingLines.empty())
        return;
    const Findings own = startOn(program.panel, program);
    if (std::ranges::none_of(own, isMisfit))
        return;

    // A driver for a related chip sends a few commands that are not ours, and one for another kind sends many.
    constexpr int manyDoubts = 4;
    const bool mayBeOtherKind = std::ranges::count_if(own, hintsAtOtherPanel) >= manyDoubts;
    std::vector<const Panel*> best;
    auto fewestDoubts = std::numeric_limits<std::ptrdiff_t>::max();
    for (const Panel& panel : builtInPanels()) {
        const RamLayout &theirs = panel.chip->ram, &ours = program.chip().ram;
        const bool isOtherKind = theirs.hasPages() != ours.hasPages() || theirs.planes != ours.planes;
        const bool isOtherSize = panel.width != program.panel.width || panel.height != program.panel.height;
        if ((isOtherKind ||
             (isOtherSize && panel.chip != &program.chip() && std::ranges::count_if(own, hintsAtOtherPanel) < 3)) &&
            !mayBeOtherKind)
            continue;
        const Findings there = startOn(panel, program);
        const auto doubts = std::ranges::count_if(there, hintsAtOtherPanel);
        if (std::ranges::any_of(there, isMisfit) || doubts > fewestDoubts || (isOtherKind && doubts >= manyDoubts))
            continue;
        if (doubts < fewestDoubts)
            best.clear();
        fewestDoubts = doubts;
        best.push_back(&panel);
    }
    if (best.empty())
        return;

    const auto suits = [&](const Chip* chip) { return std::ranges::count(best, chip, &Panel::chip) > 0; };
    std::vector<std::string> names;
    names.reserve(best.size());
    for (const Panel* panel : best)
        names.push_back(fmt::format("{} ({})", panel->id, panel->chip->name));
    first->message += fmt::format(" Unchanged, these bytes would work on {}", alternatives(names));
    const Chip* other = *std::ranges::find_if(allChips(), suits);
    if (!suits(&program.chip()) && mayBeWrittenFor(**std::ranges::find(best, other, &Panel::chip), program))
        first->message += fmt::format(", so this looks like a driver for the {}", other->name);
    first->message += '.';
}

/// Where many commands break one rule, they have one cause: the driver's way of sending, or the wrong chip.
void gatherAlike(Findings& findings) {
    constexpr std::size_t fewestAlike = 3, mostNamed = 8;
    for (const std::string_view rule :
         {"argument-dc", "unknown-opcode", "foreign-command", "cut-short", "column-window"}) {
        const bool isInCommands = rule != "column-window";
        const auto isAlike = [&](const Finding& each) { return each.rule == rule && (each.key > 0 || !isInCommands); };
        Findings alike;
        std::ranges::copy_if(findings, std::back_inserter(alike), isAlike);
        if (alike.size() < fewestAlike)
            continue;
        std::erase_if(findings, isAlike);
        std::ranges::stable_sort(alike, std::greater(), &Finding::severity);
        Finding& first = findings.emplace_back(alike[0]);
        std::vector<std::string> opcodes;
        for (const Finding& other : std::span(alike).subspan(1)) {
            if (opcodes.size() < mostNamed)
                opcodes.push_back(hexByte(static_cast<Byte>(other.key)));
            first.count += other.count;
            first.mayBeWrong |= other.mayBeWrong;
            first.fix.insert(first.fix.end(), other.fix.begin(), other.fix.end());
        }
        first.message += !isInCommands ? " Other writes start at other wrong columns."
                                       : fmt::format(" The same fault is in {}{}.", fmt::join(opcodes, ", "),
                                                     alike.size() > mostNamed + 1
                                                         ? fmt::format(" and {} more", alike.size() - mostNamed - 1)
                                                         : "");
    }
}

} // namespace

const Panel& likeliestPanel(const Program& program, BusKind bus) {
    const Panel* best = &builtInPanels().front();
    int fewestDoubts = INT32_MAX;
    for (const Panel& panel : builtInPanels()) {
        if (!panel.chip->limits.hasBus(bus))
            continue;
        // A warning is two doubts, and each rule that gives an error six. In a tie, the commonest panel wins.
        int doubts = &panel == &usualPanel(*allChips()[0]) ? 0 : 1;
        std::set<std::string_view> broken;
        for (const Finding& finding : startOn(panel, program)) {
            if (!hintsAtOtherPanel(finding) && finding.rule != "stray-data")
                continue;
            if (finding.severity != Severity::Error)
                doubts += 2;
            else if (broken.insert(finding.rule).second)
                doubts += 6;
        }
        if (doubts < fewestDoubts) {
            fewestDoubts = doubts;
            best = &panel;
        }
    }
    return *best;
}

Findings check(const Program& program, const CheckOptions& options) {
    Findings findings = Checker({program, program.panel, options, program.stream.endPosition()}).run();
    suggestPanels(program, findings);
    gatherAlike(findings);
    if (options.intended)
        compareWithIntended({program, program.panel, options, program.stream.endPosition()}, findings);

    for (const Diagnostic& doubt : ladderDoubts(program))
        findings.push_back({"ladder", doubt.severity, doubt.line, "The ladder " + doubt.message + "."});
    for (const Diagnostic& problem : program.problems)
        findings.push_back({"asset", problem.severity, problem.line, problem.message});
    std::ranges::move(checkValueRanges(program), std::back_inserter(findings));
    sortFindings(findings);
    return findings;
}

} // namespace oledlab
