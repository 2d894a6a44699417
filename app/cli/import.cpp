#include "command.h"

#include "app/shared/files.h"
#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/words.h"
#include "import/import.h"
#include "script/paths.h"

#include <fmt/core.h>

namespace oledlab::cli {
namespace {

struct ImportArguments {
    std::vector<std::string> files;
    std::vector<std::string> defines;
    std::string argumentLevel;
    std::string output = "-";
    bool list = false;
    ImportOptions options;
};

std::string sequenceList(const std::vector<Sequence>& sequences) {
    std::size_t width = 0;
    for (const Sequence& sequence : sequences)
        width = std::max(width, sequence.name.size());
    std::string text;
    for (const Sequence& sequence : sequences)
        text += fmt::format("{} {:<{}}  {}:{}  {}, {}\n", sequence.likely ? '*' : ' ', sequence.name, width,
                            sequence.file, sequence.line, sequence.form,
                            sequence.missing.empty() ? counted(sequence.byteCount, "byte") : "needs values");
    return text;
}

void noteOtherSequences(const Sequence& chosen, const std::vector<Sequence>& all) {
    constexpr std::size_t shown = 5;
    std::vector<std::string> names;
    for (const Sequence& other : all)
        if (&other != &chosen && names.size() < shown)
            names.push_back(other.name);
    if (!names.empty())
        std::cerr << fmt::format("{}:{}: note: this is {}; --symbol chooses another{}\n", chosen.file, chosen.line,
                                 chosen.name,
                                 all.size() > shown + 1 ? fmt::format(" of the {} that --list shows", all.size())
                                                        : ": " + alternatives(names));
}

[[noreturn]] void refuseMissingValues(const Sequence& sequence) {
    Diagnostics errors;
    for (const MissingValue& value : sequence.missing) {
        const bool isMacro = value.name.ends_with(')');
        const std::string advice = fmt::format("give it with --define {0}{1}={2}{0}, or add the file that defines it",
                                               isMacro ? "'" : "", value.name,
                                               isMacro                    ? "EXPRESSION"
                                               : value.suggestion.empty() ? "VALUE"
                                                                          : value.suggestion);
        errors.push_back({value.file, value.line, 0, 0,
                          value.name.empty()
                              ? value.why
                              : fmt::format("{} is not known, and {}; {}", inQuotes(value.name), value.why, advice)});
    }
    throw InputError(errors);
}

ImportOptions importOptions(const ImportArguments& arguments) {
    ImportOptions options = arguments.options;
    for (const std::string& define : arguments.defines) {
        const std::size_t sign = define.find('=');
        options.defines[define.substr(0, sign)] = sign == std::string::npos ? "1" : define.substr(sign + 1);
    }
    if (!arguments.argumentLevel.empty())
        options.argumentsHigh = chooseName(arguments.argumentLevel, {"low", "high"}, "a D/C level") == 1;

    return options;
}

Exit importSource(const ImportArguments& arguments) {
    const ImportOptions options = importOptions(arguments);
    std::vector<SourceText> sources;
    for (const std::string& file : arguments.files) {
        Input{file, arguments.options.panel}.protectFrom(arguments.output);
        sources.push_back(file == "-" ? SourceText{"<stdin>", readText(std::cin, "<stdin>", maxSourceBytes).text}
                                      : readSource(pathFromUtf8(file)));
    }
    const std::vector<Sequence> sequences = findSequences(sources, options);
    if (arguments.list) {
        writeFile(QString::fromStdString(arguments.output), sequenceList(sequences));
        return Exit::Done;
    }
    const Sequence* sequence = chooseSequence(sequences, options.symbol);
    if (!sequence)
        throw InputError(sources[0].name, 0,
                         fmt::format("{}; choose one with --symbol NAME:\n{}",
                                     options.symbol.empty() ? "there are several sequences"
                                                            : inQuotes(options.symbol) + " does not name one sequence",
                                     sequenceList(sequences).substr(0, sequenceList(sequences).size() - 1)));
    if (options.symbol.empty())
        noteOtherSequences(*sequence, sequences);
    if (!sequence->missing.empty())
        refuseMissingValues(*sequence);

    protectFilesOf(compileText("", {.panel = options.panel}), arguments.output);
    // A script's paths start at its own folder, which is not known for standard output.
    const std::optional<std::filesystem::path> folder = folderOf(arguments.output);
    const auto whole = [](std::string_view path) {
        return utf8FromPath(std::filesystem::absolute(pathFromUtf8(path)));
    };
    writeFile(QString::fromStdString(arguments.output),
              folder ? rebased(sequence->script, {}, *folder) : withPaths(sequence->script, whole));
    for (const Diagnostic& note : sequence->notes)
        std::cerr << note.text() << '\n';
    return Exit::Done;
}

Action setUpImport(CLI::App& app) {
    const auto arguments = std::make_shared<ImportArguments>();
    ImportOptions& options = arguments->options;
    app.add_option("SOURCE", arguments->files, "A driver, or - for standard input; then any files with its constants")
        ->required();
    app.add_option("--panel", options.panel, "A panel's id, with any wiring options, or a panel file")
        ->required()
        ->type_name("ID");
    app.add_option("--symbol", options.symbol, "The function or table to import")->type_name("NAME");
    app.add_flag("--list", arguments->list, "List the sequences, and import none");
    app.add_option("-D,--define", arguments->defines, "A value that the source does not give")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    app.add_option("--dialect", options.dialect, "Read tables as " + alternatives(tableDialects()))->type_name("D");
    app.add_option("--arguments", arguments->argumentLevel,
                   "The D/C level of the commands' arguments, low or high, where the source does not show it")
        ->type_name("LEVEL");
    for (const auto& [option, name, help] :
         {std::tuple{"--command-function", &options.functions.command, "The function that sends with D/C low"},
          std::tuple{"--data-function", &options.functions.data, "The function that sends with D/C high"},
          std::tuple{"--delay-function", &options.functions.delay, "The function that waits in milliseconds"},
          std::tuple{"--reset-function", &options.functions.reset, "The function that pulses RES#"}})
        app.add_option(option, *name, help)->type_name("NAME");
    app.add_option("-o,--output", arguments->output, "Write to this file")->type_name("OUT");
    return [arguments] { return importSource(*arguments); };
}

const Subcommand importCommand("import", "Make a script from a driver's source", setUpImport);

} // namespace
} // namespace oledlab::cli
