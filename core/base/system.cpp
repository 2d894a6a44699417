#include "base/system.h"

#include "base/line_reader.h"
#include "base/words.h"

#include <fcntl.h>

#ifdef _WIN32
#include <io.h>
#include <iostream>
#include <windows.h>
#else
#include <dlfcn.h>
#include <unistd.h>
#endif

namespace oledlab {
namespace {

/// Its address tells which program or library this code is in.
const char inThisModule = 0;

} // namespace

#ifdef _WIN32

constexpr char listSeparator = ';';

void useRawStandardStreams() {
    for (std::FILE* stream : {stdin, stdout, stderr})
        _setmode(_fileno(stream), _O_BINARY);
    // A console must get each character whole, and unbuffered it may get a byte at a time.
    for (std::FILE* stream : {stdout, stderr})
        if (_isatty(_fileno(stream)))
            std::setvbuf(stream, nullptr, _IOFBF, 1 << 16);
    if (_isatty(_fileno(stdout)))
        std::cout << std::unitbuf;
    static const UINT earlier = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8))
        std::atexit([] {
            std::fflush(nullptr);
            SetConsoleOutputCP(earlier);
        });
}

std::int64_t timeWritten(const std::filesystem::path& path) {
    WIN32_FILE_ATTRIBUTE_DATA file{};
    GetFileAttributesExW(path.c_str(), GetFileExInfoStandard, &file);
    return std::int64_t{file.ftLastWriteTime.dwHighDateTime} << 32 | file.ftLastWriteTime.dwLowDateTime;
}

std::filesystem::path codeFolder() {
    HMODULE module = nullptr;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       &inThisModule, &module);
    std::wstring file(1 << 15, 0);
    file.resize(GetModuleFileNameW(module, file.data(), static_cast<DWORD>(file.size())));
    return std::filesystem::path(file).parent_path();
}

bool flushToDisk(const std::filesystem::path& path) {
    const int descriptor = _wopen(path.c_str(), _O_WRONLY);
    if (descriptor < 0)
        return true;
    const bool flushed = _commit(descriptor) == 0;
    _close(descriptor);
    return flushed;
}

#else

constexpr char listSeparator = ':';

void useRawStandardStreams() {}

std::int64_t timeWritten(const std::filesystem::path& path) {
    std::error_code absent;
    return static_cast<std::int64_t>(std::filesystem::last_write_time(path, absent).time_since_epoch().count());
}

std::filesystem::path codeFolder() {
    Dl_info module{};
    const std::string_view file = dladdr(&inThisModule, &module) != 0 && module.dli_fname ? module.dli_fname : "";
    // For a program, Linux gives only the name that it was started by.
    std::error_code absent;
    const bool isProgram =
        file.find("liboledlab") == std::string_view::npos && std::filesystem::exists("/proc/self/exe", absent);
    return std::filesystem::canonical(isProgram ? "/proc/self/exe" : file, absent).parent_path();
}

bool flushToDisk(const std::filesystem::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return true;
    const bool flushed = fsync(descriptor) == 0 || errno == EINVAL;
    close(descriptor);
    return flushed;
}

#endif

std::vector<std::filesystem::path> foldersIn(std::string_view list) {
    std::vector<std::filesystem::path> folders;
    for (const std::string_view folder : split(list, listSeparator))
        folders.push_back(pathFromUtf8(folder));
    return folders;
}

} // namespace oledlab
