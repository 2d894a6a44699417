#pragma once

#include "bus/event.h"

#include <array>
#include <string>
#include <vector>

/// The names of the buses, and of their lines.
namespace oledlab {

struct BusName {
    std::string_view name;
    BusKind kind;
};

inline constexpr std::array<BusName, 5> busNames{{{"spi", BusKind::Spi},
                                                  {"spi-3wire", BusKind::Spi3Wire},
                                                  {"i2c", BusKind::I2c},
                                                  {"6800", BusKind::Parallel6800},
                                                  {"8080", BusKind::Parallel8080}}};

/// The panel's pins. On a parallel bus, Clock is WR# or E, and Read is RD# or R/W#.
enum class Role : Byte { Clock, Data, DataCommand, Select, Reset, Read, D0, Count = D0 + 18 };

constexpr Role dataLine(int bit) {
    return static_cast<Role>(static_cast<int>(Role::D0) + bit);
}

inline bool isParallel(BusKind bus) {
    return bus == BusKind::Parallel6800 || bus == BusKind::Parallel8080;
}

/// "clk", "data", "dc", "cs", "res", "rd", "d0" and so on.
std::string roleName(Role role);
/// All that a bus can have, those that it needs first.
std::vector<Role> rolesOf(BusKind bus);
bool isNeeded(BusKind bus, Role role);

} // namespace oledlab
