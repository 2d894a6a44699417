#include "chip/describe.h"
#include "drivers/bindings.h"
#include "drivers/source_text.h"
#include "export/code_writer.h"
#include "export/formats.h"
#include "script/named.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

/// A display node. It learns what it cannot say by replaying the driver on its own properties.
class NodeWriter {
public:
    NodeWriter(const Program& program, const NodeDriver& driver, CodeWriter& code, std::string prefix)
        : panel_(program.panel), chip_(program.chip()), driver_(driver), code_(code), prefix_(std::move(prefix)),
          items_(initSequence(program, InitShape::WholeCommands)), wanted_(registersAfter(chip_, items_)),
          drawing_(registersForDrawing(chip_, wanted_, driver.lowNibbleFirst)) {}

    void write() {
        addNumber("width", panel_.width);
        if (!driver_.reads("height"))
            addNumber("height", panel_.height);
        if (!driver_.columnProperty.empty())
            addNumber(std::string(driver_.columnProperty), panel_.pictureCells(drawing_).x);
        if (chip_.ram.hasPages())
            addNumber("page-offset", 0);
        for (const DriverStep& step : driver_.steps)
            if (const Command* command = chip_.commandFor(step.bytes[0]);
                command && command->pattern.size() == step.bytes.size())
                addProperties(step, *command);
        omitTheRest();
    }

private:
    void addNumber(const std::string& name, int value, std::string_view meaning = {}) {
        properties_[name] = {value};
        code_.line(fmt::format("{}{} = <{}>;", prefix_, name, value), meaning);
    }

    void addProperties(const DriverStep& step, const Command& command) {
        const std::vector<Byte> bytes = command.encode(drawing_);
        std::string meaning = describeCommand(chip_, command, bytes);
        for (const NodeProperty& property : step.properties) {
            const auto at = static_cast<std::size_t>(property.bits.byte);
            const std::string name = prefix_ + property.name;
            if (property.kind == NodeProperty::Kind::Number) {
                addNumber(property.name, (bytes[at] >> property.bits.shift & property.bits.mask()) + property.bias,
                          std::exchange(meaning, {}));
            } else if (property.kind == NodeProperty::Kind::Option) {
                optionValues_ += fmt::format(" {}={}", property.name, bytes[at]);
            } else if (property.kind == NodeProperty::Kind::Table && bytes != step.bytes) {
                properties_[property.name].assign(bytes.begin() + 1, bytes.end());
                code_.line(fmt::format("{} = [{}];", name, hexBytes(Bytes(bytes).subspan(1))), meaning);
            } else if (property.flips != 0 && ((bytes[at] ^ step.bytes[at]) & property.flips) == property.flips) {
                properties_[property.name] = {};
                code_.line(name + ";", std::exchange(meaning, {}));
            }
        }
    }

    /// Where the driver does take its contrast from.
    std::string contrastAdvice() const {
        if (optionValues_.empty())
            return "; call display_set_contrast";
        if (!optionValues_.starts_with(" CONFIG_"))
            return "; it follows the backlight's brightness";
        return "; in prj.conf, put" + (driver_.contrastScale ? " " + driver_.contrastScale->name + "=255" : "") +
               optionValues_;
    }

    void omitTheRest() {
        const NodeReader node{[&](const std::string& name) {
                                  return properties_.contains(name) ? PropertyCells(properties_[name]) : std::nullopt;
                              },
                              [](const std::string&) { return 0; }};
        const Registers driven = registersAfter(chip_, driver_.commands(node));
        std::map<const Command*, std::uint32_t> lines;
        for (const InitItem& item : items_) {
            if (item.kind != InitItem::Kind::Command)
                code_.omit(item);
            else if (item.isIgnored)
                code_.omit(item.line, "send " + hexBytes(item.bytes) + ", which the chip ignores");
            else
                lines[chip_.commandFor(item.bytes[0])] = item.line;
        }
        for (const Command& command : chip_.commands) {
            // The driver sets its own window and unlocks the chip.
            if (command.topic == Topic::Action || command.effect == Effect::Lock ||
                command.encode(driven) == command.encode(wanted_))
                continue;
            code_.omit(lines.contains(&command) ? lines[&command] : items_.front().line,
                       fmt::format("set '{}' (the driver leaves '{}'{})", printDifference(command, wanted_, driven),
                                   printDifference(command, driven, wanted_),
                                   command.field(Reg::Contrast) ? contrastAdvice() : ""));
        }
    }

    const Panel& panel_;
    const Chip& chip_;
    const NodeDriver& driver_;
    CodeWriter& code_;
    std::string prefix_;
    std::vector<InitItem> items_;
    Registers wanted_;
    Registers drawing_;
    std::string optionValues_;
    std::map<std::string, std::vector<int>> properties_;
};

void openDisplayNode(CodeWriter& code, const Program& program, const std::string& label, const Bus& bus,
                     std::string_view suffix = {}) {
    const int address = bus.kind == BusKind::I2c ? bus.i2cAddress : 0;
    code.setIndent(4);
    code.line("#address-cells = <1>;");
    code.line("#size-cells = <0>;");
    code.line("status = \"okay\";");
    code.text("\n");
    code.line(fmt::format("{}: oled@{:x} {{", label, address));
    code.setIndent(8);
    code.line(fmt::format("compatible = \"{}{}\";", program.chip().targets.compatible, suffix));
    code.line(fmt::format("reg = <{:#x}>;", address));
}

void addFbtftInit(CodeWriter& code, const Program& program) {
    std::vector<InitItem> items = initSequence(program, InitShape::WholeCommands);
    adaptForDrawing(items, program.chip(), code);
    foldDataIntoCommands(items, 63);
    code.line("buswidth = <8>;");
    code.line(fmt::format("width = <{}>;", program.panel.width));
    code.line(fmt::format("height = <{}>;", program.panel.height));
    code.line("init = <");
    code.setIndent(12);
    for (const InitItem& item : items) {
        std::vector<std::string> cells;
        if (item.kind == InitItem::Kind::Command) {
            for (const Byte byte : item.bytes)
                cells.push_back(cells.empty() ? fmt::format("0x{:X}", fbtftCommandFlag | byte) : hexLiteral(byte));
        } else if (item.kind == InitItem::Kind::Wait) {
            for (const std::int64_t part : code.waitIn(item, std::chrono::milliseconds(1), 0xFFFF))
                cells.push_back(fmt::format("0x{:X}", fbtftDelayFlag | part));
        } else {
            code.omit(item);
        }
        code.cells(cells, item.meaning);
    }
    code.setIndent(8);
    code.line(">;");
}

std::string devicetreeHead(const Program& program) {
    return "/* " + exportTitle(program) + " Change the bus and the pins to suit your board. */\n";
}

ExportReport writeZephyrNode(const Program& program, const ExportOptions& options, std::ostream& out,
                             std::string_view suffix) {
    requireIdentifier(options.name, "gpio0 i2c0 spi0 oled_dbi");
    const NodeDriver* driver = zephyrDriverFor(program.chip());
    requireTarget(driver != nullptr, program.chip(), "Zephyr");
    CodeWriter code(CodeWriter::Comments::Block);
    code.setIndent(0);
    code.text(devicetreeHead(program));
    const Bus bus = exportBus(program, options, code);
    const bool onDbi = driver->spiIsDbi && bus.kind != BusKind::I2c;
    code.text(fmt::format("/ {{\n    chosen {{\n        zephyr,display = &{};\n    }};\n{}}};\n\n&{} {{\n",
                          options.name, onDbi ? "\n    oled_dbi: oled-dbi {\n    };\n" : "",
                          onDbi                      ? "oled_dbi"
                          : bus.kind == BusKind::I2c ? "i2c0"
                                                     : "spi0"));
    const auto addResetPin = [&] {
        code.line("reset-gpios = <&gpio0 25 1>;", "Active low; the driver pulses it first");
    };
    if (onDbi) {
        code.setIndent(4);
        code.line("compatible = \"zephyr,mipi-dbi-spi\";");
        code.line("spi-dev = <&spi0>;");
        code.line("dc-gpios = <&gpio0 24 0>;");
        addResetPin();
        code.line("write-only;");
    }
    openDisplayNode(code, program, options.name, bus, suffix);
    if (onDbi) {
        code.line(fmt::format("mipi-max-frequency = <{}>;", bus.clockHz));
        code.line("mipi-mode = \"MIPI_DBI_MODE_SPI_4WIRE\";");
    } else {
        if (bus.kind != BusKind::I2c) {
            code.line(fmt::format("spi-max-frequency = <{}>;", bus.clockHz));
            code.line("data-cmd-gpios = <&gpio0 24 0>;");
        }
        addResetPin();
    }
    NodeWriter(program, *driver, code, "").write();
    code.text("    };\n};\n");
    return code.finish(out);
}

} // namespace

ExportReport writeLinuxDevicetree(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, "gpio i2c1 spi0");
    const NodeDriver* driver = linuxDriverFor(program.chip());
    requireTarget(driver != nullptr, program.chip(), "Linux");
    CodeWriter code(CodeWriter::Comments::Block);
    code.setIndent(0);
    code.text(devicetreeHead(program));
    const Bus bus = exportBus(program, options, code);
    code.text(fmt::format("/dts-v1/;\n/plugin/;\n\n&{} {{\n", bus.kind == BusKind::I2c ? "i2c1" : "spi0"));
    openDisplayNode(code, program, options.name, bus);
    if (bus.kind != BusKind::I2c) {
        code.line(fmt::format("spi-max-frequency = <{}>;", bus.clockHz));
        code.line("dc-gpios = <&gpio 24 0>;");
    }
    code.line("reset-gpios = <&gpio 25 1>;", "Active low; the driver pulses it first");
    if (driver->steps.empty())
        addFbtftInit(code, program);
    else
        NodeWriter(program, *driver, code, "solomon,").write();
    code.text("    };\n};\n");
    return code.finish(out);
}

ExportReport writeZephyrDevicetree(const Program& program, const ExportOptions& options, std::ostream& out) {
    return writeZephyrNode(program, options, out, {});
}

ExportReport writeOlderZephyrDevicetree(const Program& program, const ExportOptions& options, std::ostream& out) {
    const NodeDriver* driver = zephyrDriverFor(program.chip());
    if (driver && !driver->hadFbName)
        throw ValueError(
            fmt::format("Zephyr has had no fb name for the {} with these properties; use the format zephyr-dt",
                        program.chip().name));
    return writeZephyrNode(program, options, out, "fb");
}

} // namespace oledlab
