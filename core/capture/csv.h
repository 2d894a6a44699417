#pragma once

#include "base/input_error.h"
#include "base/line_reader.h"
#include "capture/waveform.h"

#include <cmath>

namespace oledlab::capturing {

/// Of a unit of time such as "[ns]", "(s)" or "microseconds". Nothing for another word.
std::optional<double> secondsPerUnit(std::string_view unit);

/// Whether a line is the header of a table of times and channels.
bool isCsvHeader(std::string_view line);

/// A CSV export, a row at a time, as an analyser or an oscilloscope writes it, or a spreadsheet saves it again.
class CsvReader {
public:
    static constexpr std::size_t absent = SIZE_MAX;

    /// Reads up to the header. Throws InputError.
    explicit CsvReader(const Origin& origin, Progress progress = {});

    const std::vector<std::string>& header() const { return header_; }
    /// By its name in any letter case, or `absent`.
    std::size_t column(std::string_view name) const;
    /// `absent` where each row is one sample.
    std::size_t timeColumn() const { return timeColumn_; }
    /// 0 where the title lines do not say.
    Time samplePeriod() const { return Time(std::llround(sampleSeconds_ * 1e12)); }

    /// Moves to the next row that is not blank.
    bool next();
    /// Empty where the row has no such field.
    std::string_view operator[](std::size_t index) const {
        return index < count_ ? fields_[index] : std::string_view();
    }
    /// The last row may have been cut off when the export was stopped.
    bool isCutOff() const { return !lines_.lineWasEnded() && count_ < header_.size(); }
    /// Of this row, since the first.
    Time time();
    /// A field in seconds, or any other number.
    std::optional<double> seconds(std::size_t index) const;
    InputError failure(const std::string& message) const { return {lines_.name(), lines_.lineNumber(), message}; }

private:
    void readTitle(std::string_view line, std::vector<std::string>& channels);
    void findTimeColumn();
    void splitRow(std::string_view line);

    std::unique_ptr<std::istream> input_;
    LineReader lines_;
    Progress progress_;
    double size_;
    char separator_ = ',';
    std::vector<std::string> header_;
    std::size_t timeColumn_ = absent;
    std::vector<std::string> fields_;
    std::size_t count_ = 0;
    double sampleSeconds_ = 0;
    double tickSeconds_ = 1;
    std::uint64_t rowsRead_ = 0;
    std::optional<double> firstSeconds_;
    std::optional<std::int64_t> firstDay_;
};

} // namespace oledlab::capturing
