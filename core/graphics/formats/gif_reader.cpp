#include "graphics/formats/decoders.h"

#include <gif_lib.h>

namespace oledlab {
namespace {

/// Reads a frame at a time, so that a limit is met before the memory is spent.
class GifReader {
public:
    explicit GifReader(std::string_view bytes) : rest_(bytes), gif_(DGifOpen(&rest_, take, nullptr)) {
        require(gif_ != nullptr);
    }

    void read(ImageFile& picture) {
        requirePictureSize(gif_->SWidth, gif_->SHeight);
        canvas_ = Bitmap({0, 0, gif_->SWidth, gif_->SHeight});
        for (GifRecordType record = UNDEFINED_RECORD_TYPE; record != TERMINATE_RECORD_TYPE && !rest_.empty();) {
            require(DGifGetRecordType(gif_.get(), &record) == GIF_OK);
            if (record == EXTENSION_RECORD_TYPE)
                readExtension();
            else if (record == IMAGE_DESC_RECORD_TYPE)
                readFrame(picture);
        }
        require(!picture.frames.empty());
    }

private:
    struct Close {
        void operator()(GifFileType* gif) const { DGifCloseFile(gif, nullptr); }
    };
    static constexpr GraphicsControlBlock noControl{DISPOSAL_UNSPECIFIED, false, 0, NO_TRANSPARENT_COLOR};

    static int take(GifFileType* gif, GifByteType* into, int wanted) {
        auto& rest = *static_cast<std::string_view*>(gif->UserData);
        const std::size_t count = rest.copy(reinterpret_cast<char*>(into), static_cast<std::size_t>(wanted));
        rest.remove_prefix(count);
        return static_cast<int>(count);
    }

    static void require(bool sound) {
        if (!sound)
            refuseDamagedPicture();
    }

    void readExtension() {
        int code = 0;
        GifByteType* block = nullptr;
        require(DGifGetExtension(gif_.get(), &code, &block) == GIF_OK);
        if (code == GRAPHICS_EXT_FUNC_CODE && block)
            DGifExtensionToGCB(block[0], block + 1, &control_);
        while (block)
            require(DGifGetExtensionNext(gif_.get(), &block) == GIF_OK);
    }

    void readFrame(ImageFile& picture) {
        require(DGifGetImageDesc(gif_.get()) == GIF_OK);
        const GifImageDesc& image = gif_->Image;
        const Box area{image.Left, image.Top, image.Width, image.Height};
        requirePictureSize(std::max(area.width, canvas_.box.width), std::max(area.height, canvas_.box.height),
                           picture.frames.size() + 1);
        const ColorMapObject* palette = image.ColorMap ? image.ColorMap : gif_->SColorMap;
        require(palette != nullptr && area.width > 0 && area.height > 0);

        Mask indexes(area);
        using Passes = std::vector<std::pair<int, int>>;
        for (const auto& [first, step] : image.Interlace ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}})
            for (int y = area.y + first; y < area.bottom(); y += step)
                require(DGifGetLine(gif_.get(), &indexes.at(area.x, y), area.width) == GIF_OK);

        Bitmap& frame = picture.frames.emplace_back(canvas_);
        (area & canvas_.box).forEachDot([&](int x, int y) {
            if (const int index = indexes.at(x, y); index != control_.TransparentColor && index < palette->ColorCount)
                frame.at(x, y) =
                    argbOf(palette->Colors[index].Red, palette->Colors[index].Green, palette->Colors[index].Blue);
            if (control_.DisposalMode != DISPOSE_PREVIOUS)
                canvas_.at(x, y) = control_.DisposalMode == DISPOSE_BACKGROUND ? 0 : frame.at(x, y);
        });
        // Browsers play a delay under 20 ms as 100 ms, and GIFs are made to suit them.
        picture.delays.emplace_back(control_.DelayTime < 2 ? 100 : 10 * control_.DelayTime);
        control_ = noControl;
    }

    std::string_view rest_;
    std::unique_ptr<GifFileType, Close> gif_;
    GraphicsControlBlock control_ = noControl;
    Bitmap canvas_;
};

} // namespace

void decodeGif(std::string_view bytes, ImageFile& picture) {
    GifReader(bytes).read(picture);
}

} // namespace oledlab
