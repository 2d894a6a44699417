#include "capture/logs.h"

#include "base/numbers.h"
#include "base/words.h"

#include <fmt/core.h>

#include <cmath>
#include <map>

namespace oledlab::capturing {
namespace {

constexpr auto npos = std::string_view::npos;

enum class LogKind : Byte { None, Decoder, Saleae, Ftrace, Shell, Spi };

bool has(std::string_view line, std::string_view part) {
    return line.find(part) != npos;
}

/// What follows the first `mark`, or nothing.
std::string_view after(std::string_view line, std::string_view mark) {
    return has(line, mark) ? line.substr(line.find(mark) + mark.size()) : std::string_view();
}

std::vector<std::string_view> wordsIn(std::string_view line, std::string_view separators = " \t") {
    std::vector<std::string_view> words;
    for (std::size_t start = 0; (start = line.find_first_not_of(separators, start)) != npos;
         start += words.back().size())
        words.push_back(line.substr(start, line.find_first_of(separators, start) - start));
    return words;
}

/// The words of a shell command from the tool's name on, with no comment.
std::vector<std::string_view> commandIn(std::string_view line) {
    std::vector<std::string_view> words = wordsIn(line.substr(0, line.find('#')));
    while (!words.empty() && (words[0] == "sudo" || words[0] == "$" || words[0].starts_with('+')))
        words.erase(words.begin());
    if (!words.empty())
        words[0].remove_prefix(words[0].rfind('/') + 1);
    return words;
}

/// A row as a spreadsheet may have saved it: in quotes, or with semicolons or tabs and a decimal comma.
std::string withCommas(std::string row) {
    std::erase(row, '"');
    if (row.find_first_of(";\t") != npos)
        for (char& letter : row)
            letter = letter == ',' ? '.' : letter == ';' || letter == '\t' ? ',' : letter;
    return row;
}

double timeIn(std::string_view cell) {
    const std::optional<double> time = parseDecimal(trimmed(cell));
    if (!time)
        throw ValueError(inQuotes(cell) + " is not a time; export the file again");
    return *time;
}

LogKind kindOf(std::string_view line) {
    const std::string text = canonicalName(line.substr(0, 400));
    if (text.starts_with('#') || text.starts_with("//"))
        return LogKind::None;
    if (has(text, "address write: ") || has(text, "address read: "))
        return LogKind::Decoder;
    if (has(text, "setup write to [") || has(text, "setup read to ["))
        return LogKind::Saleae;
    if (has(text, " i2c-write: i2c-"))
        return LogKind::Ftrace;
    if (const std::vector<std::string_view> words = commandIn(text);
        !words.empty() && (words[0] == "i2cset" || words[0] == "i2ctransfer"))
        return LogKind::Shell;
    return text.starts_with("spi-1: ") || has(text, " spi: mosi") || has(text, "spi-transfer-start:") ||
                   (has(text, ",spi,mosi: "))
               ? LogKind::Spi
               : LogKind::None;
}

class LogReader {
public:
    LogReader(const Origin& origin, const CaptureOptions& options)
        : origin_(origin), options_(options), decoded_(BusKind::I2c, options.i2cAddress) {}

    Decoded read() {
        LogKind kind = LogKind::None;
        forEachLine([&](std::string_view line) { return (kind = kindOf(line)) == LogKind::None; });
        if (kind == LogKind::Spi)
            throw ValueError("this SPI log has no D/C line, so commands cannot be told from pixels; export the raw "
                             "channels as VCD or CSV, with D/C among them");
        if (!options_.channels.empty() || (options_.bus != BusKind::Unstated && options_.bus != BusKind::I2c))
            throw ValueError("this log holds I2C bytes, and has no bus or channels to choose; leave them out");
        forEachLine([&](std::string_view line) {
            const std::string text = canonicalName(trimmed(line));
            if (text.empty() || text.starts_with('#'))
                return true;
            if (kind == LogKind::Decoder)
                readDecoder(withCommas(text));
            else if (kind == LogKind::Saleae)
                readSaleae(withCommas(text));
            else if (kind == LogKind::Ftrace)
                readFtrace(text);
            else
                readShell(text);
            return true;
        });
        for (auto& [source, transaction] : open_)
            close(transaction);
        decoded_.transcriber.finish(time_);
        return std::move(decoded_);
    }

private:
    struct Transaction {
        std::vector<Byte> bytes; ///< The address first. Empty for a read.
        bool isAcknowledged = true;
        Time start{};
    };

    void forEachLine(const std::function<bool(std::string_view)>& take) const {
        const std::unique_ptr<std::istream> input = origin_.open();
        LineReader lines(*input, origin_.name);
        try {
            for (std::optional<std::string_view> line = lines.next(); line && take(*line); line = lines.next())
                if (options_.progress && lines.lineNumber() % 4096 == 0)
                    options_.progress(static_cast<double>(lines.offset()) / static_cast<double>(origin_.size()));
        } catch (const ValueError& error) {
            throw InputError(origin_.name, lines.lineNumber(), error.what());
        }
    }

    static Byte hexIn(std::string_view text) {
        const std::optional<std::uint32_t> value = parseHex(trimmed(text));
        if (!value || *value > 0xFF)
            throw ValueError(inQuotes(text) + " is not a hex byte; export the log with its values in hexadecimal");
        return static_cast<Byte>(*value);
    }

    /// As the tools read it, where a leading 0 means octal.
    static int numberIn(std::string_view text, int highest) {
        const std::string digits(text);
        char* end = nullptr;
        const long value = std::strtol(digits.c_str(), &end, 0);
        if (digits.empty() || *end != 0 || value < 0 || value > highest)
            throw ValueError(
                inQuotes(text) +
                " is not a number that can be sent; run the script with 'sh -x', and open what that prints");
        return static_cast<int>(value);
    }

    /// `seconds` is since any moment.
    void noteTime(std::optional<double> seconds) {
        if (!seconds)
            return;
        firstSeconds_ = firstSeconds_.value_or(*seconds);
        if (std::abs(*seconds - *firstSeconds_) > 3600.0 * longestCapture.count())
            throw ValueError(fmt::format("this time is over the limit of {} hours from the first; export a part",
                                         longestCapture.count()));
        time_ = std::max(time_, Time(std::llround((*seconds - *firstSeconds_) * 1e12)));
    }

    void begin(Transaction& transaction, std::optional<Byte> address) {
        close(transaction);
        transaction = {address ? std::vector{*address} : std::vector<Byte>(), true, time_};
    }

    void close(Transaction& transaction) {
        if (!transaction.bytes.empty()) {
            transaction.bytes[0] = sevenBitAddress(transaction.bytes[0], transaction.isAcknowledged);
            decoded_.transcriber.transaction(transaction.bytes, transaction.isAcknowledged, transaction.start, {});
        }
        transaction.bytes.clear();
    }

    void sendWhole(const std::vector<Byte>& bytes) { decoded_.transcriber.transaction(bytes, true, time_, {}); }

    /// "i2c-1: Data write: AE", with a range of samples before it from PulseView, or as a row of DSView's table.
    void readDecoder(std::string_view line) {
        const std::vector<std::string_view> cells = wordsIn(line, ",");
        if (cells.size() >= 3 && has(cells[1], "time["))
            secondsPerTick_ = secondsPerUnit(after(cells[1], "time"));
        else if (cells.size() >= 3 && secondsPerTick_)
            noteTime(timeIn(cells[1]) * *secondsPerTick_);
        Transaction& transaction = open_[std::string(has(line, "i2c-") ? after(line, "i2c-").substr(0, 1) : "")];
        const std::vector<std::string_view> words = wordsIn(line, " \t,;:\"");
        const std::string_view last = words.empty() ? "" : words.back();
        if (has(line, "address write: ") || has(line, "address read: "))
            begin(transaction, has(line, "address write: ") ? std::optional(hexIn(last)) : std::nullopt);
        else if (has(line, "data write: ") && !transaction.bytes.empty())
            transaction.bytes.push_back(hexIn(last));
        else if (last == "nack" && transaction.bytes.size() == 1)
            transaction.isAcknowledged = false;
        else if (last == "stop")
            close(transaction);
    }

    /// "0.001,I2C,Setup Write to [0x78] + ACK", and then "0.002,I2C,0xAE + ACK".
    void readSaleae(std::string_view line) {
        const std::vector<std::string_view> cells = split(line, ',');
        if (cells.size() < 3 || !has({cells[2].data(), line.data() + line.size()}, " + ") ||
            !(has(line, " + ack") || has(line, " + nak") || has(line, " + missing")))
            return;
        noteTime(timeIn(cells[0]));
        Transaction& transaction = open_[std::string(cells[1])];
        const std::string_view result(cells[2].data(), line.data() + line.rfind(" + "));
        const bool isSetUp = has(result, " to [");
        std::string_view value = isSetUp ? after(result, " to [") : result;
        if (!has(value, "0x"))
            throw ValueError(inQuotes(trimmed(value)) +
                             " is not in hexadecimal; choose that radix in Logic, and export it again");
        const Byte byte = hexIn(value.substr(value.rfind("0x"), 4));
        if (isSetUp) {
            begin(transaction, has(result, "write") ? std::optional(byte) : std::nullopt);
            transaction.isAcknowledged = has(line, " + ack");
        } else if (!transaction.bytes.empty())
            transaction.bytes.push_back(byte);
    }

    /// "... 100.001000: i2c_write: i2c-1 #0 a=03c f=0000 l=4 [00-b0-00-10]"
    void readFtrace(std::string_view line) {
        constexpr std::string_view mark = ": i2c-write: ";
        if (!has(line, mark))
            return;
        const std::string_view head = line.substr(0, line.find(mark)), event = after(line, mark);
        noteTime(parseDecimal(head.substr(head.rfind(' ') + 1)));
        const auto field = [&](std::string_view name) {
            return after(event, name).substr(0, after(event, name).find(' '));
        };
        std::vector<Byte> bytes{static_cast<Byte>(std::min(parseHex(field(" a=")).value_or(0), 0x7FU))};
        for (const std::string_view byte : wordsIn(after(event, "["), "-] "))
            bytes.push_back(hexIn(byte));
        if (parseInteger(field(" l=")) != std::ssize(bytes) - 1 && isPanelAddress(bytes[0]))
            throw ValueError(fmt::format("this write has {} bytes, and the trace prints {} of them; have the driver "
                                         "write 64 bytes or fewer at a time, or record the bus with a logic analyser",
                                         inQuotes(field(" l=")), bytes.size() - 1));
        sendWhole(bytes);
    }

    void readShell(std::string_view line) {
        firstSeconds_ = 0;
        const bool isTrace = line.starts_with('+'); // As sh -x prints it, with the loops already run.
        for (const std::string_view part : wordsIn(line.substr(0, line.find('#')), ";&")) {
            std::vector<std::string_view> words = commandIn(part);
            if (words.empty())
                continue;
            const std::string_view tool = words[0];
            constexpr std::array flow{"for", "while", "until", "if", "case", "function"};
            if (!isTrace && (std::ranges::count(flow, tool) > 0 || has(part, "()")))
                throw ValueError("a script's loops, conditions and functions are not run here; run it with 'sh -x', "
                                 "and open what that prints");
            std::erase_if(words, [](std::string_view word) {
                return word == "-y" || word == "-f" || word == "-a" || word == "-fy" || word == "-yf";
            });
            if (tool == "sleep" && words.size() > 1)
                noteTime(std::chrono::duration<double>(time_).count() + parseDecimal(words[1]).value_or(0));
            else if (tool == "i2cset")
                readSet(std::span(words).subspan(1));
            else if (tool == "i2ctransfer")
                readTransfer(std::span(words).subspan(std::min<std::size_t>(2, words.size())));
        }
    }

    /// BUS ADDRESS REGISTER [VALUE...] [MODE]
    void readSet(std::span<const std::string_view> words) {
        if (words.size() < 3 || words[0].starts_with('-'))
            throw ValueError("this i2cset needs a bus, an address and a byte, and no option but -y, -f and -a");
        const char mode = std::isalpha(static_cast<Byte>(words.back()[0])) ? words.back()[0] : 'b';
        std::vector<Byte> bytes{static_cast<Byte>(numberIn(words[1], 0x7F)),
                                static_cast<Byte>(numberIn(words[2], 0xFF))};
        const auto values = words.subspan(
            3, words.size() -
                   std::min<std::size_t>(words.size(), std::isalpha(static_cast<Byte>(words.back()[0])) ? 4 : 3));
        if (values.size() > (mode == 'i' || mode == 's' ? 32U : 1U))
            throw ValueError("i2cset refuses this many values; end the line with the mode i, and send 32 at most");
        if (mode == 's')
            bytes.push_back(static_cast<Byte>(values.size()));
        for (const std::string_view word : values) {
            const int value = numberIn(word, mode == 'w' ? 0xFFFF : 0xFF);
            bytes.push_back(static_cast<Byte>(value));
            if (mode == 'w')
                bytes.push_back(static_cast<Byte>(value >> 8));
        }
        sendWhole(bytes);
    }

    /// w3@0x3C 0x00 0x81 0x7F, where a last value that ends in =, + or - fills the rest.
    void readTransfer(std::span<const std::string_view> words) {
        Byte address = 0;
        for (std::size_t at = 0; at < words.size();) {
            const std::string_view head = words[at++];
            if (has(head, "@"))
                address = static_cast<Byte>(numberIn(after(head, "@"), 0x7F));
            if (head[0] == 'r')
                continue;
            const int length = numberIn(head[0] == 'w' ? head.substr(1, head.find('@') - 1) : "", 0xFFFF);
            std::vector<Byte> bytes{address};
            while (std::ssize(bytes) <= length) {
                const std::string_view word = at < words.size() ? words[at++] : " ";
                const std::size_t rise = std::string_view("-=+").find(word.back());
                bytes.push_back(static_cast<Byte>(numberIn(word.substr(0, word.size() - (rise != npos)), 0xFF)));
                while (rise != npos && std::ssize(bytes) <= length)
                    bytes.push_back(static_cast<Byte>(bytes.back() + rise - 1));
            }
            sendWhole(bytes);
        }
    }

    const Origin& origin_;
    const CaptureOptions& options_;
    Decoded decoded_;
    std::map<std::string, Transaction> open_; ///< By the decoder that reports it.
    std::optional<double> firstSeconds_, secondsPerTick_;
    Time time_{};
};

} // namespace

bool isLogLine(std::string_view line) {
    return kindOf(line) != LogKind::None;
}

Decoded readLog(const Origin& origin, const CaptureOptions& options) {
    return LogReader(origin, options).read();
}

} // namespace oledlab::capturing
