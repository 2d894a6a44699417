#pragma once

#include "base/asset_file.h"
#include "base/bitmap.h"

#include <memory>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

namespace oledlab {

struct Glyph {
    int left = 0; ///< From the pen.
    int top = 0;  ///< From the top of the line.
    int width = 0;
    int height = 0;
    int advance = 0;
    std::vector<std::uint8_t> coverage; ///< Row by row; 255 is ink.

    Glyph(int columns, int rows, int step)
        : width(columns), height(rows), advance(step), coverage(static_cast<std::size_t>(columns * rows)) {}

    /// The smallest box round its dots of at least this coverage, from its own top left.
    Box ink(int faintest = 1) const;
    std::uint8_t& at(int x, int y) { return coverage[static_cast<std::size_t>(y * width + x)]; }
    std::uint8_t at(int x, int y) const { return coverage[static_cast<std::size_t>(y * width + x)]; }
};

/// One face at one size. Any thread may use it.
class Font {
public:
    virtual ~Font() = default;

    /// Null for a character that the font lacks. It lives as long as the font.
    const Glyph* glyph(char32_t code) const;
    /// From the top of a line to its baseline.
    int ascent() const { return ascent_; }
    int lineHeight() const { return lineHeight_; }
    /// Whether it comes at any size.
    bool isOutline() const { return isOutline_; }
    /// Roughly what it holds in memory.
    virtual std::size_t bytes() const { return 1 << 18; }

protected:
    /// Called once a character, and by one thread at a time.
    virtual std::optional<Glyph> render(char32_t code) const = 0;

    int ascent_ = 0;
    int lineHeight_ = 0;
    bool isOutline_ = false;

private:
    mutable std::mutex mutex_;
    mutable std::unordered_map<char32_t, std::optional<Glyph>> glyphs_;
};

using SharedFont = std::shared_ptr<const Font>;

/// These matter to outline fonts. A bitmap font takes the nearest size that it has.
struct FontStyle {
    int size = 12; ///< Dots to the em.
    bool smooth = false;
    bool isFixed = false; ///< Users cannot choose these.
};

inline constexpr std::size_t maxFontBytes = std::size_t{64} << 20;

/// ASCII, ° and µ in 5x7. It needs no file.
SharedFont builtInFont();
/// BDF, PCF, TTF or OTF, which may be gzipped. Throws ValueError.
SharedFont loadFont(const AssetFile& file, const FontStyle& style);

} // namespace oledlab
