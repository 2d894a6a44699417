#include "receiver/receiver.h"

#include "base/encoding.h"
#include "base/numbers.h"
#include "base/words.h"
#include "panel/panel_file.h"
#include "script/vocabulary.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

using namespace std::chrono_literals;

constexpr Duration shortestSilence = 10ms;
/// Serial adapters pass data on in bursts, which should not cut one write to RAM into many.
constexpr Duration shortestSilenceInData = 100ms;
constexpr std::size_t longestLogLine = 240;

/// Without the colour codes of a logger, the zero bytes that a board's reset puts on its UART, and the mark and
/// the zero beside each letter of UTF-16.
std::string withoutPadding(std::string_view line) {
    if (line.starts_with("\xFF\xFE") || line.starts_with("\xFE\xFF"))
        line.remove_prefix(2);
    std::string text;
    bool inCode = false;
    for (const char character : line) {
        if (character == '\0')
            continue;
        if (inCode) {
            inCode = static_cast<Byte>(character) < '@';
        } else if (character == '[' && text.ends_with('\x1B')) {
            text.pop_back();
            inCode = true;
        } else {
            text += character;
        }
    }
    return text;
}

} // namespace

Receiver::Receiver(const Program& panel, bool isFixed, const HistoryCap& cap)
    : cap_(cap), recording_(panel, cap), isFixed_(isFixed) {}

bool Receiver::take(std::string_view line) {
    if (const std::optional<EventKind> kind = readPlainStatement(line, bytes_)) {
        add(*kind, bytes_);
        return true;
    }
    const std::string text = withoutPadding(line);
    tokenise(text, tokens_);
    if (tokens_.empty())
        return trimmed(text).empty();
    const std::string name = canonicalName(tokens_[0].text);
    Stream events;
    if (name == "panel")
        takePanel(tokens_);
    else if (name == "bus")
        takeBus(tokens_, events);
    else if (!raw_.compile(name, tokens_, events))
        return false;
    for (const Event event : events)
        add(event.kind, event.bytes);
    return true;
}

void Receiver::takePanel(Tokens statement) {
    requireArguments(statement, 1, statement.size());
    const std::vector<Panel>& panels = builtInPanels();
    const auto panel = std::find_if(panels.begin(), panels.end(),
                                    [&](const Panel& each) { return each.id == canonicalName(statement[1].value); });
    if (panel == panels.end())
        throw ValueError(fmt::format("{} is not a built-in panel, and a received line cannot name a file; choose the "
                                     "panel in the window, or see 'oledlab-cli panels'",
                                     inQuotes(statement[1].text)));
    Program named;
    named.panel = *panel;
    named.panelArguments = panel->id;
    for (const Token& option : statement.subspan(2)) {
        if (option.name.empty())
            throw ValueError(inQuotes(option.text) + " is not an option; write NAME=VALUE, as in first-column=2");
        applyOverride(named.panel, option.name, option.value);
        named.panelArguments += fmt::format(" {}={}", option.name, option.value);
    }
    const bool isNews = std::exchange(lastNamed_, named.panelArguments) != named.panelArguments;
    startOn(isNews && !isFixed_ ? named : recording_.program());
}

void Receiver::takeBus(Tokens statement, Stream& events) const {
    const Bus bus = parseBus(statement);
    const Chip& chip = recording_.program().chip();
    if (!chip.limits.hasBus(bus.kind))
        throw ValueError(
            fmt::format("the {} has no {} interface; use spi, 8080 or 6800", chip.name, statement[1].text));
    events.addBus(bus);
}

void Receiver::add(EventKind kind, Bytes payload) {
    const bool inData = kind == EventKind::Data && lastKind_ == EventKind::Data;
    if (silence_ >= (inData ? shortestSilenceInData : shortestSilence)) {
        Stream wait;
        wait.addWait(std::chrono::floor<std::chrono::milliseconds>(
            std::min<Duration>(std::exchange(silence_, {}), longestWait)));
        recording_.add(wait);
    }
    recording_.add(kind, payload);
    lastKind_ = kind;
    if (kind == EventKind::Command || kind == EventKind::Data || kind == EventKind::I2c)
        busBytes_ += payload.size();
}

void Receiver::noteArrival(Duration clock) {
    const Duration simulated = recording_.state().now() + silence_ - accountedFor_;
    const Duration unexplained = clock - std::exchange(lastArrival_, clock) - simulated;
    if (unexplained > Duration::zero() && recording_.program().stream.size() > 0)
        silence_ += unexplained;
    accountedFor_ = recording_.state().now() + silence_;
}

void Receiver::choosePanel(const Program& panel) {
    recording_.changePanel(panel);
    ++generation_;
}

void Receiver::startAfresh() {
    startOn(recording_.program());
}

void Receiver::startOn(const Program& panel) {
    recording_ = Recording(panel, cap_);
    accountedFor_ = silence_ = {};
    busBytes_ = 0;
    ++generation_;
}

std::string printable(std::string_view line) {
    std::string text = withoutPadding(line.substr(0, 8 * longestLogLine));
    std::erase_if(text, [](char each) { return each != '\t' && (static_cast<Byte>(each) < ' ' || each == '\x7F'); });
    text.resize(std::min(text.size(), longestLogLine + 1));
    const bool isCut = text.size() > longestLogLine;
    // Not in the middle of a character.
    while (isCut && !text.empty() && (static_cast<Byte>(text.back()) & 0xC0) == 0x80)
        text.pop_back();
    if (isCut && !text.empty())
        text.pop_back();
    return decodeText(text, {.windows1252 = !isUtf8(text)}) + (isCut ? " …" : "");
}

} // namespace oledlab
