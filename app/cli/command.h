#pragma once

#include "check/finding.h"
#include "chip/controller.h"
#include "script/compiler.h"

#include <CLI/CLI.hpp>

#include <functional>

namespace oledlab::cli {

enum class Exit { Done = 0, Differs = 1, BadInput = 2, HardwareFault = 3 };

/// A command adds its options to `app`, and returns what runs once they are parsed.
using Action = std::function<Exit()>;

/// Each command's file defines one of these, which adds the command to the program.
struct Subcommand {
    Subcommand(const char* commandName, const char* oneLine, Action (*setUpOptions)(CLI::App&))
        : name(commandName), summary(oneLine), setUp(setUpOptions) {
        all()[name] = this;
    }
    static std::map<std::string, const Subcommand*>& all();

    const char* name;
    const char* summary;
    Action (*setUp)(CLI::App&);
};

/// FILE as a program.
struct Loaded {
    Program program;
    bool isCapture = false;
    Findings findings{}; ///< Those that only a capture's edges can show.
};

/// FILE as the text of a script; a capture is printed as one.
struct Source {
    std::string bytes; ///< As the script was stored.
    std::string text;
    TextFormat format;
    CompileOptions options;
    bool isCapture = false;
    Findings findings{};

    /// Writes a changed text in the script's own encoding, with its paths starting from the output's folder.
    void writeAs(std::string changed, const std::string& output) const;
};

/// FILE, which is a script or a capture, with --panel and the options for captures.
struct Input {
    std::string file;
    std::string panel;
    std::string captureBus{};
    std::string channels{};
    bool assumeInit = false;
    std::vector<std::string> values{};

    void addTo(CLI::App& app);
    std::string name() const { return file == "-" ? "<stdin>" : file; }
    /// Tells the user, on standard error, what was assumed about a capture.
    /// Refuses a script that names a file it cannot use, unless `despiteErrors`.
    Program compile(bool despiteErrors = false) const;
    Loaded load() const;
    /// For a command that writes a changed script to `output`. Its text names the panel that --panel chose.
    Source sourceToRewrite(const std::string& output) const;
    /// Refuses an output path that would destroy the input.
    void protectFrom(const std::string& output) const;
};

/// Refuses an output path that would destroy an image, a font, a panel file or a ROM dump that is in use.
void protectFilesOf(const Program& program, const std::string& output);
/// Nothing for standard output and its kin, whose folder is not known.
std::optional<std::filesystem::path> folderOf(const std::string& output);

/// Throws InputError that names the option.
Duration durationOption(const std::string& option, const std::string& text, std::chrono::hours longest = longestWait);

/// The chip after the stream and `after` more.
Controller runToEnd(const Program& program, Duration after, std::vector<Word>* replies = nullptr);

} // namespace oledlab::cli
