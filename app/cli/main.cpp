#include "command.h"

#include "base/input_error.h"
#include "base/system.h"
#include "base/words.h"

#include <QCoreApplication>

namespace {

using namespace oledlab;
using cli::Exit;

/// Shows an option's value by its name alone. Ranges and conflicts are for the error messages.
class PlainHelp : public CLI::Formatter {
    std::string make_option_opts(const CLI::Option* option) const override {
        const std::string type = option->get_type_name();
        if (option->get_positional() || type.empty())
            return "";
        return " " + type.substr(0, type.find(':')) + (option->get_required() ? " REQUIRED" : "");
    }
};

Exit run(int argc, char** argv) {
    CLI::App app("Shows what an OLED panel will show for a stream of bytes.", "oledlab-cli");
    app.set_version_flag("--version", "oledlab " OLEDLAB_VERSION);
    app.footer("Exit status: 0 done, 1 a difference or an error found, 2 bad input or usage, 3 a hardware fault.");
    app.formatter(std::make_shared<PlainHelp>());
    app.require_subcommand(1);
    app.allow_windows_style_options(false); // A path may start with a slash.
    std::map<const CLI::App*, cli::Action> actions;
    std::vector<std::string> names;
    for (const auto& [name, subcommand] : cli::Subcommand::all()) {
        CLI::App* parser = app.add_subcommand(name, subcommand->summary);
        actions[parser] = subcommand->setUp(*parser);
        names.push_back(name);
    }

    if (argc == 1) {
        std::cerr << app.help();
        return Exit::BadInput;
    }
    if (argv[1][0] != '-')
        chooseName(argv[1], names, "a command");
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? Exit::Done : Exit::BadInput;
    }
    return actions.at(app.get_subcommands().front())();
}

} // namespace

#ifdef __MINGW32__
extern "C" {
int _dowildcard = -1; // Windows' shell leaves *.c to the program.
}
#endif

std::map<std::string, const cli::Subcommand*>& cli::Subcommand::all() {
    static std::map<std::string, const Subcommand*> subcommands;
    return subcommands;
}

int main(int argc, char** argv) {
    useRawStandardStreams();
    try {
        int noArguments = 1; // Qt must not take options that are ours.
        const QCoreApplication application(noArguments, argv);
        return static_cast<int>(run(argc, argv));
    } catch (const InputError& error) {
        std::cerr << error.what() << '\n';
    } catch (const std::bad_alloc&) {
        std::cerr << "oledlab-cli: error: out of memory; try a smaller input\n";
    } catch (const std::exception& error) {
        std::cerr << "oledlab-cli: error: " << error.what() << '\n';
    }
    return static_cast<int>(Exit::BadInput);
}
