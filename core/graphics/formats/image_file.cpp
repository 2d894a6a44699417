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
    const std::size_t start = jpeg.substr(0, 256).find(mark);
    if (start == std::string_view::npos)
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

/// The words and numbers of C source, and each "{", without its comments.
std::vector<std::string_view> wordsOfC(std::string_view text) {
    constexpr std::string_view separators = " \t\r\n,;=[]{}/";
    std::vector<std::string_view> words;
    while (!text.empty()) {
        std::size_t length = std::max<std::size_t>(1, text.find_first_of(separators));
        if (text.starts_with("/*") || text.starts_with("//"))
            length = text.find(text[1] == '*' ? "*/" : "\n", 2);
        else if (text.starts_with("*/"))
            length = 2;
        else if (text[0] == '{' || separators.find(text[0]) == std::string_view::npos)
            words.push_back(text.substr(0, length));
        text.remove_prefix(std::min(length, text.size()));
    }
    return words;
}

} // namespace

void decodePicture(const std::string& bytes, ImageFile& picture) {
    if (bytes.starts_with("GIF8"))
        decodeGif(bytes, picture);
    else if (bytes.starts_with("\xFF\xD8"))
        picture.frames.push_back(decodeWithStb(bytes, exifOrientation(bytes), picture.pixelLimit));
    else if (bytes.starts_with("\x89PNG") || bytes.starts_with("BM") || bytes.starts_with("P5") ||
             bytes.starts_with("P6"))
        picture.frames.push_back(decodeWithStb(bytes, 1, picture.pixelLimit));
    else if (bytes.size() > 2 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '4')
        picture.frames.push_back(decodePlainNetpbm(bytes));
    else if (const std::string text = assetText(bytes); text.find("#define") != std::string::npos)
        picture.frames.push_back(decodeXbm(text));
    else
        throw ValueError("is not a PNG, JPEG, BMP, GIF, PPM or XBM image; convert it to one of those");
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

Bitmap decodeXbm(std::string_view text) {
    const std::vector<std::string_view> words = wordsOfC(text);
    const auto defined = [&](std::string_view suffix) {
        const auto name = std::find_if(words.begin(), words.end(), [&](auto word) { return word.ends_with(suffix); });
        return words.end() - name > 1 ? parseInteger(name[1]).value_or(0) : 0;
    };
    requirePictureSize(defined("width"), defined("height"));
    Bitmap bitmap({0, 0, static_cast<int>(defined("width")), static_cast<int>(defined("height"))});
    const auto brace = std::find(words.begin(), words.end(), "{");
    const int bits = std::find(words.begin(), brace, "short") != brace ? 16 : 8; // X10 wrote 16 at a time.
    const int stride = (bitmap.box.width + bits - 1) / bits;
    if (words.end() - brace <= stride * bitmap.box.height)
        refuseDamagedPicture();
    bitmap.box.forEachDot([&](int x, int y) {
        const std::optional<std::int64_t> value = parseInteger(brace[1 + y * stride + x / bits]);
        if (!value)
            refuseDamagedPicture();
        bitmap.at(x, y) = (*value >> x % bits & 1) != 0 ? opaqueWhite : opaqueBlack;
    });
    return bitmap;
}

std::shared_ptr<const ImageFile> loadImageFile(const AssetFile& file) {
    static Cache<ImageFile> pictures(std::size_t{256} << 20);
    return pictures.get(file.key(), [&] {
        const std::string bytes = file.read(ImageFile::maxFileBytes);
        auto picture = std::make_shared<ImageFile>();
        picture->key = file.key();
        try {
            decodePicture(bytes, *picture);
        } catch (const ValueError& error) {
            throw ValueError(file.name() + " " + error.what());
        }
        return picture;
    });
}

} // namespace oledlab
