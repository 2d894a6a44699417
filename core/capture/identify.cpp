#include "capture/identify.h"

#include "capture/evidence.h"
#include "capture/signals.h"

#include <map>
#include <set>

namespace oledlab::capturing {
namespace {

constexpr int leastSense = 2;
constexpr std::size_t mostOffered = 4;
constexpr std::size_t quickLook = 1 << 15;
/// Changes decoded in all, over every hookup that is tried.
constexpr std::size_t trialBudget = 40'000'000;

struct Trial {
    BusReading reading;
    int sense = 0;
    int rank = 0; ///< Sense, and the support of names.
    std::size_t transfers = 0;
    std::size_t digest = 0;
    bool isI2c = false;   ///< Its two lines carry well-formed transactions, to whatever device.
    bool isPlain = false; ///< It is a panel's traffic, by its bytes alone.
    bool isForeign = false;
    bool startsWithInit = false;
    bool isNamed = false; ///< Every pin that is needed was named, by the user or by its channel.
};

class Identifier {
public:
    Identifier(const std::vector<std::string>& channels, Changes start, const CaptureOptions& options)
        : channels_(channels), start_(start), signals_(start, channels.size()), options_(options) {
        for (const auto& [role, channel] : parseChannels(options.channels, channels))
            given_[role] = channel;
        if (options.bus != BusKind::Unstated)
            for (const auto& [role, channel] : given_)
                if (channel == Probes::none ? isNeeded(options.bus, role) : !hasRole(options.bus, role))
                    throw ValueError("this bus " + std::string(channel == Probes::none ? "needs its " : "has no ") +
                                     roleName(role) + " pin; change the bus or the channels");
    }

    /// The best first.
    std::vector<Trial> tryAll(bool trustNames) {
        trustNames_ = trustNames;
        placings_.clear();
        for (const BusName& each : busNames) {
            const auto fits = [&](const auto& pin) {
                return pin.second == Probes::none ? !isNeeded(each.kind, pin.first) : hasRole(each.kind, pin.first);
            };
            if ((options_.bus != BusKind::Unstated && options_.bus != each.kind) || !std::ranges::all_of(given_, fits))
                continue;
            const Probes probes(each.kind, options_.i2cAddress);
            if (isParallel(each.kind))
                addParallel(probes);
            else
                extend(probes, each.kind == BusKind::I2c ? std::vector{Role::Clock, Role::Data}
                               : each.kind == BusKind::Spi
                                   ? std::vector{Role::Clock, Role::Select, Role::DataCommand, Role::Data}
                                   : std::vector{Role::Clock, Role::Select, Role::Data});
        }

        std::vector<Trial> trials;
        const Changes sample =
            start_.first(std::min(start_.size(), trialBudget / std::max<std::size_t>(1, placings_.size())));
        for (const Probes& probes : placings_) {
            if (options_.progress)
                options_.progress(0);
            trials.push_back(attempt({withReset(probes)}, sample));
            if (Bus{probes.bus}.isSpi() && signals_.changesAfterRise(probes))
                if (const Trial other = attempt({withReset(probes), 0, true}, sample);
                    other.sense > trials.back().sense)
                    trials.back() = other;
        }
        // Any two busy lines give some commands by chance when they are read as SPI.
        std::set<int> i2cClocks;
        for (const Trial& trial : trials)
            if (trial.isI2c)
                i2cClocks.insert(trial.reading.probes[Role::Clock]);
        std::erase_if(trials, [&](const Trial& trial) {
            return (trial.transfers == 0 && !trial.isNamed) ||
                   (!trial.isI2c && !trial.isPlain && i2cClocks.contains(trial.reading.probes[Role::Clock]));
        });
        std::stable_sort(trials.begin(), trials.end(), [](const Trial& a, const Trial& b) {
            return std::pair(a.isPlain || a.isI2c, a.rank) > std::pair(b.isPlain || b.isI2c, b.rank);
        });
        return trials;
    }

    /// Whether some clock and data carry an init in 8-bit bytes.
    bool findsInitWithoutLevels() {
        trustNames_ = true;
        placings_.clear();
        extend(Probes(BusKind::Spi), std::array{Role::Clock, Role::Select, Role::Data});
        const Changes sample = start_.first(std::min(start_.size(), quickLook));
        return std::ranges::any_of(placings_,
                                   [&](const Probes& probes) { return attempt({probes}, sample).startsWithInit; });
    }

private:
    bool isNamedFor(const Probes& probes, Role role) const {
        return given_.contains(role) || fitOf(probes[role], probes.bus, role) > 0;
    }

    static bool hasRole(BusKind bus, Role role) { return std::ranges::count(rolesOf(bus), role) > 0; }

    int count() const { return static_cast<int>(channels_.size()); }
    int fitOf(int channel, BusKind bus, Role role) const {
        return channel == Probes::none ? 0 : nameFit(channels_[static_cast<std::size_t>(channel)], bus, role);
    }

    bool isFree(int channel, const Probes& probes) const {
        return !channels_[static_cast<std::size_t>(channel)].empty() && !probes.uses(channel) &&
               std::ranges::none_of(given_, [&](const auto& pin) { return pin.second == channel; });
    }

    /// The channels that the user or their own names give to a pin.
    std::vector<int> named(const Probes& probes, Role role) const {
        if (given_.contains(role))
            return {given_.at(role)};
        std::vector<int> found;
        for (int channel = 0; trustNames_ && channel < count(); ++channel)
            if (isFree(channel, probes) && fitOf(channel, probes.bus, role) > 0)
                found.push_back(channel);
        // SCLK beats a simulator's CLK. Between two chip selects, only the bytes can tell.
        int best = 0;
        for (const int channel : role == Role::Select ? std::vector<int>() : found)
            best = std::max(best, fitOf(channel, probes.bus, role));
        std::erase_if(found, [&](int channel) { return fitOf(channel, probes.bus, role) < std::min(best, 2); });
        return found;
    }

    /// Whether a channel is named for a pin; the D0, D1 and so on that analysers give do not count.
    bool hasTellingName(int channel, BusKind bus) const {
        return trustNames_ && std::ranges::any_of(rolesOf(bus), [&](Role role) {
                   return role < Role::D0 && fitOf(channel, bus, role) > 0;
               });
    }

    bool hasShapeOf(Role role, int channel, const Probes& probes) const {
        const std::size_t edges = signals_.edges(channel);
        const bool isSpi = Bus{probes.bus}.isSpi();
        if (role == Role::Clock)
            return isParallel(probes.bus)
                       ? edges >= 2 && signals_.idlesHigh(channel) == (probes.bus == BusKind::Parallel8080)
                       : edges >= 16 && isAmongBusiest(channel);
        if (edges == 0 || (probes.bus != BusKind::I2c && edges > signals_.edges(probes[Role::Clock])))
            return false;
        if (isSpi && role == Role::Select)
            return signals_.frames(channel, probes[Role::Clock], Bus{probes.bus}.clocksPerTransfer());
        return !isSpi || role != Role::DataCommand || signals_.holdsForBytes(channel, probes);
    }

    bool isAmongBusiest(int channel) const {
        constexpr int mostBusier = 4;
        int busier = 0;
        for (int other = 0; other < count(); ++other)
            busier += signals_.edges(other) > signals_.edges(channel);
        return busier <= mostBusier;
    }

    void extend(Probes probes, std::span<const Role> roles) {
        constexpr std::size_t mostPlacings = 4000;
        if (placings_.size() >= mostPlacings)
            return;
        if (roles.empty()) {
            placings_.push_back(probes);
            return;
        }
        std::vector<int> choices = named(probes, roles[0]);
        if (choices.empty()) {
            for (int channel = 0; channel < count(); ++channel)
                if (isFree(channel, probes) && !hasTellingName(channel, probes.bus) &&
                    hasShapeOf(roles[0], channel, probes))
                    choices.push_back(channel);
            if (!isNeeded(probes.bus, roles[0]))
                choices.push_back(Probes::none);
        }
        for (const int channel : choices) {
            probes[roles[0]] = channel;
            extend(probes, roles.subspan(1));
        }
    }

    /// The data lines go by their names, or else are taken to lie side by side.
    void addParallel(const Probes& blank) {
        const auto addControls = [&](Probes probes) {
            if (const std::vector<int> read = named(probes, Role::Read); !read.empty())
                probes[Role::Read] = read[0];
            extend(probes, std::array{Role::Clock, Role::DataCommand, Role::Select});
        };
        Probes byName = blank;
        int width = 0;
        for (std::vector<int> line; dataLine(width) < Role::Count && !(line = named(byName, dataLine(width))).empty() &&
                                    line[0] != Probes::none;)
            byName[dataLine(width++)] = line[0];
        const bool controlsAreNamed = !named(byName, Role::Clock).empty();
        for (int bit = width == 18 ? 18 : width >= 16 ? 16 : 8; bit < 18; ++bit)
            byName[dataLine(bit)] = Probes::none;
        if (width >= 8 && (controlsAreNamed || given_.contains(Role::D0))) {
            addControls(byName);
            return;
        }
        for (int first = 0; first + 8 <= count(); ++first) {
            for (const bool descending : {false, true}) {
                Probes probes = blank;
                int usable = 0, active = 0;
                for (int bit = 0; bit < 8; ++bit) {
                    const int channel = first + (descending ? 7 - bit : bit);
                    usable += isFree(channel, probes) && !hasTellingName(channel, probes.bus);
                    active += signals_.edges(channel) > 0;
                    probes[dataLine(bit)] = channel;
                }
                if (usable == 8 && active >= 7)
                    addControls(probes);
            }
        }
    }

    Probes withReset(Probes probes) const {
        std::vector<int> choices = named(probes, Role::Reset);
        // A probe that was never connected, or a simulator's own reset, would hold the chip in reset throughout.
        if (!given_.contains(Role::Reset))
            std::erase_if(choices,
                          [&](int channel) { return !signals_.isHighWhileClocked(channel, probes[Role::Clock]); });
        for (int channel = 0; choices.empty() && channel < count(); ++channel)
            if (isFree(channel, probes) && !hasTellingName(channel, probes.bus) && signals_.edges(channel) > 0 &&
                signals_.edges(channel) < 10 && signals_.releasesOnce(channel, probes))
                choices.push_back(channel);
        probes[Role::Reset] = choices.empty() ? Probes::none : choices[0];
        return probes;
    }

    Trial attempt(BusReading reading, Changes sample) const {
        const Probes& probes = reading.probes;
        if (Bus{probes.bus}.isSpi())
            reading.strayClocks = signals_.strayClocks(reading);
        const std::unique_ptr<BusDecoder> decoder = BusDecoder::create(reading);
        decoder->feed(sample);
        decoder->finish({});
        const Transcriber& transcriber = decoder->transcriber;

        const Evidence evidence(transcriber.stream);
        Trial trial{reading, evidence.sense};
        // A line that is low for every byte may be CS, or anything else.
        const bool knowsLevels =
            evidence.hasData || !hasRole(probes.bus, Role::DataCommand) || isNamedFor(probes, Role::DataCommand);
        trial.isPlain = evidence.isPlain && knowsLevels && decoder->brokenBytes <= decoder->transfers / 8;
        trial.isForeign = evidence.isForeign;
        trial.startsWithInit = evidence.startsWithInit;
        trial.isI2c = decoder->wholeTransactions > 4 * decoder->brokenTransactions;
        trial.transfers = decoder->transfers + (trial.isI2c ? decoder->wholeTransactions : 0);
        if (decoder->brokenBytes > decoder->transfers / 8)
            trial.sense = std::min(trial.sense, 0);
        else if (hasPanel(transcriber.acknowledged))
            trial.sense += 4;
        else if (trial.isI2c)
            trial.sense = std::max(trial.sense, leastSense);

        trial.isNamed = true;
        // A line that frames whole SPI bytes outweighs a stray command or two, but not the loss of all the data.
        trial.rank = 2 * trial.sense + (probes[Role::Select] == Probes::none ? 0 : isParallel(probes.bus) ? 1 : 5);
        if (probes.bus == BusKind::Spi && probes[Role::Select] != Probes::none)
            trial.rank -= !signals_.rests(probes[Role::Select], probes[Role::Clock]);
        for (const Role role : rolesOf(probes.bus)) {
            const int fit = given_.contains(role) ? 2 : fitOf(probes[role], probes.bus, role);
            trial.rank += role < Role::D0 ? fit : 0;
            trial.isNamed = trial.isNamed && (fit > 0 || !isNeeded(probes.bus, role));
        }
        for (const Event event : transcriber.stream)
            if (event.transfers() > 0)
                for (const Byte byte : event.bytes)
                    trial.digest = trial.digest * 1000003 + byte + 256 * static_cast<std::size_t>(event.kind);
        return trial;
    }

    const std::vector<std::string>& channels_;
    Changes start_;
    Signals signals_;
    const CaptureOptions& options_;
    std::map<Role, int> given_;
    bool trustNames_ = true;
    std::vector<Probes> placings_;
};

/// Whether another reading could as well be the one that is wanted.
bool isRival(const Trial& best, const Trial& other) {
    if (other.digest == best.digest || (best.isPlain && !other.isPlain))
        return false;
    const Probes &a = best.reading.probes, &b = other.reading.probes;
    // Two panels on one bus both make sense, however much each is told.
    const bool isSecondPanel = a.bus == b.bus && a[Role::Select] != b[Role::Select] &&
                               a[Role::Select] != Probes::none && b[Role::Select] != Probes::none &&
                               a[Role::DataCommand] == b[Role::DataCommand] && a[Role::Clock] == b[Role::Clock] &&
                               a[Role::Data] == b[Role::Data] && !isParallel(a.bus);
    return other.rank == best.rank || (isSecondPanel && 2 * other.sense > best.sense);
}

} // namespace

BusReading identify(const std::string& file, const std::vector<std::string>& channels, Changes start,
                    const CaptureOptions& options) {
    // Most captures are plain from their first few thousand bytes.
    std::vector<Trial> trials =
        Identifier(channels, start.first(std::min(start.size(), quickLook)), options).tryAll(true);
    Identifier identifier(channels, start, options);
    if (start.size() > quickLook && (trials.empty() || !trials[0].isPlain))
        trials = identifier.tryAll(true);
    const auto isSure = [](const std::vector<Trial>& some) {
        return !some.empty() && (some[0].isPlain || (some[0].isI2c && some[0].sense >= leastSense));
    };
    // What the user has stated needs no evidence.
    const bool isStated = options.bus != BusKind::Unstated || !options.channels.empty();
    if (!isSure(trials)) {
        std::vector<Trial> unnamed = identifier.tryAll(false);
        // Names are believed, unless another hookup is plainly right or the bytes are plainly another device's.
        // A clock and a data line are named alike on every serial device, so 3-wire SPI must show itself.
        const auto byName = std::ranges::find_if(trials, [&](const Trial& trial) {
            return trial.isNamed &&
                   (isStated || (!trial.isForeign && trial.reading.probes[Role::DataCommand] != Probes::none));
        });
        if (byName != trials.end() && (unnamed.empty() || !unnamed[0].isPlain))
            return byName->reading;
        trials = std::move(unnamed);
    }
    if (!isSure(trials) && options.bus <= BusKind::Spi && identifier.findsInitWithoutLevels() &&
        std::ranges::none_of(parseChannels(options.channels, channels),
                             [](const auto& pin) { return pin.first == Role::DataCommand; }))
        throw AmbiguousCapture(
            file, channels, {},
            "these bytes start as a panel's init on 4-wire SPI, but no channel is its D/C, so commands cannot be told "
            "from pixels; record the D/C pin too, or name it with --channels dc=CHANNEL");

    const bool makesSense = isSure(trials) || (isStated && !trials.empty() && trials[0].sense >= leastSense);
    std::vector<Probes> candidates;
    for (const Trial& trial : trials)
        if (candidates.size() < mostOffered && (candidates.empty() || !makesSense || isRival(trials[0], trial)))
            candidates.push_back(trial.reading.probes);
    if (makesSense && candidates.size() == 1)
        return trials[0].reading;
    AmbiguousCapture question(
        file, channels, candidates,
        makesSense           ? "the capture can be read in more than one way; choose the bus and the pins"
        : candidates.empty() ? "no traffic to a panel can be found; name the bus and the pins, as in --capture-bus "
                               "spi --channels clk=0,data=1,dc=2,cs=3"
                             : "this does not look like a panel's traffic; if it is, name the bus and the pins");
    question.areAllPanels = makesSense;
    throw AmbiguousCapture(question);
}

} // namespace oledlab::capturing
