#include "script/raw.h"

#include "base/numbers.h"
#include "base/words.h"
#include "bus/i2c.h"
#include "script/paths.h"
#include "script/vocabulary.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr int maxReads = 1 << 16;
constexpr std::size_t transfersPerLine = 32;

constexpr Byte notHex = 0x10;
constexpr std::array<Byte, 256> hexDigitValues = [] {
    std::array<Byte, 256> values{};
    values.fill(notHex);
    for (Byte value = 0; value < 16; ++value)
        values[static_cast<Byte>("0123456789ABCDEF"[value])] = values[static_cast<Byte>("0123456789abcdef"[value])] =
            value;
    return values;
}();

/// Reads exactly " 00 FF", as programs print it.
bool readPlainHex(std::string_view text, std::vector<Byte>& bytes) {
    if (text.empty() || text.size() % 3 != 0)
        return false;
    bytes.resize(text.size() / 3);
    unsigned faults = 0;
    const char* next = text.data();
    for (Byte& byte : bytes) {
        const unsigned high = hexDigitValues[static_cast<Byte>(next[1])];
        const unsigned low = hexDigitValues[static_cast<Byte>(next[2])];
        faults |= static_cast<Byte>(next[0] ^ ' ') | ((high | low) & notHex);
        byte = static_cast<Byte>(high << 4 | low);
        next += 3;
    }
    return faults == 0;
}

Word parseWord(std::string_view text) {
    const std::optional<std::uint32_t> value = parseHex(text);
    if (!value || *value > 0x3FFFF)
        throw StatementError(text, inQuotes(text) + " is not a hex word; write 0 to 3FFFF");
    return *value;
}

Byte parseAddress(const Token& token) {
    const Byte address = parseByte(token.value);
    if (address > 0x7F)
        throw StatementError(token.text, fmt::format("{} is not a 7-bit address; did you mean {:02X}?",
                                                     inQuotes(token.value), address >> 1));
    return address;
}

void compileRead(Tokens statement, Stream& stream) {
    requireArguments(statement, 1, 2);
    const bool data = blaming(statement[1].text, [&] {
                          return chooseName(statement[1].text, {"status", "data"}, "something to read");
                      }) == 1;
    const int count = statement.size() < 3 ? 1 : blaming(statement[2].text, [&] {
        return parseIntegerIn(statement[2].text, 1, maxReads, "the count");
    });
    stream.addReads(data ? EventKind::ReadData : EventKind::ReadStatus, static_cast<std::size_t>(count));
}

} // namespace

std::optional<EventKind> readPlainStatement(std::string_view line, std::vector<Byte>& bytes) {
    constexpr std::array<std::pair<std::string_view, EventKind>, 3> statements{
        {{"data", EventKind::Data}, {"cmd", EventKind::Command}, {"i2c", EventKind::I2c}}};
    for (const auto& [name, kind] : statements)
        if (line.starts_with(name) && readPlainHex(line.substr(name.size()), bytes) &&
            (kind != EventKind::I2c || bytes[0] <= 0x7F))
            return kind;
    return std::nullopt;
}

bool RawCompiler::compile(const std::string& name, Tokens statement, Stream& stream) {
    if (name == "data") {
        stream.add(EventKind::Data, parseBytes(statement));
    } else if (name == "cmd") {
        stream.add(EventKind::Command, parseBytes(statement));
    } else if (name == "i2c") {
        parseBytes(statement);
        parseAddress(statement[1]);
        stream.add(EventKind::I2c, bytes_);
    } else if (name == "words") {
        requireArguments(statement, 1, statement.size());
        std::vector<Word> words;
        for (const Token& token : statement.subspan(1))
            words.push_back(parseWord(token.text));
        stream.addWords(words);
    } else if (name == "wait") {
        requireArguments(statement, 1, 2);
        const std::string_view time = spanOf(statement.subspan(1));
        stream.addWait(blaming(time, [&] { return parseDuration(time); }));
    } else if (name == "reset") {
        requireArguments(statement, 0, 0);
        stream.addReset();
    } else if (name == "read") {
        compileRead(statement, stream);
    } else {
        return false;
    }
    return true;
}

const std::vector<Byte>& RawCompiler::parseBytes(Tokens statement) {
    requireArguments(statement, 1, statement.size());
    bytes_.clear();
    for (const Token& token : statement.subspan(1))
        bytes_.push_back(parseByte(token.text));
    return bytes_;
}

Byte parseByte(std::string_view text) {
    const std::optional<std::uint32_t> value = parseHex(text);
    const bool twoRunTogether = text.size() > 3 && text.find_first_of("xXhH") == std::string_view::npos;
    if (!value || *value > 0xFF || twoRunTogether)
        throw StatementError(text, inQuotes(text) + " is not a hex byte; write 00 to FF, with a space between bytes");
    return static_cast<Byte>(*value);
}

Bus parseBus(Tokens statement) {
    requireArguments(statement, 1, 4);
    Bus bus{
        busNames[blaming(statement[1].text, [&] { return chooseName(statement[1].text, namesOf(busNames), "a bus"); })]
            .kind};
    Tokens clock = statement.subspan(2);
    if (!clock.empty() && !clock.back().name.empty()) {
        const Token& option = clock.back();
        blaming(option.text, [&] { return chooseName(option.name, {"address"}, "an option of bus"); });
        bus.i2cAddress = parseAddress(option);
        if (bus.kind != BusKind::I2c || !isPanelAddress(bus.i2cAddress))
            throw StatementError(option.text, "only an i2c bus has an address, and these chips answer at 3C or 3D");
        clock = clock.first(clock.size() - 1);
    }
    if (!clock.empty())
        bus.clockHz = blaming(spanOf(clock), [&] { return parseFrequency(spanOf(clock)); });
    return bus;
}

void requireArguments(Tokens statement, std::size_t fewest, std::size_t most) {
    const std::size_t given = statement.size() - 1;
    if (given >= fewest && given <= most)
        return;
    const std::string_view usage = keywordNamed(canonicalName(statement[0].text))->usage;
    if (given < fewest)
        throw StatementError(statement[0].text, fmt::format("something is missing here; write '{}'", usage));
    const std::string_view extra = spanOf(statement.subspan(most + 1));
    throw StatementError(extra, fmt::format("{} is not expected here; write '{}'", inQuotes(extra), usage));
}

std::string busArguments(const Bus& bus) {
    const auto named = std::ranges::find(busNames, bus.kind, &BusName::kind);
    std::string text(named == busNames.end() ? "" : named->name);
    if (bus.clockHz != 0)
        text += " " + formatFrequency(bus.clockHz);
    return bus.i2cAddress == 0 ? text : text + " address=" + hexByte(bus.i2cAddress);
}

std::string printEvent(const Event& event) {
    switch (event.kind) {
    case EventKind::Command: return "cmd " + hexBytes(event.bytes);
    case EventKind::Data: return "data " + hexBytes(event.bytes);
    case EventKind::I2c: return "i2c " + hexBytes(event.bytes);
    case EventKind::ReadStatus: return fmt::format("read status {}", event.transfers());
    case EventKind::ReadData: return fmt::format("read data {}", event.transfers());
    case EventKind::Reset: return "reset";
    case EventKind::Wait: return "wait " + formatDuration(event.wait());
    case EventKind::BusChange: return "bus " + busArguments(event.bus());
    case EventKind::Words: break;
    }
    std::string text = "words";
    for (std::size_t index = 0; index < event.transfers(); ++index)
        text += fmt::format(" {:04X}", event.word(index));
    return text;
}

std::vector<std::string> rawStatements(Event event) {
    std::vector<std::string> statements;
    const bool divisible =
        event.kind == EventKind::Command || event.kind == EventKind::Data || event.kind == EventKind::Words;
    while (divisible && event.transfers() > transfersPerLine) {
        const Event head = event.firstTransfers(transfersPerLine);
        statements.push_back(printEvent(head));
        event.bytes = event.bytes.subspan(head.bytes.size());
    }
    statements.push_back(printEvent(event));
    return statements;
}

void printRaw(const Program& program, std::ostream& out, const std::optional<std::filesystem::path>& folder,
              const Progress& progress) {
    out << (folder ? panelStatement(program, *folder) : "panel " + program.panelArguments) << '\n';
    for (const Event event : program.stream) {
        if (progress)
            progress(1.0 * event.begin / program.stream.endPosition());
        for (const std::string& statement : rawStatements(event))
            out << statement << '\n';
    }
}

} // namespace oledlab
