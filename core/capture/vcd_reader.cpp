// Value change dumps (IEEE 1364 section 18).
#include "capture/waveform.h"

#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/words.h"
#include "capture/probes.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <map>

namespace oledlab::capturing {
namespace {

template <typename Number>
bool parseWhole(std::string_view text, Number& number) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size();
}

class VcdReader {
public:
    VcdReader(const Origin& origin, const std::string& givenChannels)
        : origin_(origin), given_(givenChannels), input_(origin.open()), lines_(*input_, origin.name) {
        for (std::string word(next()); word != "$enddefinitions"; word = next()) {
            if (word.empty())
                throw failure("the file ends before $enddefinitions; export it again");
            if (word == "$var")
                declare(untilEnd());
            else if (word == "$timescale")
                setTimescale(untilEnd());
            else if (word[0] == '$')
                untilEnd();
        }
        chooseChannels();
    }

    void read(ChangeSink& sink, const Progress& progress) {
        const auto size = static_cast<double>(origin_.size());
        std::optional<std::uint64_t> first;
        Time time{};
        std::size_t count = 0;
        for (std::string_view word = next(); !word.empty() && sink.wantsMore(); word = next()) {
            if (word[0] == '#') {
                std::uint64_t ticks = 0;
                const bool isNumber = parseWhole(word.substr(1), ticks);
                const double picoseconds = static_cast<double>(ticks - first.value_or(ticks)) * tick_;
                if (!isNumber || picoseconds > 3.6e15 * longestCapture.count() ||
                    picoseconds < static_cast<double>(time.count())) {
                    if (isCutOff())
                        break;
                    throw failure(
                        fmt::format("{} is not a time after the one before and within {} hours; export the file again",
                                    inQuotes(word), longestCapture.count()));
                }
                if (const Time later(static_cast<Time::rep>(picoseconds)); later > time)
                    sink.add(std::exchange(time, later), levels_);
                first = first.value_or(ticks);
                if (progress && ++count % 4096 == 0)
                    progress(static_cast<double>(lines_.offset()) / size);
            } else if (word == "$comment") {
                untilEnd();
            } else if (word[0] != '$') {
                readValue(word);
            }
        }
        sink.add(time, levels_);
    }

    std::vector<std::string> channels;

private:
    struct Variable {
        std::string name;
        int fit = 0; ///< As a pin.
        std::size_t order = 0;
        std::size_t first = 0;
        std::size_t width = 0; ///< 0 for one that is left out.
    };

    InputError failure(const std::string& message) const { return {origin_.name, lines_.lineNumber(), message}; }
    bool isCutOff() const { return rest_.empty() && !lines_.lineWasEnded(); }

    /// Empty at the end of the file. Valid until the next call.
    std::string_view next() {
        const auto isSpace = [](char letter) { return letter == ' ' || letter == '\t'; };
        for (;;) {
            const auto begin = std::ranges::find_if_not(rest_, isSpace);
            const auto end = std::find_if(begin, rest_.end(), isSpace);
            rest_ = {end, rest_.end()};
            if (begin != end)
                return {begin, end};
            const std::optional<std::string_view> line = lines_.next();
            if (!line)
                return {};
            rest_ = *line;
        }
    }

    std::vector<std::string> untilEnd() {
        constexpr std::size_t mostKept = 16;
        std::vector<std::string> words;
        for (std::string_view word = next(); !word.empty() && word != "$end"; word = next())
            if (words.size() < mostKept)
                words.emplace_back(word);
        return words;
    }

    void setTimescale(const std::vector<std::string>& words) {
        constexpr std::array units{"fs", "ps", "ns", "us", "ms", "s"};
        std::string text;
        for (const std::string& word : words)
            text += canonicalName(word);
        const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
        const auto unit = std::ranges::find(units, text.substr(digits));
        std::uint32_t count = 0;
        if (unit == units.end() || !parseWhole(text.substr(0, digits), count) || count == 0)
            throw failure(inQuotes(text) + " is not a timescale; write one such as 10 ns");
        tick_ = count * std::pow(1e3, unit - units.begin() - 1);
    }

    void declare(const std::vector<std::string>& words) {
        constexpr std::size_t widestBus = 18;
        std::size_t width = 0;
        if (words.size() < 4 || !parseWhole(words[1], width))
            throw failure("this $var needs a type, a width, an identifier and a name; export the file again");
        std::string name = words[3];
        for (std::size_t index = 4; index < words.size(); ++index)
            name += (words[index][0] == '[' ? "" : " ") + words[index];
        // One wire has a name in each module that it passes through.
        const int fit = pinFit(channelName(name, width, 0), given_);
        const auto [entry, isNew] = variables_.try_emplace(
            words[2], Variable{name, fit, variables_.size(), 0, width > widestBus || words[0] == "real" ? 0 : width});
        if (fit > entry->second.fit) {
            entry->second.name = name;
            entry->second.fit = fit;
        }
    }

    static std::string channelName(const std::string& name, std::size_t width, std::size_t bit) {
        return width == 1 ? name : name.substr(0, name.find('[')) + std::to_string(bit);
    }

    void chooseChannels() {
        std::vector<Variable*> all;
        all.reserve(variables_.size());
        for (auto& [identifier, variable] : variables_)
            all.push_back(&variable);
        std::ranges::sort(all, {},
                          [](const Variable* each) { return std::tuple(-each->fit, each->width, each->order); });
        std::size_t room = mostChannels;
        for (Variable* variable : all) {
            variable->width = variable->width <= room ? variable->width : 0;
            room -= variable->width;
        }
        std::ranges::sort(all, {}, &Variable::order);
        for (Variable* variable : all) {
            variable->first = channels.size();
            for (std::size_t bit = 0; bit < variable->width; ++bit)
                channels.push_back(channelName(variable->name, variable->width, bit));
        }
    }

    void readValue(std::string_view word) {
        const char kind = static_cast<char>(word[0] | 0x20);
        const bool isScalar = kind != 'b' && kind != 'r' && kind != 's';
        Levels value = 0;
        // A line that nothing drives is taken as pulled up, as on I2C.
        for (const char digit : isScalar ? word.substr(0, 1) : word.substr(1))
            value = value << 1 | (digit == '1' || (digit | 0x20) == 'z' || (digit | 0x20) == 'h');
        const std::string_view identifier = isScalar ? word.substr(1) : next();
        const auto found = variables_.find(identifier);
        if (found == variables_.end()) {
            if (isCutOff())
                return;
            throw failure("no $var declares " + inQuotes(identifier) + "; export the file again");
        }
        const Levels mask = (Levels{1} << found->second.width) - 1;
        if (mask != 0)
            levels_ = (levels_ & ~(mask << found->second.first)) | (value & mask) << found->second.first;
    }

    const Origin& origin_;
    std::string given_;
    std::unique_ptr<std::istream> input_;
    LineReader lines_;
    std::string_view rest_;
    std::map<std::string, Variable, std::less<>> variables_;
    double tick_ = 1e3; ///< In picoseconds.
    Levels levels_ = 0;
};

} // namespace

Waveform openVcd(const Origin& origin, const std::string& givenChannels) {
    return {VcdReader(origin, givenChannels).channels,
            {},
            [&origin, givenChannels](ChangeSink& sink, const Progress& progress) {
                VcdReader(origin, givenChannels).read(sink, progress);
            }};
}

} // namespace oledlab::capturing
