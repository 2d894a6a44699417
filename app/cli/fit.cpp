#include "command.h"

#include "app/shared/files.h"
#include "panel/fit.h"
#include "panel/panel_file.h"

#include <fmt/core.h>

namespace oledlab::cli {
namespace {

Action setUpFit(CLI::App& app) {
    const auto input = std::make_shared<std::string>();
    const auto output = std::make_shared<std::string>("-");
    app.add_option("PANEL", *input, "A panel file with \"readings\"")->required();
    app.add_option("-o,--output", *output, "Write the fitted panel file here")->type_name("OUT");
    return [input, output] {
        const Panel before = findPanel(*input);
        Input{*input, {}}.protectFrom(*output);
        const Panel after = fitted(before);
        writeFile(QString::fromStdString(*output), printPanel(after));
        std::cerr << fmt::format("{}: note: the error over {} readings went from {:.1f} % to {:.1f} %\n", *input,
                                 after.readings.size(), 100 * readingError(before), 100 * readingError(after));
        return Exit::Done;
    };
}

const Subcommand fitCommand("fit", "Fit a panel file's light constants to its measured readings", setUpFit);

} // namespace
} // namespace oledlab::cli
