#include "export/screen_player.h"

#include "base/numbers.h"
#include "bus/i2c.h"
#include "drivers/source_text.h"
#include "export/asset_code.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::size_t longestRecord = 64;
constexpr std::size_t shortestRepeat = 12;
constexpr Position mostPlayedBytes = 16 << 20;

// {0} is the prefix, and {1} the prefix in capitals.
constexpr std::string_view screenSender = R"(
/* The screens. A table is a list of records: 1 for commands or 2 for data, how many times to send
 * the bytes, their count, and the bytes. A 0 ends it. */
#ifdef __AVR__
#include <avr/pgmspace.h>
#endif
#ifdef pgm_read_byte
#define {1}_FLASH PROGMEM
#define {1}_FETCH(at) pgm_read_byte(at)
#else
#define {1}_FLASH
#define {1}_FETCH(at) (*(at))
#endif

static inline void {0}_send(void (*write)(int is_data, const uint8_t *bytes, size_t count), const uint8_t *at)
{{
    for (; {1}_FETCH(at) != 0; at += 3 + {1}_FETCH(at + 2)) {{
        uint8_t bytes[{2}], count, times;
        for (count = 0; count < {1}_FETCH(at + 2); ++count)
            bytes[count] = {1}_FETCH(at + 3 + count);
        for (times = {1}_FETCH(at + 1); times > 0; --times)
            write({1}_FETCH(at) == 2, bytes, count);
    }}
}}
)";

constexpr std::string_view screenShower = R"(
static inline void {}(void (*write)(int is_data, const uint8_t *bytes, size_t count))
{{
    {}
}}
)";

constexpr std::string_view screenPlayerHead = R"(
/* All that the script does after its init, with the same three functions. */
static inline void {}_play(void (*write)(int is_data, const uint8_t *bytes, size_t count),
    void (*delay_us)(uint32_t microseconds), void (*reset)(void))
{{
    (void)write, (void)delay_us, (void)reset;
)";

/// The byte, or the pixel of 2 or 3, that the start repeats furthest, and how many times.
std::pair<std::size_t, std::size_t> repeatAt(Bytes bytes) {
    std::pair<std::size_t, std::size_t> best{1, 1};
    for (std::size_t size = 1; size <= 3; ++size) {
        std::size_t end = size;
        while (end < std::min(bytes.size(), 255 * size) && bytes[end] == bytes[end - size])
            ++end;
        if (end / size * size > best.first * best.second && end > size)
            best = {size, end / size};
    }
    return best;
}

void addRecords(std::vector<Byte>& table, EventKind kind, Bytes bytes) {
    const auto isRepeat = [](Bytes rest) { return repeatAt(rest).first * repeatAt(rest).second >= shortestRepeat; };
    while (!bytes.empty()) {
        auto [size, times] = repeatAt(bytes);
        if (!isRepeat(bytes))
            for (size = times = 1; size < std::min(longestRecord, bytes.size()) && !isRepeat(bytes.subspan(size));)
                ++size;
        table.insert(table.end(),
                     {kind == EventKind::Data ? Byte{2} : Byte{1}, static_cast<Byte>(times), static_cast<Byte>(size)});
        table.insert(table.end(), bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(size));
        bytes = bytes.subspan(size * times);
    }
}

/// Writes each table as it is finished, and keeps the calls for the end.
class PlayWriter {
public:
    PlayWriter(const Program& program, const ExportOptions& options, CodeWriter& code)
        : program_(program), names_(options), code_(code) {
        code.text(fmt::format(screenSender, names_.prefix(), upperCase(names_.prefix()), longestRecord));
    }

    void follow(const Event& event) { bus_ = event.kind == EventKind::BusChange ? event.bus() : bus_; }

    void take(const Event& event) {
        if (event.line != line_ && (program_.shows.contains(line_) || program_.shows.contains(event.line)))
            finishTable();
        line_ = event.line;
        const auto add = [&](EventKind kind, Bytes bytes) { addRecords(table_, kind, bytes); };
        if (event.kind == EventKind::Command || event.kind == EventKind::Data)
            add(event.kind, event.bytes);
        else if (event.kind == EventKind::I2c && program_.chip().answersAt(bus_, event.bytes[0]))
            unframeI2c(event.bytes, add);
        else if (event.kind == EventKind::Reset)
            call("if (reset)\n        reset();");
        else if (event.kind == EventKind::Wait && event.wait() <= std::chrono::hours(1))
            call(fmt::format("delay_us({}UL);", std::chrono::ceil<std::chrono::microseconds>(event.wait()).count()));
        else if (event.kind == EventKind::Wait)
            code_.omit(line_, "wait " + formatDuration(event.wait()));
        else if (event.kind != EventKind::BusChange)
            code_.omit(line_, "read, send transfers wider than a byte, or write to another I2C address");
    }

    std::string finish() {
        finishTable();
        code_.text(fmt::format(screenPlayerHead, names_.prefix()) + calls_ + "}\n");
        return names_.prefix() + "_play";
    }

private:
    void call(const std::string& statement) {
        finishTable();
        calls_ += "    " + statement + "\n";
    }

    /// As many of `records` as one array can hold. Gives its name.
    std::string writeRecords(const Screen* screen, Bytes& records) {
        std::size_t size = 0;
        while (size < records.size() && size + 3 + longestRecord < longestAvrArray)
            size += 3 + records[size + 2];
        std::string table = screen ? names_.add("records", screen->name()) : names_.add("steps", "");
        code_.text(fmt::format("\nstatic const uint8_t {}[] {}_FLASH = {{\n", table, upperCase(names_.prefix())));
        for (const Bytes row : chunksOf(records.first(size), 16))
            code_.text("    " + hexLiterals(row) + ",\n");
        code_.text("    0x00\n};\n");
        code_.addTableBytes(size + 1);
        records = records.subspan(size);
        return table;
    }

    void finishTable() {
        if (table_.empty())
            return;
        const Screen* screen =
            program_.shows.contains(line_) ? &program_.screens[program_.shows.at(line_).screen] : nullptr;
        std::string& statement = written_[{screen ? screen->name() : "", table_}];
        if (statement.empty()) {
            for (Bytes rest = table_; !rest.empty();)
                statement += fmt::format("{}{}_send(write, {});", statement.empty() ? "" : "\n    ", names_.prefix(),
                                         writeRecords(screen, rest));
            if (screen) {
                const std::string function = names_.add("show", screen->name());
                code_.text(fmt::format(screenShower, function, statement));
                statement = function + "(write);";
            }
        }
        calls_ += "    " + statement + "\n";
        table_.clear();
    }

    const Program& program_;
    Bus bus_;
    AssetNames names_;
    CodeWriter& code_;
    std::map<std::pair<std::string, std::vector<Byte>>, std::string> written_;
    std::vector<Byte> table_;
    std::string calls_;
    std::uint32_t line_ = 0;
};

} // namespace

std::uint32_t firstPlayedLine(const Program& program) {
    const auto firstShow = program.shows.upper_bound(program.initEndLine);
    return firstShow == program.shows.end() ? 0 : program.initLine != 0 ? program.initEndLine : firstShow->first;
}

ScreenPlayer::ScreenPlayer(const Program& program, const ExportOptions& options)
    : program_(program), options_(options), firstLine_(options.screens ? firstPlayedLine(program) : 0) {
    if (!isWanted())
        return;
    if (program.stream.endPosition() > mostPlayedBytes)
        throw ValueError(fmt::format("the screens send over {} MiB; show fewer, or choose a format with no screens",
                                     mostPlayedBytes >> 20));
    if (program.initLine == 0) {
        bounded_ = program;
        bounded_->initLine = 1;
        bounded_->initEndLine = firstLine_ - 1;
    }
}

std::string ScreenPlayer::write(CodeWriter& code) const {
    PlayWriter writer(program_, options_, code);
    bool showsPattern = false; // The waits that hold a pattern on show go with it.
    for (const Event event : program_.stream) {
        writer.follow(event);
        showsPattern = program_.isPattern(event.line) || (showsPattern && event.kind == EventKind::Wait);
        if (event.line >= firstLine_ && !showsPattern)
            writer.take(event);
    }
    return writer.finish();
}

} // namespace oledlab
