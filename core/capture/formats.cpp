#include "capture/formats.h"

#include "base/words.h"
#include "capture/csv.h"
#include "capture/logs.h"
#include "script/tokens.h"
#include "script/vocabulary.h"

namespace oledlab::capturing {
namespace {

Format formatOfText(const std::string& text) {
    constexpr int mostLinesRead = 40;
    bool isTable = false;
    int count = 0;
    for (const std::string_view whole : split(text, '\n')) {
        const std::string_view line = trimmed(whole);
        if (count == 0 && (line.starts_with('$') || line.starts_with("META ")) && !isLogLine(line))
            return Format::Vcd;
        if (isLogLine(line))
            return Format::Log;
        isTable = isTable || isCsvHeader(line) ||
                  (line.starts_with("; CSV") && line.find("libsigrok") != std::string_view::npos);
        const std::vector<Token> tokens = tokensOf(line);
        if (tokens.empty())
            continue;
        const std::string word = canonicalName(tokens[0].text);
        if (!isTable && count == 0 && (keywordNamed(word) || std::ranges::any_of(allChips(), [&](const Chip* chip) {
                                           return chip->commandNamed(word);
                                       })))
            return Format::None;
        if (++count == mostLinesRead)
            break;
    }
    return isTable ? Format::Csv : Format::None;
}

} // namespace

Format formatOf(std::string_view firstBytes, std::string_view fileName) {
    if (firstBytes.starts_with("PK\3\4"))
        return Format::Archive;
    if (firstBytes.starts_with("<SALEAE>"))
        return Format::Closed;
    const TextFormat encoding = detectFormat(firstBytes);
    std::string text = decodeText(firstBytes.substr(bomBytes(encoding)), encoding);
    std::ranges::replace(text, '\r', '\n');
    if (const Format format = formatOfText(text); format != Format::None)
        return format;
    const std::string name = canonicalName(fileName);
    if (name.ends_with(".logicdata") || name.ends_with(".sal") || name.ends_with(".kvdat"))
        return Format::Closed;
    return name.ends_with(".sr") || name.ends_with(".dsl") ? Format::Archive
           : name.ends_with(".vcd")                        ? Format::Vcd
           : name.ends_with(".csv")                        ? Format::Csv
                                                           : Format::None;
}

} // namespace oledlab::capturing
