#include "command.h"

#include "app/shared/files.h"
#include "base/numbers.h"
#include "chip/settings.h"
#include "panel/darkness.h"
#include "panel/readouts.h"
#include "script/named.h"
#include "script/raw.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace oledlab::cli {
namespace {

struct InfoOptions {
    Input input;
    std::string after;
    std::string output = "-";
    bool json = false;
};

std::vector<Setting> settingsInForce(const Controller& controller) {
    std::vector<Setting> settings = settingsOf(controller.chip());
    std::erase_if(settings, [&](const Setting& setting) { return !isInForce(setting, controller.registers()); });
    return settings;
}

std::string infoAsJson(const Panel& panel, const Controller& controller, const std::vector<Word>& replies) {
    using Json = nlohmann::ordered_json;
    const Registers& registers = controller.registers();
    const Readouts figures = readouts(panel, controller);
    const auto rounded = [](double value) { return std::round(value * 1000) / 1000; };
    Json root{
        {"panel", panel.id},
        {"chip", panel.chip->name},
        {"width", panel.width},
        {"height", panel.height},
        {"time_s", std::chrono::duration<double>(controller.now()).count()},
        {"display_on", isPowered(panel, registers)},
        {"frame_rate_hz", rounded(figures.frameRateHz)},
        {"flicker", figures.flickers},
        {"segment_current_ua", rounded(figures.segmentMicroamps)},
        {"luminance_cd_m2", rounded(figures.luminance)},
        {"current_ma", rounded(figures.milliamps)},
        {"current_range_ma", figures.milliampRange
                                 ? Json{rounded(figures.milliampRange->front()), rounded(figures.milliampRange->back())}
                                 : Json()},
        {"half_brightness_hours",
         figures.hoursToHalfBrightness ? Json(std::round(*figures.hoursToHalfBrightness)) : Json()},
        {"bus", busArguments(figures.bus)},
        {"bus_clock_assumed", figures.busClockAssumed},
        {"updates_per_second", rounded(figures.updatesPerSecond)},
        {"pointer", {{"column", controller.pointer().column}, {"row", controller.pointer().row}}},
        {"locked", registers[Reg::Locked] != 0},
    };
    if (panel.chip->has(Reg::LockCode))
        root["extended_commands_open"] = registers[Reg::ExtendedOpen] != 0;
    for (const auto& [command, field] : settingsInForce(controller)) {
        const Byte code = registers[field->reg];
        const Json value = field->choices.empty() ? Json(field->value(code)) : Json(field->spelling(code));
        Json& entry = root["registers"][std::string(command->name)];
        if (command->isTable())
            entry.push_back(value);
        else
            (command->fields.size() == 1 ? entry : entry[field->name]) = value;
    }
    root["reads"] = replies;
    root["sources"] = panel.sources;
    return root.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string infoAsText(const Panel& panel, const Controller& controller, const std::vector<Word>& replies) {
    const Chip& chip = *panel.chip;
    const Registers& registers = controller.registers();
    const Readouts figures = readouts(panel, controller);
    std::string text;
    const auto row = [&](std::string_view label, const std::string& value) {
        text += fmt::format("{:<17}{}\n", label, value);
    };
    row("Panel", fmt::format("{} ({}, {}x{})", panel.id, chip.name, panel.width, panel.height));
    row("Time", fmt::format("{:.3f} s", std::chrono::duration<double>(controller.now()).count()));
    if (const std::string reason = whyDark(panel, controller); !reason.empty())
        row("Dark", reason);
    const bool rateIsPrinted =
        chip.drive.oscillatorCurveKnown || registers[Reg::Oscillator] == chip.resetRegisters[Reg::Oscillator];
    row("Frame rate",
        fmt::format("{:.1f} Hz{}{}", figures.frameRateHz,
                    rateIsPrinted ? "" : " (estimate: the datasheet has no figure for this oscillator code)",
                    figures.flickers ? fmt::format("; likely to flicker below {} Hz", flickerBelowHz) : ""));
    row("Segment current",
        fmt::format("{:.3g} µA{}", figures.segmentMicroamps, chip.ram.hasColour() ? " in colour A" : ""));
    row("Luminance", fmt::format("{:.0f} cd/m² (estimate)", figures.luminance));
    row("Supply current",
        fmt::format("{:.3g} mA (estimate, for this picture{})", figures.milliamps,
                    figures.milliampRange ? fmt::format("; real modules take {:.3g} to {:.3g} mA",
                                                        figures.milliampRange->front(), figures.milliampRange->back())
                                          : ""));
    if (figures.hoursToHalfBrightness)
        row("Half brightness",
            fmt::format("after {:.0f} hours{} (estimate, for the hardest-driven dots)", *figures.hoursToHalfBrightness,
                        *figures.hoursToHalfBrightness < longestLifeHours ? "" : " or more"));
    row("Screen updates",
        fmt::format("{:.1f} a second on {}{}", figures.updatesPerSecond, busArguments(figures.bus),
                    figures.busClockAssumed ? " (the datasheet's fastest; set another with `bus`)" : ""));
    row("Pointer",
        fmt::format("column {}, {} {}", controller.pointer().column, chip.ram.rowName(), controller.pointer().row));
    if (chip.has(Reg::LockCode))
        row("Lock", fmt::format("{}, extended commands {}", registers[Reg::Locked] ? "on" : "off",
                                registers[Reg::ExtendedOpen] ? "open" : "closed"));
    if (!replies.empty())
        row("Reads", fmt::format("{:02X}", fmt::join(replies, " ")));

    text += "\nRegisters (* differs from reset)\n";
    for (const auto& [command, field] : settingsInForce(controller)) {
        if (field != command->fields.data())
            continue;
        const std::vector<Byte> bytes = command->encode(registers);
        std::string units;
        for (const Field& each : command->fields)
            if (!each.isSpelledInUnits() || each.unit == Unit::Sixteenths)
                units += (units.empty() ? "  # " : ", ") + meaning(chip, each, registers[each.reg]);
        text += fmt::format("{} {:<15}{}{}\n", bytes == command->encode(chip.resetRegisters) ? ' ' : '*',
                            bytes.size() > 5 ? hexByte(bytes[0]) + " ..." : hexBytes(bytes),
                            printNamed(*command, registers), units);
    }
    return text;
}

Action setUpInfo(CLI::App& app) {
    const auto options = std::make_shared<InfoOptions>();
    options->input.addTo(app);
    app.add_flag("--json", options->json, "Print JSON");
    app.add_option("--after", options->after, "Let this much time pass after the last byte, as in 2s")
        ->type_name("TIME");
    app.add_option("-o,--output", options->output, "Write to this file")->type_name("OUT");
    return [options] {
        options->input.protectFrom(options->output);
        const Duration after = durationOption("--after", options->after);
        const Program program = options->input.compile();
        protectFilesOf(program, options->output);
        std::vector<Word> replies;
        const Controller controller = runToEnd(program, after, &replies);
        writeFile(QString::fromStdString(options->output),
                  (options->json ? infoAsJson : infoAsText)(program.panel, controller, replies));
        return Exit::Done;
    };
}

const Subcommand infoCommand("info", "Print the registers and the figures that follow from them", setUpInfo);

} // namespace
} // namespace oledlab::cli
