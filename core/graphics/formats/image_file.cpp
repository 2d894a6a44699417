#include "base/cache.h"
#include "base/numbers.h"
#include "graphics/formats/decoders.h"

#include <fmt/core.h>
#include <stb_image.h>

namespace oledlab {
namespace {

/// The EXIF orientation of a JPEG, from 1 to 8. Cameras store pictures on their side, and say so there.
int exifOrientation(std::string_view jpeg) {
    constexpr std::string_view mark("Exif\0\0", 6);
    // Each segment is FF, its kind, and a length that counts itself. The picture starts at kind DA.
    std::size_t start = 6;
    for (; start + mark.size() <= jpeg.size() && (jpeg[start - 3] != '\xE1' || !jpeg.substr(start).starts_with(mark));
         start += 2 + (static_cast<unsigned char>(jpeg[start - 2]) << 8 | static_cast<unsigned char>(jpeg[start - 1])))
        if (jpeg[start - 4] != '\xFF' || jpeg[start - 3] == '\xDA')
            return 1;
    if (start + mark.size() > jpeg.size())
        return 1;
    const std::string_view tiff = jpeg.substr(start + mark.size());
    const auto number = [&](std::size_t at, std::size_t size) {
        std::size_t value = 0;
        for (std::size_t index = 0; index < size && at + size <= tiff.size(); ++index)
            value = value << 8 | static_cast<unsigned char>(tiff[at + (tiff[0] == 'M' ? index : size - 1 - index)]);
        return value;
    };
    const std::size_t directory = number(4, 4);
    for (std::size_t entry = 0; entry < number(directory, 2); ++entry)
        if (const std::size_t at = directory + 2 + 12 * entry; number(at, 2) == 0x0112)
            return number(at + 8, 2) <= 8 ? std::max(1, static_cast<int>(number(at + 8, 2))) : 1;
    return 1;
}

Bitmap decodeWithStb(std::string_view bytes, int orientation, std::int64_t mostPixels) {
    const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
    const auto size = static_cast<int>(bytes.size());
    int width = 0, height = 0, channels = 0;
    if (stbi_info_from_memory(data, size, &width, &height, &channels) == 0)
        refuseDamagedPicture();
    requirePictureSize(width, std::abs(std::int64_t{height}), 1, mostPixels); // A top-down BMP has a negative height.
    const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
        stbi_load_from_memory(data, size, &width, &height, &channels, 4), stbi_image_free);
    if (!pixels &&
        std::string_view(stbi_failure_reason() ? stbi_failure_reason() : "").find("mem") != std::string_view::npos)
        throw std::bad_alloc();
    if (!pixels)
        refuseDamagedPicture();

    const bool transposed = orientation >= 5;
    const bool mirrored = orientation % 4 >= 2;
    const bool flipped = orientation == 3 || orientation == 4 || orientation >= 7;
    Bitmap bitmap(transposed ? Box{0, 0, height, width} : Box{0, 0, width, height});
    const stbi_uc* pixel = pixels.get();
    Box{0, 0, width, height}.forEachDot([&](int x, int y) {
        if (transposed)
            std::swap(x, y);
        bitmap.at(mirrored ? bitmap.box.width - 1 - x : x, flipped ? bitmap.box.height - 1 - y : y) =
            argbOf(pixel[0], pixel[1], pixel[2], pixel[3]);
        pixel += 4;
    });
    return bitmap;
}

/// The kinds of PBM, PGM and PPM that stb leaves out: P1 to P4.
Bitmap decodePlainNetpbm(std::string_view bytes) {
    const char kind = bytes[1];
    bytes.remove_prefix(2);
    const auto number = [&](std::size_t mostDigits = 9) {
        while (!bytes.empty() && (bytes[0] < '0' || bytes[0] > '9'))
            bytes.remove_prefix(bytes[0] == '#' ? std::min(bytes.find('\n'), bytes.size()) : 1);
        const std::string_view digits = bytes.substr(0, std::min(bytes.find_first_not_of("0123456789"), mostDigits));
        if (digits.empty())
            refuseDamagedPicture();
        bytes.remove_prefix(digits.size());
        return static_cast<int>(parseInteger(digits).value_or(0));
    };
    const int width = number(), height = number(), full = kind == '1' || kind == '4' ? 1 : std::max(1, number());
    requirePictureSize(width, height);
    const int stride = (width + 7) / 8;
    if (kind == '4' && std::ssize(bytes) <= stride * height)
        refuseDamagedPicture();
    Bitmap bitmap = blackBitmap(width, height);
    bitmap.box.forEachDot([&](int x, int y) {
        const auto level = [&] { return static_cast<int>(std::min(number(), full) * std::int64_t{255} / full); };
        const auto isInk = [&] {
            return kind == '1' ? number(1) != 0 : (bytes.begin()[1 + y * stride + x / 8] << x % 8 & 0x80) != 0;
        };
        const int red = kind == '1' || kind == '4' ? (isInk() ? 0 : 255) : level(), green = kind == '3' ? level() : red;
        bitmap.at(x, y) = argbOf(red, green, kind == '3' ? level() : red);
    });
    return bitmap;
}

/// A run-length BMP as a plain one of 8 bits a pixel, which stb can read.
std::string withoutRuns(const std::string& bmp, std::int64_t mostPixels) {
    const auto number = [&](std::size_t at) {
        std::uint32_t value = 0;
        for (std::size_t index = 0; index < 4 && at + 4 <= bmp.size(); ++index)
            value |= std::uint32_t{static_cast<unsigned char>(bmp[at + index])} << 8 * index;
        return value;
    };
    const std::uint32_t compression = number(14) >= 40 ? number(30) : 0;
    if (compression != 1 && compression != 2)
        return bmp;
    requirePictureSize(static_cast<std::int32_t>(number(18)), static_cast<std::int32_t>(number(22)), 1, mostPixels);
    const std::size_t start = number(10), width = number(18), height = number(22), stride = (width + 3) / 4 * 4;
    if (start < 54 || start > bmp.size())
        refuseDamagedPicture();
    std::string plain = bmp.substr(0, start) + std::string(stride * height, 0);
    plain[28] = 8;
    plain[30] = 0;

    const bool hasNibbles = compression == 2;
    std::size_t at = start, x = 0, y = 0;
    const auto next = [&] {
        if (at >= bmp.size())
            refuseDamagedPicture();
        return static_cast<unsigned char>(bmp[at++]);
    };
    const auto put = [&](int byte, int index) {
        if (x < width && y < height)
            plain[start + y * stride + x] =
                static_cast<char>(hasNibbles ? byte >> (index % 2 == 0 ? 4 : 0) & 15 : byte);
        ++x;
    };
    while (y < height) {
        const int count = next(), code = next();
        for (int index = 0; index < count; ++index)
            put(code, index);
        if (count > 0)
            continue;
        if (code == 1)
            break;                    // The end of the picture.
        if (code == 0 || code == 2) { // The end of a line, or a jump.
            x = code == 0 ? 0 : x + next();
            y += code == 0 ? 1 : next();
            continue;
        }
        for (int index = 0, byte = 0; index < code; ++index)
            put(byte = hasNibbles && index % 2 == 1 ? byte : next(), index);
        at += (at - start) % 2;
    }
    return plain;
}

} // namespace

void decodePicture(const std::string& bytes, ImageFile& picture, const ArrayChoice& choice) {
    if (bytes.starts_with("GIF8"))
        decodeGif(bytes, picture);
    else if (bytes.starts_with("\xFF\xD8"))
        picture.frames.push_back(decodeWithStb(bytes, exifOrientation(bytes), picture.pixelLimit));
    else if (bytes.starts_with("\x89PNG") || bytes.starts_with("P5") || bytes.starts_with("P6"))
        picture.frames.push_back(decodeWithStb(bytes, 1, picture.pixelLimit));
    else if (bytes.starts_with("BM"))
        picture.frames.push_back(decodeWithStb(withoutRuns(bytes, picture.pixelLimit), 1, picture.pixelLimit));
    else if (bytes.size() > 2 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '4')
        picture.frames.push_back(decodePlainNetpbm(bytes));
    else if (const std::string text = assetText(bytes);
             text.find('{') != std::string::npos && text.find('\0') == std::string::npos)
        decodeCArray(text, choice, picture);
    else
        throw ValueError("is not a PNG, JPEG, BMP, GIF, PPM or XBM image, nor a C array; convert it to one of those");
    picture.delays.resize(picture.frames.size());
}

void requirePictureSize(std::int64_t width, std::int64_t height, std::size_t frames, std::int64_t mostPixels) {
    if (width <= 0 || height <= 0)
        refuseDamagedPicture();
    if (frames > ImageFile::maxFrames || width > mostPixels / height / static_cast<std::int64_t>(frames))
        throw ValueError(fmt::format("is {}x{}, and passes the limit of {} million pixels in up to {} frames; make it "
                                     "smaller",
                                     width, height, mostPixels / 1'000'000, ImageFile::maxFrames));
}

void refuseDamagedPicture() {
    throw ValueError("is damaged, or is a kind of its format that cannot be read here; save it again as a PNG");
}

std::string ImageSource::key() const {
    return fmt::format("{}|{} {} {}", file.key(), choice.name, static_cast<int>(choice.layout), choice.width);
}

std::shared_ptr<const ImageFile> loadImageFile(const ImageSource& source) {
    static Cache<ImageFile> pictures(std::size_t{128} << 20);
    try {
        return pictures.get(source.key(), [&] {
            const std::string bytes = source.file.read(ImageFile::maxFileBytes);
            auto picture = std::make_shared<ImageFile>();
            try {
                decodePicture(bytes, *picture, source.choice);
            } catch (const ValueError& error) {
                throw ValueError(source.file.name() + " " + error.what());
            }
            return picture;
        });
    } catch (const std::bad_alloc&) {
        throw ValueError("there is not enough memory to read " + source.file.name() +
                         "; close other programs, or make the picture smaller");
    }
}

std::shared_ptr<const ImageOutline> outlineOf(const ImageSource& source) {
    static Cache<ImageOutline> outlines(std::size_t{16} << 20);
    return outlines.get(source.key(), [&] {
        const std::shared_ptr<const ImageFile> picture = loadImageFile(source);
        return std::make_shared<ImageOutline>(ImageOutline{picture->box(), picture->frames.size(), picture->guess});
    });
}

} // namespace oledlab
