#include "command.h"

#include "app/shared/files.h"
#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "edit/panel_change.h"
#include "export/export.h"
#include "script/vocabulary.h"

#include <fmt/core.h>

namespace oledlab::cli {
namespace {

constexpr std::size_t markedShown = 8;

struct ExportArguments {
    Input input;
    std::string format;
    std::string bus;
    std::string base;
    std::string image;
    std::string output = "-";
    ExportOptions options;
};

std::vector<std::string> formatsOfChanges() {
    std::vector<std::string> names;
    for (const ExportFormat& format : exportFormats())
        if (format.is(ExportFormat::UsesBase))
            names.emplace_back(format.name);
    return names;
}

bool isImageFile(const std::string& path) {
    return std::ranges::count(ImageFile::endings, canonicalName(utf8FromPath(pathFromUtf8(path).extension()))) > 0;
}

/// A script that starts the panel and shows each frame of the image. `options` are those of an `image` statement.
/// With no size among them, the image `keepsSize` or else is shrunk to the glass.
Program programForImage(const Input& input, const std::string& options, bool keepsSize) {
    const Panel panel = panelFromOption(input.panel);
    const ElementKind& kind = *elementKindNamed("image");
    std::string statement = "image 0 0 " + kind.property("file")->spelling(input.file);
    std::optional<Element> image;
    try {
        if (options.find_first_of("\r\n") != std::string::npos)
            throw ValueError("the options must be on one line");
        statement = std::string(spanOf(tokensOf(statement += " " + options)));
        image.emplace(kind, tokensOf(statement), 0);
    } catch (const ValueError& error) {
        throw InputError("--image", 0, error.what());
    }
    const auto isGiven = [&](std::string_view name) { return image->value(name).length > 0; };
    const std::shared_ptr<const ImageFile> file = loadImageFile({AssetFile(input.file, {})});
    if (keepsSize && !isGiven("width") && !isGiven("height") && !isGiven("fit")) {
        const auto side = [&](std::string_view crop, int whole) {
            return image->number(crop) > 0 ? std::min(image->number(crop), whole) : whole;
        };
        if (std::max(side("crop-width", file->box().width), side("crop-height", file->box().height)) >
            PlacedImage::maxSide)
            throw InputError(input.file, 0,
                             fmt::format("this is {}x{}, and an export is {} dots a side at most; give a size, as in "
                                         "--image width=128, or a --panel to fit",
                                         file->box().width, file->box().height, PlacedImage::maxSide));
        statement += " fit=none";
    }

    std::string script = initBlock(panel);
    const std::size_t frames = isGiven("frame") ? 1 : file->frames.size();
    for (std::size_t frame = 1; frame <= frames; ++frame) {
        const std::string stem = utf8FromPath(pathFromUtf8(input.file).stem());
        const std::string name = screenKind().property("name")->spelling(frames > 1 ? fmt::format("{}-{}", stem, frame)
                                                                         : canonicalName(stem) == "none" ? "image"
                                                                                                         : stem);
        script += fmt::format("screen {0}\n{1}{2}\nend\nshow {0}\n", name, statement,
                              frames > 1 ? fmt::format(" frame={}", frame) : "");
        if (frames > 1)
            script += "wait " + formatDuration(file->delays[frame - 1]) + "\n";
    }
    try {
        Program program = compileText(script, {.name = input.file, .givenPanel = &panel, .values = input.values});
        // The lines are of a script that the user has never seen.
        for (const Diagnostic& problem : program.problems) {
            if (problem.isError())
                throw InputError(input.file, 0, problem.message);
            std::cerr << input.file << ": warning: " << problem.message << '\n';
        }
        return program;
    } catch (const InputError& error) {
        throw InputError(input.file, 0, error.diagnostics()[0].message);
    }
}

Program programOfImage(const ExportArguments& arguments, const ExportFormat& format) {
    Input input = arguments.input;
    if (input.panel.empty())
        input.panel = format.name.find("rgb565") != std::string_view::npos ? "nhd-1.5-128128g" : "ssd1306-128x64";
    if (arguments.input.panel.empty() && !format.name.starts_with("bitmaps-"))
        std::cerr << input.file << ": note: this is for the panel " << input.panel << "; choose another with --panel\n";
    return programForImage(input, arguments.image,
                           arguments.input.panel.empty() && format.group == ExportGroup::Screens);
}

Exit exportCode(const ExportArguments& arguments) {
    arguments.input.protectFrom(arguments.output);
    const bool isImage = isImageFile(arguments.input.file);
    if (!isImage && arguments.format.empty())
        throw ValueError("--format is required; 'oledlab-cli export --help' lists the formats");
    if (!isImage && !arguments.image.empty())
        throw ValueError("--image is for an image file; in a script, put the options on its image statement");
    const ExportFormat& format = exportFormats()[chooseName(arguments.format.empty() ? "bitmaps-gfx" : arguments.format,
                                                            namesOf(exportFormats()), "an export format")];
    ExportOptions options = arguments.options;
    if (!arguments.bus.empty())
        options.bus = busNames[chooseName(arguments.bus, namesOf(busNames), "a bus")].kind;
    if (!arguments.base.empty() && !format.is(ExportFormat::UsesBase))
        throw ValueError(fmt::format("{} holds more than the changes; with --changes-from, use {}", format.name,
                                     alternatives(formatsOfChanges())));
    if (!arguments.base.empty()) {
        const Input base{arguments.base, arguments.input.panel};
        base.protectFrom(arguments.output);
        const Program before = base.compile(true);
        protectFilesOf(before, arguments.output);
        options.base = {before.panel, before.finalRegisters()};
    }
    const Program program = isImage ? programOfImage(arguments, format) : arguments.input.compile();
    options.onlyImages = isImage;
    protectFilesOf(program, arguments.output);
    options.folder = folderOf(arguments.output);
    ExportReport report;
    writeFile(QString::fromStdString(arguments.output),
              [&](std::ostream& out) { report = format.write(program, options, out); });

    // A warning has no comment in the output, so it is always shown.
    std::size_t marked = 0;
    for (const Diagnostic& note : report.notes)
        if (note.severity != Severity::Note || ++marked <= markedShown)
            std::cerr << Diagnostic::note(arguments.input.name(), isImage ? 0 : note.line,
                                          "the format " + std::string(format.name) + " " + note.message)
                             .text()
                      << '\n';
    if (marked > markedShown)
        std::cerr << arguments.input.name() << ": note: " << marked - markedShown
                  << (format.is(ExportFormat::Binary) ? " more such steps are left out\n"
                                                      : " more such steps are marked in the output\n");
    if (options.folder && !report.size.empty())
        std::cerr << arguments.output << ": " << report.size << '\n';
    return Exit::Done;
}

std::string formatsByGroup() {
    std::map<ExportGroup, std::vector<std::string>> names;
    for (const ExportFormat& format : exportFormats())
        names[format.group].emplace_back(format.name);
    std::string text;
    for (const auto& [group, list] : names)
        text += (text.empty() ? "" : "\n") + std::string(groupTitle(group)) + ": " + alternatives(list);
    return text;
}

Action setUpExport(CLI::App& app) {
    const auto arguments = std::make_shared<ExportArguments>();
    arguments->input.addTo(app);
    app.add_option("--format", arguments->format, formatsByGroup())->type_name("F");
    app.get_option("FILE")->description(
        "A script, a capture, an image, or - for standard input. An image needs no --format, and is then bitmaps-gfx");
    app.add_option("--image", arguments->image,
                   "For an image: options of the image statement, as in \"width=64 dither=atkinson invert\"")
        ->type_name("OPTIONS");
    app.add_option("--name", arguments->options.name, "The name of the array or function in the exported code")
        ->capture_default_str()
        ->type_name("NAME");
    app.add_option("--changes-from", arguments->base,
                   "For the changes formats: a script or capture of your library's init. Only the settings that differ "
                   "from it are exported")
        ->type_name("FILE");
    app.add_option("--bus", arguments->bus,
                   "The bus, in place of the script's: spi or i2c; for vcd also spi-3wire, 6800 or 8080")
        ->type_name("BUS");
    BusFunctions& functions = arguments->options.functions;
    for (const auto& [option, name, help] :
         {std::tuple{"--command-function", &functions.command, "For c-calls and changes-c: sends a byte with D/C low"},
          std::tuple{"--data-function", &functions.data, "For c-calls and changes-c: sends a byte with D/C high"},
          std::tuple{"--delay-function", &functions.delay, "For c-calls: waits in milliseconds"},
          std::tuple{"--reset-function", &functions.reset, "For c-calls: pulses RES#"}})
        app.add_option(option, *name, help)->capture_default_str()->type_name("NAME");
    app.add_flag("!--no-screens", arguments->options.screens, "For arduino and c: stop at the end of the init");
    app.add_option_function<std::string>(
           "--characters", [arguments](const std::string& text) { arguments->options.characters = text; },
           "For fonts: the characters to include, in place of ASCII, besides those that the script uses. For drawing "
           "code: further characters that text values may need")
        ->type_name("TEXT");
    app.add_option("-o,--output", arguments->output, "Write to this file")->type_name("OUT");
    return [arguments] { return exportCode(*arguments); };
}

const Subcommand exportCommand("export", "Write the init, the screens or the fonts as firmware code", setUpExport);

} // namespace
} // namespace oledlab::cli
