#include "graphics/formats/still_files.h"

#include "base/input_error.h"
#include "base/line_reader.h"
#include "graphics/formats/decoders.h"

#include <fmt/core.h>
#include <png.h>

#include <array>

namespace oledlab {

std::string encodePng(const Bitmap& image) {
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    png.width = static_cast<png_uint_32>(image.box.width);
    png.height = static_cast<png_uint_32>(image.box.height);
    png.format = PNG_FORMAT_RGB;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::string file(size, '\0');
    if (png_image_write_to_memory(&png, file.data(), &size, 0, rgbBytes(image).data(), 0, nullptr) == 0)
        throw ValueError(fmt::format("the picture could not be encoded: {}; try a smaller scale", +png.message));
    file.resize(size);
    // libpng puts an sRGB chunk after the header. Some programs would then count the picture as unlike its reference.
    if (constexpr std::size_t afterHeader = 33; file.compare(afterHeader + 4, 4, "sRGB") == 0)
        file.erase(afterHeader, 13);
    return file;
}

std::string encodePpm(const Bitmap& image) {
    return fmt::format("P6\n{} {}\n255\n", image.box.width, image.box.height) + rgbBytes(image);
}

std::string rgbBytes(const Bitmap& image) {
    std::string bytes;
    bytes.reserve(3 * image.values.size());
    for (const Argb colour : image.values)
        for (const int channel : {0, 1, 2})
            bytes += static_cast<char>(channelOf(colour, channel));
    return bytes;
}

Bitmap readReference(const std::filesystem::path& path) {
    constexpr std::size_t mostBytes = std::size_t{256} << 20;
    std::ifstream input = openInput(path);
    std::string bytes;
    for (std::array<char, 1 << 16> block{};
         bytes.size() <= mostBytes && (input.read(block.data(), block.size()) || input.gcount() > 0);)
        bytes.append(block.data(), static_cast<std::size_t>(input.gcount()));
    ImageFile image;
    image.pixelLimit = std::int64_t{8448} * 8448; // The largest render, at a scale of 64.
    try {
        decodePicture(bytes, image);
    } catch (const ValueError& error) {
        throw InputError(utf8FromPath(path), 0, std::string("cannot read it as a picture: it ") + error.what());
    }
    for (Argb& colour : image.frames[0].values)
        colour |= opaqueBlack;
    return std::move(image.frames[0]);
}

} // namespace oledlab
