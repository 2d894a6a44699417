#include "capture/capture.h"

#include "base/words.h"
#include "capture/analyser.h"
#include "capture/formats.h"
#include "capture/identify.h"
#include "capture/logs.h"
#include "capture/signals.h"
#include "check/check.h"
#include "chip/ram_writer.h"
#include "chip/steps.h"
#include "script/raw.h"
#include "script/vocabulary.h"

#include <fmt/format.h>

#include <bit>
#include <sstream>

namespace oledlab {
namespace {

using namespace capturing;

/// Enough for an init and a frame or two, even after other traffic.
constexpr std::size_t changesToIdentify = 1 << 18;

Format formatIn(const Origin& origin) {
    std::string start(bytesToTellCapture, 0);
    const std::unique_ptr<std::istream> input = origin.open();
    input->read(start.data(), std::ssize(start));
    start.resize(static_cast<std::size_t>(input->gcount()));
    return formatOf(start, origin.name);
}

std::string questionFor(const std::string& cause, const std::vector<std::string>& channels,
                        const std::vector<Probes>& candidates) {
    std::vector<std::string> recorded;
    for (const std::string& name : channels)
        if (!name.empty())
            recorded.push_back(inQuotes(name));
    if (candidates.empty())
        return fmt::format("{}. The channels are {}", cause, fmt::join(recorded, ", "));
    std::string text = cause + ", as in";
    for (const Probes& probes : candidates) {
        const std::string bus = busArguments({probes.bus, probes.i2cAddress});
        text += "\n  --capture-bus " + (probes.i2cAddress != 0 ? "'" + bus + "'" : bus);
        if (!channels.empty())
            text += " --channels " + probes.text(channels);
    }
    return text;
}

/// With no stated sample rate, the closest two edges give the coarsest that it can have been.
Time shortestGap(Changes changes) {
    Time shortest = longestCapture;
    for (std::size_t index = 2; index < changes.size(); ++index)
        if (changes[index].time > changes[index - 1].time)
            shortest = std::min(shortest, changes[index].time - changes[index - 1].time);
    return shortest;
}

Findings edgeFindings(const BusDecoder& decoder, const BusReading& reading) {
    Findings findings;
    if (reading.fallingEdge)
        findings.push_back(
            {"bus-timing", Severity::Error, 0,
             "The chip gets the wrong bits: it reads on the rising clock edge, and this data is valid on the "
             "falling one (SPI mode 1 or 2). Use mode 0 or 3. The picture here is what was meant."});
    else if (decoder.changesOnEdge > decoder.dataChanges * 3 / 4)
        findings.push_back(
            {"bus-timing", Severity::Warning, 0,
             "Data changes in the same sample as the rising clock edge, on which the chip reads it. Either "
             "the SPI mode is 1 or 2, and must be 0 or 3, or the sample rate is too low to tell."});
    if (decoder.brokenBytes > 0)
        findings
            .emplace_back(
                "bus-timing", Severity::Warning,
                static_cast<std::uint32_t>(decoder.transcriber.eventAt(decoder.firstBroken)),
                "A byte is lost: its transfer ends before its last clock. Wait for the transfer to finish before "
                "raising CS or sending STOP. A glitch or a low sample rate looks the same.")
            .count = decoder.brokenBytes;
    return findings;
}

class CaptureReader {
public:
    CaptureReader(const Origin& origin, const CaptureOptions& options) : origin_(origin), options_(options) {}

    Capture read() {
        if (!options_.panel.empty()) {
            Program empty = compileText("", {.panel = options_.panel});
            capture_.program.panel = std::move(empty.panel);
            capture_.program.panelArguments = std::move(empty.panelArguments);
        }
        const Format format = formatIn(origin_);
        if (format == Format::Closed || format == Format::None)
            throw ValueError(
                "this format cannot be read; export the raw channels as CSV or VCD, or save them as a sigrok session");
        if (format == Format::Log || (format == Format::Csv && isAnalyserExport(CsvReader(origin_)))) {
            Decoded decoded = (format == Format::Log ? readLog : readAnalyserExport)(origin_, options_);
            capture_.probes = decoded.probes;
            capture_.findings = std::move(decoded.findings);
            choosePanel(decoded.transcriber);
            assemble(decoded.transcriber);
        } else {
            decode(format == Format::Archive ? openArchive(origin_)
                   : format == Format::Vcd   ? openVcd(origin_, options_.channels)
                                             : openLevelsCsv(origin_));
        }
        return std::move(capture_);
    }

private:
    std::vector<Change> startOf(const Waveform& waveform, Levels wanted) const {
        std::vector<Change> start;
        ChangeSink probe(
            [&](Changes changes) {
                start.insert(start.end(), changes.begin(), changes.end());
                return start.size() < changesToIdentify;
            },
            wanted);
        waveform.read(probe, options_.progress ? [&](double) { options_.progress(0); } : Progress());
        probe.flush();
        return start;
    }

    /// A simulator's clocks and counters can fill the start of a dump before the panel hears anything. So those that
    /// run freely are left out. Failing that, it looks at the channels that are named as pins, and then at all.
    BusReading findBus(const Waveform& waveform, std::vector<Change>& start) const {
        const std::vector<std::string>& channels = waveform.channels;
        const auto those = [&](const std::function<bool(int)>& isWanted) {
            Levels wanted = 0;
            for (int channel = 0; channel < std::ssize(channels); ++channel)
                wanted |= Levels{isWanted(channel)} << channel;
            return wanted;
        };
        // A channel that was left out may still be taken by its name, and must then be looked at.
        const auto identifyAmong = [&](Levels wanted) {
            const BusReading reading = identify(origin_.name, channels, start, options_);
            if ((reading.probes.mask() & ~wanted) == 0)
                return reading;
            start = startOf(waveform, wanted | reading.probes.mask());
            return identify(origin_.name, channels, start, options_);
        };
        const Levels all = those([](int) { return true; });
        Levels wanted = all;
        for (int attempt = 0;; ++attempt) {
            start = startOf(waveform, wanted);
            const Signals signals(start, channels.size());
            // A channel that the user or its own name gives to a pin stays, since a bus's clock may never pause.
            const Levels busy = those([&](int channel) {
                return signals.runsFreely(channel) &&
                       pinFit(channels[static_cast<std::size_t>(channel)], options_.channels) < 2;
            });
            if (busy == 0 || attempt == 2)
                break;
            wanted &= ~busy;
        }
        try {
            return identifyAmong(wanted);
        } catch (const AmbiguousCapture& first) {
            if (first.areAllPanels)
                throw;
            const Levels named = those([&](int channel) {
                return pinFit(channels[static_cast<std::size_t>(channel)], options_.channels) >= 2;
            });
            for (const Levels others : {named, all}) {
                try {
                    if (others == wanted || std::popcount(others) < 2)
                        continue;
                    start = startOf(waveform, others);
                    return identifyAmong(others);
                } catch (const AmbiguousCapture& later) {
                    if (later.areAllPanels)
                        throw;
                }
            }
            throw;
        }
    }

    void decode(const Waveform& waveform) {
        std::vector<Change> start;
        const BusReading reading = findBus(waveform, start);
        capture_.channels = waveform.channels;
        capture_.probes = reading.probes;

        const std::unique_ptr<BusDecoder> decoder = BusDecoder::create(reading);
        ChangeSink sink(
            [&](Changes changes) {
                decoder->feed(changes);
                return true;
            },
            reading.probes.mask());
        waveform.read(sink, options_.progress);
        sink.flush();
        decoder->finish(sink.end());

        choosePanel(decoder->transcriber);
        const Time samplePeriod = waveform.samplePeriod > Time::zero() ? waveform.samplePeriod : shortestGap(start);
        for (const Findings& some :
             {edgeFindings(*decoder, reading),
              decoder->timing.judge(capture_.program.chip(), reading.probes.bus, samplePeriod, decoder->transcriber)})
            capture_.findings.insert(capture_.findings.end(), some.begin(), some.end());
        assemble(decoder->transcriber);
    }

    void choosePanel(Transcriber& transcriber) {
        Program& program = capture_.program;
        Probes& probes = capture_.probes;
        if (probes.i2cAddress == 0 && transcriber.carriedBytes[panelAddresses[0]] &&
            transcriber.carriedBytes[panelAddresses[1]]) {
            std::vector<Probes> panels(2, probes);
            panels[0].i2cAddress = panelAddresses[0];
            panels[1].i2cAddress = panelAddresses[1];
            throw AmbiguousCapture(origin_.name, capture_.channels, panels);
        }
        if (capture_.channels.empty() && !transcriber.sawTraffic())
            throw ValueError("this export holds no writes; export it again once the analyser has run");
        if (!transcriber.sawTraffic())
            throw ValueError("no traffic is found with " + probes.text(capture_.channels) +
                             "; check the channels, and that CS goes low");
        add("capture", Severity::Note,
            fmt::format("The bus is read as {}{}.", busArguments({probes.bus, probes.i2cAddress}),
                        capture_.channels.empty() ? ", from the bytes that the file lists"
                                                  : ", with " + probes.text(capture_.channels, true)));
        if (options_.panel.empty()) {
            Program trial;
            trial.stream = numbered(transcriber.stream, bytesToTellCapture * 2);
            program.panel = likeliestPanel(trial, probes.bus);
            program.panelArguments = program.panel.id;
            add("capture", Severity::Note,
                fmt::format("No panel was named, so {} is assumed, which suits these bytes best. "
                            "Name yours to have it checked.",
                            program.panel.id));
        }
        if (!program.chip().limits.hasBus(probes.bus))
            throw ValueError(fmt::format("this capture is of {}, which the {} does not have; choose another panel",
                                         busArguments({probes.bus}), program.chip().name));
    }

    static Stream numbered(const Stream& events, Position upTo) {
        Stream stream;
        for (std::size_t index = 0; index < events.size() && events[index].begin < upTo; ++index) {
            stream.setLine(static_cast<std::uint32_t>(index + 1));
            stream.add(events[index].kind, events[index].bytes);
        }
        return stream;
    }

    void add(std::string_view rule, Severity severity, std::string message) {
        capture_.findings.push_back({rule, severity, 0, std::move(message)});
    }

    Stream vendorInit() const {
        const Panel& panel = capture_.program.panel;
        const Chip& chip = *panel.chip;
        Stream stream;
        stream.addReset();
        for (const std::vector<Byte>& command : panel.init)
            if (chip.commandFor(command[0]) != chip.commandSetting(Reg::Display))
                addCommand(stream, chip, command);
        RamWriter(stream, chip, registersAfter(chip, panel.init)).clear();
        addCommand(stream, chip, chip.bytesSetting(Reg::Display, code::on));
        addCommand(stream, chip, chip.bytesFor(Effect::WriteRam));
        return stream;
    }

    void checkAcknowledge(const Transcriber& transcriber) {
        if (hasPanel(transcriber.acknowledged)) {
            if (hasPanel(transcriber.refused & transcriber.acknowledged))
                add("i2c-framing", Severity::Warning,
                    "Bytes may be lost: the panel does not acknowledge every transaction. Check the pull-ups, and that "
                    "RES# is high.");
        } else if (hasPanel(transcriber.carriedBytes)) {
            add("i2c-framing", Severity::Warning,
                "The panel never acknowledges. oledlab assumes that the bytes arrive all the same, as they do on a "
                "module whose SDAout (D2) is not tied to SDAin (D1). Check those pins, and the address.");
        } else if (!transcriber.carriedBytes[0x78] && !transcriber.carriedBytes[0x7A]) {
            const bool isShifted =
                !hasPanel(transcriber.refused) && (transcriber.refused[0x78] || transcriber.refused[0x7A]);
            std::vector<std::string> others;
            for (std::size_t address = 0; address < transcriber.acknowledged.size(); ++address)
                if (transcriber.acknowledged[address] && others.size() < 8)
                    others.push_back(hexByte(static_cast<Byte>(address)));
            add("i2c-framing", Severity::Error,
                isShifted
                    ? "Nothing arrives: the panel's 8-bit address, 78 or 7A, is used as a 7-bit one. Send to 3C or 3D."
                    : fmt::format("Nothing arrives: no panel acknowledges at 3C or 3D.{} Check SA0, the pull-ups, and "
                                  "that RES# is high.",
                                  others.empty() ? ""
                                                 : fmt::format(" This traffic is for another device, at {}.",
                                                               fmt::join(others, " and "))));
        }
    }

    void checkStart(const Stream& events) {
        bool isReset = false, isSent = false, setsUp = false;
        forEachStep(capture_.program.chip(), numbered(events, bytesToTellCapture),
                    [&](const Step& step, const Registers&) {
                        isReset = isReset || (step.kind == StepKind::Reset && !isSent);
                        isSent = isSent || step.transfers > 0;
                        setsUp = setsUp || (step.command && step.command->field(Reg::Display));
                    });
        if (options_.assumeInit || isReset || !isSent)
            return;
        if (!setsUp)
            add("capture", Severity::Note,
                "The capture seems to start after the init, so the chip is assumed to have its reset values. Assume "
                "the vendor's init (--assume-init) to see the picture.");
        else if (capture_.probes[Role::Reset] != Probes::none)
            add("no-reset", Severity::Warning,
                "The panel may start only some of the time: RES# is not pulsed before the "
                "first byte. Hold it low for 3 µs or more once the supply is stable.");
        else
            add("no-reset", Severity::Note,
                "The capture has no RES# channel, so it cannot show that the chip was reset.");
    }

    /// Gives each event a line of its own, after the `panel` statement.
    void assemble(const Transcriber& transcriber) {
        Program& program = capture_.program;
        program.panelLine = program.lineCount = 1;
        const auto append = [&](const Stream& events) {
            for (const Event event : events) {
                const std::size_t most =
                    event.kind == EventKind::Data ? Transcriber::transfersInLine : event.bytes.size();
                for (Bytes rest = event.bytes; !rest.empty(); rest = rest.subspan(std::min(most, rest.size()))) {
                    program.stream.setLine(++program.lineCount);
                    program.stream.add(event.kind, rest.first(std::min(most, rest.size())));
                }
            }
        };
        if (options_.assumeInit)
            append(vendorInit());
        const std::uint32_t firstLine = program.lineCount + 1;
        append(transcriber.stream);

        if (capture_.probes.bus == BusKind::I2c)
            checkAcknowledge(transcriber);
        checkStart(transcriber.stream);
        for (Finding& finding : capture_.findings)
            finding.line = std::min(firstLine + finding.line, program.lineCount);
        sortFindings(capture_.findings);
    }

    const Origin& origin_;
    const CaptureOptions& options_;
    Capture capture_;
};

Capture readOrigin(const Origin& origin, const CaptureOptions& options) {
    try {
        return CaptureReader(origin, options).read();
    } catch (const ValueError& error) {
        throw InputError(origin.name, 0, error.what());
    }
}

} // namespace

std::unique_ptr<std::istream> Origin::open() const {
    if (bytes)
        return std::make_unique<std::istringstream>(*bytes);
    return std::make_unique<std::ifstream>(openInput(path));
}

std::uint64_t Origin::size() const {
    std::error_code unknown;
    return std::max<std::uint64_t>(1, bytes ? bytes->size() : std::filesystem::file_size(path, unknown));
}

AmbiguousCapture::AmbiguousCapture(const std::string& file, std::vector<std::string> channelNames,
                                   std::vector<Probes> likely, const std::string& cause)
    : InputError(file, 0, questionFor(cause, channelNames, likely)), channels(std::move(channelNames)),
      candidates(std::move(likely)) {}

bool isCapture(std::string_view firstBytes, std::string_view fileName) {
    return formatOf(firstBytes, fileName) != Format::None;
}

bool isCaptureFile(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && formatIn({utf8FromPath(path), path}) != Format::None;
}

Capture readCaptureFile(const std::filesystem::path& path, const CaptureOptions& options) {
    return readOrigin({utf8FromPath(path), path}, options);
}

Capture readCapture(const std::string& bytes, const std::string& name, const CaptureOptions& options) {
    return readOrigin({name, {}, &bytes}, options);
}

} // namespace oledlab
