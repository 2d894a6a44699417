#pragma once

#include "base/diagnostic.h"

#include <stdexcept>

namespace oledlab {

/// Input that cannot be used, with each cause and what to do about it.
class InputError : public std::runtime_error {
public:
    explicit InputError(Diagnostics diagnostics);
    InputError(std::string file, std::uint32_t line, std::string message)
        : InputError({Diagnostic{std::move(file), line, 0, 0, std::move(message)}}) {}

    const Diagnostics& diagnostics() const { return diagnostics_; }

private:
    Diagnostics diagnostics_;
};

/// A bad value, from code that does not know where it was written. The reader adds the place.
class ValueError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace oledlab
