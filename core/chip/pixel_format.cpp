#include "chip/pixel_format.h"

namespace oledlab {
namespace {

constexpr int twoFields = 12; ///< They travel in bits 13:8 and 5:0.

bool is65k(PixelFormat format) {
    return format == PixelFormat::Bytes65k || format == PixelFormat::Word65k;
}

Word lowBits(int count) {
    return (Word{1} << count) - 1;
}

} // namespace

PixelFormat pixelFormat(const Registers& registers, const Bus& bus) {
    const int depth = registers[Reg::ColourDepth];
    const int width = bus.isSpi() ? 0 : registers[Reg::BusWidth];
    const bool wide = (width & 1) != 0;
    if (depth < 2)
        return wide ? PixelFormat::Word65k : PixelFormat::Bytes65k;
    if (!wide)
        return PixelFormat::Bytes262k;
    if (width == 3)
        return PixelFormat::Word262k;
    return depth == 2 ? PixelFormat::Words262k : PixelFormat::Words262kFormat2;
}

double transfersPerPixel(PixelFormat format) {
    switch (format) {
    case PixelFormat::Bytes262k: return 3;
    case PixelFormat::Bytes65k:
    case PixelFormat::Words262k: return 2;
    case PixelFormat::Words262kFormat2: return 1.5;
    default: return 1;
    }
}

std::optional<Pixel> PixelLatch::receive(PixelFormat format, Word transfer) {
    const int width = payloadBits(format);
    put(width == twoFields ? (transfer >> 8 & 0x3F) << 6 | (transfer & 0x3F) : transfer & lowBits(width), width);
    if (held_ < (is65k(format) ? 16 : 18))
        return std::nullopt;
    const auto field = [&](int bits) {
        return bits == 5 ? widen5(static_cast<int>(take(5))) : static_cast<Byte>(take(6));
    };
    const int outer = is65k(format) ? 5 : 6;
    return Pixel{field(outer), field(6), field(outer)};
}

int PixelLatch::payloadBits(PixelFormat format) const {
    switch (format) {
    case PixelFormat::Bytes65k: return 8;
    case PixelFormat::Bytes262k: return 6;
    case PixelFormat::Word65k: return 16;
    case PixelFormat::Words262k: return isEmpty() ? 6 : twoFields;
    case PixelFormat::Words262kFormat2: return twoFields;
    default: return 18;
    }
}

Word PixelLatch::spread(Word payload, int width) {
    return width == twoFields ? (payload >> 6) << 8 | (payload & 0x3F) : payload;
}

void PixelLatch::load(PixelFormat format, const Pixel& pixel) {
    const int dropped = is65k(format) ? 1 : 0;
    put(Word{pixel[0]} >> dropped, 6 - dropped);
    put(pixel[1], 6);
    put(Word{pixel[2]} >> dropped, 6 - dropped);
}

void PixelLatch::put(Word payload, int width) {
    bits_ = bits_ << width | payload;
    held_ += width;
}

Word PixelLatch::take(int width) {
    held_ -= width;
    const Word payload = bits_ >> held_;
    bits_ &= lowBits(held_);
    return payload;
}

} // namespace oledlab
