#include "command.h"

#include "app/shared/files.h"
#include "app/shared/run/running_firmware.h"
#include "base/file_writer.h"
#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "panel/glass.h"
#include "script/paths.h"
#include "script/raw.h"

#include <fmt/format.h>

namespace oledlab::cli {
namespace {

using namespace std::chrono_literals;

constexpr std::chrono::hours longestRun{24};
constexpr Duration runStep = 100ms, usualPress = 100ms;
constexpr std::size_t largestRunScript = 256 << 20, mostSerialText = 16 << 20, mostScriptLookedAt = 1 << 20;

struct RunArguments {
    RunPlan plan;
    std::string file, panel, length, output;
    std::vector<std::string> libraries, presses, levels, typed;
};

/// Something that is done to the board: a pin is driven, or with no pin, text is typed.
struct Stimulus {
    Duration time;
    std::string pin;
    int value = 0;
    std::string text{};
};

/// Splits "WHAT@TIME" at its last @.
std::pair<std::string, std::string> splitAtTime(const std::string& text) {
    const std::size_t at = text.rfind('@');
    return {text.substr(0, at), at == std::string::npos ? "0ms" : text.substr(at + 1)};
}

void addPress(std::vector<Stimulus>& stimuli, const std::string& text) {
    const auto [pin, when] = splitAtTime(text);
    const std::size_t plus = when.find_first_of("+:");
    if (pin == text)
        throw ValueError(inQuotes(text) + " has no time; write PIN@TIME or PIN@TIME+LENGTH, as in 2@1500ms");
    const Duration start = parseDuration(when.substr(0, plus), longestRun);
    stimuli.push_back({start, pin, board::pressed});
    stimuli.push_back(
        {start + (plus == std::string::npos ? usualPress : parseDuration(when.substr(plus + 1), longestRun)), pin,
         board::released});
}

void addLevel(std::vector<Stimulus>& stimuli, const std::string& text, const Board& board) {
    const auto [what, when] = splitAtTime(text);
    const std::vector<std::string_view> sides = split(what, '=');
    if (sides.size() != 2)
        throw ValueError(inQuotes(text) + " has no level; write PIN=LEVEL or PIN=LEVEL@TIME, as in A0=700@2s");
    const std::string level = canonicalName(sides[1]);
    stimuli.push_back({parseDuration(when, longestRun), std::string(sides[0]),
                       level == "low" ? 0
                       : level == "high"
                           ? board.highestReading
                           : parseIntegerIn(level, 0, board.highestReading, "a reading that is not low or high")});
}

std::vector<Stimulus> stimuliOf(const RunArguments& arguments, const Runnable& runnable, Duration end) {
    std::vector<Stimulus> stimuli;
    const auto addAll = [&](const char* option, const std::vector<std::string>& texts, const auto& add) {
        try {
            for (const std::string& text : texts) {
                const std::size_t first = stimuli.size();
                add(text);
                if (!stimuli[first].pin.empty() || stimuli[first].text.empty())
                    PinNames(runnable.board, runnable.isEmulated).pinNamed(stimuli[first].pin);
                if (stimuli[first].time >= end)
                    throw ValueError(inQuotes(text) + " comes after the run has ended; give --for a longer time");
            }
        } catch (const ValueError& error) {
            throw InputError(option, 0, error.what());
        }
    };
    addAll("--input", arguments.levels, [&](const std::string& text) { addLevel(stimuli, text, runnable.board); });
    addAll("--press", arguments.presses, [&](const std::string& text) { addPress(stimuli, text); });
    addAll("--type", arguments.typed, [&](const std::string& text) {
        const auto [line, when] = splitAtTime(text);
        stimuli.push_back({parseDuration(when, longestRun), {}, 0, line + '\n'});
    });
    // A press that starts as another ends must not be undone by it.
    std::ranges::stable_sort(stimuli, {},
                             [](const Stimulus& each) { return std::pair(each.time, each.value != board::released); });
    return stimuli;
}

/// Writes the script as it comes, so that a run of any length takes little memory.
class RunRecorder {
public:
    RunRecorder(const RunArguments& arguments, const Program& panel, std::ostream& script)
        : arguments_(arguments), panel_(panel), script_(script),
          serial_(folderOf(arguments.output) ? std::cout : std::cerr) {}

    Exit record(const Runnable& runnable, const std::vector<Stimulus>& stimuli, Duration end) {
        script_ << panelStatement(panel_, folderOf(arguments_.output).value_or(std::filesystem::current_path()))
                << '\n';
        RunningFirmware firmware(
            runnable, false,
            {[this](std::string_view line) { takeStatement(line); }, [this](const RunNews& news) { takeNews(news); }});
        for (auto next = stimuli.begin(); firmware.now() < end && !firmware.failure() && flood_.empty();) {
            for (; next != stimuli.end() && next->time <= firmware.now(); ++next) {
                if (next->pin.empty()) {
                    firmware.type(next->text);
                } else {
                    firmware.drive(next->pin, next->value);
                    driven_.insert(PinNames(runnable.board, runnable.isEmulated).pinNamed(next->pin));
                }
            }
            firmware.runUntil(std::min({end, firmware.now() + runStep, next == stimuli.end() ? end : next->time}));
            while (!firmware.wait(1s) && flood_.empty()) {
            }
        }
        if (!firmware.failure() && flood_.empty())
            firmware.finish();
        return conclude(runnable, firmware);
    }

private:
    void takeStatement(std::string_view line) {
        if (line.starts_with("bus ")) {
            const BusKind bus = parseBus(tokensOf(line)).kind;
            if (!panel_.chip().limits.hasBus(bus))
                throw InputError(
                    arguments_.file, 0,
                    fmt::format("the program talks over {}, which the {} does not have; choose another panel",
                                busArguments({bus}), panel_.chip().name));
            hasTraffic_ = true;
        }
        if ((scriptSize_ += line.size() + 1) > largestRunScript)
            flood_ = fmt::format("The program floods the bus: its script has passed {} MiB. Run it for less time.",
                                 largestRunScript >> 20);
        else
            script_ << line << '\n';
        if (scriptSize_ <= mostScriptLookedAt)
            (start_ += line) += '\n';
    }

    void takeNews(const RunNews& news) {
        if (news.kind == RunNews::Kind::Note)
            std::cerr << Diagnostic::note(arguments_.file, 0, news.text).text() << '\n';
        else if (news.kind == RunNews::Kind::BusPin)
            inputs_.erase(news.text);
        else if (news.kind != RunNews::Kind::Serial)
            inputs_.insert(news.text);
        else if (std::exchange(serialSize_, serialSize_ + news.text.size()) < mostSerialText)
            serial_ << news.text << std::flush;
        if (serialSize_ > 2 * mostSerialText)
            flood_ = fmt::format("The program floods Serial: it has printed {} MiB. Run it for less time.",
                                 2 * mostSerialText >> 20);
    }

    bool endsDark() const {
        const Program program = compileText(start_, {.givenPanel = &panel_.panel});
        return idealImage(program.panel, runToEnd(program, {})) ==
               blackBitmap(program.panel.width, program.panel.height);
    }

    Exit conclude(const Runnable& runnable, const RunningFirmware& firmware) {
        const PinNames names(runnable.board, runnable.isEmulated);
        for (const std::string& input : inputs_)
            driven_.erase(names.pinNamed(input));
        for (const int pin : driven_)
            takeNews({RunNews::Kind::Note, fmt::format("The program was not seen to read pin {}.", names.nameOf(pin))});

        if (!inputs_.empty() && arguments_.presses.empty() && arguments_.levels.empty())
            takeNews({RunNews::Kind::Note,
                      fmt::format("The program reads these pins, which --press and --input can drive: {}.",
                                  fmt::join(inputs_, ", "))});

        Diagnostic error = firmware.failure().value_or(Diagnostic{arguments_.file, 0, 0, 0, flood_});
        if (error.message.empty() && hasTraffic_) {
            if (scriptSize_ <= mostScriptLookedAt && endsDark())
                takeNews({RunNews::Kind::Note,
                          "The panel is dark at the end. The program may be waiting for a sensor or a server, or be "
                          "for another chip; 'oledlab-cli check' on the script finds faults in its bytes."});
            return Exit::Done;
        }
        if (error.message.empty())
            error.message = fmt::format("Nothing reached a panel in {}.", formatDuration(firmware.now()));
        else if (hasTraffic_)
            error.message += " The script has what was drawn until then.";
        std::cerr << error.text() << '\n';
        return Exit::Differs;
    }

    const RunArguments& arguments_;
    const Program& panel_;
    std::ostream &script_, &serial_;
    std::size_t scriptSize_ = 0, serialSize_ = 0;
    std::set<std::string> inputs_;
    std::set<int> driven_;
    std::string flood_, start_;
    bool hasTraffic_ = false;
};

Exit runFirmware(RunArguments& arguments) {
    const Duration end = durationOption("--for", arguments.length, longestRun);
    const Program panel = compileText("", {.panel = arguments.panel});
    arguments.plan.file = QString::fromStdString(arguments.file);
    for (const std::string& folder : arguments.libraries)
        arguments.plan.libraries << QString::fromStdString(folder);
    protectFilesOf(panel, arguments.output);
    for (const QString& source : sourcesOf(arguments.plan))
        refuseToReplace(toPath(source), pathFromUtf8(arguments.output));

    const Runnable runnable = prepareRun(arguments.plan);
    const std::vector<Stimulus> stimuli = stimuliOf(arguments, runnable, end);
    Exit exit = Exit::Done;
    writeFile(QString::fromStdString(arguments.output), [&](std::ostream& script) {
        exit = RunRecorder(arguments, panel, script).record(runnable, stimuli, end);
    });
    return exit;
}

Action setUpRun(CLI::App& app) {
    const auto arguments = std::make_shared<RunArguments>();
    RunPlan& plan = arguments->plan;
    const auto addList = [&](const char* name, std::vector<std::string>& list, const char* help, const char* type) {
        app.add_option(name, list, help)->type_name(type)->allow_extra_args(false);
    };
    app.add_option("FILE", arguments->file,
                   "A sketch (.ino), which runs with your rights, or an AVR image (.hex or .elf)")
        ->required();
    app.add_option("--panel", arguments->panel, "A panel's id, with any wiring options, or a panel file")
        ->required()
        ->type_name("ID");
    app.add_option("--for", arguments->length, "How long to run, in simulated time, as in 3500ms")
        ->required()
        ->type_name("TIME");
    app.add_option("-o,--output", arguments->output,
                   "Write what the panel receives to this file, as a script; - is standard output")
        ->required()
        ->type_name("OUT");
    app.add_option("--board", plan.board, alternatives(namesOf(allBoards())) + "; by default the likeliest")
        ->type_name("NAME");
    addList("--libraries", arguments->libraries, "A folder of Arduino libraries, beside the sketchbook's", "DIR");
    app.add_flag("--emulate", plan.emulates, "Build the sketch for its AVR, and emulate that");
    app.add_option("--mcu", plan.mcu, "The AVR, as in atmega328p; by default the board's")->type_name("CHIP");
    app.add_option("--clock", plan.clock, "Its clock, as in 8MHz; by default the board's")->type_name("HZ");
    app.add_option("--pins", plan.pins, "The panel's pins, as in dc=9,cs=10; by default they are worked out")
        ->type_name("PINS");
    addList("--press", arguments->presses, "Hold a pin low for 100 ms, as in 2@1500ms, or longer, as in 2@1500ms+2s",
            "PIN@TIME");
    addList("--input", arguments->levels, "Set a pin to low, high or a reading, as in A0=700 or 4=low@2s", "PIN=LEVEL");
    addList("--type", arguments->typed, "Send a line to Serial, as in hello@1s", "TEXT@TIME");
    return [arguments] { return runFirmware(*arguments); };
}

const Subcommand runCommand("run", "Run a sketch or an AVR image, and record what its panel gets", setUpRun);

} // namespace
} // namespace oledlab::cli
