#include "graphics/formats/gif_writer.h"

#include <gif_lib.h>

#include <array>
#include <optional>
#include <unordered_map>

namespace oledlab {
namespace {

constexpr int paletteSize = 256;

struct Indexed {
    std::array<GifColorType, paletteSize> palette{};
    std::vector<GifByteType> pixels;
};

GifColorType toGifColour(std::uint32_t pixel) {
    return {static_cast<GifByteType>(pixel >> 16), static_cast<GifByteType>(pixel >> 8),
            static_cast<GifByteType>(pixel)};
}

std::optional<Indexed> indexExactly(const Bitmap& image) {
    Indexed result;
    std::unordered_map<std::uint32_t, GifByteType> indices;
    for (const std::uint32_t pixel : image.values) {
        const auto [entry, isNew] = indices.try_emplace(pixel, static_cast<GifByteType>(indices.size()));
        if (indices.size() > paletteSize)
            return std::nullopt;
        if (isNew)
            result.palette[entry->second] = toGifColour(pixel);
        result.pixels.push_back(entry->second);
    }
    return result;
}

Indexed quantise(const Bitmap& image) {
    std::array<std::vector<GifByteType>, 3> planes;
    for (const std::uint32_t pixel : image.values) {
        const GifColorType colour = toGifColour(pixel);
        planes[0].push_back(colour.Red);
        planes[1].push_back(colour.Green);
        planes[2].push_back(colour.Blue);
    }
    Indexed result{{}, std::vector<GifByteType>(image.values.size())};
    int colours = paletteSize;
    if (GifQuantizeBuffer(static_cast<unsigned>(image.box.width), static_cast<unsigned>(image.box.height), &colours,
                          planes[0].data(), planes[1].data(), planes[2].data(), result.pixels.data(),
                          result.palette.data()) != GIF_OK)
        throw std::bad_alloc();
    return result;
}

int putGifBytes(GifFileType* file, const GifByteType* bytes, int count) {
    static_cast<std::ostream*>(file->UserData)->write(reinterpret_cast<const char*>(bytes), count);
    return count;
}

} // namespace

GifWriter::GifWriter(std::ostream& out, const Box& size)
    : file_(EGifOpen(&out, putGifBytes, nullptr), [](GifFileType* file) { EGifCloseFile(file, nullptr); }) {
    if (!file_)
        throw std::bad_alloc();
    constexpr std::string_view loopExtension = "NETSCAPE2.0";
    constexpr std::array<GifByteType, 3> forEver{1, 0, 0};
    EGifSetGifVersion(file_.get(), true);
    EGifPutScreenDesc(file_.get(), size.width, size.height, 8, 0, nullptr);
    EGifPutExtensionLeader(file_.get(), APPLICATION_EXT_FUNC_CODE);
    EGifPutExtensionBlock(file_.get(), loopExtension.size(), loopExtension.data());
    EGifPutExtensionBlock(file_.get(), forEver.size(), forEver.data());
    EGifPutExtensionTrailer(file_.get());
}

void GifWriter::add(const Bitmap& image, std::chrono::milliseconds shownFor) {
    std::optional<Indexed> exact = indexExactly(image);
    Indexed indexed = exact ? std::move(*exact) : quantise(image);
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, static_cast<int>(shownFor.count() / 10),
                                       NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    EGifPutExtension(file_.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data());
    const ColorMapObject palette{paletteSize, 8, false, indexed.palette.data()};
    EGifPutImageDesc(file_.get(), 0, 0, image.box.width, image.box.height, false, &palette);
    EGifPutLine(file_.get(), indexed.pixels.data(), static_cast<int>(indexed.pixels.size()));
}

} // namespace oledlab
