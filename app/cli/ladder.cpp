#include "command.h"

#include "edit/ladder_editing.h"
#include "panel/ladder.h"
#include "panel/readouts.h"
#include "script/ladder_statements.h"

#include <fmt/core.h>

namespace oledlab::cli {
namespace {

struct LadderOptions {
    Input input;
    int steps = 8;
    std::string output = "-";
};

Exit writeLadder(const LadderOptions& options) {
    const Source source = options.input.sourceToRewrite(options.output);
    const Program program = compileText(source.text, source.options);

    const std::string text = withLadder(source.text, program, options.steps);
    source.writeAs(text, options.output);

    const Program made = compileText(text, source.options);
    const std::vector<Registers> steps = ladderRegisters(made);
    std::cerr
        << options.input.name()
        << ": note: these are the light model's estimates, with half of the dots lit; check them on a real panel\n";
    for (std::size_t index = 0; index < steps.size(); ++index) {
        const DriveFigures figures = driveFigures(LightModel(program.panel), steps[index]);
        std::cerr << fmt::format("  step {:<3}{:6.1f} cd/m²{:7.1f} mA\n", index, figures.luminance, figures.milliamps);
    }
    for (const Diagnostic& doubt : ladderDoubts(made))
        std::cerr << "  The ladder " << doubt.message << ".\n";
    return Exit::Done;
}

Action setUpLadder(CLI::App& app) {
    const auto options = std::make_shared<LadderOptions>();
    options->input.addTo(app);
    app.add_option("--steps", options->steps, "How many")
        ->type_name("N")
        ->capture_default_str()
        ->check(CLI::Range(fewestLadderSteps, mostLadderSteps));
    app.add_option("-o,--output", options->output, "Write the script, with its ladder, to this file")->type_name("OUT");
    return [options] { return writeLadder(*options); };
}

const Subcommand ladderCommand("ladder", "Add evenly spaced steps of brightness to a script", setUpLadder);

} // namespace
} // namespace oledlab::cli
