#include "base/asset_file.h"

#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/system.h"
#include "base/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace oledlab {

std::filesystem::path AssetFile::pathOf(std::string_view written, const std::filesystem::path& folder) {
    std::string portable(written);
    std::replace(portable.begin(), portable.end(), '\\', '/');
    return folder / pathFromUtf8(portable);
}

AssetFile::AssetFile(std::string_view written, const std::filesystem::path& folder) : path_(pathOf(written, folder)) {
    namespace fs = std::filesystem;
    name_ = inQuotes(utf8FromPath(path_.has_filename() ? path_.filename() : path_));

    std::error_code error;
    const fs::path whole = fs::absolute(path_, error).lexically_normal();
    if (!fs::exists(path_, error))
        throw ValueError(fmt::format("there is no file {} in {}; paths start at the script's folder", name_,
                                     utf8FromPath(whole.parent_path())));
    if (!fs::is_regular_file(path_, error))
        throw ValueError(name_ + " is not a file; name one");
    if (!std::ifstream(path_))
        throw ValueError(name_ + " cannot be read; check its permissions");
    size_ = fs::file_size(path_, error);
    key_ = fmt::format("{}|{}|{}", utf8FromPath(whole), size_, timeWritten(path_));
}

std::string AssetFile::read(std::size_t maxBytes) const {
    if (size_ > maxBytes)
        throw ValueError(fmt::format("{} is over the limit of {} MiB; use a smaller file", name_, maxBytes >> 20));
    std::string bytes(size_, '\0');
    std::ifstream input(path_, std::ios::binary);
    if (!input.read(bytes.data(), std::ssize(bytes)))
        throw ValueError(name_ + " could not be read to its end; save it again");
    return bytes;
}

std::string assetText(const std::string& bytes) {
    std::istringstream input(bytes);
    try {
        return readText(input, {}, 4 * bytes.size() + 1).text;
    } catch (const InputError&) {
        return {};
    }
}

} // namespace oledlab
