#pragma once

#include "chip/scan.h"
#include "panel/panel.h"

namespace oledlab {

/// A value for each sub-pixel of the glass.
template <typename Value>
struct DotMap {
    int width = 0;
    int height = 0;
    int planes = 0;
    std::vector<Value> values;

    DotMap() = default;
    DotMap(int w, int h, int planeCount)
        : width(w), height(h), planes(planeCount),
          values(static_cast<std::size_t>(std::ptrdiff_t{w} * h * planeCount)) {}

    Value* row(int plane, int y) { return values.data() + (std::ptrdiff_t{plane} * height + y) * width; }
    const Value* row(int plane, int y) const { return values.data() + (std::ptrdiff_t{plane} * height + y) * width; }
    bool operator==(const DotMap&) const = default;
};

/// A map in the order of Glass, as the eye sees it.
template <typename Value>
DotMap<Value> upright(const Panel& panel, DotMap<Value> scanned) {
    if (!panel.wiring.segmentsRunDown)
        return scanned;
    DotMap<Value> seen(scanned.height, scanned.width, scanned.planes);
    for (int plane = 0; plane < seen.planes; ++plane)
        Box{0, 0, seen.width, seen.height}.forEachDot(
            [&](int x, int y) { seen.row(plane, y)[x] = scanned.row(plane, x)[y]; });
    return seen;
}

/// The chip's outputs, carried through the panel's wiring. A row here is what one COM line lights.
struct Glass {
    /// With `assumesPower`, it is what the glass would show if it were on.
    Glass(const Panel& panel, const Controller& controller, bool assumesPower = false);

    bool powered;
    std::vector<ScannedRow> rows; ///< From the top.
    DotMap<Byte> shades;          ///< All dark without power.
};

bool isPowered(const Panel& panel, const Registers& registers);

/// One pixel a dot with no light model.
Bitmap idealImage(const Panel& panel, const Controller& controller);

} // namespace oledlab
