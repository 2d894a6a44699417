// Decoding captures beside sigrok-cli, its memory, and the checker's speed.
#include "bench/measure/measure.h"
#include "capture/capture.h"
#include "check/check.h"

#include <fmt/core.h>
#include <zip.h>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace {

using namespace oledlab;
using bench::Report;

const std::filesystem::path sourceRoot = OLEDLAB_SOURCE_DIR;

struct Cost {
    double seconds;
    double megabytes;
    bool succeeded;
};

/// In a process of its own, whose peak memory is then the job's.
Cost costOf(const std::function<void()>& job) {
    std::fflush(stdout);
    const auto start = std::chrono::steady_clock::now();
    const pid_t child = fork();
    if (child == 0) {
        job();
        _exit(0);
    }
    int status = -1;
    rusage usage{};
    wait4(child, &status, 0, &usage);
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            static_cast<double>(usage.ru_maxrss) * 1024 / 1e6, status == 0};
}

/// The same SPI traffic, sampled `stretch` times as often.
void writeSession(const std::filesystem::path& path, std::size_t stretch) {
    constexpr int chunks = 16;
    std::string samples;
    const auto send = [&](int isData, int byte) {
        for (int bit = 7; bit >= 0; --bit)
            for (const int clock : {0, 1})
                samples.append(stretch, static_cast<char>(clock | (byte >> bit & 1) << 1 | isData << 2));
    };
    for (int page = 0; page < 16; ++page) {
        for (const int command : {0xB0 + page % 8, 0x00, 0x10})
            send(0, command);
        for (int column = 0; column < 128; ++column)
            send(1, column * 37 + page);
    }
    const std::string metadata = fmt::format("[device 1]\ncapturefile=logic-1\nunitsize=1\nsamplerate={} MHz\n"
                                             "probe1=CLK\nprobe2=MOSI\nprobe3=DC\n",
                                             2 * stretch);
    zip_t* zip = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    const auto add = [&](const std::string& name, const std::string& bytes) {
        const zip_int64_t index =
            zip_file_add(zip, name.c_str(), zip_source_buffer(zip, bytes.data(), bytes.size(), 0), 0);
        zip_set_file_compression(zip, static_cast<zip_uint64_t>(index), ZIP_CM_DEFLATE, 1);
    };
    add("metadata", metadata);
    for (int chunk = 1; chunk <= chunks; ++chunk)
        add(fmt::format("logic-1-{}", chunk), samples);
    zip_close(zip);
}

void measureMemory(Report& report) {
    const std::filesystem::path path =
        std::filesystem::temp_directory_path() / fmt::format("oledlab-bench-{}.sr", getpid());
    std::vector<double> megabytes;
    for (const std::size_t stretch : {10U, 1000U}) {
        costOf([&] { writeSession(path, stretch); });
        const Cost cost = costOf([&] { readCaptureFile(path); });
        megabytes.push_back(cost.succeeded ? cost.megabytes : 1e6 * static_cast<double>(stretch));
        Report::show(fmt::format("peak memory for {} million samples", stretch * 16 * 16 * 131 * 16 / 1'000'000),
                     megabytes.back(), "MB");
    }
    std::filesystem::remove(path);
    report.under("memory for 100 times the samples", megabytes[1] / megabytes[0], "x", 1.1);
}

void measureAgainstSigrok(Report& report, const char* name, const char* decoder, const char* rows) {
    const std::filesystem::path path = sourceRoot / "../shared/conformance/captures" / name;
    if (!std::filesystem::exists(path)) {
        fmt::print("  {} is not here: skipped\n", name);
        return;
    }
    const Cost theirs = costOf([&] {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execlp("sigrok-cli", "sigrok-cli", "-i", path.c_str(), "-P", decoder, "-A", rows, nullptr);
        _exit(1);
    });
    if (!theirs.succeeded) {
        fmt::print("  sigrok-cli did not run: {} skipped\n", name);
        return;
    }
    const double ours = bench::secondsEach({[&] { readCaptureFile(path); }})[0];
    Report::show(fmt::format("{}: finding the channels and decoding", name), ours * 1e3, "ms");
    Report::show(fmt::format("{}: sigrok-cli, told the channels", name), theirs.seconds * 1e3, "ms");
    report.atLeast(fmt::format("{}: speed against sigrok-cli", name), theirs.seconds / ours, "x", 30);
}

/// A faulty stream, repeated.
Program repeated(const Program& once, std::size_t bytes) {
    Program program = once;
    while (program.stream.endPosition() < bytes) {
        for (const Event event : once.stream) {
            program.stream.setLine(++program.lineCount);
            program.stream.add(event.kind, event.bytes);
        }
    }
    return program;
}

void measureChecker(Report& report) {
    const Program colour = compileFile(sourceRoot / "tests/data/faults/ssd1351-red-blue-exchanged.oled");
    const Program fault = compileFile(sourceRoot / "tests/data/faults/ssd1309-starts-at-column-2.oled");
    const Program script = repeated(fault, 48 << 10), small = repeated(fault, 10'000'000),
                  large = repeated(fault, 100'000'000);
    const std::vector<double> seconds =
        bench::secondsEach({[&] { check(colour); }, [&] { check(script); }, [&] { check(small); }});
    Report::show(fmt::format("checking {} lines for an SSD1351", colour.lineCount), seconds[0] * 1e3, "ms");
    Report::show(fmt::format("checking {} lines with a fault on every page", script.lineCount), seconds[1] * 1e3, "ms");
    const double longest = costOf([&] { check(large); }).seconds;
    Report::show("checking 100 MB of the same", longest, "s");
    report.under("time for 100 MB against 10 MB", longest / seconds[2], "x", 20);
}

} // namespace

int main() {
    Report report("Captures and the checker");
    measureMemory(report);
    measureAgainstSigrok(report, "ssd1306-spi.sr", "spi:clk=CLK:mosi=MOSI:cs=CS", "spi=mosi-data");
    measureAgainstSigrok(report, "ssd1306-i2c.sr", "i2c:scl=SCL:sda=SDA", "i2c=data-write");
    measureChecker(report);
    return report.exitStatus();
}
