#pragma once

#include "desk.h"

#include <span>
#include <vector>

namespace oledlab::standin {

using Octets = std::vector<std::uint8_t>;

// The panel's side.
void panelGets(bool isData, std::uint8_t byte);
void panelGetsI2c(const Octets& transaction);
void panelResetPin(bool high);
bool panelAcks(bool isAddress, std::uint8_t byte);

void restartMpsse();
/// Runs MPSSE commands, and adds what they return to `replies`.
void runMpsse(std::span<const std::uint8_t> commands, Octets& replies);

void restartWchChips();
/// The reply to one USB packet; empty for one that has none.
Octets askWchChip(std::span<const std::uint8_t> packet);

void restartUsb();
/// Counts a write from the host, and gives how many of its bytes reach the chip.
std::size_t countWrite(std::size_t size);
bool isUnplugged();
bool isHung();

void restartMcp2221();
/// The reply to a report; empty for one that has none.
Octets askMcp2221(std::span<const std::uint8_t> report);

} // namespace oledlab::standin
