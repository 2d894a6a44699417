// Makes fixes in rounds, and keeps only those that prove themselves when the new script is run.
#include "check/check.h"

#include "panel/glass.h"
#include "panel/likeness.h"

#include <fmt/core.h>

#include <set>

namespace oledlab {
namespace {

constexpr int mostRounds = 16;

/// Causes go before their effects, and the stream is checked again after each round. A change that is known to give the
/// intended picture comes first, then the framing of I2C, the rules about commands, and those about where the picture
/// lands.
int roundOf(const Finding& finding) {
    constexpr std::array<std::string_view, 11> order{
        "intended",   "i2c-framing",  "",          "frame-length", "frame-start", "orientation", "column-window",
        "row-window", "colour-order", "dot-order", "unwritten-ram"};
    const auto place = std::ranges::find(order, finding.rule);
    return static_cast<int>((place != order.end() ? place : std::ranges::find(order, "")) - order.begin());
}

struct Attempt {
    Attempt(std::string script, const CompileOptions& compileOptions, const CheckOptions& options)
        : text(std::move(script)), program(compileText(text, compileOptions)), findings(check(program, options)) {}

    bool stillHas(const Finding& finding) const {
        return std::ranges::any_of(findings, [&](const Finding& each) {
            return each.message == finding.message && each.count >= finding.count;
        });
    }

    std::string text;
    Program program;
    Findings findings;
};

class Repairer {
public:
    Repairer(std::string text, const CompileOptions& compileOptions, const CheckOptions& options)
        : compileOptions_(compileOptions), options_(options), start_(std::move(text), compileOptions, options) {}

    Repair run() const {
        Repair repair = making([](const Finding&) { return true; });
        const std::optional<std::string> doubt = unproved(repair);
        if (!doubt)
            return repair;
        repair = making([](const Finding& finding) { return finding.rule != "orientation"; });
        if (unproved(repair))
            repair = making(
                [](const Finding& finding) { return finding.severity != Severity::Error && !finding.mayBeWrong; });
        if (unproved(repair))
            repair = making([](const Finding&) { return false; });
        const auto first = std::ranges::find_if(repair.remaining, &Finding::hasFix);
        repair.remaining.push_back(
            {"unproved", Severity::Error, first != repair.remaining.end() ? first->line : 1,
             fmt::format("The picture is left as it is, and may be wrong. The only effect of the fixes would be to "
                         "show it {}, and the driver may already allow for that in software. To settle it, give the "
                         "intended picture with --expect.",
                         *doubt)});
        sortFindings(repair.remaining);
        return repair;
    }

private:
    Repair making(const std::function<bool(const Finding&)>& isWanted) const {
        std::optional<Attempt> latest;
        Findings fixed;
        std::set<std::string> useless; // By their messages.
        for (int round = 0; round < mostRounds; ++round) {
            const Attempt& attempt = latest ? *latest : start_;
            Findings due;
            for (const Finding& finding : attempt.findings) {
                if (!finding.hasFix() || !isWanted(finding) || useless.contains(finding.message))
                    continue;
                if (!due.empty() && roundOf(finding) < roundOf(due[0]))
                    due.clear();
                if (due.empty() || roundOf(finding) == roundOf(due[0]))
                    due.push_back(finding);
            }
            if (due.empty())
                break;
            Finding all;
            for (Finding& finding : due)
                std::ranges::move(std::exchange(finding.fix, {}), std::back_inserter(all.fix));
            Attempt next(applyFix(attempt.text, attempt.program, all), compileOptions_, options_);
            const std::size_t before = useless.size();
            for (const Finding& finding : due)
                if (next.stillHas(finding))
                    useless.insert(finding.message);
            if (useless.size() == before) {
                fixed.insert(fixed.end(), due.begin(), due.end());
                latest = std::move(next);
            }
        }
        const Attempt& last = latest ? *latest : start_;
        return {last.text, fixed, last.findings};
    }

    static std::pair<Bitmap, Depth> glassOf(const Program& program) {
        const Controller controller = Controller(program.chip()).after(program.stream);
        return {idealImage(program.panel, controller), program.chip().depth(controller.registers())};
    }

    /// What a repair does to a whole picture, where nothing shows that the result is the better one. Bytes cannot tell
    /// a wrong setting from a driver that makes up for it, but the picture can show that it is rolled or scrambled.
    std::optional<std::string> unproved(const Repair& repair) const {
        if (options_.intended || repair.fixed.empty() || start_.program.drawsPictures())
            return std::nullopt;
        const Bitmap before = glassOf(start_.program).first;
        const auto [after, depth] = glassOf(compileText(repair.text, compileOptions_));
        const std::optional<Rearrangement> change = rearrangementOf(before, after, depth);
        if (!change) {
            const bool isScrambled =
                std::ranges::count(before.values, opaqueBlack) == std::ranges::count(after.values, opaqueBlack) &&
                20 * roughness(after) > 21 * roughness(before);
            return isScrambled ? std::optional<std::string>("scrambled") : std::nullopt;
        }
        const EdgeEvidence was(before), is(after);
        const int gain = is.own - is.cut - (was.own - was.cut), plain = std::min(after.box.width, after.box.height) / 2;
        const bool isMended = gain >= plain || was.cut > 2 * is.cut + 1;
        // No driver makes up for a wrong column or a stray pointer, as some do for a scan that they never set.
        const bool isPointer =
            std::ranges::any_of(repair.fixed, [](const Finding& each) { return each.rule.starts_with("frame-"); });
        const bool needsProof = change->isMirrorImage() || (change->down != 0 && !isPointer);
        const bool isDoubtful = change->wraps && (gain <= -plain || (needsProof && !isMended));
        return isDoubtful ? std::optional(change->text()) : std::nullopt;
    }

    const CompileOptions& compileOptions_;
    const CheckOptions& options_;
    Attempt start_;
};

} // namespace

Repair fixAll(std::string text, const CompileOptions& compileOptions, const CheckOptions& options) {
    return Repairer(std::move(text), compileOptions, options).run();
}

} // namespace oledlab
