#include "support/traffic.h"

#include "bus/i2c.h"
#include "chip/steps.h"
#include "script/named.h"
#include "script/raw.h"

#include <cstdlib>
#include <set>

namespace oledlab::test {
namespace {

// Read at start-up, before the harness sets it.
const bool isThorough = std::getenv("RC_PARAMS") != nullptr;

std::string namedOrNothing(const Chip& chip, const Command* command, const std::vector<Byte>& bytes) {
    if (!command || bytes.size() != command->pattern.size())
        return {};
    Registers registers = chip.resetRegisters;
    command->decode(bytes, registers);
    const std::string statement = printNamed(*command, registers);
    try {
        return parseNamed(chip, *command, tokensOf(statement)) == bytes ? statement : "";
    } catch (const ValueError&) {
        return {};
    }
}

} // namespace

Traffic::Traffic(const Program& program) : chip(&program.chip()), panel(program.panelArguments) {
    StepReader reader(*chip, [&](const Step& step) {
        if (step.kind == StepKind::Command)
            items.push_back({Item::Kind::Command, step.bytes});
    });
    const auto take = [&](EventKind kind, Bytes bytes) {
        if (kind == EventKind::Data && reader.decoder().canWriteRam()) {
            if (items.back().kind != Item::Kind::Data)
                items.push_back({Item::Kind::Data});
            items.back().bytes.insert(items.back().bytes.end(), bytes.begin(), bytes.end());
        } else {
            reader.feed({kind, bytes});
        }
    };
    for (const Event event : program.stream) {
        if (event.kind == EventKind::I2c)
            unframeI2c(event.bytes, take);
        else if (event.kind == EventKind::Command || event.kind == EventKind::Data)
            take(event.kind, event.bytes);
        else
            items.push_back({Item::Kind::Statement, {}, printEvent(event)});
    }
}

const Command* Traffic::commandOf(const Item& item) const {
    return item.kind == Item::Kind::Command ? chip->commandFor(item.bytes[0]) : nullptr;
}

std::string Traffic::script(Style style) const {
    std::string text = "panel " + panel;
    std::string open;
    const auto send = [&](bool isData, Bytes bytes) {
        if (bytes.empty())
            return;
        const std::string start = style >= Style::I2c ? isData ? "i2c 3C 40" : "i2c 3C 00" : isData ? "data" : "cmd";
        if (style == Style::I2cSingles && !isData) {
            text += std::exchange(open, "singles") == "singles" ? "" : "\ni2c 3C";
            for (const Byte byte : bytes)
                text += " 80 " + hexByte(byte);
        } else {
            text += (std::exchange(open, start) == start ? "" : "\n" + start) + " " + hexBytes(bytes);
        }
    };
    for (const Item& item : items) {
        std::string statement = item.statement;
        if (style == Style::Named && !item.slipped && item.kind == Item::Kind::Command)
            statement = namedOrNothing(*chip, commandOf(item), item.bytes);
        if (!statement.empty()) {
            text += "\n" + statement + " # kept";
            open.clear();
        } else if (item.kind == Item::Kind::Data) {
            send(true, item.bytes);
        } else {
            send(false, Bytes(item.bytes).first(1));
            send(chip->framing.argumentsHigh != item.slipped, Bytes(item.bytes).subspan(1));
        }
    }
    return text + "\n";
}

void Traffic::change(Reg reg, const std::function<int(int)>& to) {
    const Command& command = *chip->commandSetting(reg);
    const Field& field = *command.field(reg);
    const auto isIt = [&](const Item& item) { return commandOf(item) == &command; };
    if (std::none_of(items.begin(), items.end(), isIt)) {
        const auto first = std::find_if(items.begin(), items.end(), [&](const Item& item) { return commandOf(item); });
        items.insert(first, {Item::Kind::Command, command.encode(chip->resetRegisters)});
    }
    for (Item& item : items) {
        if (isIt(item)) {
            Byte& byte = item.bytes[static_cast<std::size_t>(field.bits.byte)];
            byte = field.insert(byte, static_cast<Byte>(to(field.read(item.bytes)) & field.bits.mask()));
        }
    }
}

void Traffic::remove(const std::vector<Byte>& command) {
    std::erase_if(items, [&](const Item& item) { return item.kind == Item::Kind::Command && item.bytes == command; });
}

int casesFor(int usual) {
    if (isThorough)
        return 15 * usual;
#ifdef NDEBUG
    return usual;
#else
    return std::max(1, usual / 10);
#endif
}

std::string rulesOf(const Findings& findings, Severity severity) {
    std::set<std::string_view> rules;
    for (const Finding& finding : findings)
        if (finding.severity == severity)
            rules.insert(finding.rule);
    std::string text;
    for (const std::string_view rule : rules)
        text += (text.empty() ? "" : " ") + std::string(rule);
    return text;
}

std::string listed(const Findings& findings) {
    std::string text;
    for (const Finding& finding : findings)
        text += finding.textIn("") + "\n";
    return text;
}

Finding findingOf(const Findings& findings, std::string_view rule) {
    Finding gravest;
    for (const Finding& finding : findings)
        if (finding.rule == rule && (gravest.rule.empty() || finding.severity > gravest.severity))
            gravest = finding;
    return gravest;
}

} // namespace oledlab::test
