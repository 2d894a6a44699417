#include "bench/measure/measure.h"

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <sys/resource.h>

#include <array>

namespace oledlab::bench {
namespace {

class Medians : public benchmark::BenchmarkReporter {
public:
    explicit Medians(std::size_t jobs) : seconds(jobs) {}

    bool ReportContext(const Context& /*context*/) override { return true; }
    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs)
            if (run.aggregate_name == "median")
                seconds[std::stoul(run.run_name.function_name)] = run.GetAdjustedRealTime();
    }

    std::vector<double> seconds;
};

void printRow(const std::string& what, double value, const std::string& unit, const std::string& verdict) {
    fmt::print("  {:<62}{:>10.{}f} {:<6}{}\n", what, value, value < 100 ? 2 : 0, unit, verdict);
    std::fflush(stdout);
}

} // namespace

std::vector<double> secondsEach(const std::vector<std::function<void()>>& jobs) {
    static std::string program = "bench";
    std::string interleave = "--benchmark_enable_random_interleaving=true";
    std::array arguments{program.data(), interleave.data()};
    int count = arguments.size();
    benchmark::Initialize(&count, arguments.data());

    for (std::size_t index = 0; index < jobs.size(); ++index) {
        const auto loop = [&job = jobs[index]](benchmark::State& state) {
            while (state.KeepRunning()) {
                job();
                benchmark::ClobberMemory();
            }
        };
        benchmark::RegisterBenchmark(std::to_string(index).c_str(), loop)
            ->Repetitions(11)
            ->MinTime(0.05)
            ->UseRealTime()
            ->Unit(benchmark::kSecond);
    }
    Medians medians(jobs.size());
    benchmark::RunSpecifiedBenchmarks(&medians);
    benchmark::ClearRegisteredBenchmarks();
    return medians.seconds;
}

Report::Report(const std::string& title) {
    fmt::print("{}\n", title);
}

void Report::show(const std::string& what, double value, const std::string& unit) {
    printRow(what, value, unit, "");
}

void Report::atLeast(const std::string& what, double value, const std::string& unit, double aim) {
    missed_ += value < aim;
    printRow(what, value, unit, fmt::format("aim {:g} or more{}", aim, value < aim ? ": MISSED" : ""));
}

void Report::under(const std::string& what, double value, const std::string& unit, double aim) {
    missed_ += value >= aim;
    printRow(what, value, unit, fmt::format("aim under {:g}{}", aim, value >= aim ? ": MISSED" : ""));
}

double peakMegabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

} // namespace oledlab::bench
