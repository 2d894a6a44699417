#pragma once

#include "bus/names.h"

#include <array>
#include <string>
#include <vector>

namespace oledlab {

/// Which channel of a capture is on which pin.
class Probes {
public:
    static constexpr int none = -1;

    Probes() : Probes(BusKind::Unstated) {}
    explicit Probes(BusKind kind, Byte address = 0) : bus(kind), i2cAddress(address) { channels_.fill(none); }

    int& operator[](Role role) { return channels_[static_cast<std::size_t>(role)]; }
    int operator[](Role role) const { return channels_[static_cast<std::size_t>(role)]; }
    bool uses(int channel) const;
    /// As the option for channels takes it: "clk=D0,data=D1". With `isForReading`, no name is replaced by its number.
    std::string text(const std::vector<std::string>& channelNames, bool isForReading = false) const;
    /// A bit for each channel in use.
    std::uint64_t mask() const;
    bool operator==(const Probes&) const = default;

    BusKind bus;
    Byte i2cAddress; ///< 0 takes whichever of 3C and 3D is in use.

private:
    std::array<int, static_cast<std::size_t>(Role::Count)> channels_{};
};

/// A pin of the panel, by any of its usual names. Throws ValueError.
Role parseRole(std::string_view name);

/// Reads "clk=SCK,dc=3,cs=none": a channel goes by its name, or else its number from 0. Throws ValueError.
std::vector<std::pair<Role, int>> parseChannels(std::string_view text, const std::vector<std::string>& channelNames);

/// How well a channel's name says that it is this pin: 0 for not at all.
int nameFit(std::string_view channelName, BusKind bus, Role role);

/// The same for any pin, and above all for a channel that the user's list of pins names.
int pinFit(std::string_view channelName, std::string_view givenChannels);

} // namespace oledlab
