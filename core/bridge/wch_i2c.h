#pragma once

#include "bridge/usb_pipe.h"

/// The I2C stream that the CH341A and the CH347 share: packets of steps, from AA to 00.
namespace oledlab::wch {

inline constexpr Byte i2cStream = 0xAA, setSpeed = 0x60, start = 0x74, stop = 0x75, writeBytes = 0x80, end = 0x00;
/// No device may answer at this one (NXP's UM10204, table 4), so an acknowledge there is SDA held low.
inline constexpr Byte reservedAddress = 0x02;

struct I2cPacket {
    std::vector<Byte> steps{i2cStream};
    std::size_t busBytes = 0;
};

/// One write, from START to STOP, in packets of at most `longest` bytes.
std::vector<I2cPacket> packetsOf(Byte address, Bytes transaction, std::size_t longest);

} // namespace oledlab::wch
