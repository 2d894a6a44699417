#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace oledlab::fuzz {

struct Target {
    std::string name;
    /// Takes any bytes. It may refuse them with InputError or ValueError; anything else is a fault.
    void (*run)(const std::string& bytes);
    /// Sound inputs to start from.
    std::vector<std::string> (*seeds)(const std::filesystem::path& sourceRoot);

    /// False if the bytes were refused.
    bool accepts(const std::string& bytes) const;
};

const std::vector<Target>& targets();

} // namespace oledlab::fuzz
