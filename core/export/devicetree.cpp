#include "base/words.h"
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
    using Driver = decltype(&linuxDriverCommands);

    NodeWriter(const Program& program, CodeWriter& code, std::string prefix)
        : chip_(program.chip()), code_(code), prefix_(std::move(prefix)),
          items_(initSequence(program, InitShape::WholeCommands)) {
        Decoder decoder(chip_);
        for (const InitItem& item : items_) {
            if (item.kind == InitItem::Kind::Reset)
                decoder = Decoder(chip_);
            if (item.kind != InitItem::Kind::Command)
                continue;
            decoder.command(item.bytes[0]);
            for (const Byte byte : Bytes(item.bytes).subspan(1))
                chip_.colour ? decoder.argument(byte) : decoder.command(byte);
        }
        registers_ = decoder.registers();
    }

    /// The command as it would set the script's final values.
    std::vector<Byte> bytesOf(Byte opcode) const { return chip_.commandFor(opcode)->encode(registers_); }
    int argumentOf(Byte opcode) const { return bytesOf(opcode)[1]; }

    void number(const std::string& name, int value, std::optional<Byte> opcode = {}) {
        properties_[name] = {value};
        code_.line(fmt::format("{}{} = <{}>;", prefix_, name, value), meaningOf(opcode));
    }
    void flag(const std::string& name, bool isSet, Byte opcode) {
        if (!isSet)
            return;
        properties_[name] = {};
        code_.line(prefix_ + name + ";", meaningOf(opcode));
    }
    void table(const std::string& name, Byte opcode) {
        const std::vector<Byte> bytes = bytesOf(opcode);
        properties_[name].assign(bytes.begin() + 1, bytes.end());
        code_.line(fmt::format("{}{} = [{}];", prefix_, name, hexBytes(Bytes(bytes).subspan(1))), meaningOf(opcode));
    }

    /// `contrastAdvice` says where the driver does take its contrast from.
    void omitTheRest(Driver driver, const std::string& contrastAdvice) {
        const NodeReader node{[&](const std::string& name) {
                                  return properties_.contains(name) ? PropertyCells(properties_[name]) : std::nullopt;
                              },
                              [](const std::string&) { return 0; }};
        const Registers driven = registersAfter(chip_, driver(chip_, node));
        std::map<const Command*, std::uint32_t> lines;
        for (const InitItem& item : items_) {
            if (item.kind != InitItem::Kind::Command)
                code_.omit(item);
            else if (item.meaning.starts_with("Ignored"))
                code_.omit(item.line, "send " + hexBytes(item.bytes) + ", which the chip ignores");
            else
                lines[chip_.commandFor(item.bytes[0])] = item.line;
        }
        for (const Command& command : chip_.commands) {
            // The driver sets its own window and unlocks the chip.
            if (command.topic == Topic::Action || command.effect == Effect::Lock ||
                command.encode(driven) == command.encode(registers_))
                continue;
            code_.omit(lines.contains(&command) ? lines[&command] : items_.front().line,
                       fmt::format("set '{}' (the driver leaves '{}'{})", printNamed(command, registers_),
                                   printNamed(command, driven), command.name == "contrast" ? contrastAdvice : ""));
        }
    }

private:
    std::string meaningOf(std::optional<Byte> opcode) const {
        return opcode ? describeCommand(chip_, *chip_.commandFor(*opcode), bytesOf(*opcode)) : "";
    }

    const Chip& chip_;
    CodeWriter& code_;
    std::string prefix_;
    std::vector<InitItem> items_;
    Registers registers_;
    std::map<std::string, std::vector<int>> properties_;
};

void openDisplayNode(CodeWriter& code, const Program& program, const std::string& label, const Bus& bus) {
    const int address = bus.kind == BusKind::I2c ? bus.i2cAddress : 0;
    code.setIndent(4);
    code.line("#address-cells = <1>;");
    code.line("#size-cells = <0>;");
    code.line("status = \"okay\";");
    code.text("\n");
    code.line(fmt::format("{}: oled@{:x} {{", label, address));
    code.setIndent(8);
    code.line(fmt::format("compatible = \"solomon,{}\";", canonicalName(program.chip().name)));
    code.line(fmt::format("reg = <{:#x}>;", address));
}

void addFbtftInit(CodeWriter& code, const Program& program) {
    std::vector<InitItem> items = initSequence(program, InitShape::WholeCommands);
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
        if (!cells.empty())
            code.cells(cells, item.meaning);
    }
    code.setIndent(8);
    code.line(">;");
}

void addLinuxProperties(CodeWriter& code, const Program& program) {
    NodeWriter node(program, code, "solomon,");
    node.number("width", program.panel.width);
    node.number("height", node.argumentOf(0xA8) + 1, 0xA8);
    node.number("col-offset", program.panel.wiring.firstColumn);
    node.number("page-offset", 0);
    node.number("com-offset", node.argumentOf(0xD3), 0xD3);
    node.number("dclk-div", (node.argumentOf(0xD5) & 15) + 1, 0xD5);
    node.number("dclk-frq", node.argumentOf(0xD5) >> 4);
    node.number("prechargep1", node.argumentOf(0xD9) & 15, 0xD9);
    node.number("prechargep2", node.argumentOf(0xD9) >> 4);
    node.flag("segment-no-remap", node.bytesOf(0xA0)[0] == 0xA0, 0xA0);
    node.flag("com-invdir", node.bytesOf(0xC0)[0] == 0xC8, 0xC0);
    node.flag("com-seq", (node.argumentOf(0xDA) & 0x10) == 0, 0xDA);
    node.flag("com-lrremap", (node.argumentOf(0xDA) & 0x20) != 0, 0xDA);
    if (&program.chip() == &ssd1305()) {
        node.flag("area-color-enable", (node.argumentOf(0xD8) & 0x30) != 0, 0xD8);
        node.flag("low-power", (node.argumentOf(0xD8) & 0x05) != 0, 0xD8);
        node.table("lookup-table", 0x91);
    }
    node.omitTheRest(linuxDriverCommands, "; it follows the backlight's brightness");
}

void addZephyrProperties(CodeWriter& code, const Program& program) {
    const Chip& chip = program.chip();
    NodeWriter node(program, code, "");
    node.number("width", program.panel.width);
    node.number("height", program.panel.height);
    if (chip.colour) {
        for (const auto& [name, opcode] : zephyrColourProperties)
            node.number(name, node.argumentOf(opcode), opcode);
    } else {
        node.number("segment-offset", program.panel.wiring.firstColumn);
        node.number("page-offset", 0);
        node.number("display-offset", node.argumentOf(0xD3), 0xD3);
        node.number("multiplex-ratio", node.argumentOf(0xA8), 0xA8);
        node.number("prechargep", node.argumentOf(0xD9), 0xD9);
        node.flag("segment-remap", node.bytesOf(0xA0)[0] == 0xA1, 0xA0);
        node.flag("com-invdir", node.bytesOf(0xC0)[0] == 0xC8, 0xC0);
        node.flag("com-sequential", (node.argumentOf(0xDA) & 0x10) == 0, 0xDA);
    }
    node.flag("inversion-on", node.bytesOf(0xA6)[0] == 0xA7, 0xA6);

    std::vector<Byte> contrast = node.bytesOf(chip.colour ? 0xC1 : 0x81);
    contrast[0] = 0xFF; // On the SSD1351, the scale for the other three.
    std::size_t index = chip.colour ? 0 : 1;
    std::string advice = "; in prj.conf, put";
    for (const BuildOption& option : zephyrBuildOptions(chip))
        advice += fmt::format(" {}={}", option.name, contrast[index++]);
    node.omitTheRest(zephyrDriverCommands, advice);
}

std::string devicetreeHead(const Program& program) {
    return "/* " + exportTitle(program) + " Change the bus and the pins to suit your board. */\n";
}

} // namespace

std::vector<Omission> writeLinuxDevicetree(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, "gpio i2c1 spi0");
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
    if (program.chip().colour)
        addFbtftInit(code, program);
    else
        addLinuxProperties(code, program);
    code.text("    };\n};\n");
    return code.finish(out);
}

std::vector<Omission> writeZephyrDevicetree(const Program& program, const ExportOptions& options, std::ostream& out) {
    requireIdentifier(options.name, "gpio0 i2c0 spi0 oled_dbi");
    const bool colour = program.chip().colour;
    CodeWriter code(CodeWriter::Comments::Block);
    code.setIndent(0);
    code.text(devicetreeHead(program));
    const Bus bus = exportBus(program, options, code);
    code.text(fmt::format("/ {{\n    chosen {{\n        zephyr,display = &{};\n    }};\n{}}};\n\n&{} {{\n",
                          options.name, colour ? "\n    oled_dbi: oled-dbi {\n    };\n" : "",
                          colour                     ? "oled_dbi"
                          : bus.kind == BusKind::I2c ? "i2c0"
                                                     : "spi0"));
    const auto addResetPin = [&] {
        code.line("reset-gpios = <&gpio0 25 1>;", "Active low; the driver pulses it first");
    };
    if (colour) {
        code.setIndent(4);
        code.line("compatible = \"zephyr,mipi-dbi-spi\";");
        code.line("spi-dev = <&spi0>;");
        code.line("dc-gpios = <&gpio0 24 0>;");
        addResetPin();
        code.line("write-only;");
    }
    openDisplayNode(code, program, options.name, bus);
    if (colour) {
        code.line(fmt::format("mipi-max-frequency = <{}>;", bus.clockHz));
        code.line("mipi-mode = \"MIPI_DBI_MODE_SPI_4WIRE\";");
    } else {
        if (bus.kind != BusKind::I2c) {
            code.line(fmt::format("spi-max-frequency = <{}>;", bus.clockHz));
            code.line("data-cmd-gpios = <&gpio0 24 0>;");
        }
        addResetPin();
    }
    addZephyrProperties(code, program);
    code.text("    };\n};\n");
    return code.finish(out);
}

} // namespace oledlab
