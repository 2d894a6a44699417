#include "command.h"

#include "app/shared/files.h"
#include "app/shared/run/child_process.h"
#include "app/shared/run/platform.h"
#include "base/input_error.h"

namespace oledlab::cli {
namespace {

Action setUpPlatform(CLI::App& app) {
    const auto sketchbook = std::make_shared<std::string>();
    app.add_option("SKETCHBOOK", *sketchbook, "The sketchbook folder; by default the one that the Arduino IDE uses");
    return [sketchbook] {
        const QString window = findProgram("oledlab");
        if (window.isEmpty())
            throw ValueError("the program oledlab is neither beside this one nor on the PATH");
        const QString folder =
            installPlatform(sketchbook->empty() ? userSketchbook() : QString::fromStdString(*sketchbook), window);
        writeFile("-", "The boards are in " + folder.toStdString() +
                           ". Start the Arduino IDE again, and choose one under Tools > Board > oledlab.\n");
        return Exit::Done;
    };
}

const Subcommand platformCommand("platform", "Add oledlab's boards to the Arduino IDE", setUpPlatform);

} // namespace
} // namespace oledlab::cli
