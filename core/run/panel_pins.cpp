#include "run/panel_pins.h"

#include "base/numbers.h"
#include "base/words.h"
#include "capture/evidence.h"
#include "capture/identify.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

using namespace capturing;
using board::Report;

/// The board's pins as the channels of a capture. The first two are its own SPI.
struct Channels {
    int of(int pin) {
        const auto channel = static_cast<std::size_t>(std::ranges::find(pins, pin) - pins.begin());
        if (channel == mostChannels)
            return Probes::none;
        if (channel == pins.size())
            pins.push_back(pin);
        return static_cast<int>(channel);
    }

    std::vector<int> pins{PanelPins::spiClock, PanelPins::spiData};
};

Evidence evidenceOf(const BusReading& reading, Changes changes) {
    const std::unique_ptr<BusDecoder> decoder = BusDecoder::create(reading);
    decoder->feed(changes);
    decoder->finish({});
    return Evidence(decoder->transcriber.stream);
}

/// How often a channel falls, and the clock starts soon after.
int fallsBeforeClock(Changes changes, int channel, int clock) {
    constexpr std::chrono::milliseconds soon{1};
    int count = 0;
    std::optional<Time> fell;
    for (std::size_t index = 1; index < changes.size(); ++index) {
        const Levels after = changes[index].levels, changed = after ^ changes[index - 1].levels;
        if (changed >> channel & 1)
            fell = after >> channel & 1 ? std::nullopt : std::optional(changes[index].time);
        else if (fell && changed >> clock & 1)
            count += changes[index].time - *std::exchange(fell, std::nullopt) < soon;
    }
    return count;
}

/// A strobe rests between transfers, which is when D/C changes.
BusKind parallelBusOf(const Probes& probes, Changes changes) {
    for (std::size_t index = changes.size() - 1; index > 0; --index)
        if ((changes[index].levels ^ changes[index - 1].levels) >> probes[Role::DataCommand] & 1)
            return changes[index].levels >> probes[Role::Clock] & 1 ? BusKind::Parallel8080 : BusKind::Parallel6800;
    return probes.bus;
}

/// A capture is whole, but a run goes on: a lamp that has merely been low so far must not be taken for CS, or the
/// panel would go deaf when it lights. So CS is the pin that falls most often just before the panel's bytes, and
/// D/C is the one that then gives a picture. False if there seems to be no CS, and yet some pin acts as one.
bool chooseSelect(BusReading& reading, Changes changes, int channelCount, const PanelPins& stated) {
    Probes& probes = reading.probes;
    const bool choosesDc = probes.bus == BusKind::Spi && !stated.pins.contains(Role::DataCommand);
    const int firstDc = probes[Role::DataCommand];
    probes[Role::Select] = Probes::none;
    if (choosesDc)
        probes[Role::DataCommand] = Probes::none;
    std::vector<int> free, dcs{firstDc};
    for (int channel = 2; channel < channelCount; ++channel)
        if (!probes.uses(channel))
            free.push_back(channel);
    if (choosesDc)
        dcs.insert(dcs.end(), free.begin(), free.end());
    probes[Role::DataCommand] = firstDc;

    BusReading trial = reading;
    std::tuple bestRank(false, false, 1);
    bool hasRival = false;
    for (const int select : free) {
        const int falls = fallsBeforeClock(changes, select, probes[Role::Clock]);
        hasRival |= falls > 0 && select != firstDc;
        for (const int dc : falls < 2 ? std::vector<int>() : dcs) {
            trial.probes[Role::Select] = select;
            trial.probes[Role::DataCommand] = dc;
            const Evidence evidence = evidenceOf(trial, changes);
            const std::tuple rank(evidence.startsWithInit, evidence.hasData, falls);
            if (dc != select && evidence.isPlain && rank > bestRank) {
                probes = trial.probes;
                bestRank = rank;
            }
        }
    }
    // A CS that is lowered once and left low must not be taken for a D/C that is stuck, with the real D/C for CS.
    if (choosesDc && std::get<0>(bestRank) && !std::get<1>(bestRank)) {
        trial.probes = probes;
        trial.probes[Role::DataCommand] = std::exchange(trial.probes[Role::Select], Probes::none);
        if (const Evidence evidence = evidenceOf(trial, changes);
            evidence.isPlain && evidence.startsWithInit && evidence.hasData)
            probes = trial.probes;
    }
    return probes[Role::Select] != Probes::none || !hasRival;
}

} // namespace

PanelPins PanelPins::parse(std::string_view text, const PinNames& names) {
    PanelPins wiring;
    for (const std::string_view part : split(text, ',')) {
        const std::vector<std::string_view> sides = split(part, '=');
        if (trimmed(part).empty())
            continue;
        if (sides.size() != 2)
            throw ValueError(inQuotes(part) + " names no pin; write them as in dc=9,cs=10");
        if (canonicalName(trimmed(sides[0])) == "address") {
            const std::uint32_t address = parseHex(trimmed(sides[1])).value_or(0);
            if (!isPanelAddress(address))
                throw ValueError(inQuotes(sides[1]) + " is not an address of these chips; use 3C or 3D");
            wiring.i2cAddress = static_cast<Byte>(address);
            continue;
        }
        const Role role = parseRole(trimmed(sides[0]));
        const int pin = canonicalName(trimmed(sides[1])) == "none" ? none : names.pinNamed(sides[1]);
        for (const auto& [otherRole, other] : wiring.pins)
            if (otherRole == role || (other == pin && pin != none))
                throw ValueError(inQuotes(part) + " repeats a pin; give each once");
        wiring.pins[role] = pin;
    }
    return wiring;
}

std::string PanelPins::text(const PinNames& names) const {
    std::vector<std::string> parts;
    for (const auto& [role, pin] : pins)
        if (pin != none && pin < board::pinCount)
            parts.push_back(roleName(role) + "=" + names.nameOf(pin));
    if (i2cAddress != 0)
        parts.push_back("address=" + hexByte(i2cAddress));
    return fmt::format("{}", fmt::join(parts, ","));
}

std::size_t changesIn(const Report& report) {
    return report.kind == Report::Spi ? 17 * std::size_t{report.size} : 1;
}

void addSpiEdges(std::vector<Change>& changes, Levels& levels, Byte byte, Time start, Time length, int clockChannel,
                 int dataChannel) {
    const Levels clock = Levels{1} << clockChannel, data = Levels{1} << dataChannel;
    for (int bit = 0; bit < 8; ++bit) {
        levels = (levels & ~clock & ~data) | (byte << bit & 0x80 ? data : 0);
        changes.push_back({start + length * (2 * bit) / 17, levels});
        changes.push_back({start + length * (2 * bit + 1) / 17, levels | clock});
    }
    changes.push_back({start + length * 16 / 17, levels});
}

std::optional<FoundPins> findPins(std::span<const KeptReport> reports, PinLevels levels, const PanelPins& stated) {
    Channels channels;
    for (const auto& [role, pin] : stated.pins)
        if (pin != PanelPins::none)
            channels.of(pin);
    // In order of number, since a parallel bus is looked for on neighbouring channels.
    PinLevels driven = ~levels;
    bool usesSpi = false;
    for (const KeptReport& report : reports) {
        driven[report.head.pin] = driven[report.head.pin] || report.head.kind == Report::Level;
        usesSpi |= report.head.kind == Report::Spi;
    }
    for (int pin = 0; pin < board::pinCount; ++pin)
        if (driven[static_cast<std::size_t>(pin)])
            channels.of(pin);

    Levels now = 0;
    std::vector<std::string> names{usesSpi ? "SCK" : "", usesSpi ? "MOSI" : ""};
    for (std::size_t channel = 2; channel < channels.pins.size(); ++channel) {
        names.push_back(fmt::format("pin{}", channels.pins[channel]));
        now |= Levels{levels[static_cast<std::size_t>(channels.pins[channel])]} << channel;
    }
    std::vector<Change> changes{{Time(), now}};
    for (const auto& [head, bytes] : reports) {
        const Duration start(head.nanoseconds), apart(head.value);
        if (const int channel = head.kind == Report::Level ? channels.of(head.pin) : Probes::none; channel >= 0) {
            now = (now & ~(Levels{1} << channel)) | Levels{head.value != 0} << channel;
            // Pins of one port change together.
            if (changes.size() > 1 && changes.back().time == start)
                changes.pop_back();
            changes.push_back({start, now});
        }
        for (std::size_t each = 0; each < bytes.size() && changes.size() < mostChangesToFind; ++each)
            addSpiEdges(changes, now, bytes[each], start + each * apart, apart, 0, 1);
        if (changes.size() >= mostChangesToFind)
            break;
    }

    std::vector<std::string> given;
    for (const auto& [role, pin] : stated.pins) {
        // The pins of the board's own SPI may be stated, but they are not seen to change.
        const bool isOwnSpi = usesSpi && (role == Role::Clock || role == Role::Data) && pin != PanelPins::none &&
                              std::ranges::count_if(reports, [&, statedPin = pin](const KeptReport& report) {
                                  return report.head.kind == Report::Level && report.head.pin == statedPin;
                              }) < 8;
        if (role != Role::Reset && !isOwnSpi)
            given.push_back(roleName(role) + (pin == PanelPins::none ? "=none" : fmt::format("=pin{}", pin)));
    }
    BusReading reading;
    try {
        reading = identify("", names, changes, {.channels = fmt::format("{}", fmt::join(given, ","))});
    } catch (const AmbiguousCapture& doubt) {
        if (!doubt.areAllPanels)
            return std::nullopt;
        reading.probes = doubt.candidates.front();
    }
    if (reading.probes.bus == BusKind::I2c)
        return std::nullopt; // The board reports that itself.

    reading.probes[Role::Reset] = Probes::none;
    if (isParallel(reading.probes.bus))
        reading.probes.bus = parallelBusOf(reading.probes, changes);
    const bool isSettled =
        stated.pins.contains(Role::Select) || chooseSelect(reading, changes, static_cast<int>(names.size()), stated);
    const Evidence evidence = evidenceOf(reading, changes);
    FoundPins found{
        {.bus = reading.probes.bus, .fallingEdge = reading.fallingEdge}, evidence.isPlain, evidence.hasData, isSettled};
    for (const Role role : rolesOf(reading.probes.bus))
        if (reading.probes[role] != Probes::none)
            found.wiring.pins[role] = channels.pins[static_cast<std::size_t>(reading.probes[role])];
    if (stated.pins.contains(Role::Reset))
        found.wiring.pins[Role::Reset] = stated[Role::Reset];
    return found;
}

} // namespace oledlab
