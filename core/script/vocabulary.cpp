#include "script/vocabulary.h"

#include "base/words.h"
#include "chip/settings.h"
#include "graphics/draw/patterns.h"
#include "panel/ladder.h"
#include "panel/panel_file.h"
#include "script/element.h"
#include "script/named.h"

#include <fmt/core.h>

#include <algorithm>

namespace oledlab {
namespace {

std::vector<std::string> withEquals(std::vector<std::string> names) {
    for (std::string& name : names)
        name += '=';
    return names;
}

std::vector<std::string> commandArguments(const Command& command, Tokens before, const std::string& fieldName) {
    std::vector<std::string> words;
    for (const Field& field : command.fields) {
        if (field.name == fieldName)
            return namesOf(field.choices);
        const bool given =
            std::ranges::any_of(before, [&](const Token& token) { return canonicalName(token.name) == field.name; });
        const bool bare = &field == command.fields.data() && !before.empty() && before[0].name.empty();
        if (!given && !bare && command.fields.size() > 1 && !command.isTable() && fieldName.empty())
            words.push_back(field.name + "=");
    }
    if (before.empty() && fieldName.empty() && !command.fields.empty() &&
        (command.fields.size() == 1 || command.fields[0].bits.byte == 0))
        return namesOf(command.fields[0].choices);
    return words;
}

std::vector<std::string> elementArguments(const ElementKind& kind, Tokens before, const std::string& option) {
    if (!option.empty())
        return kind.property(option) ? kind.property(option)->choices : std::vector<std::string>{};
    std::vector<std::string> words;
    for (std::size_t index = 0; index < kind.properties.size(); ++index) {
        const Property& property = kind.properties[index];
        if (property.isRequired() && index >= before.size())
            return property.choices;
        const auto isThis = [&](const Token& token) { return canonicalName(token.name) == property.name; };
        if (!property.isRequired() && std::ranges::none_of(before, isThis))
            words.emplace_back(property.name);
    }
    return withEquals(words);
}

std::vector<std::string> keywordArguments(const std::string& keyword, bool first, const std::string& option) {
    if (keyword == "panel") {
        for (const WiringSwitch& each : wiringSwitches)
            if (each.name == option)
                return {each.whenFalse, each.whenTrue};
        std::vector<std::string> ids;
        for (const Panel& panel : builtInPanels())
            ids.push_back(panel.id);
        if (option.empty())
            return first ? ids : withEquals(overrideKeys());
    }
    if (keyword == "pattern" && option.empty())
        return first ? namesOf(patterns()) : withEquals({"column", "row"});
    if (keyword == "show" && !first && option.empty())
        return withEquals({"column", "row"});
    if (keyword == "bus" && first)
        return namesOf(busNames);
    if (keyword == "read" && first)
        return {"status", "data"};
    return {};
}

std::string byteLayout(const Command& command) {
    const std::vector<Byte> opcodes = command.opcodes();
    std::string text = hexByte(opcodes[0]);
    if (opcodes.size() > 3)
        text += "-" + hexByte(opcodes.back());
    for (std::size_t index = 1; opcodes.size() <= 3 && index < opcodes.size(); ++index)
        text += "/" + hexByte(opcodes[index]);
    const std::size_t arguments = command.pattern.size() - 1;
    return arguments == 0 ? text : text + " and " + counted(arguments, "argument");
}

std::string fieldHelp(const Chip& chip, const Command& command) {
    if (command.isTable())
        return fmt::format("`{}` to `{}`: {}", command.fields.front().name, command.fields.back().name,
                           allowedValues(command.fields[0]));
    std::string text;
    for (const Field& field : command.fields) {
        const std::string reset = field.spelling(field.reset);
        const std::string inUnits = meaning(chip, field, field.reset);
        text += fmt::format("{}`{}`: {}; default {}{}", text.empty() ? "" : "<br>", field.name, allowedValues(field),
                            reset, field.isSpelledInUnits() ? "" : " (" + inUnits + ")");
    }
    return text;
}

std::vector<Keyword> listKeywords() {
    std::vector<Keyword> all{
        {"panel", "panel ID [OPTION=VALUE...]",
         "The module, by its id or as a panel file, with any changes to its wiring."},
        {"bus", "bus KIND [CLOCK] [address=3C]", "The interface. With a clock, every byte takes time."},
        {"cmd", "cmd BYTE...", "Hex bytes with D/C low."},
        {"data", "data BYTE...", "Hex bytes with D/C high: RAM data, and arguments on the chips that take them so."},
        {"i2c", "i2c ADDRESS BYTE...",
         "One write transaction: the 7-bit address, then every byte, control bytes included."},
        {"words", "words WORD...", "Hex transfers with D/C high, on a 16-bit or 18-bit bus."},
        {"read", "read status|data [COUNT]", "Reads with D/C low or high. The first read of data is a dummy."},
        {"reset", "reset", "A pulse on RES#. Registers go to their reset values; RAM stays."},
        {"wait", "wait TIME", "Lets time pass: 3us, 100ms, 1.5s."},
        {"init", "init ... end", "Marks the statements that an export takes."},
        {"end", "end", "Closes the init block, or a screen."},
        {"clear", "clear", "Writes zeros to the whole of RAM."},
        {"pattern", "pattern NAME [column=N] [row=N]", "Writes a test picture to RAM, as firmware would."},
        {screenKind().name, screenKind().usage, screenKind().help},
        {"value", "value NAME SAMPLE [min=N max=N] [digits=N]",
         "Declares what a screen can follow as {NAME}: a float, an integer, a text in quotes, or on or off."},
        {"guide", "guide x=N|y=N", "A line to design by. It draws nothing."},
        {"show", "show SCREEN [VALUE=V...] [column=N] [row=N]", "Writes a screen to the part of RAM under the glass."},
        {"ladder-step", "ladder-step FIELD=VALUE...",
         "Declares the next step of the brightness ladder. A field that is left out is as the lines above set it."},
        {"ladder", "ladder STEP", "Sends a step of the brightness ladder. The first is 0."},
        {"font-rom", "font-rom [\"DUMP\"]",
         "The Multi-Font chip is fitted. A dump of it replaces the stand-in glyphs."},
        {"rom-data", "rom-data BYTE... count=N",
         "Sends hex bytes to the font ROM, reads N back, and passes those to the display as data."},
        {"format", "format 1", "The version of the script language. Without it, 1."},
    };
    for (const ElementKind& kind : elementKinds())
        all.push_back({kind.name, kind.usage, kind.help});
    return all;
}

} // namespace

const std::vector<Keyword>& keywords() {
    static const std::vector<Keyword> all = listKeywords();
    return all;
}

const Keyword* keywordNamed(std::string_view name) {
    const auto found = std::ranges::find(keywords(), name, &Keyword::name);
    return found == keywords().end() ? nullptr : &*found;
}

std::vector<std::string> statementNames(const Chip* chip) {
    std::vector<std::string> names = chip ? namesOf(chip->commands) : std::vector<std::string>{};
    for (const Keyword& keyword : keywords())
        names.emplace_back(keyword.name);
    return names;
}

Completions complete(const Chip* chip, std::string_view lineSoFar) {
    std::vector<Token> tokens;
    if (!tokenise(lineSoFar, tokens).empty())
        return {};
    Token typed;
    if (!tokens.empty() && tokens.back().text.end() == lineSoFar.end()) {
        typed = tokens.back();
        tokens.pop_back();
    }

    Completions result{typed.value.size(), statementNames(chip)};
    if (!tokens.empty()) {
        const std::string statement = canonicalName(tokens[0].text);
        const Command* command = chip ? chip->commandNamed(statement) : nullptr;
        const ElementKind* kind = statement == "screen" ? &screenKind() : elementKindNamed(statement);
        const Tokens before = Tokens(tokens).subspan(1);
        const std::string option = canonicalName(typed.name);
        result.words = command ? commandArguments(*command, before, option)
                       : kind  ? elementArguments(*kind, before, option)
                       : statement == "ladder-step" && chip && option.empty()
                           ? withEquals(namesOf(ladderFields(*chip)))
                           : keywordArguments(statement, before.empty(), option);
    }
    std::erase_if(result.words,
                  [prefix = canonicalName(typed.value)](const std::string& word) { return !word.starts_with(prefix); });
    return result;
}

std::string commandHelp(const Chip& chip, const Command& command) {
    return fmt::format("**{}** ({})\n\n{}\n\n{}\n\n*{}, {}*", command.name, byteLayout(command), command.help,
                       fieldHelp(chip, command), chip.datasheet, command.section);
}

std::string commandReference() {
    std::string text =
        "# Command reference\n\n"
        "The named statements of each chip. A field that a statement leaves out takes its default, which is the\n"
        "reset value where the datasheet prints one. `oledlab-cli commands` writes this page from the command "
        "tables.\n";
    std::vector<const Chip*> chips = allChips();
    std::sort(chips.begin(), chips.end(), [](const Chip* a, const Chip* b) { return a->name < b->name; });
    for (const Chip* chip : chips) {
        text += fmt::format("\n## {}\n\nSections are those of the {} datasheet.\n\n| Statement | Bytes | Does | Fields "
                            "| Section |\n|---|---|---|---|---|\n",
                            chip->name, chip->datasheet);
        for (const Command& command : chip->commands)
            text += fmt::format("| `{}` | {} | {}{} | {} | {} |\n", command.name, byteLayout(command), command.help,
                                command.extended ? " Needs `lock open-extended`." : "", fieldHelp(*chip, command),
                                command.section);
    }
    return text;
}

} // namespace oledlab
