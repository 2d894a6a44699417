// The settings that differ from a base, as calls to put after a library's own init.
#include "base/input_error.h"
#include "chip/describe.h"
#include "chip/settings.h"
#include "drivers/source_text.h"
#include "export/code_writer.h"
#include "export/formats.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

using Commands = std::vector<std::vector<Byte>>;

/// A library sets these as it draws, or draws wrongly once they change.
bool belongsToLibrary(const Command& command) {
    return (command.field(Reg::AddressMode) && command.fields.size() == 1) || command.effect == Effect::ColumnWindow ||
           command.effect == Effect::RowWindow;
}

Commands commandsBetween(const Chip& chip, const Registers& base, const Registers& wanted) {
    const auto differs = [&](const Command& command) {
        return differIn(command, base, wanted) || isInForce({&command}, base) != isInForce({&command}, wanted);
    };
    Commands settings, scroll;
    bool needsKey = false;
    for (const auto& [command, field] : settingsOf(chip)) {
        if (field != command->fields.data() || !differs(*command) || belongsToLibrary(*command) ||
            command->field(Reg::Display) || command->effect == Effect::Lock || command->effect == Effect::Scroll ||
            (command->effect == Effect::ScrollSetup && !isInForce({command}, wanted)))
            continue;
        needsKey |= command->extended;
        std::ranges::move(commandsToSet(chip, *command, wanted),
                          std::back_inserter(command->topic == Topic::Scrolling ? scroll : settings));
    }

    // A supply is switched with the display off, and a scroll is set up while it stands still.
    const bool switchesSupply =
        base[Reg::ChargePump] != wanted[Reg::ChargePump] || base[Reg::Converter] != wanted[Reg::Converter];
    const Byte meanwhile = switchesSupply ? code::off : base[Reg::Display];
    const bool restarts = base[Reg::Scrolling] != wanted[Reg::Scrolling] || !scroll.empty();
    Commands all;
    const auto add = [&](bool isNeeded, const std::vector<Byte>& bytes) {
        if (isNeeded)
            all.push_back(bytes);
    };
    add(needsKey && !base[Reg::ExtendedOpen], chip.bytesForKey(code::openExtended));
    add(meanwhile != base[Reg::Display], chip.bytesSetting(Reg::Display, meanwhile));
    add(restarts && base[Reg::Scrolling], chip.bytesSetting(Reg::Scrolling, 0));
    all.insert(all.end(), settings.begin(), settings.end());
    add(meanwhile != wanted[Reg::Display], chip.bytesSetting(Reg::Display, wanted));
    all.insert(all.end(), scroll.begin(), scroll.end());
    add(restarts && wanted[Reg::Scrolling], chip.bytesSetting(Reg::Scrolling, wanted));
    if (base[Reg::Locked] && (!all.empty() || !wanted[Reg::Locked]))
        all.insert(all.begin(), chip.bytesForKey(code::unlock));
    add(wanted[Reg::Locked] && (!all.empty() || !base[Reg::Locked]), chip.bytesForKey(code::lock));
    return all;
}

struct CallStyle {
    CodeWriter::Comments comments;
    std::string place; ///< Follows "Put these".
    std::function<std::string(Bytes command)> spell;
};

ExportReport writeChanges(const Program& program, const ExportOptions& options, const CallStyle& style,
                          std::ostream& out) {
    const Chip& chip = program.chip();
    if (!options.base)
        throw ValueError("this format holds the changes from another script; name that with --changes-from");
    const auto glassOf = [](const Panel& panel) {
        return fmt::format("{} at {}x{}", panel.chip->name, panel.width, panel.height);
    };
    if (glassOf(options.base->panel) != glassOf(program.panel))
        throw ValueError(
            fmt::format("the base is for an {}, and this script for an {}; compare two scripts for one panel",
                        glassOf(options.base->panel), glassOf(program.panel)));
    const Registers &base = options.base->registers, wanted = program.finalRegisters();
    const Commands commands = commandsBetween(chip, base, wanted.with(Reg::AddressMode, base[Reg::AddressMode]));

    CodeWriter code(style.comments);
    code.setIndent(0);
    code.comment(commands.empty() ? "No setting differs from the base."
                                  : fmt::format("{} settings from oledlab. Put these {}.", chip.name, style.place));
    for (const std::vector<Byte>& bytes : commands)
        code.line(style.spell(bytes), describeCommand(chip, *chip.commandFor(bytes[0]), bytes));
    if (base[Reg::AddressMode] != wanted[Reg::AddressMode])
        code.omit(0, "change the addressing mode, which the library's drawing depends on");
    if (base[Reg::ColourDepth] != wanted[Reg::ColourDepth] || base[Reg::NibbleRemap] != wanted[Reg::NibbleRemap])
        code.omit(0, "change how the library packs its pixels, which must now suit the new remap");
    if (base[Reg::SegmentRemap] != wanted[Reg::SegmentRemap] && !chip.ram.remapActsAtOnce)
        code.comment("Draw the screen again afterwards: the remap acts on what is written from now on.");
    return code.finish(out);
}

/// The name of the library's object in the user's code.
std::string objectName(const ExportOptions& options, const char* usual) {
    requireIdentifier(options.name);
    return options.name == ExportOptions().name ? usual : options.name;
}

std::string callForEach(const std::string& function, Bytes bytes, std::string_view end) {
    std::vector<std::string> calls;
    for (const Byte byte : bytes)
        calls.push_back(function + "(" + hexLiteral(byte) + ")");
    return fmt::format("{}{}", fmt::join(calls, "; "), end);
}

} // namespace

ExportReport writeCChanges(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.functions.command);
    requireIdentifier(options.functions.data);
    const auto spell = [&](Bytes bytes) {
        const std::size_t low = program.chip().framing.lowCount(bytes.size());
        return callForEach(options.functions.command, bytes.first(low), ";") +
               (low < bytes.size() ? " " + callForEach(options.functions.data, bytes.subspan(low), ";") : "");
    };
    return writeChanges(program, options, {CodeWriter::Comments::Block, "after your init", spell}, out);
}

ExportReport writeAdafruitChanges(const Program& program, const ExportOptions& options, std::ostream& out) {
    const Targets& targets = program.chip().targets;
    requireTarget(!targets.adafruitCall.empty() || !targets.adafruitList.empty(), program.chip(), "Adafruit",
                  "changes-c");
    const std::string display = objectName(options, "display");
    const auto spell = [&](Bytes bytes) {
        if (!targets.adafruitCall.empty())
            return callForEach(display + "." + std::string(targets.adafruitCall), bytes, ";");
        if (bytes.size() == 1)
            return callForEach(display + ".sendCommand", bytes, ";");
        // The library takes a const array to be in flash.
        return fmt::format("{{ uint8_t oled_arguments[] = {{{}}}; {}.sendCommand({}, oled_arguments, {}); }}",
                           hexLiterals(bytes.subspan(1)), display, hexLiteral(bytes[0]), bytes.size() - 1);
    };
    return writeChanges(program, options, {CodeWriter::Comments::Slashes, "after " + display + ".begin()", spell}, out);
}

ExportReport writeU8g2Changes(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireTarget(!program.chip().ram.hasColour(), program.chip(), "u8g2", "changes-c");
    const std::string display = objectName(options, "u8g2");
    const auto spell = [&](Bytes bytes) {
        return fmt::format("{}.sendF(\"c{}\", {});", display, std::string(bytes.size() - 1, 'a'), hexLiterals(bytes));
    };
    return writeChanges(program, options, {CodeWriter::Comments::Slashes, "after " + display + ".begin()", spell}, out);
}

ExportReport writeMicroPythonChanges(const Program& program, const ExportOptions& options, std::ostream& out) {
    const bool takesArguments = program.chip().framing.argumentsHigh;
    const std::string call = objectName(options, "oled") + ".write_cmd";
    const auto spell = [&](Bytes bytes) {
        return takesArguments ? call + "(" + hexLiterals(bytes) + ")" : callForEach(call, bytes, "");
    };
    const std::string place = takesArguments
                                  ? "after making the display, whose write_cmd() sends all but its first byte as data"
                                  : "after making the display";
    return writeChanges(program, options, {CodeWriter::Comments::Hash, place, spell}, out);
}

ExportReport writeLumaChanges(const Program& program, const ExportOptions& options, std::ostream& out) {
    const std::string call = objectName(options, "device") + ".command";
    const auto spell = [&](Bytes bytes) { return call + "(" + hexLiterals(bytes) + ")"; };
    return writeChanges(program, options, {CodeWriter::Comments::Hash, "after making the device", spell}, out);
}

} // namespace oledlab
