#include "bridge/serial_packet.h"

#include <algorithm>

namespace oledlab {
namespace {

/// CRC-16/CCITT-FALSE. Over bytes that end in their own CRC it gives 0.
unsigned frameCrc(Bytes bytes) {
    unsigned crc = 0xFFFF;
    for (const Byte byte : bytes) {
        crc ^= unsigned{byte} << 8;
        for (int bit = 0; bit < 8; ++bit)
            crc = (crc << 1 ^ (crc & 0x8000 ? 0x1021U : 0)) & 0xFFFF;
    }
    return crc;
}

} // namespace

std::vector<Byte> encodeSerialPacket(const SerialPacket& frame) {
    std::vector<Byte> bytes{0, 0, frame.sequence, frame.code, static_cast<Byte>(frame.payload.size())};
    std::copy(frame.payload.begin(), frame.payload.end(), std::back_inserter(bytes));
    const unsigned crc = frameCrc(Bytes(bytes).subspan(2));
    bytes.insert(bytes.end(), {static_cast<Byte>(crc >> 8), static_cast<Byte>(crc), 0});

    // COBS: each zero inside becomes the distance to the next.
    for (std::size_t zero = 1, at = 2; at < bytes.size(); ++at) {
        if (bytes[at] == 0) {
            bytes[zero] = static_cast<Byte>(at - zero);
            zero = at;
        }
    }
    return bytes;
}

std::optional<SerialPacket> decodeSerialPacket(Bytes stuffed) {
    constexpr std::size_t overhead = 6;
    std::vector<Byte> bytes(stuffed.begin(), stuffed.end());
    std::size_t at = 0;
    while (at < bytes.size() && bytes[at] != 0) {
        const Byte distance = bytes[at];
        bytes[at] = 0;
        at += distance;
    }
    if (at != bytes.size() || bytes.size() < overhead || bytes[3] != bytes.size() - overhead ||
        frameCrc(Bytes(bytes).subspan(1)) != 0)
        return std::nullopt;
    return SerialPacket{bytes[1], bytes[2], {bytes.begin() + 4, bytes.end() - 2}};
}

} // namespace oledlab
