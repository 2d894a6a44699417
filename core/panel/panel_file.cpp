#include "panel/panel_file.h"

#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/numbers.h"
#include "base/words.h"
#include "bus/names.h"
#include "panel/light.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace oledlab {

/// Generated from resources/panels.
std::vector<std::pair<std::string_view, std::string_view>> embeddedPanelFiles();

namespace {

using Json = nlohmann::ordered_json;

constexpr int panelFormat = 1;
constexpr std::size_t maxPanelBytes = 256 << 10;
constexpr std::size_t maxReadings = 500;
constexpr int maxNesting = 8;
constexpr std::array tagNames{"datasheet", "usual", "inferred-wiring", "font-rom"};

constexpr std::array<std::pair<const char*, double Rating::*>, 6> ratingKeys{{
    {"luminance", &Rating::luminance},
    {"dark-ma", &Rating::darkMa},
    {"all-on-ma", &Rating::allOnMa},
    {"sleep-ua", &Rating::sleepUa},
    {"hours", &Rating::hours},
    {"ageing-exponent", &Rating::ageingExponent},
}};

class PanelReader {
public:
    PanelReader(const std::string& text, const std::string& fileName) : text_(text), fileName_(fileName) {}

    /// Parts that a user's file leaves out come from a built-in panel.
    Panel read(bool inherit) {
        const Json root = parse();
        try {
            readFormat(root);
            std::map<std::string, const Json*> parts;
            const std::vector<std::string> keys{"format",   "base", "chip",    "id",        "name",   "width", "height",
                                                "wiring",   "dots", "colours", "colour",    "rated",  "light", "init",
                                                "readings", "tags", "limits",  "connector", "sources"};
            forEachMember(root, [&](const std::string& key, const Json& value) {
                parts[keys[chooseName(key, keys, "a key of a panel file")]] = &value;
            });
            if (inherit)
                startFromBase(parts);
            for (const std::string& key : keys) {
                if (parts.contains(key)) {
                    path_ = {key};
                    readPart(key, *parts[key]);
                }
            }
            validate();
        } catch (const ValueError& error) {
            throw InputError(fileName_, lineOfPath(), error.what());
        }
        return panel_;
    }

private:
    Json parse() const {
        try {
            const auto limitNesting = [&](int depth, Json::parse_event_t, const Json&) {
                if (depth > maxNesting)
                    throw InputError(
                        fileName_, 0,
                        fmt::format("brackets nest more than {} deep, which no panel file needs", maxNesting));
                return true;
            };
            return Json::parse(text_, limitNesting, true, true);
        } catch (const Json::parse_error& error) {
            const std::string_view what = error.what();
            throw InputError(fileName_, lineAt(error.byte - 1),
                             fmt::format("this is not valid JSON: {:.200}; check the commas and quotes here",
                                         what.substr(what.find(": ") + 2)));
        } catch (const Json::exception&) {
            throw InputError(fileName_, 0, "a number in this file is too large to read");
        }
    }

    void readFormat(const Json& root) {
        forEachMember(root, [&](const std::string& key, const Json& value) {
            if (key == "format" && parseIntegerIn(word(value), 1, INT32_MAX, "format") > panelFormat)
                throw ValueError(
                    fmt::format("this is panel format {}, and this oledlab reads up to format {}; use a newer oledlab",
                                word(value), panelFormat));
        });
    }

    void startFromBase(const std::map<std::string, const Json*>& parts) {
        const std::vector<Panel>& known = builtInPanels();
        if (parts.contains("base")) {
            path_ = {"base"};
            std::vector<std::string> ids;
            std::transform(known.begin(), known.end(), std::back_inserter(ids),
                           [](const Panel& panel) { return panel.id; });
            panel_ = known[chooseName(word(*parts.at("base")), ids, "a built-in panel")];
        } else if (parts.contains("chip")) {
            path_ = {"chip"};
            panel_ = usualPanel(chipOf(*parts.at("chip")));
            panel_.limits = {}; // They belong to one module, and say nothing of another with its chip.
        } else {
            throw ValueError(
                R"(the file names no chip; add "chip": "SSD1306", or "base" with the id of a built-in panel)");
        }
        for (auto& [part, source] : panel_.sources)
            source = parts.contains(part) ? "From the panel file." : fmt::format("As on {}. {}", panel_.id, source);
        panel_.connector = parts.contains("base") ? panel_.connector.handedOnFrom(panel_.id) : Connector{};
        panel_.tags.erase(PanelTag::Datasheet);
        panel_.tags.erase(PanelTag::Usual);
        if (parts.contains("wiring"))
            panel_.tags.erase(PanelTag::InferredWiring);
        panel_.id = panel_.name = utf8FromPath(pathFromUtf8(fileName_).stem());
    }

    void readPart(const std::string& key, const Json& value) {
        if (key == "chip") {
            if (panel_.chip != nullptr && panel_.chip != &chipOf(value))
                throw ValueError(
                    fmt::format("the base panel has an {}; name a base with this chip, or none", panel_.chip->name));
            panel_.chip = &chipOf(value);
        } else if (key == "id" || key == "name") {
            (key == "id" ? panel_.id : panel_.name) = word(value);
        } else if (key == "width") {
            panel_.width = parseIntegerIn(word(value), 1, longestSide(), "width");
        } else if (key == "height") {
            panel_.height = parseIntegerIn(word(value), 1, longestSide(), "height");
        } else if (key == "colour") {
            applyOverride(panel_, key, word(value));
        } else if (key == "init") {
            panel_.init = readCommands(value);
        } else if (key == "readings") {
            readReadings(value);
        } else if (key == "tags") {
            if (!value.is_array())
                throw ValueError(R"(tags must be a list, as in ["font-rom"])");
            panel_.tags.clear();
            for (const Json& tag : value)
                panel_.tags.insert(
                    static_cast<PanelTag>(chooseName(word(tag), {tagNames.begin(), tagNames.end()}, "a tag")));
        } else if (key != "format" && key != "base") {
            if (key == "colours" && !panel_.chip->ram.hasColour() && !value.empty())
                panel_.emitters.clear();
            dropOutdated(key, value);
            // The limits of the first column and line follow from the rest of the wiring, so they come last.
            for (const bool last : {false, true})
                forEachMember(value, [&](const std::string& name, const Json& member) {
                    if (name.starts_with("first-") == last)
                        readMember(key, name, member);
                });
        }
    }

    void readMember(const std::string& part, const std::string& name, const Json& value) {
        if (part == "wiring") {
            applyOverride(panel_, name, word(value));
        } else if (part == "dots") {
            const bool pitch = chooseName(name, {"size-mm", "pitch-mm"}, "a key of dots") == 1;
            const std::vector<double> both = numbers(value, 2, 0.01, 10, "[width, height]");
            (pitch ? panel_.pitchMm : panel_.dotMm) = {both[0], both[1]};
        } else if (part == "colours") {
            const std::vector<double> cie = panel_.chip->ram.hasColour()
                                                ? numbers(value, 3, 0.01, 0.9, "[x, y, share of white]")
                                                : numbers(value, 2, 0.01, 0.9, "CIE [x, y]");
            panel_.emitters[name] = {cie[0], cie[1], cie.size() == 3 ? cie[2] : 1};
        } else if (part == "connector") {
            readConnector(name, value);
        } else if (part == "limits") {
            readLimit(name, value);
        } else if (part == "rated") {
            readRating(name, value);
        } else if (part == "light") {
            const LightKey& key = lightKeys[chooseName(name, namesOf(lightKeys), "a light constant")];
            panel_.light.*key.member = number(value, key.lowest, key.highest);
        } else {
            panel_.sources[name] = word(value);
            if (name == "font-rom") // How a file said so before there were tags.
                panel_.tags.insert(PanelTag::FontRom);
        }
    }

    void readConnector(const std::string& name, const Json& value) {
        std::vector<std::string> names(Connector::keys.begin(), Connector::keys.end());
        names.emplace_back("notes");
        if (chooseName(name, names, "a key of connector") < Connector::keys.size())
            panel_.connector.pins[name] = word(value);
        else
            std::ranges::transform(value, std::back_inserter(panel_.connector.notes), word);
    }

    void readLimit(const std::string& name, const Json& value) {
        ModuleLimits& limits = panel_.limits;
        switch (chooseName(name, {"data-lines", "vcc-wait-ms", "vcc-volts", "spi-khz", "buses"}, "a key of limits")) {
        case 0: limits.dataLines = parseIntegerIn(word(value), 0, 18, "data-lines"); return;
        case 1: limits.vccWaitMs = parseIntegerIn(word(value), 0, 10'000, "vcc-wait-ms"); return;
        case 2: limits.vccVolts = number(value, 0, 30); return;
        case 3: limits.fastestSpiKhz = parseIntegerIn(word(value), 0, 100'000, "spi-khz"); return;
        default: limits.buses.clear();
        }
        if (!value.is_array())
            throw ValueError(R"(buses must be a list, as in ["spi", "i2c"])");
        for (const Json& bus : value)
            limits.buses.insert(busNames[chooseName(word(bus), namesOf(busNames), "a bus")].kind);
    }

    void readRating(const std::string& name, const Json& value) {
        std::vector<std::string> names;
        std::ranges::transform(ratingKeys, std::back_inserter(names), [](const auto& key) { return key.first; });
        names.insert(names.end(), {"all-on-range-ma", "life-curve"});
        if (const std::size_t index = chooseName(name, names, "a key of rated"); index < ratingKeys.size()) {
            const auto member = ratingKeys[index].second;
            panel_.rated.*member =
                number(value, member == &Rating::luminance ? 0.01 : 0, member == &Rating::ageingExponent ? 5 : 1e7);
        } else if (name == "all-on-range-ma") {
            const std::vector<double> ends = numbers(value, 2, 0, 1e7, "[lowest, highest]");
            panel_.rated.allOnRangeMa = {std::min(ends[0], ends[1]), std::max(ends[0], ends[1])};
        } else {
            panel_.rated.lifeCurve.clear();
            for (const Json& entry : value) {
                const std::vector<double> point =
                    numbers(entry, 2, 0.001, 1000, "a list of [share of the luminance, multiple of the hours]");
                panel_.rated.lifeCurve[point[0]] = point[1];
            }
        }
    }

    /// Drops what the base says that no longer holds beside this part of the file.
    void dropOutdated(const std::string& part, const Json& value) {
        std::set<std::string> given;
        forEachMember(value, [&](const std::string& name, const Json&) { given.insert(name); });
        if (part == "rated" && given.contains("all-on-ma"))
            panel_.rated.allOnRangeMa.reset();
        if (part == "rated" && given.contains("ageing-exponent"))
            panel_.rated.lifeCurve.clear();
        // Constants that were fitted together give the light that they were fitted to.
        if (part == "light" && given.contains("threshold") && given.contains("column-nc") &&
            given.contains("charge-us"))
            panel_.light.settleMicroseconds = panel_.light.saturationMicroamps = panel_.light.cutoffMicroamps = 0;
    }

    void readReadings(const Json& list) {
        if (!list.is_array() || list.size() > maxReadings)
            throw ValueError(
                fmt::format(R"(readings must be a list of up to {}, as in [{{"send": ["81 00"], "luminance": 12.5}}])",
                            maxReadings));
        for (const Json& entry : list) {
            Reading& reading = panel_.readings.emplace_back(Reading{.commands = {}, .luminance = -1});
            forEachMember(entry, [&](const std::string& key, const Json& value) {
                switch (chooseName(key, {"send", "dot", "lit-percent", "luminance"}, "a key of a reading")) {
                case 0: reading.commands = readCommands(value); break;
                case 1:
                    reading.dot =
                        static_cast<Reading::Dot>(chooseName(word(value), Reading::dotNames, "a kind of dot"));
                    break;
                case 2: reading.litPercent = number(value, 0, 100); break;
                default: reading.luminance = number(value, 0, 1e6);
                }
            });
            if (reading.luminance < 0)
                throw ValueError(fmt::format("reading {} has no luminance; add it, in cd/m²", panel_.readings.size()));
        }
    }

    std::vector<std::vector<Byte>> readCommands(const Json& commands) const {
        if (!commands.is_array())
            throw ValueError(path_.back() + R"( must be a list of commands in hex, as in ["AE", "81 80"])");
        std::vector<std::vector<Byte>> result;
        for (const Json& entry : commands) {
            std::string text = word(entry);
            std::replace_if(
                text.begin(), text.end(), [](char letter) { return letter == ',' || letter == '\t'; }, ' ');
            std::vector<Byte>& bytes = result.emplace_back();
            for (const std::string_view part : split(text, ' ')) {
                if (part.empty())
                    continue;
                const std::optional<std::uint32_t> byte = parseHex(part);
                if (!byte || *byte > 0xFF)
                    throw ValueError(inQuotes(part) + " is not a hex byte; write 00 to FF");
                bytes.push_back(static_cast<Byte>(*byte));
            }
            const Command* command = bytes.empty() ? nullptr : panel_.chip->commandFor(bytes[0]);
            if (!command || command->pattern.size() != bytes.size())
                throw ValueError(
                    fmt::format("{} is not one whole {} command; give each entry one opcode and its arguments",
                                inQuotes(text), panel_.chip->name));
        }
        return result;
    }

    int longestSide() const { return std::max(panel_.chip->segments, panel_.chip->commons); }

    void validate() {
        const std::array<std::string, 2> sides{"width", "height"};
        path_ = {sides[panel_.wiring.segmentsRunDown]};
        parseIntegerIn(std::to_string(panel_.segmentCount()), 1, panel_.chip->segments, path_[0]);
        applyOverride(panel_, "first-column", std::to_string(panel_.wiring.firstColumn));
        path_ = {sides[!panel_.wiring.segmentsRunDown]};
        parseIntegerIn(std::to_string(panel_.lineCount()), 1, panel_.chip->commons, path_[0]);
        applyOverride(panel_, "first-line", std::to_string(panel_.wiring.firstLine));
        if (!panel_.chip->ram.hasColour() && !panel_.emitters.contains(panel_.colour))
            panel_.colour = panel_.emitters.begin()->first;
        path_ = {"dots"};
        if (panel_.dotMm[0] > panel_.pitchMm[0] || panel_.dotMm[1] > panel_.pitchMm[1])
            throw ValueError("the dots are larger than their pitch; give both size-mm and pitch-mm");
        path_ = {"init"};
        if (!LightModel(panel_).isCalibrated()) // The file says that its init lights the glass.
            panel_.light.cutoffMicroamps = 0;
        if (!LightModel(panel_).isCalibrated())
            throw ValueError("this init gives no light, so the rated luminance cannot have been measured with it; "
                             "raise its contrast");
    }

    template <typename Visit>
    void forEachMember(const Json& object, Visit visit) {
        if (!object.is_object())
            throw ValueError("this must be a JSON object, with its keys between { and }");
        for (const auto& member : object.items()) {
            path_.push_back(canonicalName(trimmed(member.key())));
            visit(std::string(path_.back()), member.value());
            path_.pop_back();
        }
    }

    static const Chip& chipOf(const Json& value) {
        std::vector<std::string> names;
        for (const Chip* chip : allChips())
            names.push_back(canonicalName(chip->name));
        return *allChips()[chooseName(word(value), names, "a chip that oledlab models")];
    }

    static std::string word(const Json& value) {
        if (value.is_number_float() && std::abs(value.get<double>()) < 1e9)
            return fmt::format("{}", value.get<double>());
        return value.is_string() ? std::string(trimmed(value.get<std::string>())) : value.dump();
    }

    double number(const Json& value, double lowest, double highest) const {
        const std::optional<double> parsed = parseDecimal(word(value));
        if (!parsed || *parsed < lowest || *parsed > highest)
            throw ValueError(fmt::format("{} cannot be {}; use a number from {} to {}", path_.back(),
                                         inQuotes(word(value)), lowest, highest));
        return *parsed;
    }

    std::vector<double> numbers(const Json& list, std::size_t count, double lowest, double highest,
                                const char* shape) const {
        if (!list.is_array() || list.size() != count)
            throw ValueError(fmt::format("{} must be {}", path_.back(), shape));
        std::vector<double> result;
        for (const Json& value : list)
            result.push_back(number(value, lowest, highest));
        return result;
    }

    std::uint32_t lineAt(std::size_t offset) const {
        const std::string_view before = std::string_view(text_).substr(0, offset);
        return static_cast<std::uint32_t>(std::count(before.begin(), before.end(), '\n')) + 1;
    }

    /// The parser keeps no places, so look for the keys in the text.
    std::uint32_t lineOfPath() const {
        std::string canonical;
        for (const std::string_view line : split(text_, '\n'))
            canonical += canonicalName(line) + '\n';
        std::size_t offset = 0;
        for (const std::string& key : path_)
            if (const std::size_t found = canonical.find('"' + key + '"', offset); found != std::string::npos)
                offset = found;
        return static_cast<std::uint32_t>(
                   std::count(canonical.begin(), canonical.begin() + static_cast<std::ptrdiff_t>(offset), '\n')) +
               1;
    }

    const std::string& text_;
    const std::string& fileName_;
    Panel panel_;
    std::vector<std::string> path_; ///< The keys down to what is being read.
};

} // namespace

const std::vector<Panel>& builtInPanels() {
    static const std::vector<Panel> panels = [] {
        std::vector<Panel> parsed;
        for (const auto& [name, text] : embeddedPanelFiles())
            parsed.push_back(PanelReader(std::string(text), std::string(name)).read(false));
        std::ranges::sort(parsed, {}, [](const Panel& panel) {
            return std::pair(!panel.tags.contains(PanelTag::Datasheet), panel.name);
        });
        return parsed;
    }();
    return panels;
}

const Panel& usualPanel(const Chip& chip) {
    const std::vector<Panel>& panels = builtInPanels();
    return *std::max_element(panels.begin(), panels.end(), [&](const Panel& a, const Panel& b) {
        return std::pair(a.chip == &chip, a.tags.contains(PanelTag::Usual)) <
               std::pair(b.chip == &chip, b.tags.contains(PanelTag::Usual));
    });
}

Panel parsePanel(const std::string& json, const std::string& fileName) {
    return PanelReader(json, fileName).read(true);
}

Panel findPanel(std::string_view name, const std::filesystem::path& folder) {
    const std::string id = canonicalName(name);
    std::vector<std::string> ids;
    for (const Panel& panel : builtInPanels()) {
        if (panel.id == id)
            return panel;
        ids.push_back(panel.id);
    }
    const std::filesystem::path path = folder / pathFromUtf8(name);
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored)) {
        Panel panel = parsePanel(readTextFile(path, maxPanelBytes).text, utf8FromPath(path));
        panel.file = path;
        return panel;
    }
    if (id.ends_with(".json"))
        throw ValueError(fmt::format("there is no panel file at {}; a script's paths start from its own folder",
                                     utf8FromPath(path)));
    throw ValueError(
        fmt::format("{} is neither a built-in panel nor a file; {}", inQuotes(name), suggestion(name, ids)));
}

std::string printPanel(const Panel& panel) {
    Json root{{"format", panelFormat},    {"id", panel.id},       {"name", panel.name},
              {"chip", panel.chip->name}, {"width", panel.width}, {"height", panel.height}};
    root["wiring"] = {{"first-column", panel.wiring.firstColumn}, {"first-line", panel.wiring.firstLine}};
    for (const WiringSwitch& option : wiringSwitches)
        root["wiring"][std::string(option.name)] = panel.wiring.*option.member ? option.whenTrue : option.whenFalse;
    if (panel.limits != ModuleLimits{}) {
        root["limits"] = {
            {"buses", Json::array()}, {"data-lines", panel.limits.dataLines}, {"vcc-wait-ms", panel.limits.vccWaitMs}};
        if (panel.limits.vccVolts > 0)
            root["limits"]["vcc-volts"] = panel.limits.vccVolts;
        if (panel.limits.fastestSpiKhz > 0)
            root["limits"]["spi-khz"] = panel.limits.fastestSpiKhz;
        for (const BusName& bus : busNames)
            if (panel.limits.buses.contains(bus.kind))
                root["limits"]["buses"].push_back(bus.name);
    }
    // A copy of a built-in panel is the start of another module, whose pins will differ.
    if (const Connector connector = panel.file.empty() ? panel.connector.handedOnFrom(panel.id) : panel.connector;
        connector != Connector{}) {
        root["connector"] = connector.pins;
        root["connector"]["notes"] = connector.notes;
    }
    root["dots"] = {{"pitch-mm", panel.pitchMm}, {"size-mm", panel.dotMm}};
    for (const auto& [name, emitter] : panel.emitters)
        root["colours"][name] =
            panel.chip->ram.hasColour() ? Json{emitter.x, emitter.y, emitter.share} : Json{emitter.x, emitter.y};
    if (!panel.chip->ram.hasColour())
        root["colour"] = panel.colour;
    for (const auto& [name, member] : ratingKeys)
        root["rated"][name] = panel.rated.*member;
    if (panel.rated.allOnRangeMa)
        root["rated"]["all-on-range-ma"] = *panel.rated.allOnRangeMa;
    if (!panel.rated.lifeCurve.empty())
        root["rated"]["life-curve"] = panel.rated.lifeCurve;
    for (const LightKey& key : lightKeys)
        root["light"][key.name] = panel.light.*key.member;
    const auto hexList = [](const std::vector<std::vector<Byte>>& commands) {
        Json list = Json::array();
        for (const std::vector<Byte>& command : commands)
            list.push_back(hexBytes(command));
        return list;
    };
    root["init"] = hexList(panel.init);
    for (const Reading& reading : panel.readings)
        root["readings"].push_back({{"send", hexList(reading.commands)},
                                    {"dot", Reading::dotNames[static_cast<std::size_t>(reading.dot)]},
                                    {"lit-percent", reading.litPercent},
                                    {"luminance", reading.luminance}});
    for (const PanelTag tag : panel.tags)
        root["tags"].push_back(tagNames[static_cast<std::size_t>(tag)]);
    root["sources"] = panel.sources;
    return root.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace oledlab
