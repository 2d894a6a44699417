#include "command.h"

#include "app/shared/files.h"
#include "base/words.h"
#include "graphics/font/characters.h"
#include "graphics/rom/glyph_report.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace oledlab::cli {
namespace {

struct GlyphArguments {
    std::string characters;
    int table = 0;
    std::string dump;
    bool json = false;
};

std::string listRomTables(bool json) {
    nlohmann::ordered_json rows = nlohmann::ordered_json::array();
    std::string text;
    for (const RomTable& table : romTables()) {
        rows.push_back({{"table", table.row},
                        {"name", table.name},
                        {"base", table.base},
                        {"glyph_bytes", table.layout.size()},
                        {"count", table.codes().size()},
                        {"certainty", table.certaintyName()}});
        text += fmt::format("{:>2}  {:<32} 0x{:06X}  {:>4} x {:>2} bytes  {}\n", table.row, table.name, table.base,
                            table.codes().size(), table.layout.size(), table.certaintyName());
    }
    return json ? nlohmann::ordered_json{{"tables", rows}}.dump(2) + "\n" : text;
}

std::vector<GlyphReport> findGlyphs(const GlyphArguments& arguments, const FontRom& rom) {
    std::vector<GlyphReport> reports;
    for (const char32_t code : charactersNamed(arguments.characters)) {
        const std::size_t before = reports.size();
        for (const RomTable& table : romTables())
            if ((arguments.table == 0 || arguments.table == table.row) && table.addressOf(code))
                reports.emplace_back(rom, table, table.codes().find(code));
        if (reports.size() == before)
            throw ValueError(
                fmt::format("{} has no {} ({}); 'oledlab-cli glyph' lists the tables",
                            arguments.table == 0 ? "the font ROM" : fmt::format("table {}", arguments.table),
                            inQuotes(utf8Of(code)), codeName(code)));
    }
    return reports;
}

std::string describeGlyphs(const GlyphArguments& arguments) {
    const FontRom rom = arguments.dump.empty() ? FontRom() : FontRom(AssetFile(arguments.dump, {}));
    nlohmann::ordered_json glyphs = nlohmann::ordered_json::array();
    std::string text;
    for (const GlyphReport& report : findGlyphs(arguments, rom)) {
        glyphs.push_back({{"character", utf8Of(report.code)},
                          {"table", report.table->row},
                          {"address", report.address},
                          {"certainty", report.table->certaintyName()},
                          {"bytes", report.bytes}});
        text += report.text() + "\n";
    }
    return arguments.json ? nlohmann::ordered_json{{"stand_ins", !rom.isDump()}, {"glyphs", glyphs}}.dump(2) + "\n"
                          : fmt::format("{}{}\n", text, romShapesNote(rom));
}

Action setUpGlyph(CLI::App& app) {
    const auto arguments = std::make_shared<GlyphArguments>();
    app.add_option("TEXT", arguments->characters, "Characters, or one as U+0416. With none, the tables are listed");
    app.add_option("--table", arguments->table, "Look in this table alone")
        ->check(CLI::Range(1, static_cast<int>(romTables().size())))
        ->type_name("N");
    app.add_option("--dump", arguments->dump, "Your dump of the ROM, in place of the substitute glyphs from free fonts")
        ->type_name("FILE");
    app.add_flag("--json", arguments->json, "Print JSON");
    return [arguments] {
        writeFile("-", arguments->characters.empty() ? listRomTables(arguments->json) : describeGlyphs(*arguments));
        return Exit::Done;
    };
}

const Subcommand glyphCommand("glyph", "Give the address and bytes of characters in the Multi-Font ROM", setUpGlyph);

} // namespace
} // namespace oledlab::cli
