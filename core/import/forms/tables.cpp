#include "import/forms/tables.h"

#include "bus/i2c.h"

#include <fmt/core.h>

namespace oledlab::importing {
namespace {

using Cells = std::span<const Value>;
using std::chrono::milliseconds;

/// A dialect of command, count and arguments.
struct Counted {
    enum class End : Byte { Length, Zero, TwoFF };
    enum class Delay : Byte { Masked, AfterArguments, ForCount };

    std::string_view name;
    End end = End::Length;
    Delay delay = Delay::AfterArguments;
    bool numbered = false; ///< The first byte counts the entries.
};

/// Of those that fit equally well, the first wins.
constexpr std::array<Counted, 5> countedDialects{{
    {"displayio"},
    {"adafruit", Counted::End::Zero, Counted::Delay::Masked},
    {"lovyangfx", Counted::End::TwoFF},
    {"lcdgfx", Counted::End::Length, Counted::Delay::ForCount},
    {"numbered", Counted::End::Length, Counted::Delay::AfterArguments, true},
}};

struct Entry {
    const Value* command = nullptr;
    Cells arguments{};
    const Value* delay = nullptr;
    std::size_t cells = 0;
};

struct Entries {
    std::vector<Entry> list;
    std::size_t framing = 0; ///< Cells that count or end the entries.
    std::string fault;
    const Value* unknownCount = nullptr;
};

Entries splitCounted(Cells cells, const Counted& dialect) {
    Entries entries;
    std::int64_t left = INT64_MAX;
    if (dialect.numbered && !cells.empty()) {
        left = cells[0].integer();
        cells = cells.subspan(entries.framing = 1);
    }
    for (; !cells.empty() && left > 0; --left) {
        const std::size_t end =
            dialect.end == Counted::End::Zero ? cells[0].is(0)
            : dialect.end == Counted::End::TwoFF && cells.size() > 1 && cells[0].is(0xFF) && cells[1].is(0xFF) ? 2
                                                                                                               : 0;
        if (end != 0) {
            entries.framing += end;
            if (cells.size() > end)
                entries.fault =
                    fmt::format("{} bytes follow the table's end mark, and are not sent", cells.size() - end);
            return entries;
        }
        if (cells.size() == 1) {
            entries.list.push_back({cells.data()});
            entries.fault = "the table ends with a command that has no count";
            return entries;
        }
        if (!cells[1].isNumber()) {
            entries.unknownCount = &cells[1];
            return entries;
        }
        const std::int64_t count = cells[1].integer() & 0xFF;
        const bool delays = dialect.delay == Counted::Delay::ForCount
                                ? count == 0xFF
                                : dialect.delay != Counted::Delay::Masked && count >= 0x80;
        const auto wanted =
            static_cast<std::size_t>(delays && dialect.delay == Counted::Delay::ForCount ? 0 : count & 0x7F);
        const std::size_t length = 2 + wanted + delays;
        entries.list.push_back({cells.data(), cells.subspan(2, std::min(wanted, cells.size() - 2)),
                                delays && length <= cells.size() ? &cells[length - 1] : nullptr,
                                std::min(length, cells.size())});
        if (length > cells.size()) {
            entries.fault = "the table ends before its last command has all the bytes that its count claims";
            return entries;
        }
        cells = cells.subspan(length);
    }
    if (dialect.end != Counted::End::Length)
        entries.fault = "the table has no end mark";
    else if (dialect.numbered && (left != 0 || !cells.empty()))
        entries.fault = "the table's first byte is not the number of its commands";
    return entries;
}

const Command* commandIn(const Chip& chip, const Value& cell) {
    return cell.isNumber() && cell.number >= 0 && cell.number <= 0xFF
               ? chip.commandFor(static_cast<Byte>(cell.integer()))
               : nullptr;
}

/// Boundaries come from the chip's own table.
Entries splitFlat(Cells cells, const Chip& chip) {
    Entries entries;
    while (!cells.empty()) {
        if (cells.size() == 2 && cells[0].is(0xFF) && cells[1].is(0xFF) && entries.list.size() > 1) {
            entries.framing = 2;
            entries.fault = "FF FF is taken as the table's end mark, and is not sent";
            break;
        }
        const Command* command = commandIn(chip, cells[0]);
        const std::size_t length = std::min(command ? command->pattern.size() : 1, cells.size());
        entries.list.push_back({cells.data(), cells.subspan(1, length - 1), nullptr, length});
        cells = cells.subspan(length);
    }
    return entries;
}

double fitOf(const Entries& entries, const Chip& chip, std::size_t cells) {
    auto good = static_cast<double>(entries.framing);
    for (const Entry& entry : entries.list) {
        const Command* command = commandIn(chip, *entry.command);
        // A wrong count or another chip's command is a likely mistake, but a long run of them is another dialect.
        const bool right = command && command->pattern.size() == entry.arguments.size() + 1;
        const bool likely = entry.cells > 1 && entry.arguments.size() <= 3 && entry.command->number >= 0x20;
        good += static_cast<double>(entry.cells) * (right ? 1 : likely || !entry.command->isKnown() ? 0.5 : 0);
    }
    return (good - (entries.fault.empty() ? 0 : 0.25)) / static_cast<double>(std::max<std::size_t>(cells, 1));
}

void sendEntries(const Entries& entries, bool argumentsHigh, Place place, Traffic& traffic) {
    for (const Entry& entry : entries.list) {
        traffic.send(false, *entry.command, place);
        for (const Value& argument : entry.arguments)
            traffic.send(argumentsHigh, argument, place);
        if (Value delay = entry.delay ? *entry.delay : Value::of(0); entry.delay) {
            delay.number = delay.is(255) ? 500 : delay.number;
            traffic.wait(delay, milliseconds(1), place);
        }
    }
    if (entries.unknownCount)
        traffic.gap(entries.unknownCount->node, place, "it is a count in the table");
    if (!entries.fault.empty())
        traffic.note(place, entries.fault);
}

void readFbtft(Cells cells, bool argumentsHigh, Place place, Traffic& traffic) {
    std::int64_t mark = 0;
    bool first = false;
    for (const Value& cell : cells) {
        if (cell.is(-3))
            return;
        if (cell.is(-1) || cell.is(-2)) {
            mark = cell.integer();
            first = true;
        } else if (mark == -2) {
            traffic.wait(cell, milliseconds(1), place);
        } else {
            traffic.send(!std::exchange(first, false) && argumentsHigh, cell, place);
        }
    }
    traffic.note(place, "the list has no -3 to end it");
}

/// {command, {arguments}, count, delay}, where the last two may be left out; or {command, arguments...}.
double readRows(Cells rows, const Chip& chip, bool argumentsHigh, Place place, Traffic& traffic) {
    double known = 0;
    for (const Value& row : rows) {
        const Cells fields = row.isList() ? Cells(row.items()) : Cells(&row, 1);
        if (fields.empty())
            continue;
        if (fields.size() > 1 && fields[0].isList()) {
            traffic.gap(nullptr, place, "this table only describes others; name one of those as the symbol");
            return 0;
        }
        const auto list = std::find_if(fields.begin() + 1, fields.end(), [](const Value& field) {
            return field.isList() || field.kind == Value::Kind::Null;
        });
        const Value* count = list == fields.end()        ? nullptr
                             : list > fields.begin() + 1 ? &*(list - 1)
                             : list + 1 != fields.end()  ? &*(list + 1)
                                                         : nullptr;
        if (count && count->is(0xFF))
            return (known + 1) / static_cast<double>(rows.size());
        known += commandIn(chip, fields[0]) != nullptr || !fields[0].isKnown();
        traffic.send(false, fields[0], place);
        const Cells arguments = list == fields.end() ? fields.subspan(1) : Cells(list->items());
        if (count && !count->isNumber())
            traffic.gap(count->node, place, "it is a count in the table");
        const std::size_t length = count ? static_cast<std::size_t>(count->integer() & 0x7F) : arguments.size();
        for (std::size_t index = 0; index < length; ++index)
            traffic.send(argumentsHigh, index < arguments.size() ? arguments[index] : Value::of(0), place);
        if (count && fields.size() > 3)
            traffic.wait(fields[3], milliseconds(1), place);
        else if (count && (count->integer() & 0x80) != 0)
            traffic.note(place, "a row asks for a wait here, whose length is not in the table");
    }
    return known / static_cast<double>(rows.size());
}

} // namespace

bool namesPanel(const Value& value) {
    return value.isNumber() && (isPanelAddress(value.integer()) || isShiftedPanelAddress(value.integer()));
}

I2cState sendOverI2c(I2cState state, const Value& byte, Place place, Traffic& traffic) {
    switch (state) {
    case I2cState::OtherDevice: return state;
    case I2cState::Address:
        if (!byte.isKnown() || namesPanel(byte))
            return I2cState::Control;
        traffic.note(place, fmt::format("a write to I2C address {:02X} is left out", byte.integer()));
        return I2cState::OtherDevice;
    case I2cState::Control: {
        if (!byte.isNumber()) {
            traffic.gap(byte.node, place, "it is an I2C control byte");
            return I2cState::OtherDevice;
        }
        const ControlByte control{static_cast<Byte>(byte.integer())};
        if (control.hasStrayBits())
            traffic.note(place, fmt::format("{:02X} is sent where an I2C control byte belongs", byte.integer()));
        if (control.kind() == EventKind::Data)
            return control.coversOneByte() ? I2cState::OneData : I2cState::Data;
        return control.coversOneByte() ? I2cState::OneCommand : I2cState::Commands;
    }
    default:
        traffic.send(state == I2cState::Data || state == I2cState::OneData, byte, place);
        return state == I2cState::OneCommand || state == I2cState::OneData ? I2cState::Control : state;
    }
}

TableReading readTable(Cells items, const TableHints& hints, Place place, Traffic& traffic) {
    if (items.empty())
        return {"flat", 0};
    if (const std::optional<TableReading> reading = readMacroTable(items, hints, place, traffic))
        return *reading;
    const Chip& chip = hints.chip;
    const bool high = hints.argumentsHigh.value_or(chip.framing.argumentsHigh);
    if (std::ranges::any_of(items, &Value::isList))
        return {"rows", readRows(items, chip, high, place, traffic)};
    if ((items[0].is(-1) || items[0].is(-2)) && items.size() > 2 && items[1].number >= 0) {
        readFbtft(items, hints.argumentsHigh.value_or(true), place, traffic);
        return {"fbtft", items.back().is(-3) ? 1 : 0.5};
    }
    const bool framed = chip.limits.hasBus(BusKind::I2c) && items.size() > 2 && items[0].is(0x80) && items[2].is(0x80);
    if (hints.dialect == "i2c" || (hints.dialect.empty() && framed)) {
        I2cState state = namesPanel(items[0]) ? I2cState::Address : I2cState::Control;
        for (const Value& item : items)
            state = sendOverI2c(state, item, place, traffic);
        return {"i2c", 1};
    }

    Entries best = splitFlat(items, chip);
    TableReading reading{"flat", fitOf(best, chip, items.size())};
    // Any counted table of a monochrome chip also reads as a flat one, since 00 to 1F are commands.
    double toBeat = hints.dialect.empty() ? std::min(reading.fit, 0.85) : 2;
    for (const Counted& dialect : countedDialects) {
        Entries entries = splitCounted(items, dialect);
        const double fit = fitOf(entries, chip, items.size());
        const bool possible =
            (!hints.fromPython || dialect.name == "displayio") && (!dialect.numbered || entries.fault.empty()) &&
            (entries.list.size() > 1 || ((chip.framing.argumentsHigh || fit > reading.fit) && entries.fault.empty()));
        if (hints.dialect == dialect.name || (possible && fit > toBeat)) {
            best = std::move(entries);
            reading = {dialect.name, fit};
            toBeat = std::max(toBeat, fit);
        }
    }
    if (reading.dialect == "adafruit")
        std::erase_if(best.list, [](const Entry& entry) { return entry.command->is(0xFF); });
    if (reading.dialect == "flat" && chip.limits.hasBus(BusKind::I2c) && items.size() > 1 && items[0].is(0) &&
        items[1].is(0xAE))
        traffic.note(place, "the first 00 is read as a command; if it is an I2C control byte, choose the i2c dialect");
    sendEntries(best, reading.dialect == "flat" ? hints.argumentsHigh.value_or(false) : high, place, traffic);
    return reading;
}

} // namespace oledlab::importing

std::vector<std::string> oledlab::tableDialects() {
    std::vector<std::string> names{"flat", "i2c"};
    for (const importing::Counted& dialect : importing::countedDialects)
        names.emplace_back(dialect.name);
    return names;
}
