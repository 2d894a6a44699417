#include "panel/painter.h"

#include "panel/light.h"

#include <cmath>
#include <numeric>

namespace oledlab {
namespace {

constexpr float ratedLevel = 0.8F; ///< Of the monitor's white, which leaves room to see brighter settings.
constexpr float glowStrength = 0.045F;
constexpr float unlitLevel = 0.0035F;
constexpr int glowRadius = 3;
constexpr int margin = glowRadius + 1; ///< Dark dots round the glass, so that no tap needs a bounds check.
constexpr std::array<float, 2 * glowRadius + 1> glowKernel{0.03F, 0.10F, 0.22F, 0.30F, 0.22F, 0.10F, 0.03F};
constexpr int encodingSteps = 4096;

using Rgb = std::array<float, 3>;

/// Linear sRGB of a chromaticity at its share of luminance, clipped to the gamut (IEC 61966-2-1).
Rgb linearRgb(const Emitter& emitter) {
    const double y = emitter.share;
    const double x = y * emitter.x / emitter.y;
    const double z = y * (1 - emitter.x - emitter.y) / emitter.y;
    const auto clipped = [](double value) { return static_cast<float>(std::max(0.0, value)); };
    return {clipped(3.2406 * x - 1.5372 * y - 0.4986 * z), clipped(-0.9689 * x + 1.8758 * y + 0.0415 * z),
            clipped(0.0557 * x - 0.2040 * y + 1.0570 * z)};
}

const std::array<Byte, encodingSteps>& srgbEncoding() {
    static const auto table = [] {
        std::array<Byte, encodingSteps> codes{};
        for (std::size_t step = 0; step < codes.size(); ++step)
            codes[step] = srgbOf(static_cast<double>(step) / (encodingSteps - 1));
        return codes;
    }();
    return table;
}

/// The light in the monitor's red, green and blue, inside a margin.
DotMap<float> monitorLight(const Panel& panel, const DotMap<float>& light) {
    std::vector<Rgb> primaries;
    Rgb white{};
    for (int plane = 0; plane < light.planes; ++plane) {
        primaries.push_back(linearRgb(panel.emitter(plane)));
        std::transform(white.begin(), white.end(), primaries.back().begin(), white.begin(), std::plus{});
    }
    const float exposure = ratedLevel / *std::max_element(white.begin(), white.end());

    DotMap<float> result(light.width + 2 * margin, light.height + 2 * margin, 3);
    for (int channel = 0; channel < 3; ++channel) {
        for (int plane = 0; plane < light.planes; ++plane) {
            const float weight =
                exposure * primaries[static_cast<std::size_t>(plane)][static_cast<std::size_t>(channel)];
            for (int y = 0; y < light.height; ++y)
                for (int x = 0; x < light.width; ++x)
                    result.row(channel, y + margin)[x + margin] += weight * light.row(plane, y)[x];
        }
    }
    return result;
}

/// Above the rated level, brightness eases towards white's limit and keeps its hue.
void compress(DotMap<float>& dots, float floor) {
    for (int y = margin; y < dots.height - margin; ++y) {
        for (int x = margin; x < dots.width - margin; ++x) {
            const float peak = std::max({dots.row(0, y)[x], dots.row(1, y)[x], dots.row(2, y)[x], ratedLevel});
            const float excess = peak - ratedLevel;
            const float factor = (ratedLevel + excess / (1 + excess / (1 - ratedLevel))) / peak;
            for (int channel = 0; channel < 3; ++channel)
                dots.row(channel, y)[x] = dots.row(channel, y)[x] * factor + floor;
        }
    }
}

DotMap<float> blurred(DotMap<float> light) {
    // The margins keep rows and planes from bleeding into each other.
    for (const std::ptrdiff_t stride : {1, light.width}) {
        std::vector<float> sum(light.values.size());
        const auto count = static_cast<std::ptrdiff_t>(sum.size()) - stride * 2 * glowRadius;
        for (std::ptrdiff_t tap = 0; tap <= std::ptrdiff_t{2} * glowRadius; ++tap) {
            const float* from = light.values.data() + tap * stride;
            float* to = sum.data() + glowRadius * stride;
            for (std::ptrdiff_t i = 0; i < count; ++i)
                to[i] += glowKernel[static_cast<std::size_t>(tap)] * from[i];
        }
        light.values = std::move(sum);
    }
    return light;
}

/// For each pixel along one axis, the run of dots that it takes light from.
struct Taps {
    int perPixel = 0;
    std::vector<int> first;
    std::vector<float> weights;

    /// `weigh(from, to)` gives a dot's weight in a pixel that spans that part of its cell, in cells.
    template <typename Weigh>
    Taps(int pixels, double origin, double pitch, int dots, int count, double lead, Weigh weigh)
        : perPixel(std::min(count, dots)) {
        for (int pixel = 0; pixel < pixels; ++pixel) {
            const double from = (pixel - origin) / pitch + margin;
            first.push_back(std::clamp(static_cast<int>(std::floor(from + lead)), 0, dots - perPixel));
            for (int tap = 0; tap < perPixel; ++tap)
                weights.push_back(
                    static_cast<float>(weigh(from - first.back() - tap, from - first.back() - tap + 1 / pitch)));
        }
    }
};

/// A dot's share of each pixel. `stripe` 0 to 2 shades into one third of the dot as the pitch grows.
Taps dotTaps(int pixels, double origin, double pitch, int dots, double fill, int stripe) {
    // A gap much finer than a pixel would show only as moire.
    const double gap = (1 - fill) / 2 * std::clamp((pitch - 2.5) / 2.5, 0.0, 1.0);
    const double striped = stripe < 0 ? 0 : std::clamp((pitch - 8) / 4, 0.0, 1.0);
    const bool aligned = pitch == std::floor(pitch) && origin == std::floor(origin);
    return {pixels,
            origin,
            pitch,
            dots,
            aligned ? 1 : static_cast<int>(std::ceil(1 / pitch)) + 1,
            1e-9,
            [=](double from, double to) {
                const auto covered = [&](double begin, double end) {
                    return std::max(0.0, std::min(to, end) - std::max(from, begin)) * pitch;
                };
                return (1 - striped) * covered(gap, 1 - gap) +
                       striped * 1.3 * covered((stripe + gap) / 3, (stripe + 1 - gap) / 3);
            }};
}

Taps glowTaps(int pixels, double origin, double pitch, int dots, double strength) {
    return {pixels, origin, pitch, dots, 2, 0.5 / pitch - 0.5, [=](double from, double to) {
                return strength * std::max(0.0, 1 - std::abs((from + to) / 2 - 0.5));
            }};
}

/// A row's share in a line of pixels.
struct Term {
    const float* row;
    float weight;
};

/// Sums the terms in one pass, as places in the encoding table. `spare` is a row to work in.
void sumTerms(std::vector<Term>& terms, std::span<float> spare, std::int32_t* __restrict steps) {
    constexpr std::size_t atOnce = 4;
    if (terms.size() > atOnce) { // Dots smaller than pixels
        std::fill(spare.begin(), spare.end(), 0.0F);
        for (const Term& term : terms)
            for (std::size_t x = 0; x < spare.size(); ++x)
                spare[x] += term.weight * term.row[x];
        terms = {{spare.data(), 1}};
    }
    terms.resize(atOnce, {spare.data(), 0});
    const auto [a, b, c, d] = std::array{terms[0], terms[1], terms[2], terms[3]};
    for (std::size_t x = 0; x < spare.size(); ++x) {
        const float sum = a.weight * a.row[x] + b.weight * b.row[x] + c.weight * c.row[x] + d.weight * d.row[x];
        steps[x] = std::min(static_cast<std::int32_t>(sum), encodingSteps - 1);
    }
}

/// One channel of one layer, resampled across as its rows are first needed.
class Layer {
public:
    Layer(const DotMap<float>& source, int channel, Taps across, const Taps& down)
        : source_(source), channel_(channel), across_(std::move(across)), down_(down),
          cache_(static_cast<int>(across_.first.size()), down.perPixel, 1),
          cached_(static_cast<std::size_t>(down.perPixel), -1) {}

    void addTerms(int y, std::vector<Term>& terms) {
        for (int tap = 0; tap < down_.perPixel; ++tap)
            if (const float weight = down_.weights[static_cast<std::size_t>(std::ptrdiff_t{y} * down_.perPixel + tap)];
                weight != 0)
                terms.push_back({resampled(down_.first[static_cast<std::size_t>(y)] + tap), weight * encodingSteps});
    }

private:
    const float* resampled(int row) {
        const int slot = row % down_.perPixel;
        float* result = cache_.row(0, slot);
        if (std::exchange(cached_[static_cast<std::size_t>(slot)], row) == row)
            return result;
        const float* dots = source_.row(channel_, row);
        const float* weight = across_.weights.data();
        const int* first = across_.first.data();
        if (across_.perPixel == 2) {
            for (int x = 0; x < cache_.width; ++x, weight += 2)
                result[x] = weight[0] * dots[first[x]] + weight[1] * dots[first[x] + 1];
        } else if (across_.perPixel == 1) {
            for (int x = 0; x < cache_.width; ++x)
                result[x] = weight[x] * dots[first[x]];
        } else {
            for (int x = 0; x < cache_.width; ++x, weight += across_.perPixel)
                result[x] = std::inner_product(weight, weight + across_.perPixel, dots + first[x], 0.0F);
        }
        return result;
    }

    const DotMap<float>& source_;
    int channel_;
    Taps across_;
    const Taps& down_;
    DotMap<float> cache_;
    std::vector<int> cached_;
};

} // namespace

Byte srgbOf(double linear) {
    linear = std::clamp(linear, 0.0, 1.0);
    return static_cast<Byte>(
        std::lround(255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055)));
}

Bitmap paintGlass(const Panel& panel, const DotMap<float>& light, const Viewport& viewport) {
    DotMap<float> dots = monitorLight(panel, light);
    const DotMap<float> glow = blurred(dots);
    compress(dots, viewport.showUnlitDots ? unlitLevel : 0);

    const Taps dotsDown =
        dotTaps(viewport.height, viewport.top, viewport.pitchY, dots.height, panel.dotMm[1] / panel.pitchMm[1], -1);
    const Taps glowDown =
        glowTaps(viewport.height, viewport.top, viewport.pitchY, dots.height, viewport.glows ? glowStrength : 0);
    std::vector<Layer> layers;
    for (int channel = 0; channel < 3; ++channel) {
        const int stripe = panel.chip->ram.hasColour() ? panel.planeOfColour(channel) : -1;
        layers.emplace_back(dots, channel,
                            dotTaps(viewport.width, viewport.left, viewport.pitchX, dots.width,
                                    panel.dotMm[0] / panel.pitchMm[0], stripe),
                            dotsDown);
        layers.emplace_back(glow, channel, glowTaps(viewport.width, viewport.left, viewport.pitchX, dots.width, 1),
                            glowDown);
    }

    Bitmap image = blackBitmap(viewport.width, viewport.height);
    std::vector<Term> terms;
    std::vector<float> spare(static_cast<std::size_t>(viewport.width));
    DotMap<std::int32_t> steps(viewport.width, 1, 3);
    const Byte* encode = srgbEncoding().data();
    for (int y = 0; y < viewport.height; ++y) {
        for (std::size_t channel = 0; channel < 3; ++channel) {
            terms.clear();
            layers[2 * channel].addTerms(y, terms);
            layers[2 * channel + 1].addTerms(y, terms);
            sumTerms(terms, spare, steps.row(static_cast<int>(channel), 0));
        }
        const std::int32_t* red = steps.row(0, 0);
        const std::int32_t* green = steps.row(1, 0);
        const std::int32_t* blue = steps.row(2, 0);
        for (std::uint32_t& pixel : std::span(image.row(y), static_cast<std::size_t>(viewport.width)))
            pixel = argbOf(encode[*red++], encode[*green++], encode[*blue++]);
    }
    return image;
}

Bitmap litImage(const Panel& panel, const Controller& controller, int scale) {
    return paintGlass(panel, LightModel(panel).shine(controller), Viewport::whole(panel, scale));
}

DotMap<float> exposed(DotMap<float> light, float factor) {
    for (float& each : light.values)
        each *= factor;
    return light;
}

Bitmap enlarged(const Bitmap& image, int scale) {
    Bitmap result = blackBitmap(image.box.width * scale, image.box.height * scale);
    result.box.forEachDot([&](int x, int y) { result.at(x, y) = image.at(x / scale, y / scale); });
    return result;
}

} // namespace oledlab
