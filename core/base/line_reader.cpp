#include "base/line_reader.h"

#include "base/input_error.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>

namespace oledlab {

LineReader::LineReader(std::istream& input, std::string name) : input_(&input), name_(std::move(name)) {
    refill();
    format_ = detectFormat(buffer_);
    cursor_ = bomBytes(format_);
}

std::optional<std::string_view> LineReader::next() {
    const auto unit = static_cast<std::size_t>(format_.unitBytes);
    std::size_t length = lengthOfLine();
    // Two units past the text tell CR from CR LF.
    while (cursor_ + length + 2 * unit > buffer_.size() && length <= maxLineBytes && refill())
        length = lengthOfLine();
    if (cursor_ + unit > buffer_.size())
        return std::nullopt;
    ++lineNumber_;
    if (length > maxLineBytes)
        throw InputError(
            name_, lineNumber_,
            fmt::format("this line is over the limit of {} MiB; split it into several", maxLineBytes >> 20));

    std::string_view line = std::string_view(buffer_).substr(cursor_, length);
    cursor_ += length;
    const auto skip = [&](char32_t wanted) {
        const bool found = cursor_ + unit <= buffer_.size() && unitAt(buffer_, cursor_, format_) == wanted;
        cursor_ += found ? unit : 0;
        return found;
    };
    const bool carriageReturn = skip('\r');
    const bool lineFeed = skip('\n');
    lineWasEnded_ = carriageReturn || lineFeed;
    if (lineNumber_ == 1 && carriageReturn)
        format_.lineEnd = lineFeed ? "\r\n" : "\r";

    if (unit > 1 || !isUtf8(line)) {
        format_.windows1252 = unit == 1;
        line = decoded_ = decodeText(line, format_);
    }
    if (line.find('\0') != std::string_view::npos)
        throw InputError(name_, lineNumber_, "this is not a text file: it holds zero bytes");
    return line;
}

void LineReader::seek(std::uint64_t offset, std::uint32_t linesBefore) {
    input_->clear();
    input_->seekg(static_cast<std::streamoff>(offset));
    buffer_.clear();
    cursor_ = 0;
    bufferOffset_ = offset;
    lineNumber_ = linesBefore;
}

bool LineReader::refill() {
    buffer_.erase(0, cursor_);
    bufferOffset_ += cursor_;
    cursor_ = 0;
    const std::size_t kept = buffer_.size();
    buffer_.resize(kept + std::max<std::size_t>(kept, 1 << 16));
    input_->read(&buffer_[kept], static_cast<std::streamsize>(buffer_.size() - kept));
    if (input_->bad())
        throw InputError(name_, 0, "reading failed part of the way through");
    buffer_.resize(kept + static_cast<std::size_t>(input_->gcount()));
    return buffer_.size() > kept;
}

std::size_t LineReader::lengthOfLine() const {
    const std::string_view rest = std::string_view(buffer_).substr(cursor_);
    const auto endsLine = [](auto unit) { return unit == '\n' || unit == '\r'; };
    if (format_.unitBytes == 1) {
        // Two searches for one byte each are far quicker than one for either. The usual end goes first.
        const char usual = format_.lineEnd[0];
        const std::string_view line = rest.substr(0, rest.find(usual));
        return std::min(line.size(), line.find(usual == '\n' ? '\r' : '\n'));
    }
    const auto unit = static_cast<std::size_t>(format_.unitBytes);
    std::size_t length = 0;
    while (length + unit <= rest.size() && !endsLine(unitAt(rest, length, format_)))
        length += unit;
    return length;
}

std::ifstream openInput(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
        throw InputError(utf8FromPath(path), 0, "this is a folder; name a file in it");
    std::ifstream input(path, std::ios::binary);
    if (!input)
        throw InputError(utf8FromPath(path), 0,
                         "cannot open it: " + std::generic_category().message(errno) + "; check the path");
    return input;
}

TextFile readText(std::istream& input, const std::string& name, std::size_t maxBytes) {
    LineReader reader(input, name);
    std::string text;
    while (const std::optional<std::string_view> line = reader.next()) {
        text += *line;
        if (reader.lineWasEnded())
            text += '\n';
        if (reader.offset() > maxBytes)
            throw InputError(name, 0,
                             fmt::format("this file is over the limit of {} KiB for its kind", maxBytes >> 10));
    }
    return {text, reader.format()};
}

TextFile readTextFile(const std::filesystem::path& path, std::size_t maxBytes) {
    std::ifstream input = openInput(path);
    return readText(input, utf8FromPath(path), maxBytes);
}

std::filesystem::path pathFromUtf8(std::string_view text) {
    return std::u8string(text.begin(), text.end());
}

std::string utf8FromPath(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

} // namespace oledlab
