#include "import/forms/tables.h"

namespace oledlab::importing {
namespace {

class MacroTableReader {
public:
    MacroTableReader(const TableHints& hints, Place place, Traffic& traffic)
        : traffic_(traffic), place_(place),
          argumentsHigh_(hints.argumentsHigh.value_or(hints.chip.framing.argumentsHigh)) {}

    /// False at the end of the table.
    bool read(const Value& item, std::string_view dialect) {
        name_ = item.isList() ? item.list->macro : "";
        arguments_ = item.items();
        table_ = item.table;
        if (name_.ends_with("_END"))
            return false;
        if (name_.starts_with("U8X8_"))
            readU8x8(name_.substr(5));
        else if (name_.starts_with("UCG_"))
            readUcglib(name_.substr(4));
        else if (name_.starts_with("U8G_ESC_"))
            readU8glib(name_.substr(8));
        else if (dialect == "u8glib" && !item.is(0xFF))
            traffic_.send(high_, item, place_);
        else if (dialect == "u8glib")
            traffic_.gap(nullptr, place_, "a bare FF starts an escape in a u8glib table; write U8G_ESC_255");
        else
            traffic_.gap(item.isKnown() ? nullptr : item.node, place_, "it stands among the table's macros");
        return true;
    }

private:
    Value argument(std::size_t index) const {
        Value value = index < arguments_.size() ? arguments_[index] : Value{.kind = Value::Kind::Null};
        value.table = table_;
        return value;
    }

    bool level(std::size_t index) {
        if (!argument(index).isNumber())
            traffic_.gap(argument(index).node, place_, "it sets a pin");
        return argument(index).isTrue();
    }

    void send(std::size_t commands, bool restHigh) {
        for (std::size_t index = 0; index < arguments_.size(); ++index)
            traffic_.send(index < commands ? commandsHigh_ : restHigh, argument(index), place_);
    }

    void readU8x8(std::string_view name) {
        if (name == "DLY")
            traffic_.wait(argument(0), std::chrono::milliseconds(1), place_);
        else
            send(name[0] == 'C', name[0] == 'D' || argumentsHigh_);
    }

    void readUcglib(std::string_view name) {
        if (name.starts_with("DLY")) {
            traffic_.wait(argument(0).cutTo(12), Duration(name == "DLY_MS" ? 1'000'000 : 1000), place_);
        } else if (name == "RST") {
            traffic_.add(level(0) ? Sent::Kind::ResetHigh : Sent::Kind::ResetLow, place_);
        } else if (name == "CFG_CD") {
            commandsHigh_ = level(0);
            argumentsHigh_ = level(1);
        } else if (name.starts_with("VAR")) {
            traffic_.gap(nullptr, place_, "UCG_VARX and UCG_VARY are coordinates, known only at run time");
        } else if (name != "CS") {
            send(name[0] == 'C' ? static_cast<std::size_t>(name[1] - '0') : 0,
                 name[0] == 'D' ? !commandsHigh_ : argumentsHigh_);
        }
    }

    void readU8glib(std::string_view name) {
        if (name == "DLY") {
            traffic_.wait(argument(0).cutTo(7), std::chrono::milliseconds(1), place_);
        } else if (name == "ADR") {
            high_ = level(0);
        } else if (name == "255") {
            traffic_.send(high_, {.kind = Value::Kind::Number, .number = 0xFF, .table = table_}, place_);
        } else if (name == "RST") {
            Value pulse = argument(0).cutTo(4);
            pulse.number = 16 * pulse.number + 2;
            traffic_.wait(pulse, std::chrono::milliseconds(1), place_);
            traffic_.add(Sent::Kind::Reset, place_);
            traffic_.wait(pulse, std::chrono::milliseconds(1), place_);
        }
    }

    Traffic& traffic_;
    Place place_;
    std::string_view name_;
    std::span<const Value> arguments_;
    const Node* table_ = nullptr;
    bool argumentsHigh_;
    bool commandsHigh_ = false;
    bool high_ = false; ///< u8glib's D/C pin.
};

/// Arduino_GFX's batch operations, known by their names.
void readBatch(std::span<const Value> items, Place place, Traffic& traffic) {
    const auto take = [&] {
        const Value item = items.empty() ? Value{.kind = Value::Kind::Null} : items[0];
        items = items.subspan(!items.empty());
        return item;
    };
    while (!items.empty()) {
        const Value operation = take();
        const std::string_view name = operation.node && !operation.isKnown() ? operation.node->text : "";
        if (name.starts_with("WRITE_C8_"))
            traffic.send(false, take(), place);
        if (name == "DELAY") {
            traffic.wait(take(), std::chrono::milliseconds(1), place);
        } else if (name.starts_with("WRITE_") && !name.starts_with("WRITE_C16")) {
            const Value count = name.ends_with("BYTES") ? take() : Value::of(name.ends_with("16") ? 2 : 1);
            if (!count.isNumber())
                traffic.gap(count.node, place, "it is a count in the table");
            for (std::int64_t left = count.cutTo(8).integer(); left > 0; --left)
                traffic.send(!name.starts_with("WRITE_COMMAND"), take(), place);
        } else if (!isOneOf(name, "BEGIN_WRITE END_WRITE")) {
            traffic.gap(nullptr, place, "a count in this table is wrong, or an operation is not known");
            return;
        }
    }
}

} // namespace

std::optional<TableReading> readMacroTable(std::span<const Value> items, const TableHints& hints, Place place,
                                           Traffic& traffic) {
    if (!items[0].isKnown() && items[0].node && items[0].node->text == "BEGIN_WRITE") {
        readBatch(items, place, traffic);
        return TableReading{"arduino_gfx", 1};
    }
    const auto macro =
        std::ranges::find_if(items, [](const Value& item) { return item.isList() && !item.list->macro.empty(); });
    if (macro == items.end())
        return std::nullopt;
    const std::string_view name = macro->list->macro;
    const std::string_view dialect = name.starts_with("U8X8") ? "u8x8" : name.starts_with("UCG") ? "ucglib" : "u8glib";
    MacroTableReader reader(hints, place, traffic);
    if (std::ranges::all_of(items, [&](const Value& item) { return reader.read(item, dialect); }))
        traffic.note(place, "the table has no end mark");
    return TableReading{dialect, 1};
}

} // namespace oledlab::importing
