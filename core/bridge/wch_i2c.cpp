#include "bridge/wch_i2c.h"

namespace oledlab::wch {

std::vector<I2cPacket> packetsOf(Byte address, Bytes transaction, std::size_t longest) {
    constexpr std::size_t longestStep = 63;
    std::vector<Byte> bytes{static_cast<Byte>(address << 1)};
    std::ranges::copy(transaction, std::back_inserter(bytes));

    std::vector<I2cPacket> packets(1);
    const auto room = [&] { return longest - packets.back().steps.size() - 1; };
    const auto makeRoom = [&](std::size_t needed) {
        if (room() < needed)
            packets.emplace_back();
    };
    packets.back().steps.push_back(start);
    for (Bytes rest = bytes; !rest.empty();) {
        makeRoom(2);
        const std::size_t count = std::min({rest.size(), longestStep, room() - 1});
        I2cPacket& packet = packets.back();
        packet.steps.push_back(static_cast<Byte>(writeBytes + count));
        std::ranges::copy(rest.first(count), std::back_inserter(packet.steps));
        packet.busBytes += count;
        rest = rest.subspan(count);
    }
    makeRoom(1);
    packets.back().steps.push_back(stop);
    for (I2cPacket& packet : packets)
        packet.steps.push_back(end);
    return packets;
}

} // namespace oledlab::wch
