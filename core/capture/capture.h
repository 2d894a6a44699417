#pragma once

#include "base/input_error.h"
#include "base/progress.h"
#include "capture/probes.h"
#include "check/finding.h"
#include "script/program.h"

#include <filesystem>

/// Logic-analyser files as programs; see docs/captures.md.
namespace oledlab {

struct CaptureOptions {
    std::string panel{};             ///< An id with any overrides, or a file. Empty takes the likeliest built-in one.
    BusKind bus = BusKind::Unstated; ///< What is left unstated here is worked out.
    Byte i2cAddress = 0;
    std::string channels{};  ///< Any of the pins, as Probes::text() gives them.
    bool assumeInit = false; ///< Puts a reset, the panel's rated init and a clear before the capture.
    Progress progress{};
};

struct Capture {
    /// Its lines are those that printRaw() writes, and its waits come from the capture's own times.
    Program program;
    /// What only the edges can show. Check the program too, with CheckOptions::captured.
    Findings findings;
    /// By number; empty for one that was not recorded. An analyser's export has none.
    std::vector<std::string> channels;
    Probes probes;
};

/// The bus or the channels could not be worked out. Ask, and read again with the answer in the options.
class AmbiguousCapture : public InputError {
public:
    AmbiguousCapture(const std::string& file, std::vector<std::string> channelNames, std::vector<Probes> likely,
                     const std::string& cause = "the capture can be read in more than one way; choose the bus");

    std::vector<std::string> channels;
    std::vector<Probes> candidates; ///< The likeliest first. There may be none.
    bool areAllPanels = false;      ///< Each of them gives a panel's traffic.
};

inline constexpr std::size_t bytesToTellCapture = 4096;
/// Tells a capture from a script by the start of the file, and failing that by its name.
bool isCapture(std::string_view firstBytes, std::string_view fileName = {});
/// False for anything but a regular file.
bool isCaptureFile(const std::filesystem::path& path);

/// These throw InputError. A file is streamed, so memory does not grow with the number of samples.
Capture readCaptureFile(const std::filesystem::path& path, const CaptureOptions& options = {});
Capture readCapture(const std::string& bytes, const std::string& name, const CaptureOptions& options = {});

} // namespace oledlab
