#pragma once

#include "base/encoding.h"

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>

namespace oledlab {

/// The one place where text files are decoded: any Unicode encoding or Windows-1252, and any line end.
/// It holds a line at a time, so a file of any size takes little memory.
class LineReader {
public:
    static constexpr std::size_t maxLineBytes = std::size_t{4} << 20;

    LineReader(std::istream& input, std::string name);

    /// The next line as UTF-8 with no line end, valid until the next call. Throws InputError.
    std::optional<std::string_view> next();
    /// Goes back to a place that offset() gave after `linesBefore` lines.
    void seek(std::uint64_t offset, std::uint32_t linesBefore);

    const std::string& name() const { return name_; }
    std::uint32_t lineNumber() const { return lineNumber_; }
    std::uint64_t offset() const { return bufferOffset_ + cursor_; }
    /// As far as the file has been read.
    const TextFormat& format() const { return format_; }
    bool lineWasEnded() const { return lineWasEnded_; }

private:
    bool refill();
    std::size_t lengthOfLine() const;

    std::istream* input_;
    std::string name_;
    TextFormat format_;
    std::string buffer_;
    std::string decoded_;
    std::size_t cursor_ = 0;
    std::uint64_t bufferOffset_ = 0;
    std::uint32_t lineNumber_ = 0;
    bool lineWasEnded_ = false;
};

struct TextFile {
    std::string text;
    TextFormat format;
};

/// These throw InputError with the cause.
std::ifstream openInput(const std::filesystem::path& path);
TextFile readText(std::istream& input, const std::string& name, std::size_t maxBytes);
TextFile readTextFile(const std::filesystem::path& path, std::size_t maxBytes);

std::filesystem::path pathFromUtf8(std::string_view text);
std::string utf8FromPath(const std::filesystem::path& path);

} // namespace oledlab
