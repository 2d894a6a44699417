// A table with a column for each channel: levels from a logic analyser, or volts from an oscilloscope.
#include "capture/csv.h"

#include "base/words.h"

#include <fmt/core.h>

namespace oledlab::capturing {
namespace {

/// A channel goes high above one voltage and low below the other, so that noise on an edge makes no second edge.
struct Thresholds {
    double low = 0.4;
    double high = 0.6;
};

double levelIn(const CsvReader& rows, std::size_t column) {
    const std::string_view text = rows[column];
    if (text == "0" || text == "1")
        return text[0] - '0';
    const std::optional<double> value = text == "X" || text == "x" ? std::optional(0.5) : rows.seconds(column);
    if (!value)
        throw rows.failure(
            fmt::format("{} under {} is not a level; export a column for each channel, as 0 and 1 or in volts",
                        inQuotes(text), inQuotes(rows.header()[column])));
    return *value;
}

/// Logic levels show themselves in the first rows. Volts need the whole range of each channel.
std::vector<Thresholds> thresholdsOf(const Origin& origin, const std::vector<std::size_t>& columns) {
    constexpr int rowsToTell = 1000;
    constexpr double leastSwing = 0.8;
    std::vector<std::pair<double, double>> ranges(columns.size(), {INFINITY, -INFINITY});
    bool hasVolts = false;
    CsvReader rows(origin);
    for (int count = 0; (hasVolts || count++ < rowsToTell) && rows.next();) {
        for (std::size_t channel = 0; channel < columns.size(); ++channel) {
            const double value = levelIn(rows, columns[channel]);
            hasVolts = hasVolts || (value != 0 && value != 1 && value != 0.5) ||
                       rows.header()[columns[channel]].ends_with("(V)");
            ranges[channel] = {std::min(ranges[channel].first, value), std::max(ranges[channel].second, value)};
        }
    }
    std::vector<Thresholds> thresholds(columns.size());
    for (std::size_t channel = 0; hasVolts && channel < columns.size(); ++channel)
        if (const auto [lowest, highest] = ranges[channel]; highest - lowest >= leastSwing)
            thresholds[channel] = {std::lerp(lowest, highest, 0.4), std::lerp(lowest, highest, 0.6)};
        else
            thresholds[channel] = {leastSwing, leastSwing};
    return thresholds;
}

} // namespace

Waveform openLevelsCsv(const Origin& origin) {
    const CsvReader start(origin);
    Waveform waveform{{}, start.samplePeriod(), {}};
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < start.header().size(); ++column) {
        if (column == start.timeColumn())
            continue;
        columns.push_back(column);
        waveform.channels.push_back(start.header()[column]);
    }
    if (columns.size() > mostChannels)
        throw start.failure(
            fmt::format("this is over the limit of {} channels; export only the panel's", mostChannels));
    waveform.read = [&origin, columns, thresholds = thresholdsOf(origin, columns)](ChangeSink& sink,
                                                                                   const Progress& progress) {
        Levels levels = 0;
        for (CsvReader rows(origin, progress); sink.wantsMore() && rows.next();) {
            for (std::size_t channel = 0; channel < columns.size(); ++channel) {
                const double value = levelIn(rows, columns[channel]);
                const Levels bit = Levels{1} << channel;
                levels = value > thresholds[channel].high  ? levels | bit
                         : value < thresholds[channel].low ? levels & ~bit
                                                           : levels;
            }
            const Time time = rows.time();
            if (time < sink.end())
                throw rows.failure("this time is before the one above; sort the rows by time");
            sink.add(time, levels);
        }
    };
    return waveform;
}

} // namespace oledlab::capturing
