#include "command.h"

#include "app/shared/files.h"
#include "base/file_writer.h"
#include "base/input_error.h"
#include "base/numbers.h"
#include "base/resave.h"
#include "capture/capture.h"
#include "edit/editor.h"
#include "script/paths.h"
#include "script/raw.h"

namespace oledlab::cli {
namespace {

/// A file or a pipe, whose start can be looked at before it is read.
class PeekedInput : private std::streambuf {
public:
    explicit PeekedInput(const std::string& file)
        : file_(file == "-" ? std::ifstream() : openInput(pathFromUtf8(file))),
          source_(file == "-" ? std::cin : file_) {
        underflow();
    }

    std::string_view start() const { return std::string_view(buffer_).substr(0, bytesToTellCapture); }
    std::istream& stream() { return stream_; }

private:
    int_type underflow() override {
        buffer_.resize(1 << 16);
        source_.read(buffer_.data(), std::ssize(buffer_));
        buffer_.resize(static_cast<std::size_t>(source_.gcount()));
        setg(buffer_.data(), buffer_.data(), buffer_.data() + buffer_.size());
        return buffer_.empty() ? traits_type::eof() : traits_type::to_int_type(buffer_[0]);
    }

    std::ifstream file_;
    std::istream& source_;
    std::string buffer_;
    std::istream stream_{this};
};

bool isRegularFile(const Input& input) {
    std::error_code ignored;
    return input.file != "-" && std::filesystem::is_regular_file(pathFromUtf8(input.file), ignored);
}

Bus busOption(const std::string& text) {
    try {
        const std::string statement = "bus " + text;
        return text.empty() ? Bus{} : parseBus(tokensOf(statement));
    } catch (const ValueError& error) {
        throw InputError("--capture-bus", 0, error.what());
    }
}

std::string wholeOf(const Input& input, PeekedInput& peeked) {
    constexpr std::size_t mostBytes = std::size_t{1} << 30;
    std::string bytes, piece(1 << 16, 0);
    while (peeked.stream().read(piece.data(), std::ssize(piece)).gcount() > 0) {
        bytes.append(piece, 0, static_cast<std::size_t>(peeked.stream().gcount()));
        if (bytes.size() > mostBytes)
            throw InputError(input.name(), 0,
                             "a script to fix, or a capture in a pipe, is limited to 1 GiB; split the script, or save "
                             "the capture to a file");
    }
    return bytes;
}

/// Nothing for a script, which is left unread.
std::optional<Capture> captureIn(const Input& input, PeekedInput& peeked) {
    if (!isCapture(peeked.start(), input.file)) {
        if (!input.captureBus.empty() || !input.channels.empty() || input.assumeInit)
            throw InputError(
                input.name(), 0,
                "this is a script, and --capture-bus, --channels and --assume-init are for captures; leave them out");
        return std::nullopt;
    }
    if (!input.values.empty())
        throw InputError(input.name(), 0, "this is a capture, which has no values; leave out --set");
    const Bus bus = busOption(input.captureBus);
    const CaptureOptions options{input.panel, bus.kind, bus.i2cAddress, input.channels, input.assumeInit};
    if (isRegularFile(input))
        return readCaptureFile(pathFromUtf8(input.file), options);

    // A capture is read twice, which a pipe does not allow.
    return readCapture(wholeOf(input, peeked), input.name(), options);
}

CompileOptions compileOptionsFor(const Input& input) {
    return {.name = input.name(),
            .folder = pathFromUtf8(input.file).parent_path(),
            .panel = input.panel,
            .values = input.values};
}

Source sourceOf(const Input& input) {
    PeekedInput peeked(input.file);
    std::optional<Capture> capture = captureIn(input, peeked);
    if (!capture) {
        std::istringstream bytes(wholeOf(input, peeked));
        TextFile read = readText(bytes, input.name(), maxStreamBytes);
        return {std::move(bytes).str(), std::move(read.text), read.format, compileOptionsFor(input)};
    }
    std::ostringstream script;
    printRaw(capture->program, script);
    return {{}, std::move(script).str(), {}, {.name = input.name()}, true, std::move(capture->findings)};
}

} // namespace

void Source::writeAs(std::string changed, const std::string& output) const {
    if (const std::optional<std::filesystem::path> folder = folderOf(output))
        changed = rebased(changed, options.folder, *folder);
    // Keeping each line's own bytes takes much memory, and matters only in scripts that people edit.
    constexpr std::size_t largestEdited = 4 << 20;
    writeFile(QString::fromStdString(output),
              changed.size() <= largestEdited ? resave(bytes, changed) : encodeText(changed, format));
}

void Input::addTo(CLI::App& app) {
    app.add_option("FILE", file, "A script, a capture (.sr, .vcd or .csv), or - for standard input")->required();
    app.add_option("--panel", panel,
                   "Use this panel in place of the script's: a panel's id, with any wiring options, or a panel file")
        ->type_name("ID");
    app.add_option("--set", values,
                   "Set a value that the script declares, in place of its sample; repeat this option for each value")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    const std::string group = "Options for a capture";
    app.add_option("--capture-bus", captureBus,
                   "spi, spi-3wire, i2c, 6800 or 8080; 'i2c address=3D' picks one of two panels")
        ->type_name("BUS")
        ->group(group);
    app.add_option("--channels", channels,
                   "The channel on each pin, by name or number, as in clk=D0,data=D1,dc=2,cs=none")
        ->type_name("PINS")
        ->group(group);
    app.add_flag("--assume-init", assumeInit, "Assume that the vendor's init was sent before the capture began")
        ->group(group);
}

Program Input::compile(bool despiteErrors) const {
    Loaded loaded = load();
    for (const Diagnostic& problem : loaded.program.problems)
        std::cerr << problem.text() << '\n';
    if (loaded.program.hasErrors() && !despiteErrors)
        throw InputError(name(), 0, "part of a screen is missing; correct that first");
    for (const Finding& finding : loaded.findings)
        if (finding.rule == "capture" || finding.severity == Severity::Error)
            std::cerr << name() << ": note: " << finding.message << '\n';
    return std::move(loaded.program);
}

Loaded Input::load() const {
    PeekedInput peeked(file);
    if (std::optional<Capture> capture = captureIn(*this, peeked))
        return {std::move(capture->program), true, std::move(capture->findings)};
    const CompileOptions options = compileOptionsFor(*this);
    return {isRegularFile(*this) ? compileFile(pathFromUtf8(file), options) : compileScript(peeked.stream(), options)};
}

Source Input::sourceToRewrite(const std::string& output) const {
    protectFrom(output);
    Source source = sourceOf(*this);
    const Program program = compileText(source.text, source.options);
    protectFilesOf(program, output);
    if (source.options.panel.empty())
        return source;
    const std::string statement =
        folderOf(output) ? panelStatement(program, program.folder) : "panel " + program.panelArguments;
    ScriptEditor editor(source.text, program);
    if (program.panelLine != 0)
        editor.replaceStatement(program.panelLine, statement);
    else
        editor.insertBefore(1, statement);
    source.text = editor.text();
    return source;
}

void Input::protectFrom(const std::string& output) const {
    refuseToReplace(pathFromUtf8(file == "-" ? "/dev/stdin" : file), pathFromUtf8(output));
    refuseToReplace(pathFromUtf8(panel), pathFromUtf8(output));
}

void protectFilesOf(const Program& program, const std::string& output) {
    refuseToReplace(program.unusedPanelFile, pathFromUtf8(output));
    for (const std::filesystem::path& file : program.files)
        refuseToReplace(file, pathFromUtf8(output));
}

std::optional<std::filesystem::path> folderOf(const std::string& output) {
    if (output == "-" || output.starts_with("/dev/") || output.starts_with("/proc/"))
        return std::nullopt;
    return pathFromUtf8(output).parent_path();
}

Duration durationOption(const std::string& option, const std::string& text, std::chrono::hours longest) {
    try {
        return text.empty() ? Duration::zero() : parseDuration(text, longest);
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
