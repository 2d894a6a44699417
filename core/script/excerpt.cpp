#include "script/excerpt.h"

#include "base/line_reader.h"
#include "script/raw.h"

namespace oledlab {
namespace {

constexpr std::size_t longestExcerptLine = 200;

std::string shortened(std::string_view line) {
    return line.size() > longestExcerptLine ? std::string(line.substr(0, longestExcerptLine)) + " …"
                                            : std::string(line);
}

} // namespace

std::uint32_t excerptStart(std::uint32_t line) {
    return std::max(line, excerptLines / 2 + 1) - excerptLines / 2;
}

std::string excerptOfFile(const std::filesystem::path& path, const Program& program, std::uint32_t firstLine) {
    std::ifstream input = openInput(path);
    LineReader reader(input, utf8FromPath(path));
    const std::uint32_t mark = (firstLine - 1) / Program::linesPerOffset;
    reader.seek(program.lineOffsets.at(mark), mark * Program::linesPerOffset);
    std::string excerpt;
    for (std::optional<std::string_view> text;
         reader.lineNumber() < firstLine - 1 + excerptLines && (text = reader.next());)
        if (reader.lineNumber() >= firstLine)
            excerpt += shortened(*text) + '\n';
    return excerpt;
}

std::string excerptOfStream(const Program& program, std::uint32_t firstLine) {
    const Stream& stream = program.stream;
    std::size_t index = stream.firstIndexFrom(firstLine);
    std::string excerpt;
    for (std::uint32_t line = firstLine;
         line < firstLine + excerptLines && (index < stream.size() || line <= program.panelLine); ++line) {
        if (line == program.panelLine)
            excerpt += "panel " + program.panelArguments;
        if (index < stream.size() && stream[index].line == line) {
            constexpr std::size_t enough = longestExcerptLine / 3 + 1;
            const Event event = stream[index];
            excerpt += shortened(printEvent(event.transfers() > enough ? event.firstTransfers(enough) : event));
            index = stream.firstIndexFrom(line + 1);
        }
        excerpt += '\n';
    }
    return excerpt;
}

} // namespace oledlab
