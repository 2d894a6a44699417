#include "chip/describe.h"

#include "base/words.h"
#include "chip/settings.h"

#include <algorithm>
#include <cctype>

namespace oledlab {
namespace {

std::string spelledOut(std::string_view name) {
    constexpr std::array acronyms{"com", "vcomh", "vcc", "vsl", "ram", "gpio", "nop", "iref"};
    const auto capital = [](char letter) { return static_cast<char>(std::toupper(letter)); };
    std::string text;
    while (!name.empty()) {
        std::string word(name.substr(0, name.find('-')));
        name.remove_prefix(std::min(name.size(), word.size() + 1));
        if (word.size() == 1 || std::find(acronyms.begin(), acronyms.end(), word) != acronyms.end())
            std::transform(word.begin(), word.end(), word.begin(), capital);
        if (word.size() > 1 && std::isalpha(word[word.size() - 2]) && std::isdigit(word.back()))
            word.insert(word.size() - 1, " ");
        text += (text.empty() ? "" : " ") + word;
    }
    return text;
}

std::string describeUnknown(const Chip& chip, Byte opcode) {
    std::string text = "Ignored: " + hexByte(opcode) + " is not an " + std::string(chip.name) + " command";
    for (const Chip* sibling : relativesOf(chip))
        if (const Command* command = sibling->commandFor(opcode))
            return text + " (on the " + std::string(sibling->name) + " it is " + spelledOut(command->name) + ")";
    return text;
}

std::string transferCount(const Step& step) {
    return counted(step.transfers, "transfer");
}

} // namespace

std::string titleOf(std::string_view name) {
    std::string text = spelledOut(name);
    text[0] = static_cast<char>(std::toupper(text[0]));
    return text;
}

std::string spellCommand(const Chip& chip, Bytes bytes) {
    constexpr std::size_t longest = 8;
    const std::size_t low = chip.framing.lowCount(bytes.size()), high = bytes.size() - low;
    if (high == 0)
        return hexBytes(bytes);
    return hexBytes(bytes.first(low)) + " [" + hexBytes(bytes.subspan(low, std::min(high, longest))) +
           (high > longest ? " ...]" : "]");
}

std::string describeCommand(const Chip& chip, const Command& command, Bytes bytes) {
    return titleOf(command.name) + (command.fields.empty() ? "" : ": " + describeFields(chip, command, bytes));
}

std::string describeFields(const Chip& chip, const Command& command, Bytes bytes) {
    std::string text;
    if (command.isTable()) {
        for (const Field& field : command.fields)
            text += (text.empty() ? "" : " ") + field.spelling(field.read(bytes));
        return text;
    }
    for (const Field& field : command.fields) {
        const Byte code = field.read(bytes);
        const std::string value = meaning(chip, field, code);
        const bool namesItself = command.fields.size() == 1 || field.bits.byte == 0 || field.name == "state" ||
                                 field.name == "rows" || field.name == "frames";
        text +=
            (text.empty() ? "" : ", ") +
            (namesItself ? value : spelledOut(field.name) + (std::isdigit(field.name.back()) ? " = " : " ") + value);
        if (!field.allows(code))
            text += " (not a listed value)";
    }
    return text;
}

std::string describeStep(const Chip& chip, const Step& step) {
    switch (step.kind) {
    case StepKind::RamWrite: return "Write to RAM: " + transferCount(step);
    case StepKind::IgnoredData:
        return "Ignored: " + transferCount(step) + " of data, with RAM " +
               (chip.framing.opensRam    ? "not opened by " + hexBytes(chip.bytesFor(Effect::WriteRam))
                : chip.ram.sleepShutsRam ? "locked or asleep"
                                         : "locked");
    case StepKind::Unanswered:
        return chip.limits.hasBus(BusKind::I2c) ? "Ignored: an I2C write to another address"
                                                : "Ignored: the " + std::string(chip.name) + " has no I2C";
    case StepKind::Read: return "Read: " + transferCount(step);
    case StepKind::Reset: return "Reset";
    case StepKind::Wait: return "Wait";
    case StepKind::BusChange: return "Bus";
    case StepKind::Command: break;
    }
    switch (step.outcome) {
    case Outcome::Unknown: return describeUnknown(chip, step.bytes[0]);
    case Outcome::Locked: return "Ignored, locked: " + describeCommand(chip, *step.command, step.bytes);
    case Outcome::Applied: return describeCommand(chip, *step.command, step.bytes);
    default:
        return "Ignored: " + spelledOut(step.command->name) + " got " + std::to_string(step.bytes.size() - 1) +
               " of its " + std::to_string(step.command->pattern.size() - 1) + " arguments" +
               (chip.framing.argumentsHigh ? ", which need D/C high" : "");
    }
}

} // namespace oledlab
