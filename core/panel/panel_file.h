#pragma once

#include "panel/panel.h"

#include <filesystem>

/// Panel files, whose format is in docs/panels.md.
namespace oledlab {

/// The modules with a datasheet come first, and then the rest by chip.
const std::vector<Panel>& builtInPanels();
/// The one that stands for a chip where nothing more is known.
const Panel& usualPanel(const Chip& chip);

/// Throws InputError.
Panel parsePanel(const std::string& json, const std::string& fileName);

/// A built-in id, or a panel file relative to `folder`. Throws ValueError for a name that is neither,
/// and InputError for a bad file.
Panel findPanel(std::string_view name, const std::filesystem::path& folder = {});

/// A whole panel file, which parsePanel reads back.
std::string printPanel(const Panel& panel);

/// The light constants by their keys in the file, with the range that each may take.
struct LightKey {
    const char* name;
    double LightConstants::*member;
    double lowest;
    double highest;
};

inline constexpr std::array<LightKey, 10> lightKeys{{
    {"threshold", &LightConstants::threshold, 0, 1},
    {"column-nc", &LightConstants::columnNanocoulombs, 0, 1000},
    {"charge-us", &LightConstants::chargeMicroseconds, 0.01, 1000},
    {"discharge-us", &LightConstants::dischargeMicroseconds, 0.01, 1000},
    {"ghost", &LightConstants::ghost, 0, 1},
    {"leak", &LightConstants::leak, 0, 1},
    {"droop", &LightConstants::droop, 0, 10},
    {"settle-us", &LightConstants::settleMicroseconds, 0, 1000},
    {"saturation-ua", &LightConstants::saturationMicroamps, 0, 100'000},
    {"cutoff-ua", &LightConstants::cutoffMicroamps, 0, 100},
}};

} // namespace oledlab
