#include "panel/ladder.h"

#include "base/input_error.h"
#include "panel/light.h"

#include <fmt/core.h>

#include <cmath>
#include <functional>

namespace oledlab {
namespace {

/// Of the rated light, on a full row. Less would be too near the edge of what the model knows.
constexpr double dimmestLight = 0.015;
constexpr std::array prechargeRegisters{Reg::Phase2, Reg::PrechargeVoltage, Reg::Vcomh};

double shareWithLightness(double wanted) {
    return wanted > 8 ? std::pow((wanted + 16) / 116, 3) : wanted / 903.3;
}

class LadderFinder {
public:
    LadderFinder(const Panel& panel, const Registers& base)
        : panel_(panel), chip_(*panel.chip), model_(panel), base_(base.with(Reg::Display, code::on)) {
        const Registers rated = panel.ratedRegisters();
        for (const LadderField& each : ladderFields(chip_))
            if (const Reg reg = each.setting.field->reg; !each.setting.field->allows(base_[reg]))
                base_[reg] = rated[reg];
        // White keeps the ratio of the script's contrasts, unless one of them is all but off.
        for (const Registers& source : {base_, rated}) {
            if (!balance_.empty() && 8 * std::ranges::min(balance_) > std::ranges::max(balance_))
                break;
            balance_.clear();
            for (int plane = 0; plane < chip_.ram.planes; ++plane)
                balance_.push_back(source[Reg::Contrast + plane] + 0.01);
        }
        listPrecharges();
    }

    /// Precharge never rises from one step to the one below, and the current only where even steps need it to. So
    /// the order holds on glass whose response is far from the model's.
    std::vector<Registers> steps(int count) const {
        const Registers brightest = strongest(precharges_.front()),
                        dimmest = giving(precharges_.back(), dimmestLight, 1);
        const double top = level(brightest, 0.5), bottom = level(dimmest, 0.5);
        if (!(bottom > 0 && top > 2 * bottom))
            throw ValueError("these settings leave too little light for a ladder; bring the grey table, the pulses and "
                             "the clock nearer to the panel's own init");
        const double spacing = (100 - lightness(bottom / top)) / (count - 1);

        // For each precharge, the best ladder so far whose lowest step has it.
        std::vector<Descent> best{{{brightest}}};
        for (int down = 1; down < count; ++down) {
            const double wanted = 100 - down * spacing;
            std::vector<Descent> next;
            for (std::size_t index = 0; index < precharges_.size(); ++index) {
                const Registers step =
                    down == count - 1 ? dimmest : giving(precharges_[index], top * shareWithLightness(wanted), 0.5);
                const double miss = (lightness(level(step, 0.5) / top) - wanted) / spacing;
                const auto costAfter = [&](const Descent& above) {
                    return above.cost + std::max(0.0, std::log(microamps(step) / microamps(above.steps.back())));
                };
                const Descent& above =
                    *std::ranges::min_element(std::span(best).first(std::min(best.size(), index + 1)), {}, costAfter);
                // Of ladders that are equally even, the one with more precharge has the more even rows.
                next.push_back(
                    {above.steps, costAfter(above) + miss * miss + std::pow(3 * miss, 4) + greyError(step) +
                                      0.002 * static_cast<double>(index) / static_cast<double>(precharges_.size())});
                next.back().steps.push_back(step);
            }
            best = std::move(next);
        }

        std::vector<Registers> found(best.back().steps.rbegin(), best.back().steps.rend());
        for (std::size_t index = 0; index < found.size(); ++index) {
            if (index > 0 && level(found[index], 0.5) <= level(found[index - 1], 0.5))
                throw ValueError(
                    fmt::format("the {} has too few dim settings for {} even steps; ask for fewer", chip_.name, count));
            // A low VCOMH leaks, so it is kept only where it dims.
            if (const Registers usual = found[index].with(Reg::Vcomh, base_[Reg::Vcomh]);
                chip_.has(Reg::PrechargeVoltage) && level(usual, 0.5) == level(found[index], 0.5))
                found[index] = usual;
        }
        return found;
    }

private:
    struct Descent {
        std::vector<Registers> steps; ///< From the brightest.
        double cost = 0;
    };

    double microamps(const Registers& registers) const {
        return drive(chip_, registers, 0, fullShade(chip_)).microamps;
    }

    /// Too much precharge for the current lifts the greys towards white, and too little makes them black.
    double greyError(const Registers& registers) const {
        double error = 0;
        for (const int level : chip_.ram.hasShades() ? std::vector{fullShade(chip_) / 4 + 1, fullShade(chip_) / 2 + 1}
                                                     : std::vector<int>()) {
            const auto shade = static_cast<Byte>(level);
            const double meant = 1.0 * drive(chip_, registers, 0, shade).pulseClocks /
                                 std::max(1, drive(chip_, registers, 0, fullShade(chip_)).pulseClocks);
            error += std::pow(
                model_.greyLight(registers, 0, shade) / std::max(visibleLight, model_.light(registers, 0, 0.5)) - meant,
                2);
        }
        return 4 * error;
    }

    /// The light of white, or 0 if one of its colours is dark.
    double level(const Registers& registers, double litShare) const {
        for (int plane = 0; chip_.ram.hasColour() && plane < chip_.ram.planes; ++plane)
            if (model_.light(registers, plane, litShare) == 0)
                return 0;
        return model_.luminance(registers, litShare) / panel_.rated.luminance;
    }

    /// `contrast` is that of the strongest colour. None is ever 0, which is black on some parts.
    Registers withCurrent(Registers registers, int contrast, int master) const {
        for (std::size_t plane = 0; plane < balance_.size(); ++plane)
            registers[Reg::Contrast + static_cast<int>(plane)] =
                static_cast<Byte>(std::max(1L, std::lround(contrast * balance_[plane] / std::ranges::max(balance_))));
        return chip_.has(Reg::MasterCurrent) ? registers.with(Reg::MasterCurrent, master) : registers;
    }
    Registers strongest(const Registers& registers) const { return withCurrent(registers, 0xFF, 15); }

    /// With the least current that reaches a level, under the master current that leaves contrast the finest steps.
    Registers giving(const Registers& precharge, double wanted, double litShare) const {
        const auto least = [&](int low, int high, const std::function<Registers(int)>& with) {
            while (low < high) {
                const int middle = (low + high) / 2;
                if (level(with(middle), litShare) < wanted)
                    low = middle + 1;
                else
                    high = middle;
            }
            return low;
        };
        const int master = least(0, 15, [&](int code) { return withCurrent(precharge, 0xFF, code); });
        return withCurrent(precharge, least(1, 0xFF, [&](int code) { return withCurrent(precharge, code, master); }),
                           master);
    }

    /// Of a VCOMH, only those that the datasheet prints.
    std::vector<Byte> legalCodes(Reg reg) const {
        const Command* command = chip_.commandSetting(reg);
        std::vector<Byte> codes = command ? validCodes(chip_, *command->field(reg), base_) : std::vector<Byte>();
        std::erase_if(codes, [&](Byte code) {
            return (reg == Reg::Phase2 && code == 0) ||
                   (reg == Reg::Vcomh &&
                    (vcomhLevel(chip_, code) >= 1 ||
                     std::ranges::count(chip_.drive.vcomh, code, &std::pair<int, double>::first) == 0));
        });
        return codes;
    }

    /// From the brightest, a code at a time and always by the smallest fall, until it can give the dimmest light.
    void listPrecharges() {
        Registers now = base_;
        for (const Reg reg : {Reg::Vcomh, Reg::PrechargeVoltage, Reg::Phase2}) {
            const std::vector<Byte> codes = legalCodes(reg);
            const auto brightness = [&](Byte code) {
                return std::pair(level(strongest(now.with(reg, code)), 1), -std::abs(code - base_[reg]));
            };
            if (!codes.empty())
                now[reg] = std::ranges::max(codes, {}, brightness);
        }
        const auto floorOf = [&](const Registers& registers) {
            return level(withCurrent(registers, chip_.has(Reg::MasterCurrent) ? 8 : 1, 0), 1);
        };
        for (precharges_ = {now}; floorOf(now) > dimmestLight; precharges_.push_back(now)) {
            std::vector<Registers> lower;
            for (const Reg reg : prechargeRegisters) {
                std::vector<Byte> codes = legalCodes(reg);
                std::erase_if(
                    codes, [&](Byte code) { return code >= now[reg] || floorOf(now.with(reg, code)) >= floorOf(now); });
                if (!codes.empty())
                    lower.push_back(now.with(reg, codes.back()));
            }
            if (lower.empty())
                return;
            now = std::ranges::max(lower, {}, floorOf);
        }
    }

    const Panel& panel_;
    const Chip& chip_;
    LightModel model_;
    Registers base_;
    std::vector<double> balance_; ///< Each plane's contrast, in proportion.
    std::vector<Registers> precharges_;
};

} // namespace

std::vector<LadderField> ladderFields(const Chip& chip) {
    const std::array<std::pair<Reg, const char*>, 8> names{
        {{Reg::Contrast, chip.ram.hasColour() ? "contrast-a" : "contrast"},
         {Reg::ContrastB, "contrast-b"},
         {Reg::ContrastC, "contrast-c"},
         {Reg::MasterCurrent, "master-current"},
         {Reg::Phase1, "phase1"},
         {Reg::Phase2, "phase2"},
         {Reg::PrechargeVoltage, "precharge-voltage"},
         {Reg::Vcomh, "vcomh"}}};
    std::vector<LadderField> fields;
    for (const auto& [reg, name] : names)
        if (const Command* command = chip.commandSetting(reg))
            fields.push_back({name, {command, command->field(reg)}});
    return fields;
}

std::vector<std::vector<Byte>> ladderCommands(const Chip& chip, const Registers& step) {
    std::vector<std::vector<Byte>> commands;
    bool needsKey = false;
    for (const LadderField& field : ladderFields(chip)) {
        needsKey |= field.setting.command->extended;
        if (field.setting.field == field.setting.command->fields.data())
            commands.push_back(field.setting.command->encode(step));
    }
    if (needsKey)
        commands.insert(commands.begin(), chip.bytesForKey(code::openExtended));
    return commands;
}

std::vector<Registers> findLadder(const Panel& panel, const Registers& base, int count) {
    if (count < fewestLadderSteps || count > mostLadderSteps)
        throw ValueError(fmt::format("a ladder has from {} to {} steps", fewestLadderSteps, mostLadderSteps));
    return LadderFinder(panel, base).steps(count);
}

double lightness(double share) {
    return share > 0.008856 ? 116 * std::cbrt(share) - 16 : 903.3 * share;
}

} // namespace oledlab
