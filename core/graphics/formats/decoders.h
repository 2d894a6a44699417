#pragma once

#include "graphics/formats/image_file.h"

/// The decoders behind loadImageFile. They throw ValueError, with words that follow the file's name.
namespace oledlab {

/// Any of the formats, told apart by content.
void decodePicture(const std::string& bytes, ImageFile& picture, const ArrayChoice& choice = {});
void decodeGif(std::string_view bytes, ImageFile& picture);
/// Set bits are white, as u8g2 lights them.
void decodeCArray(std::string_view text, const ArrayChoice& choice, ImageFile& picture);

void requirePictureSize(std::int64_t width, std::int64_t height, std::size_t frames = 1,
                        std::int64_t mostPixels = ImageFile::maxPixels);
[[noreturn]] void refuseDamagedPicture();

} // namespace oledlab
