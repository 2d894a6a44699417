// Saleae's SPI and I2C analyser exports, and the data tables of Logic 2.
#include "capture/analyser.h"

#include "base/numbers.h"
#include "base/words.h"

#include <cmath>

namespace oledlab::capturing {
namespace {

/// A value in any display radix but bare characters, in which a digit would be ambiguous.
Word valueOf(const CsvReader& rows, std::string_view written, Word highest) {
    std::string text(written);
    if (const std::size_t hex = text.rfind("(0x"); hex != std::string::npos && text.back() == ')')
        text = text.substr(hex + 1, text.size() - hex - 2);
    if (text.starts_with("0b"))
        std::erase(text, ' ');
    const std::optional<std::int64_t> value = parseInteger(text);
    if (!value || *value < 0 || *value > highest)
        throw rows.failure(inQuotes(written) + " is not a byte; set the analyser to 8 bits a transfer (9 for 3-wire "
                                               "SPI), and export it as hexadecimal");
    return static_cast<Word>(*value);
}

Word valueIn(const CsvReader& rows, std::size_t column, Word highest) {
    return valueOf(rows, rows[column], highest);
}

/// A data table has the rows of every analyser. This is the name of the first whose row passes a test.
std::optional<std::string> analyserWith(const Origin& origin, const std::function<bool(const CsvReader&)>& test) {
    for (CsvReader rows(origin); rows.next();)
        if (test(rows))
            return std::string(rows[rows.column("name")]);
    return std::nullopt;
}

/// The clock period that a row's duration implies, or 0.
Time periodIn(const CsvReader& rows, std::size_t column, int clocks) {
    return Time(std::llround(std::clamp(rows.seconds(column).value_or(0), 0.0, 1.0) * 1e12 / clocks));
}

/// The export has no column for D/C, which must be a ninth bit or stand in for MISO.
Decoded readSpi(const Origin& origin, const CaptureOptions& options) {
    CsvReader scan(origin, options.progress);
    const std::size_t mosi = scan.column("mosi"), miso = scan.column("miso"), duration = scan.column("duration");
    bool hasNinthBit = false, misoIsLevel = true, misoRises = false, misoFalls = false;
    std::optional<std::string> analyser;
    for (const std::size_t name = scan.column("name"); scan.next();) {
        if (scan[mosi].empty())
            continue;
        analyser = analyser.value_or(std::string(scan[name]));
        if (analyser != scan[name])
            throw scan.failure(
                "this table has the rows of two SPI analysers; export the panel's alone, or the raw data");
        hasNinthBit = hasNinthBit || valueIn(scan, mosi, 0x1FF) > 0xFF;
        const Word level = scan[miso].empty() ? 1 : valueIn(scan, miso, 0x1FF);
        misoIsLevel = misoIsLevel && (level == 0 || level == 0xFF);
        (level == 0 ? misoFalls : misoRises) = true;
    }
    const BusKind bus = options.bus != BusKind::Unstated ? options.bus : hasNinthBit ? BusKind::Spi3Wire : BusKind::Spi;
    const bool is3Wire = bus == BusKind::Spi3Wire;
    if (!is3Wire && (!misoIsLevel || (options.bus == BusKind::Unstated && !(misoRises && misoFalls))))
        throw InputError(origin.name, 0,
                         "an SPI analyser's export has no D/C line, so commands cannot be told from data; export the "
                         "raw data, or give the analyser the D/C channel as its MISO");

    Decoded decoded(bus, 0);
    Time time{};
    for (CsvReader rows(origin, options.progress); rows.next();) {
        time = std::max(time, rows.time());
        if (rows[mosi].empty())
            continue;
        const Word value = valueIn(rows, mosi, is3Wire ? 0x1FF : 0xFF);
        const bool isData = is3Wire ? value > 0xFF : valueIn(rows, miso, 0xFF) != 0;
        const int clocks = is3Wire ? 9 : 8;
        const Time period = periodIn(rows, duration, clocks);
        decoded.transcriber.transfer(isData ? EventKind::Data : EventKind::Command, value & 0xFF,
                                     time + period * clocks, period);
    }
    decoded.transcriber.finish(time);
    return decoded;
}

class I2cRows {
public:
    I2cRows(const Origin& origin, const CaptureOptions& options)
        : origin_(origin), rows_(origin, options.progress), decoded_(BusKind::I2c, options.i2cAddress),
          address_(rows_.column("address")), data_(rows_.column("data")) {}

    Decoded readTable() {
        const std::size_t type = rows_.column("type"), ack = rows_.column("ack"), read = rows_.column("read"),
                          duration = rows_.column("duration");
        const auto addresses = [&](const CsvReader& rows) {
            return canonicalName(rows[type]) == "address" && !rows[address_].empty();
        };
        std::optional<std::string> analyser = analyserWith(origin_, [&](const CsvReader& rows) {
            return addresses(rows) &&
                   isPanelAddress(sevenBitAddress(static_cast<Byte>(valueIn(rows, address_, 0xFF)), true));
        });
        analyser = analyser ? analyser : analyserWith(origin_, addresses);
        for (const std::size_t name = rows_.column("name"); rows_.next();) {
            if (rows_[name] != analyser)
                continue;
            time_ = std::max(time_, rows_.time());
            const std::string kind = canonicalName(rows_[type]);
            if (kind == "start" || kind == "stop") {
                close();
            } else if (kind == "address" && !rows_[address_].empty()) {
                open(canonicalName(rows_[read]) != "true", canonicalName(rows_[ack]) != "false");
                period_ = periodIn(rows_, duration, 9);
            } else if (kind == "data") {
                append();
            }
        }
        return finish();
    }

    Decoded readList() {
        const std::size_t packet = rows_.column("packet id"), direction = rows_.column("read/write");
        const std::optional<Time> pause = pauseBetweenTransactions();
        std::string current;
        while (rows_.next()) {
            const Time before = std::exchange(time_, std::max(time_, rows_.time()));
            const std::string way = canonicalName(rows_[direction]);
            if (way != "read" && way != "write")
                throw rows_.failure(inQuotes(rows_[direction]) + " is neither Read nor Write; export the file again");
            const std::string key =
                way + std::to_string(valueIn(rows_, address_, 0xFF)) + ',' + std::string(rows_[packet]);
            // An address has a row of its own only if it is not acknowledged.
            const bool isRefusal = rows_[data_].empty();
            if (std::exchange(current, key) != key || isRefusal || (pause && time_ - before > *pause))
                open(way == "write", !isRefusal);
            append();
        }
        if (pause)
            decoded_.findings.push_back(
                {"i2c-framing", Severity::Warning, 0,
                 "This export does not mark where transactions start, so they are split at pauses, "
                 "and control bytes may be misread. Export the data table or the raw data."});
        return finish();
    }

private:
    /// Nothing where the packet numbers can be trusted; Logic 2 gives 0 throughout.
    std::optional<Time> pauseBetweenTransactions() const {
        CsvReader rows(origin_);
        const std::size_t packet = rows.column("packet id");
        Time shortest = longestCapture;
        std::optional<Time> last;
        while (rows.next()) {
            if ((!rows[packet].empty() && rows[packet] != "0") || rows[data_].find(" 0x") != std::string_view::npos)
                return std::nullopt;
            const Time time = rows.time();
            if (last && time > *last)
                shortest = std::min(shortest, time - *last);
            last = time;
        }
        // A new transaction puts a STOP, a START and an address between two bytes.
        return shortest / 4 * 7;
    }

    void open(bool writes, bool acknowledged) {
        close();
        if (writes)
            bytes_ = {sevenBitAddress(static_cast<Byte>(valueIn(rows_, address_, 0xFF)), acknowledged)};
        acknowledged_ = acknowledged;
        start_ = time_;
    }

    void append() {
        const std::string_view cell = rows_[data_];
        // KingstVIS puts a whole transaction in one row.
        for (const std::string_view value : cell.starts_with("0x") ? split(cell, ' ') : std::vector{cell})
            if (!bytes_.empty() && !value.empty())
                bytes_.push_back(static_cast<Byte>(valueOf(rows_, value, 0xFF)));
    }

    void close() {
        if (!bytes_.empty())
            decoded_.transcriber.transaction(bytes_, acknowledged_, start_, period_);
        bytes_.clear();
    }

    Decoded finish() {
        close();
        decoded_.transcriber.finish(time_);
        return std::move(decoded_);
    }

    const Origin& origin_;
    CsvReader rows_;
    Decoded decoded_;
    std::size_t address_, data_;
    std::vector<Byte> bytes_;
    bool acknowledged_ = true;
    Time time_{}, start_{}, period_{};
};

} // namespace

bool isAnalyserExport(const CsvReader& table) {
    return std::min({table.column("packet id"), table.column("type"), table.column("analyzer name")}) !=
           CsvReader::absent;
}

Decoded readAnalyserExport(const Origin& origin, const CaptureOptions& options) {
    const CsvReader table(origin);
    const auto has = [&](std::string_view name) { return table.column(name) != CsvReader::absent; };
    if (!options.channels.empty())
        throw ValueError("an analyser's export holds bytes, and has no channels to choose; leave them out");
    const bool mayBeSpi = has("mosi") && (options.bus == BusKind::Unstated || Bus{options.bus}.isSpi());
    const bool mayBeI2c =
        has("address") && has("data") && (options.bus == BusKind::Unstated || options.bus == BusKind::I2c);
    if (mayBeSpi && mayBeI2c)
        throw AmbiguousCapture(origin.name, {}, {Probes(BusKind::Spi), Probes(BusKind::I2c)});
    if (mayBeSpi)
        return readSpi(origin, options);
    if (mayBeI2c)
        return has("type") ? I2cRows(origin, options).readTable() : I2cRows(origin, options).readList();
    throw table.failure(
        "this export has no MOSI column, nor Address and Data, for the bus; export the raw data, or the "
        "SPI or I2C analyser's own table");
}

} // namespace oledlab::capturing
