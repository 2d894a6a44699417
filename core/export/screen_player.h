#pragma once

#include "export/code_writer.h"

namespace oledlab {

/// The line from which a script is played, or 0 if it shows no screen after its init.
std::uint32_t firstPlayedLine(const Program& program);

/// What a script does after its init, as C: a function for each screen, and one that plays it all.
class ScreenPlayer {
public:
    ScreenPlayer(const Program& program, const ExportOptions& options);

    /// False if no screen is shown after the init, or the options leave screens out.
    bool isWanted() const { return firstLine_ != 0; }
    /// The program to take the init from: with no init block, it has one that ends before the first screen.
    const Program& init() const { return bounded_ ? *bounded_ : program_; }
    /// Gives the name of the function that plays it all, which takes the `c` format's three functions.
    std::string write(CodeWriter& code) const;

private:
    const Program& program_;
    const ExportOptions& options_;
    std::optional<Program> bounded_;
    std::uint32_t firstLine_ = 0;
};

} // namespace oledlab
