#pragma once

#include "chip/registers.h"

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace oledlab {

enum class Unit : Byte { None, Rows, Clocks, Frames, Current, Oscillator, Vcomh, PrechargeVoltage, Sixteenths };

/// What a command is about. The tuning forms list the topics in this order.
enum class Topic : Byte {
    Contrast,
    Precharge,
    Vcomh,
    Display,
    Clock,
    Orientation,
    Rows,
    Picture,
    Scrolling,
    AreaColour,
    ColourBalance,
    GreyTable,
    Effects,
    Supply,
    Interface, ///< Kept by the chip, but nothing to tune.
    Action,    ///< Does something once, and leaves no setting.
};

/// What a command does beyond storing its fields.
enum class Effect : Byte {
    None,
    ColumnLow,
    ColumnHigh,
    Page,
    ColumnWindow,
    RowWindow,
    WriteRam,
    ReadRam,
    EnterModify,
    ExitModify,
    ScrollSetup,
    Scroll,
    Shift,
    Fade,
    Lock,
    LinearGrey,
};

struct Choice {
    std::string_view name;
    Byte code;
};

struct Bits {
    int byte = 1; ///< 0 is the opcode.
    int shift = 0;
    int width = 8;

    int mask() const { return (1 << width) - 1; }
};

struct CodeRange {
    int first = 0;
    int last = -1; ///< -1 stands for all that the bits can hold.
};

/// Scripts write a field as one of its choices or, with none, as the number `code * scale + bias`.
struct Field {
    std::string name;
    Reg reg{};
    Bits bits{};
    Byte reset = 0;
    CodeRange range{};
    int scale = 1;
    int bias = 0;
    std::vector<Choice> choices{};
    Unit unit = Unit::None;
    bool hex = false;

    int value(Byte code) const { return code * scale + bias; }
    int lastCode() const { return range.last < 0 ? bits.mask() : range.last; }
    bool allows(Byte code) const;
    /// The code as a script writes it.
    std::string spelling(Byte code) const;
    Byte read(Bytes command) const {
        return static_cast<Byte>(command[static_cast<std::size_t>(bits.byte)] >> bits.shift & bits.mask());
    }
    /// The field's byte with `code` put in, and its other bits kept.
    Byte insert(Byte byte, Byte code) const {
        return static_cast<Byte>((byte & ~(bits.mask() << bits.shift)) | code << bits.shift);
    }
};

struct Command {
    static constexpr std::size_t maxLength = greyLevels;

    std::string_view name;
    std::vector<Byte> pattern; ///< The opcode and every argument, with the fields' bits clear.
    Topic topic = Topic::Action;
    std::string_view section{};
    std::string_view help{};
    std::vector<Field> fields{};
    Effect effect = Effect::None;
    std::vector<std::pair<Reg, Byte>> implies{}; ///< Registers that it sets with no field.
    bool extended = false;                       ///< SSD1351: ignored until FD B1.

    /// Tables are written as a bare list of values.
    bool isTable() const { return fields.size() >= bankCount / 2; }
    const Field* field(Reg reg) const;
    std::vector<Byte> opcodes() const;
    std::vector<Byte> encode(const Registers& registers) const;
    void decode(Bytes bytes, Registers& registers) const;
};

std::string hexByte(Byte byte);
std::string hexBytes(Bytes bytes);
std::string_view topicTitle(Topic topic);

} // namespace oledlab
