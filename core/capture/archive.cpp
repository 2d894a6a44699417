// A sigrok .sr file is a ZIP archive of an INI text and raw samples. DSView's .dsl is one too, with a bit a sample.
#include "capture/waveform.h"

#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/numbers.h"
#include "base/words.h"

#include <fmt/core.h>
#include <zip.h>

#include <cmath>
#include <cstring>
#include <map>
#include <sstream>

namespace oledlab::capturing {
namespace {

constexpr std::uint64_t mostSampleBytes = std::uint64_t{16} << 30;
constexpr std::size_t mostMetadataBytes = 1 << 16;

class Archive {
public:
    explicit Archive(const Origin& origin) : name_(origin.name) {
        zip_error_t error;
        zip_error_init(&error);
        zip_source_t* source = origin.bytes
                                   ? zip_source_buffer_create(origin.bytes->data(), origin.bytes->size(), 0, &error)
                                   : zip_source_file_create(utf8FromPath(origin.path).c_str(), 0, -1, &error);
        zip_.reset(source ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr);
        const std::string cause = zip_error_strerror(&error);
        zip_error_fini(&error);
        if (!zip_) {
            zip_source_free(source);
            throw damaged(cause);
        }
    }

    std::optional<std::uint64_t> sizeOf(const std::string& entry) const {
        zip_stat_t status;
        return zip_stat(zip_.get(), entry.c_str(), 0, &status) == 0 ? std::optional(status.size) : std::nullopt;
    }

    /// Calls `take` with each piece until it returns false.
    void read(const std::string& entry, const std::function<bool(std::string_view)>& take) const {
        const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(zip_.get(), entry.c_str(), 0),
                                                                     zip_fclose);
        if (!file)
            throw damaged(zip_strerror(zip_.get()));
        std::string buffer(1 << 16, 0);
        std::uint64_t left = sizeOf(entry).value_or(0);
        for (;;) {
            const zip_int64_t count = zip_fread(file.get(), buffer.data(), buffer.size());
            if (count < 0 || static_cast<std::uint64_t>(count) > left)
                throw damaged(count < 0 ? zip_file_strerror(file.get()) : "an entry is longer than it says");
            left -= static_cast<std::uint64_t>(count);
            if (count == 0 || !take({buffer.data(), static_cast<std::size_t>(count)}))
                return;
        }
    }

private:
    InputError damaged(const std::string& cause) const {
        return {name_, 0, "cannot read this as a sigrok session (" + cause + "); save or copy it again"};
    }

    std::string name_;
    std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
};

std::map<std::string, std::string> readMetadata(const Archive& archive, const std::string& entry,
                                                const std::string& name) {
    if (archive.sizeOf(entry).value_or(mostMetadataBytes) >= mostMetadataBytes)
        throw InputError(
            name, 0,
            "this archive is not a session of sigrok or DSView; from Saleae Logic, export the raw data as CSV");
    std::string text;
    archive.read(entry, [&](std::string_view piece) {
        text += piece;
        return true;
    });
    std::istringstream input(text);
    LineReader lines(input, name);
    std::map<std::string, std::string> values;
    while (const std::optional<std::string_view> line = lines.next())
        if (const std::size_t equals = line->find('='); equals != std::string_view::npos)
            values.emplace(trimmed(line->substr(0, equals)), trimmed(line->substr(equals + 1)));
    return values;
}

/// Finds the samples that differ from the one before.
class SampleScanner {
public:
    SampleScanner(std::size_t unit, Levels recorded, double rate, ChangeSink& sink)
        : unit_(unit), recorded_(recorded), picoseconds_(1e12 / rate), sink_(sink) {}

    void feed(std::string_view piece) {
        buffer_ += piece;
        const char* const bytes = buffer_.data();
        const std::size_t whole = buffer_.size() - buffer_.size() % unit_;
        if (whole == 0)
            return;
        if (firstIndex_ == 0)
            add(0);
        for (std::size_t at = unit_; at < whole;) {
            constexpr std::size_t stride = 8;
            if (at + stride <= whole && std::memcmp(bytes + at, bytes + at - unit_, stride) == 0) {
                at += stride;
            } else if (bytes[at] == bytes[at - unit_]) {
                ++at;
            } else {
                add(at / unit_);
                at += unit_ - at % unit_;
            }
        }
        // The last sample stays, to compare the next with.
        add(whole / unit_ - 1);
        firstIndex_ += whole / unit_ - 1;
        buffer_.erase(0, whole - unit_);
    }

private:
    void add(std::size_t sample) {
        Levels levels = 0;
        for (std::size_t byte = 0; byte < unit_; ++byte)
            levels |= Levels{static_cast<unsigned char>(buffer_[sample * unit_ + byte])} << 8 * byte;
        sink_.add(Time(static_cast<Time::rep>(static_cast<double>(firstIndex_ + sample) * picoseconds_)),
                  levels & recorded_);
    }

    std::size_t unit_;
    Levels recorded_;
    double picoseconds_;
    ChangeSink& sink_;
    std::string buffer_;
    std::uint64_t firstIndex_ = 0;
};

double rateOf(std::map<std::string, std::string>& metadata, const std::string& name, std::uint64_t samples,
              std::uint64_t bytes) {
    const double rate = parseSampleRate(metadata["samplerate"]);
    if (!(rate >= 1 && rate <= 1e12))
        throw InputError(name, 0, "this session gives no usable sample rate; save it again");
    if (bytes > mostSampleBytes || static_cast<double>(samples) / rate > 3600.0 * longestCapture.count())
        throw InputError(
            name, 0,
            fmt::format("this session is over the limit of {} GiB of samples or {} hours; save a part of it",
                        mostSampleBytes >> 30, longestCapture.count()));
    return rate;
}

/// Each channel has its own blocks, L-CHANNEL/BLOCK, with the earliest sample in the low bit of a byte.
Waveform openDsView(const std::shared_ptr<const Archive>& archive, const std::string& name) {
    constexpr std::uint64_t mostBlockBytes = 16 << 20;
    std::map<std::string, std::string> metadata = readMetadata(*archive, "header", name);
    Waveform waveform;
    for (std::size_t channel = 0; channel < mostChannels; ++channel) {
        if (!archive->sizeOf(fmt::format("L-{}/0", channel)))
            continue;
        waveform.channels.resize(channel + 1);
        const std::string& title = metadata[fmt::format("probe{}", channel)];
        waveform.channels[channel] = title.empty() ? std::to_string(channel) : title;
    }
    if (waveform.channels.empty())
        throw InputError(name, 0,
                         "this DSView session holds no logic samples that can be read; export it as VCD or CSV");
    const auto total =
        static_cast<std::uint64_t>(std::max<std::int64_t>(0, parseInteger(metadata["total samples"]).value_or(0)));
    const double rate = rateOf(metadata, name, total, total / 8);
    waveform.samplePeriod = Time(std::llround(1e12 / rate));
    waveform.read = [=, channels = waveform.channels](ChangeSink& sink, const Progress& progress) {
        std::uint64_t done = 0;
        for (int block = 0; done < total && sink.wantsMore(); ++block) {
            std::map<std::size_t, std::string> bits;
            std::uint64_t length = mostBlockBytes;
            for (std::size_t channel = 0; channel < channels.size(); ++channel) {
                const std::string entry = fmt::format("L-{}/{}", channel, block);
                if (channels[channel].empty())
                    continue;
                if (archive->sizeOf(entry).value_or(0) - 1 >= mostBlockBytes)
                    throw InputError(name, 0,
                                     "a block of this session's samples is missing or too long; save it again");
                archive->read(entry, [&](std::string_view piece) { return !(bits[channel] += piece).empty(); });
                length = std::min<std::uint64_t>(length, bits[channel].size());
            }
            for (std::size_t at = 0; at < length && done < total; ++at) {
                // Most bytes hold no edge.
                const bool isStill = std::ranges::all_of(
                    bits, [&](const auto& each) { return each.second[at] == 0 || each.second[at] == '\xFF'; });
                for (std::uint64_t bit = 0; bit < (isStill ? 1 : 8) && done + bit < total; ++bit) {
                    Levels levels = 0;
                    for (const auto& [channel, bytes] : bits)
                        levels |= (Levels{static_cast<unsigned char>(bytes[at])} >> bit & 1) << channel;
                    sink.add(Time(static_cast<Time::rep>(static_cast<double>(done + bit) * 1e12 / rate)), levels);
                }
                done += 8;
            }
            if (progress)
                progress(static_cast<double>(std::min(done, total)) / static_cast<double>(total));
            if (length == 0)
                return;
        }
    };
    return waveform;
}

} // namespace

double parseSampleRate(std::string_view text) {
    const std::size_t unit = std::min(text.find_first_not_of("0123456789. "), text.size());
    const char prefix = unit < text.size() ? static_cast<char>(text[unit] | 0x20) : ' ';
    return parseDecimal(trimmed(text.substr(0, unit))).value_or(0) * (prefix == 'k'   ? 1e3
                                                                      : prefix == 'm' ? 1e6
                                                                      : prefix == 'g' ? 1e9
                                                                                      : 1);
}

Waveform openArchive(const Origin& origin) {
    const auto archive = std::make_shared<const Archive>(origin);
    if (archive->sizeOf("header") && !archive->sizeOf("metadata"))
        return openDsView(archive, origin.name);
    std::map<std::string, std::string> metadata = readMetadata(*archive, "metadata", origin.name);
    const auto refuse = [&](const std::string& message) { return InputError(origin.name, 0, message); };

    std::vector<std::string> entries;
    const std::string base = metadata["capturefile"];
    if (archive->sizeOf(base))
        entries.push_back(base);
    for (int number = 1; archive->sizeOf(fmt::format("{}-{}", base, number)); ++number)
        entries.push_back(fmt::format("{}-{}", base, number));
    const std::int64_t unitSize = parseInteger(metadata["unitsize"]).value_or(0);
    if (entries.empty() || unitSize < 1)
        throw refuse("this session holds no logic samples; record the bus on digital channels");
    const auto unit = static_cast<std::size_t>(unitSize);
    if (unit > sizeof(Levels))
        throw refuse(fmt::format("this session is over the limit of {} channels; save only the panel's", mostChannels));

    std::uint64_t total = 0;
    for (const std::string& entry : entries)
        total += std::min(*archive->sizeOf(entry), mostSampleBytes + 1);
    const double rate = rateOf(metadata, origin.name, total / unit, total);

    Waveform waveform{std::vector<std::string>(8 * unit), Time(std::llround(1e12 / rate)), {}};
    Levels recorded = 0;
    for (std::size_t bit = 0; bit < waveform.channels.size(); ++bit) {
        waveform.channels[bit] = metadata[fmt::format("probe{}", bit + 1)];
        recorded |= Levels{!waveform.channels[bit].empty()} << bit;
    }
    while (!waveform.channels.empty() && waveform.channels.back().empty())
        waveform.channels.pop_back();

    waveform.read = [=](ChangeSink& sink, const Progress& progress) {
        SampleScanner scanner(unit, recorded, rate, sink);
        std::uint64_t done = 0;
        for (auto entry = entries.begin(); entry != entries.end() && sink.wantsMore(); ++entry) {
            archive->read(*entry, [&](std::string_view piece) {
                scanner.feed(piece);
                done += piece.size();
                if (progress)
                    progress(static_cast<double>(done) / static_cast<double>(total));
                return sink.wantsMore();
            });
        }
    };
    return waveform;
}

} // namespace oledlab::capturing
