#include "command.h"

#include "app/shared/files.h"

#include "base/file_writer.h"
#include "base/input_error.h"
#include "check/check.h"
#include "graphics/formats/still_files.h"

#include <nlohmann/json.hpp>

namespace oledlab::cli {
namespace {

struct CheckArguments {
    Input input;
    std::string output = "-";
    std::string expect;
    bool json = false;
    bool fix = false;
};

nlohmann::ordered_json findingsAsJson(const Findings& findings) {
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    for (const Finding& finding : findings)
        list.push_back({{"rule", finding.rule},
                        {"severity", severityName(finding.severity)},
                        {"line", finding.line},
                        {"message", finding.message},
                        {"count", finding.count},
                        {"fixable", finding.hasFix()}});
    return list;
}

std::string findingsAsText(const Findings& findings, const std::string& file) {
    std::string text;
    for (const Finding& finding : findings)
        text += finding.textIn(file) + '\n';
    return text;
}

/// `panel` is asked for only if there is a picture to hold against it.
CheckOptions optionsFor(const CheckArguments& arguments, bool isCapture, const std::function<Panel()>& panel) {
    if (arguments.expect.empty())
        return {.captured = isCapture};
    refuseToReplace(pathFromUtf8(arguments.expect), pathFromUtf8(arguments.output));
    const Bitmap picture = readReference(pathFromUtf8(arguments.expect));
    try {
        return {.captured = isCapture, .intended = intendedFor(panel(), picture)};
    } catch (const ValueError& error) {
        throw InputError(arguments.expect, 0, error.what());
    }
}

/// Reports what is left, with the lines of the new script.
Exit fixScript(const CheckArguments& arguments) {
    const Input& input = arguments.input;
    const Source source = input.sourceToRewrite(arguments.output);
    const Repair repair =
        fixAll(source.text, source.options,
               optionsFor(arguments, source.isCapture, [&] { return compileText(source.text, source.options).panel; }));
    source.writeAs(repair.text, arguments.output);

    const bool piped = arguments.output == "-";
    std::ostream& report = piped ? std::cerr : std::cout;
    // No edit of the bytes changes how they were clocked.
    Findings remaining = repair.remaining;
    remaining.insert(remaining.end(), source.findings.begin(), source.findings.end());
    sortFindings(remaining);
    if (arguments.json) {
        const nlohmann::ordered_json root{{"findings", findingsAsJson(remaining)},
                                          {"fixed", findingsAsJson(repair.fixed)}};
        report << root.dump(2) << '\n';
    } else {
        for (const Finding& finding : repair.fixed)
            report << input.name() << ':' << finding.line << ": fixed: " << finding.message << " [" << finding.rule
                   << "]\n";
        report << findingsAsText(remaining, piped ? "<stdout>" : arguments.output);
    }
    return mayBeWrong(remaining) ? Exit::Differs : Exit::Done;
}

Exit checkInput(const CheckArguments& arguments) {
    arguments.input.protectFrom(arguments.output);
    if (arguments.fix)
        return fixScript(arguments);
    Loaded loaded = arguments.input.load();
    protectFilesOf(loaded.program, arguments.output);
    Findings findings =
        check(loaded.program, optionsFor(arguments, loaded.isCapture, [&] { return loaded.program.panel; }));
    findings.insert(findings.end(), loaded.findings.begin(), loaded.findings.end());
    sortFindings(findings);
    writeFile(QString::fromStdString(arguments.output),
              arguments.json ? nlohmann::ordered_json{{"findings", findingsAsJson(findings)}}.dump(2) + '\n'
                             : findingsAsText(findings, arguments.input.name()));
    return hasErrors(findings) ? Exit::Differs : Exit::Done;
}

Action setUpCheck(CLI::App& app) {
    const auto arguments = std::make_shared<CheckArguments>();
    arguments->input.addTo(app);
    app.add_flag("--json", arguments->json, "Print JSON");
    app.add_flag("--fix", arguments->fix,
                 "Write a copy of the script with every fix that the simulator confirms, and report what is left");
    app.add_option("--expect", arguments->expect,
                   "Compare the panel with this intended picture, and say which change would make them match")
        ->type_name("REF");
    app.add_option("-o,--output", arguments->output, "Write the findings, or with --fix the script, to this file")
        ->type_name("OUT");
    return [arguments] { return checkInput(*arguments); };
}

const Subcommand checkCommand("check", "Say why the picture is wrong, and repair it", setUpCheck);

} // namespace
} // namespace oledlab::cli
