#pragma once

#include "bus/event.h"

#include <optional>
#include <vector>

/// Frames of the protocol in docs/serial-protocol.md.
namespace oledlab {

struct SerialPacket {
    /// What keeps a whole frame inside the 63 bytes that an Arduino's receive ring holds.
    static constexpr std::size_t longestPayload = 55;

    Byte sequence = 0;
    Byte code = 0; ///< The request, or the status of a reply.
    std::vector<Byte> payload{};

    bool operator==(const SerialPacket&) const = default;
};

/// With a zero byte at each end, and none between.
std::vector<Byte> encodeSerialPacket(const SerialPacket& frame);
/// Takes what lay between two zeros; nothing if it is damaged.
std::optional<SerialPacket> decodeSerialPacket(Bytes stuffed);

} // namespace oledlab
