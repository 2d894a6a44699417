#include "picture_script.h"

#include "base/numbers.h"
#include "base/words.h"
#include "edit/panel_change.h"

#include <fmt/core.h>

namespace oledlab::cli {

bool isImageFile(const std::string& path) {
    constexpr std::array endings{".png", ".jpg", ".jpeg", ".bmp", ".gif", ".pbm", ".pgm", ".ppm", ".xbm"};
    return std::ranges::count(endings, canonicalName(utf8FromPath(pathFromUtf8(path).extension()))) > 0;
}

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

} // namespace oledlab::cli
