// A .sr file is a ZIP archive of an INI text and raw samples.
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

std::map<std::string, std::string> readMetadata(const Archive& archive, const std::string& name) {
    if (archive.sizeOf("metadata").value_or(mostMetadataBytes) >= mostMetadataBytes)
        throw InputError(name, 0,
                         "this archive is not a sigrok session; from Saleae Logic, export the raw data as CSV");
    std::string text;
    archive.read("metadata", [&](std::string_view piece) {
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

double parseSampleRate(std::string_view text) {
    const std::size_t unit = std::min(text.find_first_not_of("0123456789. "), text.size());
    const char prefix = unit < text.size() ? static_cast<char>(text[unit] | 0x20) : ' ';
    return parseDecimal(trimmed(text.substr(0, unit))).value_or(0) * (prefix == 'k'   ? 1e3
                                                                      : prefix == 'm' ? 1e6
                                                                      : prefix == 'g' ? 1e9
                                                                                      : 1);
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

} // namespace

Waveform openSigrok(const Origin& origin) {
    const auto archive = std::make_shared<const Archive>(origin);
    std::map<std::string, std::string> metadata = readMetadata(*archive, origin.name);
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
    const double rate = parseSampleRate(metadata["samplerate"]);
    if (!(rate >= 1 && rate <= 1e12))
        throw refuse("this session gives no usable sample rate; save it again from PulseView");
    std::uint64_t total = 0;
    for (const std::string& entry : entries)
        total += std::min(*archive->sizeOf(entry), mostSampleBytes + 1);
    if (total > mostSampleBytes ||
        static_cast<double>(total) / static_cast<double>(unit) / rate > 3600.0 * longestCapture.count())
        throw refuse(fmt::format("this session is over the limit of {} GiB of samples or {} hours; save a part of it",
                                 mostSampleBytes >> 30, longestCapture.count()));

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
