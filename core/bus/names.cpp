#include "bus/names.h"

#include <algorithm>

namespace oledlab {

std::string roleName(Role role) {
    constexpr std::array names{"clk", "data", "dc", "cs", "res", "rd"};
    const auto index = static_cast<std::size_t>(role);
    return index < names.size() ? names[index] : "d" + std::to_string(index - names.size());
}

std::vector<Role> rolesOf(BusKind bus) {
    if (bus == BusKind::I2c)
        return {Role::Clock, Role::Data, Role::Reset};
    if (bus == BusKind::Spi3Wire)
        return {Role::Clock, Role::Data, Role::Select, Role::Reset};
    if (!isParallel(bus))
        return {Role::Clock, Role::Data, Role::DataCommand, Role::Select, Role::Reset};
    std::vector roles{Role::Clock, Role::DataCommand};
    for (int bit = 0; dataLine(bit) < Role::Count; ++bit)
        roles.push_back(dataLine(bit));
    roles.insert(roles.begin() + 10, {Role::Select, Role::Reset, Role::Read});
    return roles;
}

bool isNeeded(BusKind bus, Role role) {
    const std::vector<Role> roles = rolesOf(bus);
    const auto firstOptional =
        std::ranges::find_if(roles, [](Role each) { return each == Role::Select || each == Role::Reset; });
    return std::find(roles.begin(), firstOptional, role) != firstOptional;
}

} // namespace oledlab
