#include "base/numbers.h"
#include "base/words.h"
#include "import/forms/candidates.h"
#include "import/forms/tables.h"

namespace oledlab::importing {

std::optional<Candidate> hexCandidate(std::string_view text, std::uint32_t file, Module& module, const Chip& chip,
                                      const ImportOptions& options) {
    constexpr std::string_view separators = " \t,;:{}[]()\\`$";
    std::vector<Value> bytes;
    bool marked = false;
    bool decimal = false;
    const std::vector<std::string_view> lines = split(text, '\n');
    for (std::string_view line : lines) {
        line = line.substr(0, std::min({line.find("# "), line.find("//"), line.find("/*")}));
        while (!line.empty()) {
            // No-break spaces come along from datasheets.
            const auto end = std::ranges::find_if(line, [&](char letter) {
                return separators.find(letter) != std::string_view::npos || letter == '\xC2' || letter == '\xA0';
            });
            std::string_view word(line.begin(), end);
            line.remove_prefix(std::min(line.size(), word.size() + 1));
            if (word.empty())
                continue;
            const bool prefixed = word.starts_with("0x") || word.starts_with("0X") || word.starts_with('x');
            const bool suffixed = word.ends_with('h') || word.ends_with('H');
            marked |= prefixed;
            decimal |= !prefixed && word.find_first_not_of("0123456789") == std::string_view::npos;
            if (word.size() > 2 && !prefixed && !suffixed && word.size() % 2 != 0)
                return std::nullopt;
            for (word.remove_prefix(word.starts_with('x')); !word.empty();) {
                const std::string_view digits = prefixed || suffixed ? word : word.substr(0, 2);
                const std::optional<std::uint32_t> byte = parseHex(digits);
                if (!byte || *byte > 0xFF)
                    return std::nullopt;
                bytes.push_back(Value::of(*byte));
                word.remove_prefix(digits.size());
            }
        }
    }
    if (bytes.empty() || (marked && decimal)) // Beside 0xAE, 10 is ten.
        return std::nullopt;

    // Bare bytes say nothing of D/C, so the arguments go as the chip needs them.
    Traffic traffic(module);
    const Place place{file, 1};
    const TableReading reading = readTable(
        bytes, {chip, options.dialect, options.argumentsHigh.value_or(chip.framing.argumentsHigh)}, place, traffic);
    return Candidate{"hex", std::string(reading.dialect) + " table", place,
                     static_cast<std::uint32_t>(lines.size() - lines.back().empty()), std::move(traffic.steps)};
}

} // namespace oledlab::importing
