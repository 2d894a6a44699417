#include "command.h"

#include "app/shared/files.h"

#include "check/check.h"

#include <nlohmann/json.hpp>

namespace oledlab::cli {
namespace {

struct CheckArguments {
    Input input;
    std::string output = "-";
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

/// Reports what is left, with the lines of the new script.
Exit fixScript(const CheckArguments& arguments) {
    const Input& input = arguments.input;
    const Source source = input.sourceToRewrite(arguments.output);
    const Repair repair = fixAll(source.text, source.options, {.captured = source.isCapture});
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
    return hasErrors(remaining) ? Exit::Differs : Exit::Done;
}

Exit checkInput(const CheckArguments& arguments) {
    arguments.input.protectFrom(arguments.output);
    if (arguments.fix)
        return fixScript(arguments);
    Loaded loaded = arguments.input.load();
    protectFilesOf(loaded.program, arguments.output);
    Findings findings = check(loaded.program, {.captured = loaded.isCapture});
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
    app.add_flag("--fix", arguments->fix, "Write the script with every fix made, and report what is left");
    app.add_option("-o,--output", arguments->output, "Write the findings, or with --fix the script, to this file")
        ->type_name("OUT");
    return [arguments] { return checkInput(*arguments); };
}

const Subcommand checkCommand("check", "Say why the picture is wrong, and repair it", setUpCheck);

} // namespace
} // namespace oledlab::cli
