#include "base/cache.h"
#include "base/encoding.h"
#include "graphics/font/bdf.h"
#include "graphics/font/font.h"

#include <fmt/core.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BITMAP_H
#define ZLIB_CONST
#include <zlib.h>

#include <array>

namespace oledlab {
namespace {

constexpr int largestGlyph = 1024;

/// FreeType can read gzip, but inflates from the start again for each glyph.
std::string gunzipped(const std::string& packed, const AssetFile& file) {
    z_stream stream{};
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(packed.size());
    std::string bytes;
    std::array<char, 1 << 16> chunk{};
    int status = inflateInit2(&stream, MAX_WBITS + 16);
    while (status == Z_OK && bytes.size() <= maxFontBytes) {
        stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
        stream.avail_out = chunk.size();
        status = inflate(&stream, Z_NO_FLUSH);
        bytes.append(chunk.data(), chunk.size() - stream.avail_out);
    }
    inflateEnd(&stream);
    if (status != Z_STREAM_END)
        throw ValueError(fmt::format("{} is damaged, or unpacks to over {} MiB; use another copy of the font",
                                     file.name(), maxFontBytes >> 20));
    return bytes;
}

/// A file's content, which its sizes share.
struct FontData {
    explicit FontData(const AssetFile& file) : content(file.read(maxFontBytes)) {
        if (content.starts_with("\x1F\x8B"))
            content = gunzipped(content, file);
        if (detectFormat(content).hasBom ||
            std::string_view(content).substr(0, 1000).find("STARTFONT") != std::string_view::npos)
            content = tidyBdf(assetText(content));
    }
    std::size_t bytes() const { return content.size(); }

    std::string content;
};

class FreeTypeFont : public Font {
public:
    FreeTypeFont(std::shared_ptr<const FontData> data, const AssetFile& file, const FontStyle& style)
        : data_(std::move(data)), smooth_(style.smooth) {
        FT_Library library = nullptr;
        const bool started = FT_Init_FreeType(&library) == 0;
        library_.reset(library);
        if (!started ||
            FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(data_->content.data()),
                               std::ssize(data_->content), 0, &face_) != 0 ||
            !setSize(style.size))
            throw ValueError(file.name() + " is not a font, or is damaged; use a BDF, PCF, TTF or OTF file");
        isUnicode_ = face_->charmap != nullptr && face_->charmap->encoding == FT_ENCODING_UNICODE;
        if (!isUnicode_ && face_->num_charmaps > 0)
            FT_Set_Charmap(face_, face_->charmaps[0]);
        isOutline_ = FT_IS_SCALABLE(face_) && !style.isFixed;
        const FT_Size_Metrics& metrics = face_->size->metrics;
        ascent_ = static_cast<int>(std::clamp<FT_Pos>(metrics.ascender / 64, 0, largestGlyph));
        lineHeight_ = static_cast<int>(std::clamp<FT_Pos>(ascent_ - metrics.descender / 64, 1, largestGlyph));
    }

    std::size_t bytes() const override { return Font::bytes() + data_->bytes() / 4; }

private:
    bool setSize(int size) {
        if (FT_IS_SCALABLE(face_))
            return FT_Set_Pixel_Sizes(face_, 0, static_cast<FT_UInt>(size)) == 0;
        const FT_Bitmap_Size* sizes = face_->available_sizes;
        const auto* nearest = std::min_element(sizes, sizes + face_->num_fixed_sizes, [&](auto& one, auto& other) {
            return std::abs(one.height - size) < std::abs(other.height - size);
        });
        return FT_Select_Size(face_, static_cast<FT_Int>(nearest - sizes)) == 0;
    }

    /// Of an encoding that is not Unicode, only ASCII can be trusted. Symbol fonts keep theirs at F000.
    FT_UInt indexOf(char32_t code) const {
        if (isUnicode_)
            return FT_Get_Char_Index(face_, code);
        const FT_UInt symbol = code < 0x100 ? FT_Get_Char_Index(face_, 0xF000 + code) : 0;
        return symbol != 0 || code >= 0x80 ? symbol : FT_Get_Char_Index(face_, code);
    }

    std::optional<Glyph> render(char32_t code) const override {
        const FT_UInt index = indexOf(code);
        if (index == 0 ||
            FT_Load_Glyph(face_, index, FT_LOAD_RENDER | (smooth_ ? FT_LOAD_TARGET_LIGHT : FT_LOAD_TARGET_MONO)) != 0)
            return std::nullopt;
        const FT_GlyphSlotRec& slot = *face_->glyph;
        FT_Bitmap grey;
        FT_Bitmap_Init(&grey);
        if (std::max<std::int64_t>({slot.bitmap.width, slot.bitmap.rows, std::abs(slot.advance.x / 64)}) >
                largestGlyph ||
            FT_Bitmap_Convert(library_.get(), &slot.bitmap, &grey, 1) != 0)
            return std::nullopt;
        Glyph glyph(static_cast<int>(grey.width), static_cast<int>(grey.rows),
                    static_cast<int>((slot.advance.x + 32) / 64));
        glyph.left = slot.bitmap_left;
        glyph.top = ascent_ - slot.bitmap_top;
        for (int y = 0; y < glyph.height; ++y) {
            for (int x = 0; x < glyph.width; ++x) {
                const int level = grey.buffer[y * grey.pitch + x] * 255 / std::max(1, grey.num_grays - 1);
                glyph.at(x, y) = static_cast<std::uint8_t>(smooth_ ? level : level / 128 * 255);
            }
        }
        FT_Bitmap_Done(library_.get(), &grey);
        return glyph;
    }

    std::shared_ptr<const FontData> data_;
    /// One library each lets fonts be used side by side from different threads. It owns the face.
    std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)> library_{nullptr, FT_Done_FreeType};
    FT_Face face_ = nullptr;
    bool smooth_;
    bool isUnicode_ = false;
};

} // namespace

SharedFont loadFont(const AssetFile& file, const FontStyle& style) {
    static Cache<FontData> files(2 * maxFontBytes);
    static Cache<Font> fonts(maxFontBytes);
    return fonts.get(fmt::format("{}|{}|{}|{}", file.key(), style.size, style.smooth, style.isFixed), [&] {
        return std::make_shared<FreeTypeFont>(files.get(file.key(), [&] { return std::make_shared<FontData>(file); }),
                                              file, style);
    });
}

} // namespace oledlab
