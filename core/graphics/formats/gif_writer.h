#pragma once

#include "base/bitmap.h"

#include <chrono>
#include <memory>
#include <ostream>

struct GifFileType;

namespace oledlab {

/// Writes a looping GIF. Failures of the stream are left in the stream, for its owner to report.
class GifWriter {
public:
    GifWriter(std::ostream& out, const Box& size);
    /// The time is cut to whole hundredths of a second.
    void add(const Bitmap& image, std::chrono::milliseconds shownFor);

private:
    std::unique_ptr<GifFileType, void (*)(GifFileType*)> file_;
};

} // namespace oledlab
