#pragma once

#include <filesystem>
#include <string>

namespace oledlab {

/// An image, a font or a ROM dump that a script names. Everything here throws ValueError.
class AssetFile {
public:
    /// `written` is relative to `folder`, and may have either kind of slash.
    AssetFile(std::string_view written, const std::filesystem::path& folder);

    static std::filesystem::path pathOf(std::string_view written, const std::filesystem::path& folder);

    /// As it was written, in quotes.
    const std::string& name() const { return name_; }
    /// For a cache: it changes when the file does.
    const std::string& key() const { return key_; }
    std::string read(std::size_t maxBytes) const;

private:
    std::filesystem::path path_;
    std::string name_;
    std::string key_;
    std::uintmax_t size_ = 0;
};

/// The bytes of a text file, as UTF-8 with LF.
std::string assetText(const std::string& bytes);

} // namespace oledlab
