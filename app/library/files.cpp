#include "files.h"

#include "base/input_error.h"
#include "base/line_reader.h"

#include <fmt/core.h>
#include <png.h>

#include <memory>
#include <random>

namespace oledlab::capi {
namespace {

constexpr std::uintmax_t maxPngBytes = 64 << 20;
constexpr png_uint_32 maxPngSide = 2048;

} // namespace

Image readPng(const std::string& path) {
    std::ifstream input = openInput(pathFromUtf8(path));
    std::error_code notRegular;
    const std::uintmax_t size = std::filesystem::file_size(pathFromUtf8(path), notRegular);
    std::string file(notRegular ? 0 : std::min(size, maxPngBytes), '\0');
    input.read(file.data(), std::ssize(file));

    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    const std::unique_ptr<png_image, void (*)(png_imagep)> freed(&png, png_image_free);
    const auto failure = [&] {
        return InputError(path, 0, fmt::format("cannot read it as a picture: {}; name a PNG file", +png.message));
    };
    if (png_image_begin_read_from_memory(&png, file.data(), file.size()) == 0)
        throw failure();
    if (std::max(png.width, png.height) > maxPngSide)
        throw InputError(path, 0, fmt::format("this picture is over the limit of {} pixels a side", maxPngSide));
    png.format = PNG_FORMAT_RGBA;
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    std::vector<Byte> bytes(std::size_t{4} * png.width * png.height);
    if (png_image_finish_read(&png, nullptr, bytes.data(), 0, nullptr) == 0)
        throw failure();

    Image image(static_cast<int>(png.width), static_cast<int>(png.height));
    for (std::size_t index = 0; index < image.pixels.size(); ++index)
        image.pixels[index] = Image::rgb(bytes[4 * index], bytes[4 * index + 1], bytes[4 * index + 2]);
    return image;
}

void writePng(const Image& image, const std::string& path) {
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    png.width = static_cast<png_uint_32>(image.width);
    png.height = static_cast<png_uint_32>(image.height);
    png.format = PNG_FORMAT_RGB;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::string file(size, '\0');
    if (png_image_write_to_memory(&png, file.data(), &size, 0, rgbBytes(image).data(), 0, nullptr) == 0)
        throw InputError(path, 0, fmt::format("the picture could not be encoded: {}", +png.message));
    file.resize(size);
    replaceFile(path, [&](std::ostream& out) { out << file; });
}

void replaceFile(const std::string& path, const std::function<void(std::ostream&)>& write) {
    namespace fs = std::filesystem;
    std::error_code error;
    fs::path target = fs::canonical(pathFromUtf8(path), error);
    if (error)
        target = pathFromUtf8(path);
    // A device or a pipe must be written to, not replaced.
    const bool special = fs::exists(target, error) && !fs::is_regular_file(target, error);
    const fs::path draft = special ? target : fs::path(target) += fmt::format(".{:08x}", std::random_device()());

    errno = 0;
    std::ofstream out(draft, std::ios::binary);
    if (out)
        write(out);
    out.close();
    error.assign(out ? 0 : (errno != 0 ? errno : EIO), std::generic_category());
    if (!error && !special)
        fs::rename(draft, target, error);
    if (!error)
        return;
    if (std::error_code ignored; !special)
        fs::remove(draft, ignored);
    throw InputError(path, 0, "cannot write it: " + error.message() + "; choose another place");
}

std::vector<Byte> rgbBytes(const Image& image) {
    std::vector<Byte> bytes;
    bytes.reserve(3 * image.pixels.size());
    for (const std::uint32_t pixel : image.pixels)
        for (const int shift : {16, 8, 0})
            bytes.push_back(static_cast<Byte>(pixel >> shift));
    return bytes;
}

} // namespace oledlab::capi
