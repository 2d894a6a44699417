#include "capture/probes.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"

#include <algorithm>
#include <cctype>

namespace oledlab {
namespace {

using Names = std::vector<std::string>;

/// What boards and people call a pin, the surest first.
Names usualNames(BusKind bus, Role role) {
    switch (role) {
    case Role::Clock:
        if (isParallel(bus))
            return bus == BusKind::Parallel8080 ? Names{"wr", "wrx", "we"} : Names{"e", "en", "enable", "erd"};
        return bus == BusKind::I2c ? Names{"scl", "sck", "clk", "clock"} : Names{"sclk", "sck", "clk", "clock", "scl"};
    case Role::Data:
        return bus == BusKind::I2c ? Names{"sda", "data"}
                                   : Names{"mosi", "sdin", "din", "copi", "pico", "sdi", "si", "data", "sda"};
    case Role::DataCommand: return {"dc", "dcx", "a0", "rs", "cd"};
    case Role::Select: return {"cs", "csx", "ss", "ce", "select", "enable"};
    case Role::Reset: return {"res", "rst", "reset", "resx"};
    case Role::Read: return bus == BusKind::Parallel8080 ? Names{"rd", "rdx"} : Names{"rw"};
    default: break;
    }
    const std::string bit = std::to_string(static_cast<int>(role) - static_cast<int>(Role::D0));
    return {"db" + bit, "data" + bit, "d" + bit};
}

/// "OLED_D/C#" is "oled" and "dc".
Names wordsOf(std::string_view name) {
    Names words(1);
    for (const char letter : name) {
        if (std::isalnum(static_cast<unsigned char>(letter)))
            words.back() += static_cast<char>(std::tolower(letter));
        else if ((letter != '/' || words.back().size() > 1) && letter != '[' && !words.back().empty())
            words.emplace_back();
    }
    return words;
}

/// Names that other parts of a board or a simulation have too.
bool isVague(std::string_view name, BusKind bus) {
    constexpr std::array vague{"clk", "clock", "data", "enable", "select", "reset", "cd"};
    return std::ranges::count(vague, name) > 0 || (Bus{bus}.isSpi() && (name == "scl" || name == "sda")) ||
           (name[0] == 'd' && std::isdigit(name.back()) && name.size() <= 3 && name[1] != 'b');
}

bool namesPanel(std::string_view channelName) {
    constexpr std::array starts{"oled", "lcd", "disp", "ssd", "spi", "i2c"};
    return std::ranges::any_of(wordsOf(channelName), [&](const std::string& word) {
        return std::ranges::any_of(starts, [&](const char* start) { return word.starts_with(start); });
    });
}

int parseChannel(std::string_view text, const Names& names) {
    const std::string wanted = canonicalName(text);
    for (std::size_t index = 0; index < names.size(); ++index)
        if (!wanted.empty() && canonicalName(names[index]) == wanted)
            return static_cast<int>(index);
    if (wanted == "none")
        return Probes::none;
    if (const auto number = parseInteger(text); number && *number >= 0 && *number < std::ssize(names))
        return static_cast<int>(*number);
    Names recorded = names;
    std::erase(recorded, "");
    throw ValueError("the capture has no channel " + inQuotes(text) + "; use " + alternatives(recorded));
}

} // namespace

Role parseRole(std::string_view name) {
    const std::string wanted = wordsOf(name)[0];
    for (int index = 0; index < static_cast<int>(Role::Count); ++index) {
        const auto role = static_cast<Role>(index);
        for (const BusKind bus : {BusKind::Spi, BusKind::Parallel8080, BusKind::Parallel6800})
            if (const Names names = usualNames(bus, role); std::find(names.begin(), names.end(), wanted) != names.end())
                return role;
    }
    throw ValueError(inQuotes(name) + " is not a pin; use clk, data, dc, cs, res, wr, rd, e, rw or d0 to d17");
}

bool Probes::uses(int channel) const {
    return std::find(channels_.begin(), channels_.end(), channel) != channels_.end();
}

std::uint64_t Probes::mask() const {
    std::uint64_t bits = 0;
    for (const int channel : channels_)
        bits |= channel == none ? 0 : std::uint64_t{1} << channel;
    return bits;
}

std::string Probes::text(const std::vector<std::string>& channelNames, bool isForReading) const {
    std::string text;
    for (const Role role : rolesOf(bus)) {
        const int channel = (*this)[role];
        if (channel == none && role != Role::Select)
            continue;
        std::string name = channel == none ? "none" : channelNames[static_cast<std::size_t>(channel)];
        // The text is offered for pasting into a shell.
        const auto isPlain = [](unsigned char letter) { return std::isalnum(letter) || letter == '_'; };
        if (!std::ranges::all_of(name, isPlain) || std::count(channelNames.begin(), channelNames.end(), name) > 1)
            name = isForReading ? inQuotes(name) : std::to_string(channel);
        text += (text.empty() ? "" : ",") + roleName(role) + "=" + name;
    }
    return text;
}

std::vector<std::pair<Role, int>> parseChannels(std::string_view text, const std::vector<std::string>& channelNames) {
    std::vector<std::pair<Role, int>> pins;
    for (const std::string_view part : split(text, ',')) {
        if (trimmed(part).empty())
            continue;
        const std::size_t equals = part.find('=');
        if (equals == std::string_view::npos)
            throw ValueError(inQuotes(part) + " names no channel; write PIN=CHANNEL, as in clk=D0,data=D1");
        const std::pair pin{parseRole(trimmed(part.substr(0, equals))),
                            parseChannel(trimmed(part.substr(equals + 1)), channelNames)};
        for (const auto& [role, channel] : pins)
            if (role == pin.first || (channel == pin.second && channel != Probes::none))
                throw ValueError(inQuotes(part) + " repeats a pin or a channel; give each once");
        pins.push_back(pin);
    }
    return pins;
}

int nameFit(std::string_view channelName, BusKind bus, Role role) {
    const Names names = usualNames(bus, role);
    for (std::string word : wordsOf(channelName)) {
        // CS1 and CS2 are both chip selects.
        while (role == Role::Select && !word.empty() && std::isdigit(word.back()))
            word.pop_back();
        for (const std::string& name : names)
            if (word == name || (name.size() > 1 && (word == "n" + name || word == name + "n" || word == name + "b")))
                return isVague(name, bus) && !namesPanel(channelName) ? 1 : 2;
    }
    return 0;
}

int pinFit(std::string_view channelName, std::string_view givenChannels) {
    for (const std::string_view pin : split(givenChannels, ','))
        if (canonicalName(trimmed(pin.substr(pin.find('=') + 1))) == canonicalName(channelName))
            return 3;
    int best = 0;
    for (const BusName& bus : busNames)
        for (const Role role : rolesOf(bus.kind))
            best = std::max(best, nameFit(channelName, bus.kind, role));
    return best;
}

} // namespace oledlab
