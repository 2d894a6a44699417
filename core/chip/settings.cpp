#include "chip/settings.h"

#include "base/input_error.h"
#include "base/words.h"
#include "chip/drive.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace oledlab {
namespace {

/// The two ends of a range, and the least distance between them.
constexpr std::array<std::tuple<Reg, Reg, int>, 9> orderedPairs{{
    {Reg::ColumnStart, Reg::ColumnEnd, 0},
    {Reg::RowStart, Reg::RowEnd, 0},
    {Reg::ScrollFirstRow, Reg::ScrollLastRow, 0},
    {Reg::ScrollFirstColumn, Reg::ScrollLastColumn, 0},
    {Reg::ShiftFirstRow, Reg::ShiftLastRow, 0},
    {Reg::ShiftFirstColumn, Reg::ShiftLastColumn, 1},
    {Reg::PartialFirstRow, Reg::PartialLastRow, 0},
    {Reg::DrawFirstColumn, Reg::DrawLastColumn, 0},
    {Reg::DrawFirstRow, Reg::DrawLastRow, 0},
}};

/// The limits that fields of one command put on each other.
CodeRange mutualRange(const Chip& chip, Reg reg, const Registers& registers) {
    constexpr int any = 255;
    if (const int entry = static_cast<int>(reg) - static_cast<int>(Reg::Grey1); entry >= 0) {
        const int step = (fullShade(chip) + 1) / chip.greyEntries;
        return {entry == 0 ? 0 : registers[reg + -1] + step,
                entry == chip.greyEntries - 1 ? any : registers[reg + 1] - step};
    }
    for (const auto& [first, last, gap] : orderedPairs) {
        if (reg == first && chip.has(last))
            return {0, registers[last] - gap};
        if (reg == last)
            return {registers[first] + gap, any};
    }
    for (const auto& [one, other] :
         {std::pair{Reg::ScrollFirstRow, Reg::ScrollRowCount}, {Reg::FixedRows, Reg::AreaRows}})
        if ((reg == one && chip.has(other)) || reg == other)
            return {0, chip.commons - registers[reg == one ? other : one]};
    return {0, any};
}

std::string inUnits(const Field& field, Byte code, std::string_view noun) {
    const auto choice = std::ranges::find(field.choices, code, &Choice::code);
    if (!field.choices.empty() && choice == field.choices.end())
        return field.spelling(code);
    return counted(static_cast<std::size_t>(field.choices.empty() ? field.value(code) : choice->count), noun);
}

std::string ofVcc(const VoltageCurve& curve, Byte code, double fraction) {
    const bool printed = std::ranges::any_of(curve, [&](const auto& point) { return point.first == code; });
    return fmt::format("{}{:.2f} × VCC", printed ? "" : "≈ ", std::round(fraction * 100) / 100);
}

/// A code in the real unit with this name, where "" is the unit that `meaning` uses. Nothing for another unit.
std::optional<double> quantityOf(const Chip& chip, const Field& field, Byte code, const std::string& unit) {
    const auto in = [&](double quantity, std::initializer_list<std::string_view> names) {
        return unit.empty() || std::ranges::count(names, unit) > 0 ? std::optional(quantity) : std::nullopt;
    };
    switch (field.unit) {
    case Unit::Rows: return in(field.value(code), {"row", "rows"});
    case Unit::Clocks: return in(field.value(code), {"clock", "clocks", "dclk"});
    case Unit::Frames: return in(field.value(code), {"frame", "frames"});
    case Unit::Sixteenths: return in(field.value(code), {"/16"});
    case Unit::Current: return in(segmentMicroamps(chip, code) / (unit == "ma" ? 1000 : 1), {"ua", "µa", "μa", "ma"});
    case Unit::Oscillator: return in(chip.drive.oscillatorKhz[code] / (unit == "mhz" ? 1000.0 : 1), {"khz", "mhz"});
    case Unit::Vcomh:
    case Unit::PrechargeVoltage: {
        const std::optional<double> level =
            field.unit == Unit::Vcomh ? vcomhLevel(chip, code) : ownPrechargeLevel(chip, code);
        return level ? in(*level * (unit == "%" ? 100 : 1), {"vcc", "xvcc", "×vcc", "*vcc", "%"}) : std::nullopt;
    }
    case Unit::None: break;
    }
    return std::nullopt;
}

/// A figure past either end counts only where it would be rounded to that end.
std::optional<Byte> nearestCode(const Chip& chip, const Field& field, const std::vector<Byte>& codes,
                                std::string_view text) {
    const std::size_t digits = std::min(text.find_first_not_of("0123456789.,"), text.size());
    std::string number(text.substr(0, digits)), unit = canonicalName(text.substr(digits));
    std::ranges::replace(number, ',', '.');
    std::erase(unit, ' ');
    const std::optional<double> wanted = parseDecimal(number);
    std::map<double, Byte> byQuantity;
    for (const Byte code : codes)
        if (const std::optional<double> quantity = quantityOf(chip, field, code, unit))
            byQuantity.emplace(*quantity, code);
    if (!wanted || byQuantity.empty())
        return std::nullopt;
    const double lowest = byQuantity.begin()->first, highest = byQuantity.rbegin()->first;
    const double slack = highest / 100;
    const auto nearest =
        *std::ranges::min_element(byQuantity, {}, [&](const auto& each) { return std::abs(each.first - *wanted); });
    const bool isBetween = !field.isSpelledInUnits() && *wanted >= lowest - slack && *wanted <= highest + slack;
    return isBetween || nearest.first == *wanted ? std::optional(nearest.second) : std::nullopt;
}

} // namespace

std::string Setting::name() const {
    return command->fields.size() == 1 ? std::string(command->name) : std::string(command->name) + " " + field->name;
}

std::vector<Setting> settingsOf(const Chip& chip) {
    std::vector<Setting> settings;
    for (const Command& command : chip.commands)
        if (command.topic != Topic::Action)
            for (const Field& field : command.fields)
                settings.push_back({&command, &field});
    std::ranges::stable_sort(settings, {}, [](const Setting& each) { return each.command->topic; });
    return settings;
}

bool isInForce(const Setting& setting, const Registers& registers) {
    return std::ranges::all_of(setting.command->implies,
                               [&](const auto& implied) { return registers[implied.first] == implied.second; });
}

bool differIn(const Command& command, const Registers& a, const Registers& b) {
    return std::ranges::any_of(command.fields, [&](const Field& field) { return a[field.reg] != b[field.reg]; });
}

std::vector<std::vector<Byte>> commandsToSet(const Chip& chip, const Command& command, const Registers& wanted) {
    if (command.undoneBy != Effect::None && !differIn(command, wanted, chip.resetRegisters) && command.implies.empty())
        return {chip.bytesFor(command.undoneBy)};
    std::vector commands{command.encode(wanted),
                         chip.bytesFor(isInForce({&command}, wanted) ? command.enabledBy : command.undoneBy)};
    std::erase(commands, std::vector<Byte>());
    return commands;
}

std::vector<Byte> validCodes(const Chip& chip, const Field& field, const Registers& registers) {
    std::vector<Byte> codes;
    if (field.choices.empty()) {
        const CodeRange mutual = mutualRange(chip, field.reg, registers);
        for (int code = std::max(field.range.first, mutual.first); code <= std::min(field.lastCode(), mutual.last);
             ++code)
            codes.push_back(static_cast<Byte>(code));
    }
    for (const Choice& choice : field.choices)
        codes.push_back(choice.code);
    return codes;
}

std::string meaning(const Chip& chip, const Field& field, Byte code) {
    switch (field.unit) {
    case Unit::Rows: return inUnits(field, code, "row");
    case Unit::Clocks: return inUnits(field, code, "clock");
    case Unit::Frames: return inUnits(field, code, "frame");
    case Unit::Current: {
        const double microamps = segmentMicroamps(chip, code);
        return microamps > 0 && microamps < 1 ? fmt::format("{:.1f} µA", microamps)
                                              : std::to_string(std::lround(microamps)) + " µA";
    }
    case Unit::Oscillator:
        return fmt::format("{}{} kHz", chip.drive.oscillatorCurveKnown || code == field.reset ? "" : "≈ ",
                           chip.drive.oscillatorKhz[code]);
    case Unit::Vcomh: return ofVcc(chip.drive.vcomh, code, vcomhLevel(chip, code));
    case Unit::PrechargeVoltage: {
        const std::optional<double> level = ownPrechargeLevel(chip, code);
        return level ? ofVcc(chip.drive.precharge, code, *level) : "VCOMH";
    }
    case Unit::Sixteenths: return field.spelling(code) + "/16";
    case Unit::None: break;
    }
    return field.spelling(code);
}

Byte parseSetting(const Chip& chip, const Field& field, const Registers& registers, std::string_view text) {
    const std::vector<Byte> codes = validCodes(chip, field, registers);
    if (codes.empty())
        throw ValueError("no value is valid with this command's other settings; change those first");
    text = trimmed(text.starts_with("≈") ? text.substr(std::string_view("≈").size()) : text);
    const std::optional<std::int64_t> value =
        parseInteger(text) ? parseInteger(text) : std::optional<std::int64_t>(parseHex(text));
    for (const Byte code : codes)
        if (value == field.value(code))
            return code;
    if (const std::optional<Byte> code = value ? std::nullopt : nearestCode(chip, field, codes, text))
        return *code;
    const std::string steps = field.scale == 1 ? "" : fmt::format(" in steps of {}", field.scale);
    const std::string inUnits =
        field.isSpelledInUnits()
            ? ""
            : fmt::format(", or {} to {}", meaning(chip, field, codes.front()), meaning(chip, field, codes.back()));
    throw ValueError(fmt::format("{} is not a value here; use {} to {}{}{}", inQuotes(text),
                                 field.spelling(codes.front()), field.spelling(codes.back()), steps, inUnits));
}

} // namespace oledlab
