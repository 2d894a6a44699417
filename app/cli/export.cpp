#include "command.h"

#include "firmware/export.h"
#include "shared/files.h"
#include "text/words.h"

namespace oledlab::cli {
namespace {

constexpr std::size_t omissionsShown = 8;

struct ExportArguments {
    Input input;
    std::string format;
    std::string output = "-";
    ExportOptions options;
};

Exit exportCode(const ExportArguments& arguments) {
    arguments.input.protectFrom(arguments.output);
    const ExportFormat& format =
        exportFormats()[chooseName(arguments.format, namesOf(exportFormats()), "an export format")];
    const Program program = arguments.input.compile();
    std::vector<Omission> omissions;
    writeFile(QString::fromStdString(arguments.output),
              [&](std::ostream& out) { omissions = format.write(program, arguments.options, out); });

    for (const Omission& omission : std::span(omissions).first(std::min(omissions.size(), omissionsShown)))
        std::cerr << arguments.input.name() << ':' << omission.line << ": note: " << format.name << " cannot "
                  << omission.what << "; your code must\n";
    if (omissions.size() > omissionsShown)
        std::cerr << arguments.input.name() << ": note: " << omissions.size() - omissionsShown
                  << " more such steps are marked in the output\n";
    return Exit::Done;
}

Action setUpExport(CLI::App& app) {
    const auto arguments = std::make_shared<ExportArguments>();
    arguments->input.addTo(app);
    app.add_option("--format", arguments->format, alternatives(namesOf(exportFormats())))->required()->type_name("F");
    app.add_option("--name", arguments->options.name, "The name in the code")->capture_default_str()->type_name("NAME");
    app.add_option("-o,--output", arguments->output, "Write to this file")->type_name("OUT");
    return [arguments] { return exportCode(*arguments); };
}

const Subcommand exportCommand("export", "Write the init as firmware code", setUpExport);

} // namespace
} // namespace oledlab::cli
