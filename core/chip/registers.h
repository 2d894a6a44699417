#pragma once

#include "bus/event.h"

#include <array>

namespace oledlab {

inline constexpr int bankCount = 32;
inline constexpr int greyLevels = 64;

/// Every command field of every chip. A register holds the field's bits as they were sent.
enum class Reg : Byte {
    // Addressing. A row is a page on the monochrome chips.
    ColumnLow,
    ColumnHigh,
    Page,
    AddressMode,
    ColumnStart,
    ColumnEnd,
    RowStart,
    RowEnd,
    SegmentRemap,
    ColourSwap,
    ColourDepth,
    BusWidth,
    // Scan
    Display,
    AllOn,
    Inverse,
    DisplayMode,
    Multiplex,
    StartLine,
    Offset,
    ScanReversed,
    ComInterleave,
    ComSwap,
    Zoom,
    // Drive. Contrast is colour A on the SSD1351.
    Contrast,
    ContrastB,
    ContrastC,
    MasterCurrent,
    Brightness,
    DimContrast,
    DimBrightness,
    AreaColour,
    Pulse,
    PulseA,
    PulseB,
    PulseC,
    Phase1,
    Phase2,
    SecondPrecharge,
    PrechargeVoltage,
    Vcomh,
    Divider,
    Oscillator,
    // Motion
    Scrolling,
    ScrollSetup,
    ScrollDirection,
    DiagonalDirection,
    ScrollColumns,
    ScrollRows,
    ScrollInterval,
    ScrollFirstRow,
    ScrollLastRow,
    ScrollRowCount,
    ScrollFirstColumn,
    ScrollLastColumn,
    FixedRows,
    AreaRows,
    ShiftDirection,
    ShiftFirstRow,
    ShiftLastRow,
    ShiftFirstColumn,
    ShiftLastColumn,
    FadeMode,
    FadeInterval,
    // Supply and interface
    ChargePump,
    Converter,
    Regulator,
    LowPower,
    Enhancement,
    Gpio0,
    Gpio1,
    LockCode,
    Locked,
    ExtendedOpen,
    // Tables
    Bank1,
    Grey1 = Bank1 + bankCount,
    Count = Grey1 + greyLevels - 1,
};

constexpr Reg operator+(Reg first, int index) {
    return static_cast<Reg>(static_cast<int>(first) + index);
}

class Registers {
public:
    Byte& operator[](Reg reg) { return codes_[static_cast<std::size_t>(reg)]; }
    Byte operator[](Reg reg) const { return codes_[static_cast<std::size_t>(reg)]; }
    bool operator==(const Registers&) const = default;

private:
    std::array<Byte, static_cast<std::size_t>(Reg::Count)> codes_{};
};

/// Codes that the model acts on, named by register.
namespace code {
inline constexpr Byte horizontal = 0, vertical = 1, page = 2;                                // AddressMode
inline constexpr Byte dim = 0, off = 2, on = 3;                                              // Display
inline constexpr Byte allOff = 0, allOn = 1, normal = 2, inverse = 3;                        // DisplayMode
inline constexpr Byte areaColourOn = 3;                                                      // AreaColour
inline constexpr Byte noSetup = 0, sidewaysSetup = 1, diagonalSetup = 2;                     // ScrollSetup
inline constexpr Byte fadeOut = 2, blink = 3;                                                // FadeMode
inline constexpr Byte unlock = 0x12, lock = 0x16, closeExtended = 0xB0, openExtended = 0xB1; // LockCode
} // namespace code

} // namespace oledlab
