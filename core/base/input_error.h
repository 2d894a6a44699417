#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace oledlab {

struct Diagnostic {
    std::string file;
    std::uint32_t line = 0; ///< From 1; 0 for the whole file.
    int column = 0;         ///< In characters, from 1; 0 for the whole line.
    int length = 0;
    std::string message;

    /// "file:line:column: error: message"
    std::string text() const;
};

/// Input that cannot be used, with each cause and what to do about it.
class InputError : public std::runtime_error {
public:
    explicit InputError(std::vector<Diagnostic> diagnostics);
    InputError(std::string file, std::uint32_t line, std::string message)
        : InputError({Diagnostic{std::move(file), line, 0, 0, std::move(message)}}) {}

    const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

private:
    std::vector<Diagnostic> diagnostics_;
};

/// A bad value, from code that does not know where it was written. The reader adds the place.
class ValueError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace oledlab
