#pragma once

#include "panel/glass.h"
#include "timeline/timeline.h"

#include <QString>

namespace oledlab {

inline constexpr std::chrono::seconds longestGif{120};

using Renderer = std::function<Bitmap(const Controller&)>;

/// How long a recording runs on after the stream unless told otherwise: a few seconds if the picture moves,
/// or the time for a last frame.
Duration defaultRunOn(const Timeline& timeline);

/// A looping GIF, from when the glass first lights to `runOn` after the stream, which may be less than zero.
/// It keeps only the last `most` of that. Throws InputError.
void recordGif(const Timeline& timeline, Duration runOn, const Renderer& render, const QString& path,
               const Progress& progress = {}, Duration most = Duration::max());

} // namespace oledlab
