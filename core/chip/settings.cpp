#include "chip/settings.h"

#include "chip/drive.h"

#include <algorithm>
#include <cmath>

namespace oledlab {
namespace {

/// The limits that fields of one command put on each other.
CodeRange mutualRange(const Chip& chip, Reg reg, const Registers& registers) {
    constexpr int any = 255;
    const int grey = static_cast<int>(reg) - static_cast<int>(Reg::Grey1);
    if (grey >= 0)
        return {grey == 0 ? 0 : registers[reg + -1] + 1, grey == greyLevels - 2 ? any : registers[reg + 1] - 1};
    switch (reg) {
    case Reg::ScrollFirstRow:
        return {0, chip.colour ? chip.commons - registers[Reg::ScrollRowCount] : registers[Reg::ScrollLastRow]};
    case Reg::ScrollLastRow: return {registers[Reg::ScrollFirstRow], any};
    case Reg::ScrollRowCount: return {0, chip.commons - registers[Reg::ScrollFirstRow]};
    case Reg::ScrollFirstColumn: return {0, chip.has(Reg::ScrollLastColumn) ? registers[Reg::ScrollLastColumn] : any};
    case Reg::ScrollLastColumn: return {registers[Reg::ScrollFirstColumn], any};
    case Reg::FixedRows: return {0, chip.commons - registers[Reg::AreaRows]};
    case Reg::AreaRows: return {0, chip.commons - registers[Reg::FixedRows]};
    case Reg::ShiftFirstRow: return {0, registers[Reg::ShiftLastRow]};
    case Reg::ShiftFirstColumn: return {0, registers[Reg::ShiftLastColumn] - 1};
    case Reg::ColumnStart: return {0, registers[Reg::ColumnEnd]};
    case Reg::RowStart: return {0, registers[Reg::RowEnd]};
    case Reg::ShiftLastRow: return {registers[Reg::ShiftFirstRow], any};
    case Reg::ShiftLastColumn: return {registers[Reg::ShiftFirstColumn] + 1, any};
    case Reg::ColumnEnd: return {registers[Reg::ColumnStart], any};
    case Reg::RowEnd: return {registers[Reg::RowStart], any};
    default: return {0, any};
    }
}

std::string counted(const std::string& number, const char* noun) {
    return number + " " + noun + (number == "1" ? "" : "s");
}

std::string ofVcc(double fraction) {
    const long hundredths = std::lround(fraction * 100);
    return std::to_string(hundredths / 100) + "." + std::to_string(hundredths / 10 % 10) +
           std::to_string(hundredths % 10) + " × VCC";
}

std::string marked(bool printed, const std::string& figure) {
    return printed ? figure : "≈ " + figure;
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
    case Unit::Rows: return counted(field.spelling(code), "row");
    case Unit::Clocks: return counted(field.spelling(code), "clock");
    case Unit::Frames: return counted(field.spelling(code), "frame");
    case Unit::Current: return std::to_string(std::lround(segmentMicroamps(chip, code))) + " µA";
    case Unit::Oscillator:
        return marked(chip.oscillatorCurveKnown || code == field.reset,
                      std::to_string(chip.oscillatorKhz[code]) + " kHz");
    case Unit::Vcomh: {
        const bool printed = std::any_of(chip.vcomhLevels.begin(), chip.vcomhLevels.end(),
                                         [&](const auto& level) { return level.first == code; });
        return marked(printed, ofVcc(vcomhLevel(chip, code)));
    }
    case Unit::PrechargeVoltage: return marked(code == 0 || code == field.lastCode(), ofVcc(prechargeLevel(code)));
    case Unit::Sixteenths: return field.spelling(code) + "/16";
    case Unit::None: break;
    }
    return field.spelling(code);
}

} // namespace oledlab
