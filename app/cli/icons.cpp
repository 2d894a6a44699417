#include "command.h"

#include "graphics/draw/icons.h"

namespace oledlab::cli {
namespace {

Action setUpIcons(CLI::App& app) {
    const auto word = std::make_shared<std::string>();
    app.add_option("WORD", *word, "List only the icons that match this word");
    return [word] {
        for (const Icon& icon : icons())
            if (icon.matches(*word))
                std::cout << icon.name << '\n';
        return Exit::Done;
    };
}

const Subcommand iconsCommand("icons", "List the names of the built-in icons", setUpIcons);

} // namespace
} // namespace oledlab::cli
