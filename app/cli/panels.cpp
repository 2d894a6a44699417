#include "command.h"

#include "app/shared/files.h"
#include "panel/panel_file.h"
#include "script/compiler.h"

#include <fmt/core.h>

namespace oledlab::cli {
namespace {

Action setUpPanels(CLI::App& app) {
    const auto id = std::make_shared<std::string>();
    app.add_option("ID", *id, "Print this panel as a file to start your own from");
    return [id] {
        std::string list;
        for (const Panel& panel : builtInPanels())
            list += fmt::format("{:<20} {:<7}  {:<8} {}{}\n", panel.id, panel.chip->name,
                                fmt::format("{}x{}", panel.width, panel.height), panel.name,
                                panel.tags.contains(PanelTag::InferredWiring) ? " (wiring inferred)" : "");
        writeFile("-", id->empty() ? list : printPanel(panelFromOption(*id)));
        return Exit::Done;
    };
}

const Subcommand panelsCommand("panels", "List the built-in panels, or print one as a panel file", setUpPanels);

} // namespace
} // namespace oledlab::cli
