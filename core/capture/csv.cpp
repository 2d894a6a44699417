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

bool isCsvHeader(std::string_view line) {
    const std::string text = bare(line.substr(0, 1000));
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    const bool isScript = text.starts_with('#') || text.starts_with("//") || text.starts_with("panel");
    return !isScript && (has("time[") || has("time(s)") || (has("start-time") && has("type")));
}

CsvReader::CsvReader(const Origin& origin, Progress progress)
    : input_(origin.open()), lines_(*input_, origin.name), progress_(std::move(progress)),
      size_(static_cast<double>(origin.size())) {
    constexpr std::uint32_t mostTitleLines = 20;
    std::optional<std::string_view> line = lines_.next();
    while (line && !isCsvHeader(*line) && lines_.lineNumber() < mostTitleLines)
        line = lines_.next();
    if (!line || !isCsvHeader(*line))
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
    timeColumn_ = std::min({column("start_time"), column("time[s]"), column("time(s)")});
    if (timeColumn_ == absent)
        throw failure("the times must be in seconds, under 'Time [s]'; export it again");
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
    std::optional<double> value = seconds(timeColumn_);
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

Waveform openLevelsCsv(const Origin& origin) {
    const CsvReader start(origin);
    std::vector<std::string> channels = start.header();
    channels.erase(channels.begin() + static_cast<std::ptrdiff_t>(start.timeColumn()));
    if (channels.size() > mostChannels)
        throw start.failure(
            fmt::format("this is over the limit of {} channels; export only the panel's", mostChannels));
    const auto read = [&origin](ChangeSink& sink, const Progress& progress) {
        CsvReader rows(origin, progress);
        Levels levels = 0;
        while (sink.wantsMore() && rows.next()) {
            for (std::size_t channel = 0; channel + 1 < rows.header().size(); ++channel) {
                const std::size_t index = channel + (channel >= rows.timeColumn());
                const std::string_view level = rows[index];
                const Levels bit = Levels{1} << channel;
                if (level == "0" || level == "1" || level == "0.0" || level == "1.0")
                    levels = level[0] == '1' ? levels | bit : levels & ~bit;
                else if (level != "X" && level != "x")
                    throw rows.failure(
                        fmt::format("{} under {} is not a level; export digital channels, a column each, as 0 and 1",
                                    inQuotes(level), inQuotes(rows.header()[index])));
            }
            const Time time = rows.time();
            if (time < sink.end())
                throw rows.failure("this time is before the one above; sort the rows by time");
            sink.add(time, levels);
        }
    };
    return {channels, {}, read};
}

} // namespace oledlab::capturing
