#include "command.h"

#include "app/shared/files.h"
#include "base/words.h"
#include "export/export.h"
#include "script/vocabulary.h"

namespace oledlab::cli {
namespace {

constexpr std::size_t omissionsShown = 8;

struct ExportArguments {
    Input input;
    std::string format;
    std::string bus;
    std::string output = "-";
    ExportOptions options;
};

Exit exportCode(const ExportArguments& arguments) {
    arguments.input.protectFrom(arguments.output);
    const ExportFormat& format =
        exportFormats()[chooseName(arguments.format, namesOf(exportFormats()), "an export format")];
    ExportOptions options = arguments.options;
    if (!arguments.bus.empty())
        options.bus = busNames[chooseName(arguments.bus, namesOf(busNames), "a bus")].kind;
    const Program program = arguments.input.compile();
    Diagnostics omissions;
    writeFile(QString::fromStdString(arguments.output),
              [&](std::ostream& out) { omissions = format.write(program, options, out); });

    for (const Diagnostic& omission : std::span(omissions).first(std::min(omissions.size(), omissionsShown)))
        std::cerr << arguments.input.name() << ':' << omission.line << ": note: " << format.name << " cannot "
                  << omission.message << "; your code must\n";
    if (omissions.size() > omissionsShown)
        std::cerr << arguments.input.name() << ": note: " << omissions.size() - omissionsShown
                  << (format.binary ? " more such steps are left out\n"
                                    : " more such steps are marked in the output\n");
    return Exit::Done;
}

Action setUpExport(CLI::App& app) {
    const auto arguments = std::make_shared<ExportArguments>();
    arguments->input.addTo(app);
    app.add_option("--format", arguments->format, alternatives(namesOf(exportFormats())))->required()->type_name("F");
    app.add_option("--name", arguments->options.name, "The name in the code")->capture_default_str()->type_name("NAME");
    app.add_option("--bus", arguments->bus,
                   "In place of the script's: spi or i2c; for vcd also spi-3wire, 6800 or 8080")
        ->type_name("BUS");
    BusFunctions& functions = arguments->options.functions;
    for (const auto& [option, name, help] :
         {std::tuple{"--command-function", &functions.command, "For c-calls: sends a byte with D/C low"},
          std::tuple{"--data-function", &functions.data, "For c-calls: sends a byte with D/C high"},
          std::tuple{"--delay-function", &functions.delay, "For c-calls: waits in milliseconds"},
          std::tuple{"--reset-function", &functions.reset, "For c-calls: pulses RES#"}})
        app.add_option(option, *name, help)->capture_default_str()->type_name("NAME");
    app.add_flag("!--no-screens", arguments->options.screens, "For arduino and c: stop at the end of the init");
    app.add_option_function<std::string>(
           "--characters", [arguments](const std::string& text) { arguments->options.characters = text; },
           "For fonts: hold these beside the script's own, in place of ASCII")
        ->type_name("TEXT");
    app.add_option("-o,--output", arguments->output, "Write to this file")->type_name("OUT");
    return [arguments] { return exportCode(*arguments); };
}

const Subcommand exportCommand("export", "Write the init, the screens or the fonts as firmware code", setUpExport);

} // namespace
} // namespace oledlab::cli
