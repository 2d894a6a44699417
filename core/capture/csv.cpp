#include "capture/csv.h"

#include "base/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace oledlab::capturing {
namespace {

std::string bare(std::string_view name) {
    std::string text = canonicalName(name);
    std::erase_if(text, [](char letter) { return letter == ' ' || letter == '"'; });
    return text;
}

std::optional<double> parseSeconds(std::string text) {
    std::replace(text.begin(), text.end(), ',', '.');
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return value;
}

/// "2024-05-06T12:34:56.789+00:00" as a day, and the seconds into it.
std::optional<std::pair<std::int64_t, double>> parseIsoTime(std::string_view text) {
    if (text.size() < 19 || text[4] != '-' || text[13] != ':')
        return std::nullopt;
    const auto number = [&](std::size_t at, std::size_t digits) {
        unsigned value = 0;
        std::from_chars(text.data() + at, text.data() + at + digits, value);
        return value;
    };
    const std::chrono::year_month_day date{std::chrono::year(static_cast<int>(number(0, 4))),
                                           std::chrono::month(number(5, 2)), std::chrono::day(number(8, 2))};
    const std::optional<double> seconds =
        parseSeconds(std::string(text.substr(17, text.find_first_of("+-Z", 17) - 17)));
    if (!date.ok() || !seconds)
        return std::nullopt;
    return std::pair{std::chrono::sys_days(date).time_since_epoch().count(),
                     3600 * number(11, 2) + 60 * number(14, 2) + *seconds};
}

} // namespace

std::optional<double> secondsPerUnit(std::string_view unit) {
    constexpr std::array<std::pair<std::string_view, double>, 12> units{{{"s", 1},
                                                                         {"second", 1},
                                                                         {"seconds", 1},
                                                                         {"ms", 1e-3},
                                                                         {"milliseconds", 1e-3},
                                                                         {"us", 1e-6},
                                                                         {"µs", 1e-6},
                                                                         {"microseconds", 1e-6},
                                                                         {"ns", 1e-9},
                                                                         {"nanoseconds", 1e-9},
                                                                         {"ps", 1e-12},
                                                                         {"picoseconds", 1e-12}}};
    std::string name = bare(unit);
    std::erase_if(name, [](char letter) { return std::string_view("[]()").find(letter) != std::string_view::npos; });
    const auto found = std::ranges::find(units, name, &std::pair<std::string_view, double>::first);
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

bool isCsvHeader(std::string_view line) {
    const std::string text = bare(line.substr(0, 1000));
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    if (text.starts_with('#') || text.starts_with("//") || text.starts_with(';') ||
        line.find_first_of(",;\t") == std::string_view::npos)
        return false;
    return text.starts_with("time[") || text.starts_with("time(") || has("time[s]") || has("time(s)") ||
           (has("start-time") && has("type")) || has("logic,logic");
}

CsvReader::CsvReader(const Origin& origin, Progress progress)
    : input_(origin.open()), lines_(*input_, origin.name), progress_(std::move(progress)),
      size_(static_cast<double>(origin.size())) {
    constexpr std::uint32_t mostTitleLines = 40;
    std::vector<std::string> channels;
    std::optional<std::string_view> line = lines_.next();
    // After sigrok's title, the header may hold nothing but the channels' names.
    for (; line && !isCsvHeader(*line) && (channels.empty() || line->starts_with(';') || line->starts_with('"')) &&
           lines_.lineNumber() < mostTitleLines;
         line = lines_.next())
        readTitle(*line, channels);
    if (!line || (!isCsvHeader(*line) && channels.empty()))
        throw InputError(origin.name, 1,
                         "this has no 'Time [s]' or 'start_time' column; export it with times in seconds and a column "
                         "for each channel, or save it as .sr or VCD");
    for (const char other : {';', '\t'})
        if (std::count(line->begin(), line->end(), other) > std::count(line->begin(), line->end(), separator_))
            separator_ = other;
    splitRow(*line);
    while (count_ > 0 && fields_[count_ - 1].empty())
        --count_;
    header_.assign(fields_.begin(), fields_.begin() + static_cast<std::ptrdiff_t>(count_));
    findTimeColumn();
    for (std::size_t index = 0, channel = 0; index < header_.size(); ++index) {
        if (header_[index] == "logic")
            header_[index] = channel < channels.size() ? channels[channel] : "D" + std::to_string(channel);
        channel += index != timeColumn_;
    }
}

void CsvReader::readTitle(std::string_view line, std::vector<std::string>& channels) {
    const std::size_t colon = line.find(':');
    const std::string key = bare(line.substr(0, colon));
    if (colon == std::string_view::npos)
        return;
    if (key.ends_with("samplerate"))
        if (const double hertz = parseSampleRate(trimmed(line.substr(colon + 1))); hertz >= 1)
            sampleSeconds_ = 1 / hertz;
    for (const std::string_view name :
         key.find(";channels") <= 1 ? split(line.substr(colon + 1), ',') : std::vector<std::string_view>())
        channels.emplace_back(trimmed(name));
}

void CsvReader::findTimeColumn() {
    for (std::size_t index = 0; index < header_.size() && timeColumn_ == absent; ++index) {
        const std::string name = bare(header_[index]);
        const std::optional<double> unit = name == "start-time"       ? 1
                                           : name.starts_with("time") ? secondsPerUnit(name.substr(4))
                                           : name.size() > 2          ? secondsPerUnit(name)
                                                                      : std::nullopt;
        // sigrok's own column counts in the unit that suits its sample rate.
        const bool isSigroks = (name == "time" || name == "samples") && sampleSeconds_ > 0;
        if (unit || isSigroks) {
            timeColumn_ = index;
            tickSeconds_ = unit                ? *unit
                           : name == "samples" ? sampleSeconds_
                                               : std::pow(1e3, std::floor(std::log10(sampleSeconds_) / 3 + 1e-9));
        }
    }
    if (timeColumn_ == absent && sampleSeconds_ == 0)
        throw failure("this has neither times nor a sample rate; export it with times in seconds under 'Time [s]', or "
                      "with its header");
}

std::size_t CsvReader::column(std::string_view name) const {
    for (std::size_t index = 0; index < header_.size(); ++index)
        if (bare(header_[index]) == bare(name))
            return index;
    return absent;
}

void CsvReader::splitRow(std::string_view line) {
    count_ = 0;
    for (std::size_t at = 0; at <= line.size(); ++at) {
        if (count_ == fields_.size())
            fields_.emplace_back();
        std::string& field = fields_[count_++];
        field.clear();
        for (bool quoted = false; at < line.size() && (quoted || line[at] != separator_); ++at) {
            if (line[at] != '"' || (quoted && at + 1 < line.size() && line[at + 1] == '"' && ++at))
                field += line[at];
            else
                quoted = !quoted;
        }
        if (const std::string_view inner = trimmed(field); inner.size() != field.size())
            field = std::string(inner);
    }
}

bool CsvReader::next() {
    while (const std::optional<std::string_view> line = lines_.next()) {
        if (progress_ && lines_.lineNumber() % 4096 == 0)
            progress_(static_cast<double>(lines_.offset()) / size_);
        splitRow(*line);
        ++rowsRead_;
        for (std::size_t index = 0; index < count_; ++index)
            if (!fields_[index].empty())
                return !isCutOff();
    }
    return false;
}

std::optional<double> CsvReader::seconds(std::size_t index) const {
    return parseSeconds(std::string((*this)[index]));
}

Time CsvReader::time() {
    std::optional<double> value =
        timeColumn_ == absent ? static_cast<double>(rowsRead_) * sampleSeconds_ : seconds(timeColumn_);
    if (value)
        *value *= tickSeconds_;
    if (const auto iso = value ? std::nullopt : parseIsoTime((*this)[timeColumn_])) {
        firstDay_ = firstDay_.value_or(iso->first);
        value = 86400.0 * static_cast<double>(iso->first - *firstDay_) + iso->second;
    }
    if (!value)
        throw failure(inQuotes((*this)[timeColumn_]) + " is not a time in seconds; export the file again");
    firstSeconds_ = firstSeconds_.value_or(*value);
    if (std::abs(*value - *firstSeconds_) > 3600.0 * longestCapture.count())
        throw failure(fmt::format("this time is over the limit of {} hours from the first; export a part",
                                  longestCapture.count()));
    return Time(std::llround((*value - *firstSeconds_) * 1e12));
}

} // namespace oledlab::capturing
