#include "command.h"

#include "app/shared/files.h"
#include "app/shared/gif.h"
#include "base/file_writer.h"
#include "base/input_error.h"
#include "graphics/formats/still_files.h"
#include "panel/darkness.h"
#include "panel/difference.h"
#include "panel/light.h"
#include "panel/painter.h"
#include "timeline/wear.h"

#include <QFileInfo>
#include <fmt/core.h>

namespace oledlab::cli {
namespace {

constexpr int litScale = 8;
constexpr int gifScale = 4;

struct RenderOptions {
    Input input;
    std::string output;
    std::string expect;
    std::string diff;
    std::string after;
    std::string aged;
    int scale = 0;
    float exposure = 1;
    bool flat = false;
    bool ideal = false;
};

/// Says now what would otherwise be found out only on the day that a test fails.
void checkDiffPath(const RenderOptions& options) {
    const QFileInfo diff(QString::fromStdString(options.diff));
    if (!QStringList{"png", "ppm"}.contains(diff.suffix(), Qt::CaseInsensitive))
        throw InputError(options.diff, 0, "a difference image is a .png or a .ppm; end its name with one");
    options.input.protectFrom(options.diff);
    for (const std::string& path : {options.expect, options.output})
        if (const QFileInfo other(QString::fromStdString(path));
            diff.absoluteFilePath() == other.absoluteFilePath() || (diff.exists() && diff == other))
            throw InputError(options.diff, 0, "--diff would replace the reference or the render; write to another");
}

Exit render(const RenderOptions& options) {
    if (options.output.empty() && options.expect.empty())
        throw ValueError("render needs somewhere to put the picture; add -o OUT.png, or --expect REF.png");
    options.input.protectFrom(options.output);
    if (!options.diff.empty())
        checkDiffPath(options);
    const Duration after = durationOption("--after", options.after);
    const double hours =
        durationOption("--aged", options.aged, longestAgeing) / std::chrono::duration<double>(std::chrono::hours(1));
    const QString output = QString::fromStdString(options.output);
    const bool animated = output.endsWith(".gif", Qt::CaseInsensitive);
    if (!options.expect.empty())
        refuseToReplace(pathFromUtf8(options.expect), pathFromUtf8(options.output));
    const Bitmap expected = options.expect.empty() ? Bitmap{} : readReference(pathFromUtf8(options.expect));

    Program program = options.input.compile(true);
    protectFilesOf(program, options.output);
    protectFilesOf(program, options.diff);
    const Exit done = program.hasErrors() ? Exit::BadInput : Exit::Done; // The rest is still drawn.
    const Panel panel = program.panel;
    const int usualScale = animated ? gifScale : litScale;
    const std::optional<Wear> wear = options.aged.empty() ? std::nullopt : std::optional(Wear(program));
    if (wear)
        std::cerr << fmt::format("{}: note: the ageing is an estimate, from the module's rated life. The most worn dot "
                                 "keeps {:.0f} % of its light. {}\n",
                                 options.input.name(), 100 * wear->leastKept(hours), wear->assumption());
    const Renderer draw = [&](const Controller& controller) {
        if (options.ideal)
            return enlarged(idealImage(panel, controller), std::max(options.scale, 1));
        DotMap<float> light =
            options.flat ? flatFill(panel, controller.registers()) : LightModel(panel).shine(controller);
        light = exposed(wear ? wear->aged(std::move(light), hours) : std::move(light), options.exposure);
        Viewport viewport = Viewport::whole(panel, options.scale > 0 ? options.scale : usualScale);
        viewport.glows = options.exposure <= 1;
        return paintGlass(panel, light, viewport);
    };
    const Controller settled = runToEnd(program, after);
    if (const std::string reason = whyDark(panel, settled); !reason.empty())
        std::cerr << options.input.name() << ": note: " << reason << '\n';
    else if (const std::optional<WeakDrive> weak = weakDrive(panel, settled))
        std::cerr << options.input.name() << ": note: " << weak->reason << '\n';

    const Bitmap picture = draw(settled);
    if (animated) {
        const Timeline timeline(std::move(program));
        recordGif(timeline, options.after.empty() ? defaultRunOn(timeline) : after, draw, output);
    } else if (!output.isEmpty()) {
        saveImage(picture, output);
    }

    const std::string mismatch = options.expect.empty() ? "" : describeDifference(picture, expected);
    if (mismatch.empty())
        return done;
    std::cerr << options.input.name() << ": differs from " << options.expect << ": " << mismatch << '\n';
    if (!options.diff.empty())
        saveImage(differenceImage(picture, expected), QString::fromStdString(options.diff));
    return std::max(done, Exit::Differs);
}

Action setUpRender(CLI::App& app) {
    const auto options = std::make_shared<RenderOptions>();
    options->input.addTo(app);
    app.add_option("-o,--output", options->output, "A .png, .ppm or animated .gif; - is a PNG on standard output")
        ->type_name("OUT");
    app.add_flag("--ideal", options->ideal,
                 "Draw one pixel for each dot of the panel, without simulating its brightness or glow");
    app.add_option("--after", options->after,
                   "Let this much time pass after the last byte, so that scrolling shows, as in 2s")
        ->type_name("TIME");
    app.add_option("--aged", options->aged,
                   "Estimate the burn-in after showing the script's screens for this long, as in 5000h")
        ->type_name("TIME")
        ->excludes("--ideal");
    app.add_flag("--flat", options->flat,
                 "With --aged, show a white fill in place of the picture, to reveal the burn-in")
        ->needs("--aged");
    app.add_option("--exposure", options->exposure, "Multiply the light, to see ghosting and leakage")
        ->type_name("N")
        ->check(CLI::Range(0.01, 10000.0))
        ->excludes("--ideal");
    app.add_option("--scale", options->scale,
                   "The width of each dot in pixels: by default 8, 4 for a GIF, and 1 with --ideal")
        ->type_name("N")
        ->check(CLI::Range(1, 64));
    app.add_option("--expect", options->expect, "Exit with 1, and say where, if the picture differs from this one")
        ->type_name("REF");
    app.add_option("--diff", options->diff, "If it differs, write a .png or .ppm that marks where")
        ->type_name("OUT")
        ->needs("--expect");
    return [options] { return render(*options); };
}

const Subcommand renderCommand("render", "Write the picture that the panel shows, or compare it with one", setUpRender);

} // namespace
} // namespace oledlab::cli
