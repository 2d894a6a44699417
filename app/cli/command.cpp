#include "command.h"

#include "script/compiler.h"
#include "text/input_error.h"
#include "text/numbers.h"

namespace oledlab::cli {

void Input::addTo(CLI::App& app) {
    app.add_option("FILE", file, "A script, or - for standard input")->required();
    app.add_option("--panel", panel,
                   "Use this panel in place of the script's: an id with any overrides, or a panel file")
        ->type_name("ID");
}

Loaded Input::load() const {
    const CompileOptions options{.name = name(), .panel = panel};
    return {file == "-" ? compileScript(std::cin, options) : compileFile(pathFromUtf8(file), options)};
}

Source Input::source() const {
    if (file == "-")
        return {readText(std::cin, name(), maxStreamBytes), {.name = name(), .panel = panel}};
    const std::filesystem::path path = pathFromUtf8(file);
    return {readTextFile(path, maxStreamBytes), {.name = name(), .folder = path.parent_path(), .panel = panel}};
}

void Input::protectFrom(const std::string& output) const {
    std::error_code absent;
    if (file != "-" && std::filesystem::equivalent(pathFromUtf8(file), pathFromUtf8(output), absent))
        throw InputError(output, 0, "this is the input file; write to another");
}

Duration durationOption(const std::string& option, const std::string& text) {
    try {
        return text.empty() ? Duration::zero() : parseDuration(text);
    } catch (const ValueError& error) {
        throw InputError(option, 0, error.what());
    }
}

Controller runToEnd(const Program& program, Duration after, std::vector<Word>* replies) {
    Controller controller(program.chip());
    for (const Event event : program.stream)
        controller.apply(event, replies);
    controller.advance(after);
    return controller;
}

} // namespace oledlab::cli
