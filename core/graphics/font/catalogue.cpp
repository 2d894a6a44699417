#include "graphics/font/catalogue.h"

#include "base/cache.h"
#include "base/line_reader.h"
#include "base/system.h"
#include "base/words.h"

#include <fmt/core.h>

#include <map>

namespace oledlab {
namespace {

std::vector<std::filesystem::path> fontFolders() {
    if (const char* listed = std::getenv("OLEDLAB_FONT_PATH"))
        return foldersIn(listed);
    // The bundled ones come first. A program is in bin, and the C library is in lib or a folder inside it.
    const std::filesystem::path prefix = codeFolder().parent_path(), bundle = "share/oledlab/fonts";
    for (const std::filesystem::path& folder : {prefix / bundle, prefix.parent_path() / bundle})
        if (std::error_code absent; std::filesystem::exists(folder / "unifont.otf", absent))
            return {folder};
    std::vector<std::filesystem::path> folders{"/usr/share/fonts", "/usr/local/share/fonts"};
    if (const char* home = std::getenv("HOME"))
        folders.insert(folders.end(), {pathFromUtf8(home) / ".local/share/fonts", pathFromUtf8(home) / ".fonts"});
    return folders;
}

/// By file name.
const std::map<std::string, std::filesystem::path, std::less<>>& installedFonts() {
    static const auto all = [] {
        using Walk = std::filesystem::recursive_directory_iterator;
        std::map<std::string, std::filesystem::path, std::less<>> found;
        for (const std::filesystem::path& folder : fontFolders()) {
            std::error_code error;
            for (Walk walk(folder, std::filesystem::directory_options::skip_permission_denied, error);
                 !error && walk != Walk(); walk.increment(error))
                found.try_emplace(utf8FromPath(walk->path().filename()), walk->path());
        }
        return found;
    }();
    return all;
}

/// The second font is large, so it is loaded only for a character that needs it.
class FontWithFallback : public Font {
public:
    FontWithFallback(SharedFont first, std::string_view second) : first_(std::move(first)), second_(second) {
        ascent_ = first_->ascent();
        lineHeight_ = first_->lineHeight();
    }

private:
    std::optional<Glyph> render(char32_t code) const override {
        if (const Glyph* own = first_->glyph(code))
            return *own;
        const SharedFont second = namedFont(second_);
        const Glyph* borrowed = second->glyph(code);
        return borrowed ? std::optional(*borrowed) : std::nullopt;
    }

    SharedFont first_;
    std::string_view second_;
};

} // namespace

const std::vector<NamedFont>& namedFonts() {
    static const std::vector<NamedFont> all{
        {"5x7"},
        {"4x6", "4x6.pcf.gz", "xfonts-base"},
        {"5x8", "5x8.pcf.gz", "xfonts-base"},
        {"6x10", "6x10.pcf.gz", "xfonts-base"},
        {"6x13", "6x13.pcf.gz", "xfonts-base"},
        {"8x16", "ter-u16n_unicode.pcf.gz", "xfonts-terminus", "unifont"},
        {"8x16-bold", "ter-u16b_unicode.pcf.gz", "xfonts-terminus", "unifont"},
        {"12x24", "ter-u24b_unicode.pcf.gz", "xfonts-terminus"},
        {"16x32", "ter-u32b_unicode.pcf.gz", "xfonts-terminus"},
        {"unifont", "unifont.otf", "fonts-unifont"},
        {"sans", "DejaVuSans.ttf", "fonts-dejavu-core"},
        {"sans-bold", "DejaVuSans-Bold.ttf", "fonts-dejavu-core"},
        {"mono", "DejaVuSansMono.ttf", "fonts-dejavu-core"},
        {"mono-bold", "DejaVuSansMono-Bold.ttf", "fonts-dejavu-core"},
    };
    return all;
}

SharedFont namedFont(std::string_view name, const FontStyle& style) {
    const NamedFont& font = namedFonts()[chooseName(name, namesOf(namedFonts()), "a font")];
    if (font.file.empty())
        return builtInFont();
    const auto installed = installedFonts().find(font.file);
    if (installed == installedFonts().end())
        throw ValueError(fmt::format("the font {} needs the file {}, which belongs in oledlab's folder "
                                     "share/oledlab/fonts. Install oledlab again, set OLEDLAB_FONT_PATH to a folder "
                                     "that has the file (Debian's package {} does), or use the font 5x7",
                                     font.name, font.file, font.package));
    const AssetFile file(font.file, installed->second.parent_path());
    if (font.file.ends_with(".ttf"))
        return loadFont(file, style);
    if (font.fallback.empty())
        return loadFont(file, {.size = 16, .isFixed = true}); // Unifont's outlines trace dots of that size.
    static Cache<Font> joined(maxFontBytes);
    return joined.get(file.key(),
                      [&] { return std::make_shared<FontWithFallback>(loadFont(file, {}), font.fallback); });
}

} // namespace oledlab
