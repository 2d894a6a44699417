#include "drivers/bindings.h"

namespace oledlab {
namespace {

struct DriverReplay {
    bool has(const std::string& name) const { return node.find(name).has_value(); }
    int number(const std::string& name, std::optional<int> fallback = {}) const {
        const PropertyCells cells = node.find(name);
        return cells && !cells->empty() ? cells->front() : fallback ? *fallback : node.absent(name);
    }
    void send(const std::vector<int>& values) { commands.emplace_back(values.begin(), values.end()); }

    const NodeReader& node;
    std::vector<std::vector<Byte>> commands{};
};

} // namespace

std::vector<std::vector<Byte>> linuxDriverCommands(const Chip& chip, const NodeReader& node) {
    const bool is1306 = &chip == &ssd1306();
    const int frequency = is1306 ? 8 : &chip == &ssd1305() ? 7 : 10;
    DriverReplay driver{node};
    driver.send({0x81, driver.number("contrast", linuxDriverContrast)});
    driver.send({driver.has("segment-no-remap") ? 0xA0 : 0xA1});
    driver.send({driver.has("com-invdir") ? 0xC8 : 0xC0});
    driver.send({0xA8, driver.number("height") - 1});
    driver.send({0xD3, driver.number("com-offset", 0)});
    driver.send({0xD5, (driver.number("dclk-frq", frequency) & 15) << 4 | ((driver.number("dclk-div", 1) - 1) & 15)});
    if (driver.has("area-color-enable") || driver.has("low-power"))
        driver.send({0xD8, (driver.has("area-color-enable") ? 0x30 : 0) | (driver.has("low-power") ? 0x05 : 0)});
    driver.send({0xD9, (driver.number("prechargep2", 2) & 15) << 4 | (driver.number("prechargep1", 2) & 15)});
    driver.send({0xDA, 0x02 | (driver.has("com-seq") ? 0 : 0x10) | (driver.has("com-lrremap") ? 0x20 : 0)});
    driver.send({0xDB, is1306 ? 0x20 : 0x34});
    driver.send({0x8D, is1306 ? 0x14 : 0x10});
    if (const PropertyCells table = node.find("lookup-table"); table && table->size() >= 4)
        driver.send({0x91, (*table)[0], (*table)[1], (*table)[2], (*table)[3]});
    driver.send({0x20, 0x00});
    driver.send({0xAF});
    return driver.commands;
}

std::vector<BuildOption> zephyrBuildOptions(const Chip& chip) {
    if (!chip.colour)
        return {{"CONFIG_SSD1306_DEFAULT_CONTRAST", 128}};
    return {{"CONFIG_SSD135X_DEFAULT_CONTRAST", 100},
            {"CONFIG_SSD135X_CONTRASTA", 145},
            {"CONFIG_SSD135X_CONTRASTB", 80},
            {"CONFIG_SSD135X_CONTRASTC", 125}};
}

std::vector<std::vector<Byte>> zephyrDriverCommands(const Chip& chip, const NodeReader& node) {
    DriverReplay driver{node};
    std::vector<int> contrast;
    for (const BuildOption& option : zephyrBuildOptions(chip))
        contrast.push_back(driver.number(option.name, option.fallback) & 0xFF);
    const int inversion = driver.has("inversion-on") ? 0xA7 : 0xA6;
    driver.send({0xAE});
    if (chip.colour) {
        driver.send({0xFD, 0x12});
        driver.send({0xFD, 0xB1});
        for (const auto& [name, opcode] : zephyrColourProperties)
            driver.send({opcode, driver.number(name)});
        driver.send({0x9E});
        const auto scaled = [&](std::size_t colour) { return contrast[0] * contrast[colour] / 0xFF; };
        driver.send({0xC1, scaled(1), scaled(2), scaled(3)});
        driver.send({inversion});
    } else {
        driver.send({0xD5, 0x80});
        driver.send({0xD9, driver.number("prechargep")});
        driver.send({0xDB, &chip == &ssd1309() ? 0x34 : 0x20});
        driver.send({0x40});
        driver.send({0xD3, driver.number("display-offset")});
        driver.send({0xDA, driver.has("com-sequential") ? 0x02 : 0x12});
        driver.send({0xA8, driver.number("multiplex-ratio")});
        driver.send({driver.has("segment-remap") ? 0xA1 : 0xA0});
        driver.send({driver.has("com-invdir") ? 0xC8 : 0xC0});
        if (&chip != &ssd1309()) {
            driver.send({0x8D, 0x14});
            driver.send({0x33}); // A 9 V pump, in the SH1106's command set.
            if (driver.has("use-internal-iref"))
                driver.send({0xAD, 0x30});
        }
        driver.send({0xA4});
        driver.send({inversion});
        driver.send({0x81, contrast[0]});
    }
    driver.send({0xAF});
    return driver.commands;
}

} // namespace oledlab
