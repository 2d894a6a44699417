#pragma once

#include "base/numbers.h"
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
    EnableGrey,
    EndPartial,
    Nothing, ///< A true no-operation, which a fix may put in place of a byte.
    // These write RAM with no data.
    DrawLine,
    DrawRectangle,
    CopyArea,
    DimArea,
    ClearArea,
};

struct Choice {
    std::string_view name;
    Byte code;
    int count = 0; ///< What the name says, where it is a number of frames.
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
    /// Whether its unit adds only a noun to the number that a script writes.
    bool isSpelledInUnits() const { return unit <= Unit::Frames || unit == Unit::Sixteenths; }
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
    static constexpr std::size_t maxLength = 1 + mostGreyEntries;

    std::string_view name;
    std::vector<Byte> pattern; ///< The opcode and every argument, with the fields' bits clear.
    Topic topic = Topic::Action;
    std::string_view section{};
    std::string_view help{};
    std::vector<Field> fields{};
    Effect effect = Effect::None;
    std::vector<std::pair<Reg, Byte>> implies{}; ///< Registers that it sets with no field.
    bool extended = false;                       ///< Ignored until the lock opens the extended commands.
    bool onLaterParts = false;                   ///< Only parts made since the datasheet have it.
    Byte ignoredOpcodeBits = 0;
    std::vector<Byte> reserved{};    ///< A whole form of it that the datasheet calls reserved.
    Effect undoneBy = Effect::None;  ///< That of the command which ends this setting.
    Effect enabledBy = Effect::None; ///< That of the command which must follow this one.

    /// Tables are written as a bare list of values.
    bool isTable() const { return topic == Topic::GreyTable || fields.size() >= bankCount / 2; }
    bool draws() const { return effect >= Effect::DrawLine; }
    const Field* field(Reg reg) const;
    /// The bits of one of its bytes that belong to no field, and differ from the pattern.
    Byte strayBits(std::size_t index, Byte byte) const;
    /// Of those, the ones that the datasheet fixes. Above a lone number, it prints "don't care".
    Byte wrongBits(std::size_t index, Byte byte) const;
    /// Whether the datasheet lists this as one of its bytes.
    bool lists(std::size_t index, Byte byte) const;
    std::vector<Byte> opcodes() const;
    std::vector<Byte> encode(const Registers& registers) const;
    void decode(Bytes bytes, Registers& registers) const;
};

std::string_view topicTitle(Topic topic);

} // namespace oledlab
