// The sequences of the drivers in Linux and Zephyr, as their sources gave them in 2025.
#include "drivers/bindings.h"

#include <algorithm>

namespace oledlab {

namespace {

using Kind = NodeProperty::Kind;

/// A command whose one argument is a property.
DriverStep argument(Byte opcode, const char* name, std::optional<int> fallback = {}) {
    return {{opcode, 0}, {{name, fallback}}};
}

NodeProperty flag(const char* name, int byte, Byte flips) {
    return {.name = name, .bits = {byte}, .kind = Kind::Flag, .flips = flips};
}

NodeProperty option(const char* name, int fallback, int byte = 1) {
    return {.name = name, .fallback = fallback, .bits = {byte}, .kind = Kind::Option};
}

DriverStep inversion(Byte normal) {
    return {{normal}, {flag("inversion-on", 0, normal ^ 0xA7)}};
}

NodeDriver linuxSsd130x(std::string_view compatible, int oscillator, Byte vcomh, Byte pump,
                        Byte addressing = code::horizontal) {
    return {compatible,
            {
                {{0x81, 0}, {option("contrast", 127)}},
                {{0xA1}, {flag("segment-no-remap", 0, 0x01)}},
                {{0xC0}, {flag("com-invdir", 0, 0x08)}},
                {{0xA8, 0}, {{"height", {}, {}, 1}}},
                argument(0xD3, "com-offset", 0),
                {{0xD5, 0}, {{"dclk-div", 1, {1, 0, 4}, 1}, {"dclk-frq", oscillator, {1, 4, 4}}}},
                {{0xD8, 0}, {flag("area-color-enable", 1, 0x30), flag("low-power", 1, 0x05)}, true},
                {{0xD9, 0}, {{"prechargep1", 2, {1, 0, 4}}, {"prechargep2", 2, {1, 4, 4}}}},
                {{0xDA, 0x12}, {flag("com-seq", 1, 0x10), flag("com-lrremap", 1, 0x20)}},
                {{0xDB, vcomh}},
                {{0x8D, pump}},
                {{0x91, 0, 0, 0, 0}, {{.name = "lookup-table", .kind = Kind::Table}}, true},
                {{0x20, addressing}},
                {{0xAF}},
            },
            "col-offset"};
}

NodeDriver zephyrSsd1306(std::string_view compatible, Byte vcomh, const std::vector<DriverStep>& supply,
                         bool hadFbName = false) {
    std::vector<DriverStep> steps{
        {{0xAE}},
        {{0xD5, 0x80}},
        argument(0xD9, "prechargep"),
        {{0xDB, vcomh}},
        {{0x40}},
        argument(0xD3, "display-offset"),
        {{0xDA, 0x12}, {flag("com-sequential", 1, 0x10)}},
        argument(0xA8, "multiplex-ratio"),
        {{0xA0}, {flag("segment-remap", 0, 0x01)}},
        {{0xC0}, {flag("com-invdir", 0, 0x08)}},
    };
    steps.insert(steps.end(), supply.begin(), supply.end());
    steps.insert(steps.end(),
                 {{{0xA4}}, inversion(0xA6), {{0x81, 0}, {option("CONFIG_SSD1306_DEFAULT_CONTRAST", 128)}}, {{0xAF}}});
    return {.compatible = compatible, .steps = steps, .columnProperty = "segment-offset", .hadFbName = hadFbName};
}

NodeDriver zephyrSsd1322() {
    return {.compatible = "solomon,ssd1322",
            .steps =
                {
                    {{0xFD, 0x12}},
                    {{0xAE}},
                    argument(0xB3, "oscillator-freq"),
                    argument(0xCA, "mux-ratio"),
                    argument(0xA1, "start-line", 0),
                    argument(0xA2, "row-offset", 0),
                    {{0xA0, 0x00, 0x01},
                     {flag("remap-row-first", 1, 0x01), flag("remap-columns", 1, 0x02), flag("remap-nibble", 1, 0x04),
                      flag("remap-rows", 1, 0x10), flag("remap-com-odd-even-split", 1, 0x20),
                      flag("remap-com-dual", 2, 0x10)}},
                    {{0xB5, 0x00}},
                    {{0xB9}},
                    argument(0xB1, "phase-length"),
                    argument(0xBB, "precharge-voltage"),
                    argument(0xB6, "precharge-period"),
                    argument(0xBE, "vcomh-voltage"),
                    {{0xA9}},
                    {{0xD1, 0xA2, 0x20}, {flag("greyscale-enhancement", 1, 0x20)}},
                    {{0xAF}},
                    inversion(0xA6), // Once the application calls display_blanking_off.
                },
            .columnProperty = "column-offset",
            .spiIsDbi = true};
}

NodeDriver zephyrSsd1327() {
    return {.compatible = "solomon,ssd1327",
            .steps =
                {
                    {{0xAE}},
                    {{0x81, 0}, {option("CONFIG_SSD1327_DEFAULT_CONTRAST", 128)}},
                    argument(0xA8, "multiplex-ratio"),
                    argument(0xA1, "start-line"),
                    argument(0xA2, "display-offset"),
                    argument(0xA0, "remap-value"),
                    {{0xAB, 0x01}},
                    inversion(0xA4),
                    argument(0xB1, "phase-length"),
                    argument(0xB3, "oscillator-freq"),
                    {{0xB8, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28},
                     {{.name = "grayscale-table", .kind = Kind::Table}}},
                    argument(0xB6, "prechargep", 5),
                    argument(0xBC, "precharge-voltage"),
                    argument(0xBE, "vcomh-voltage"),
                    argument(0xD5, "function-selection-b", 0x62),
                    {{0xFD, 0x12}},
                    {{0xAF}},
                },
            .spiIsDbi = true,
            .lowNibbleFirst = true};
}

NodeDriver zephyrSsd1331() {
    return {.compatible = "solomon,ssd1331",
            .steps =
                {
                    {{0xAE}},
                    argument(0xA0, "remap-value"),
                    argument(0xA1, "start-line"),
                    argument(0xA2, "display-offset"),
                    argument(0xA8, "multiplex-ratio"),
                    {{0xAD, 0x8E}},
                    {{0xB0, 0x0B}, {flag("power-save", 1, 0x0B ^ 0x1A)}},
                    argument(0xB1, "phase-length"),
                    argument(0xB3, "oscillator-freq"),
                    argument(0x8A, "precharge-time-a"),
                    argument(0x8B, "precharge-time-b"),
                    argument(0x8C, "precharge-time-c"),
                    argument(0xBB, "precharge-voltage"),
                    argument(0xBE, "vcomh-voltage"),
                    argument(0x87, "current-att"),
                    {{0x2E}},
                    {{0x81, 0}, {option("CONFIG_SSD1331_CONTRASTA", 145)}},
                    {{0x82, 0}, {option("CONFIG_SSD1331_CONTRASTB", 80)}},
                    {{0x83, 0}, {option("CONFIG_SSD1331_CONTRASTC", 125)}},
                    inversion(0xA4),
                    {{0xAF}},
                },
            .contrastScale = option("CONFIG_SSD1331_DEFAULT_CONTRAST", 100),
            .spiIsDbi = true};
}

NodeDriver zephyrSsd1351() {
    return {.compatible = "solomon,ssd1351",
            .steps =
                {
                    {{0xAE}},
                    {{0xFD, 0x12}},
                    {{0xFD, 0xB1}},
                    argument(0xB3, "oscillator-freq"),
                    argument(0xCA, "multiplex-ratio"),
                    argument(0xA2, "display-offset"),
                    argument(0xA0, "remap-value"),
                    argument(0xA1, "start-line"),
                    argument(0xB1, "phase-length"),
                    argument(0xBE, "vcomh-voltage"),
                    argument(0xC7, "current-att"),
                    argument(0xBB, "precharge-voltage"),
                    argument(0xB6, "precharge-time"),
                    {{0x9E}},
                    {{0xC1, 0, 0, 0},
                     {option("CONFIG_SSD135X_CONTRASTA", 145), option("CONFIG_SSD135X_CONTRASTB", 80, 2),
                      option("CONFIG_SSD135X_CONTRASTC", 125, 3)}},
                    inversion(0xA6),
                    {{0xAF}},
                },
            .contrastScale = option("CONFIG_SSD135X_DEFAULT_CONTRAST", 100),
            .spiIsDbi = true};
}

const NodeDriver* driverIn(const std::vector<NodeDriver>& drivers, const Chip& chip) {
    const auto found = std::ranges::find(drivers, chip.targets.compatible, &NodeDriver::compatible);
    return found == drivers.end() ? nullptr : &*found;
}

} // namespace

const NodeDriver* linuxDriverFor(const Chip& chip) {
    static const std::vector<NodeDriver> drivers{
        linuxSsd130x("solomon,ssd1305", 7, 0x34, 0x10),
        linuxSsd130x("solomon,ssd1306", 8, 0x20, 0x14),
        linuxSsd130x("solomon,ssd1309", 10, 0x34, 0x10),
        linuxSsd130x("sinowealth,sh1106", 5, 0x40, 0x10, code::page),
        {"solomon,ssd1351", {}},
    };
    return driverIn(drivers, chip);
}

const NodeDriver* zephyrDriverFor(const Chip& chip) {
    // 33 is a 9 V pump, in the SH1106's command set.
    static const std::vector<DriverStep> pump{
        {{0x8D, 0x14}}, {{0x33}}, {{0xAD, 0x00}, {flag("use-internal-iref", 1, 0x30)}, true}};
    static const std::vector<NodeDriver> drivers{
        zephyrSsd1306("solomon,ssd1305", 0x20, pump),
        zephyrSsd1306("solomon,ssd1306", 0x20, pump, true),
        zephyrSsd1306("solomon,ssd1309", 0x34, {}, true),
        zephyrSsd1306("sinowealth,sh1106", 0x35, {{{0xAD, 0x8B}}}),
        zephyrSsd1322(),
        zephyrSsd1327(),
        zephyrSsd1331(),
        zephyrSsd1351(),
    };
    return driverIn(drivers, chip);
}

} // namespace oledlab
