#pragma once

#include <functional>
#include <string>
#include <vector>

namespace oledlab::bench {

/// The median wall time of one call of each job, in seconds. Their runs are interleaved, so a busy
/// moment falls on all alike.
std::vector<double> secondsEach(const std::vector<std::function<void()>>& jobs);

/// Prints figures, and counts those that miss their aim.
class Report {
public:
    explicit Report(const std::string& title);

    static void show(const std::string& what, double value, const std::string& unit);
    void atLeast(const std::string& what, double value, const std::string& unit, double aim);
    void under(const std::string& what, double value, const std::string& unit, double aim);
    int exitStatus() const { return missed_ == 0 ? 0 : 1; }

private:
    int missed_ = 0;
};

/// The most memory that this process has held, in MB.
double peakMegabytes();

} // namespace oledlab::bench
