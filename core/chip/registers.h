#pragma once

#include "bus/event.h"

#include <array>

namespace oledlab {

inline constexpr int bankCount = 32;
inline constexpr int mostGreyEntries = 63;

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
    NibbleRemap,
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
    DualCom,
    Zoom,
    Partial,
    PartialFirstRow,
    PartialLastRow,
    // Drive. Contrast is colour A on a colour chip.
    Contrast,
    ContrastB,
    ContrastC,
    MasterCurrent,
    Brightness,
    DimContrast,
    DimContrastB,
    DimContrastC,
    DimPrecharge,
    DimBrightness,
    AreaColour,
    Pulse,
    PulseA,
    PulseB,
    PulseC,
    Phase1,
    Phase2,
    SecondPrecharge,
    SecondPrechargeOn,
    PrechargeSpeedA,
    PrechargeSpeedB,
    PrechargeSpeedC,
    PrechargeVoltage,
    Vcomh,
    Divider,
    Oscillator,
    // Motion
    Scrolling,
    ScrollSetup,
    ScrollDirection,
    ScrollAmount, ///< Signed, and towards higher SEG whatever the remap.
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
    // Drawing. A line may run either way, and an area may not.
    LineColumn1,
    LineRow1,
    LineColumn2,
    LineRow2,
    DrawFirstColumn,
    DrawFirstRow,
    DrawLastColumn,
    DrawLastRow,
    CopyColumn,
    CopyRow,
    Ink, ///< Three fields, as is the next.
    FillInk = Ink + 3,
    Fill = FillInk + 3,
    CopyInverted,
    // Supply and interface
    ChargePump,
    PumpVoltage,
    Converter,
    ConverterRate,
    InternalReference,
    Vsl,
    LowGreys,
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
    Count = Grey1 + mostGreyEntries,
};

constexpr Reg operator+(Reg first, int index) {
    return static_cast<Reg>(static_cast<int>(first) + index);
}

class Registers {
public:
    Byte& operator[](Reg reg) { return codes_[static_cast<std::size_t>(reg)]; }
    Byte operator[](Reg reg) const { return codes_[static_cast<std::size_t>(reg)]; }
    Registers with(Reg reg, int code) const {
        Registers changed = *this;
        changed[reg] = static_cast<Byte>(code);
        return changed;
    }
    bool operator==(const Registers&) const = default;

private:
    std::array<Byte, static_cast<std::size_t>(Reg::Count)> codes_{};
};

/// Codes that the model acts on, named by register.
namespace code {
inline constexpr Byte horizontal = 0, vertical = 1, page = 2;                                // AddressMode
inline constexpr Byte dim = 0, off = 2, on = 3;                                              // Display
inline constexpr Byte areaColourOn = 3;                                                      // AreaColour
inline constexpr Byte noSetup = 0, sidewaysSetup = 1, diagonalSetup = 2;                     // ScrollSetup
inline constexpr Byte diagonalRight = 1, diagonalLeft = 2;                                   // DiagonalDirection
inline constexpr Byte fadeOut = 2, blink = 3;                                                // FadeMode
inline constexpr Byte unlock = 0x12, lock = 0x16, closeExtended = 0xB0, openExtended = 0xB1; // LockCode
} // namespace code

} // namespace oledlab
