#include "command.h"

#include "app/shared/files.h"
#include "script/vocabulary.h"

namespace oledlab::cli {
namespace {

Action setUpCommands(CLI::App& /*app*/) {
    return [] {
        writeFile("-", commandReference());
        return Exit::Done;
    };
}

const Subcommand commandsCommand("commands", "Print the named statements of every chip, as Markdown", setUpCommands);

} // namespace
} // namespace oledlab::cli
