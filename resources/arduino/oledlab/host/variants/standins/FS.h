// A file system in memory, which is empty at the start of each run.
#pragma once

#include "standin.h"

#include <map>

#define FILE_READ "r"
#define FILE_WRITE "w"
#define FILE_APPEND "a"

namespace fs {

class File : public Stream {
public:
    File() = default;
    File(const String& name, String* bytes, size_t position) : name_(name), bytes_(bytes), position_(position) {}

    operator bool() const { return bytes_ != nullptr; }
    const char* name() const { return name_.c_str(); }
    size_t size() const { return bytes_ ? bytes_->length() : 0; }
    size_t position() const { return position_; }
    bool seek(size_t to, int = 0) { return (position_ = min(to, size())) == to; }
    void close() { bytes_ = nullptr; }
    bool isDirectory() const { return name_ == "/"; }
    File openNextFile() { return {}; }
    void rewindDirectory() {}

    int available() override { return static_cast<int>(size() - min(position_, size())); }
    int peek() override { return available() > 0 ? static_cast<uint8_t>(bytes_->c_str()[position_]) : -1; }
    int read() override { return available() > 0 ? static_cast<uint8_t>(bytes_->c_str()[position_++]) : -1; }
    size_t read(uint8_t* to, size_t most) { return readBytes(to, min(most, size_t(available()))); }
    size_t write(uint8_t value) override {
        if (bytes_ && available() == 0)
            *bytes_ += '\0';
        if (bytes_)
            bytes_->setCharAt(static_cast<unsigned>(position_++), static_cast<char>(value));
        return bytes_ ? 1 : 0;
    }
    using Print::write;

private:
    String name_;
    String* bytes_ = nullptr;
    size_t position_ = 0;
};

class FS {
public:
    explicit FS(bool isPresent = true) : isPresent_(isPresent) {}

    File open(const String& path, const char* mode = FILE_READ, bool = false) {
        static String root;
        if (isPresent_ && path == "/")
            return {path, &root, 0};
        if (!isPresent_ || (*mode == 'r' && !exists(path)))
            return {};
        if (*mode == 'w')
            files_[path].clear();
        return {path, &files_[path], *mode == 'a' ? files_[path].length() : 0};
    }
    bool exists(const String& path) const { return files_.count(path) > 0; }
    bool remove(const String& path) { return files_.erase(path) > 0; }
    bool rename(const String& from, const String& to) {
        auto file = files_.extract(from);
        if (!file)
            return false;
        file.key() = to;
        files_.erase(to);
        return files_.insert(std::move(file)).inserted;
    }
    size_t totalBytes() const { return isPresent_ ? 1 << 20 : 0; }
    size_t usedBytes() const {
        size_t sum = 0;
        for (const auto& file : files_)
            sum += file.second.length();
        return sum;
    }
    bool format() { return files_.clear(), true; }
    OLEDLAB_SUCCEEDS(begin)
    bool mkdir(const String&) const { return isPresent_; }
    OLEDLAB_IGNORED(end)

private:
    bool isPresent_;
    std::map<String, String> files_;
};

} // namespace fs

using fs::File;
using fs::FS;

inline FS SPIFFS, LittleFS;
