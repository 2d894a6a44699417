#include "chip/settings.h"

#include "base/words.h"
#include "chip/drive.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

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
    const auto choice =
        std::find_if(field.choices.begin(), field.choices.end(), [&](const Choice& each) { return each.code == code; });
    if (!field.choices.empty() && choice == field.choices.end())
        return field.spelling(code);
    return counted(static_cast<std::size_t>(field.choices.empty() ? field.value(code) : choice->count), noun);
}

std::string ofVcc(const VoltageCurve& curve, Byte code, double fraction) {
    const bool printed =
        std::any_of(curve.begin(), curve.end(), [&](const auto& point) { return point.first == code; });
    return fmt::format("{}{:.2f} × VCC", printed ? "" : "≈ ", std::round(fraction * 100) / 100);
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
    std::stable_sort(settings.begin(), settings.end(),
                     [](const Setting& a, const Setting& b) { return a.command->topic < b.command->topic; });
    return settings;
}

bool isInForce(const Setting& setting, const Registers& registers) {
    const auto& implies = setting.command->implies;
    return std::all_of(implies.begin(), implies.end(),
                       [&](const auto& implied) { return registers[implied.first] == implied.second; });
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
    case Unit::Current: return std::to_string(std::lround(segmentMicroamps(chip, code))) + " µA";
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

} // namespace oledlab
