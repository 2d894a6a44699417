#include "base/file_writer.h"

#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/system.h"

#include <fmt/core.h>

#include <random>

namespace oledlab {
namespace {

namespace fs = std::filesystem;

/// /dev/stdout and its kin may lead to a file that the shell has opened, and has perhaps written to.
bool isStream(const fs::path& path) {
    std::error_code absent;
    const std::string name = path.lexically_normal().generic_string();
#ifdef _WIN32
    if (name == "NUL" || name == "nul")
        return true;
#endif
    return name.starts_with("/dev/std") || name.starts_with("/dev/fd/") || name.starts_with("/proc/self/fd/") ||
           (fs::exists(path, absent) && !fs::is_regular_file(path, absent));
}

/// A file beside the target, which goes away unless it is renamed.
struct DraftFile {
    explicit DraftFile(fs::path target)
        : path(target.replace_filename(fmt::format(".oledlab-{:08x}", std::random_device()()))) {}
    DraftFile(const DraftFile&) = delete;
    DraftFile& operator=(const DraftFile&) = delete;
    ~DraftFile() {
        std::error_code alreadyGone;
        fs::remove(path, alreadyGone);
    }

    fs::path path;
};

} // namespace

void replaceFile(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    const auto require = [&](bool holds, const char* remedy) {
        if (!holds)
            throw InputError(utf8FromPath(path), 0,
                             fmt::format("cannot write it: {}; {}",
                                         std::generic_category().message(errno != 0 ? errno : EIO), remedy));
    };
    const auto opened = [&](const fs::path& file) {
        std::ofstream out(file, std::ios::binary | std::ios::app);
        require(out.is_open(), "choose another place");
        return out;
    };
    const auto fill = [&](std::ofstream out) {
        write(out);
        out.close();
        require(out.good(), "any earlier file is unchanged");
    };
    if (isStream(path)) {
        fill(opened(path));
        return;
    }

    std::error_code error;
    fs::path target = path;
    for (int links = 0; links < 32 && fs::is_symlink(target, error); ++links)
        target = target.parent_path() / fs::read_symlink(target, error);
    if (target.has_parent_path() && !fs::exists(target.parent_path(), error))
        throw InputError(utf8FromPath(path), 0, "cannot write it: its folder does not exist; create it first");
    const fs::file_status earlier = fs::status(target, error);
    if (fs::exists(earlier))
        opened(target); // A read-only file stays as it is.

    const DraftFile draft(target);
    std::ofstream out = opened(draft.path);
    if (fs::exists(earlier))
        fs::permissions(draft.path, earlier.permissions(), error);
    fill(std::move(out));
    // Without this, a power cut just after the rename could leave an empty file.
    require(flushToDisk(draft.path), "any earlier file is unchanged");
    fs::rename(draft.path, target, error);
    errno = error.default_error_condition().value();
    require(!error, "any earlier file is unchanged");
}

void refuseToReplace(const fs::path& input, const fs::path& output) {
    if (std::error_code absent; fs::is_regular_file(input, absent) && fs::equivalent(input, output, absent))
        throw InputError(utf8FromPath(output), 0, "this is the input file, or one that it uses; write to another");
}

} // namespace oledlab
