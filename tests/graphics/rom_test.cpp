#include "support/studio.h"

namespace oledlab::test {

class RomTest : public QObject {
    Q_OBJECT

    Studio studio_;
    const std::string module_ = "nhd-2.23-12832umb3";

private slots:
    void basesAndCountsAreNewhavens() {
        // Section 7 of the module's datasheet. Its count of 6500 for table 23 would run into table 24, so it
        // has as many glyphs of 32 bytes as lie between the two bases.
        const std::vector<std::pair<std::uint32_t, std::size_t>> printed{{0x000000, 96},
                                                                         {0x000300, 96},
                                                                         {0x000600, 96},
                                                                         {0x000C00, 96},
                                                                         {0x0018C0, 96},
                                                                         {0x001EC0, 96},
                                                                         {0x0024C0, 128},
                                                                         {0x002CC0, 80},
                                                                         {0x0031C0, 96},
                                                                         {0x0037C0, 96},
                                                                         {0x003DC0, 208},
                                                                         {0x004AC0, 112},
                                                                         {0x0051C0, 128},
                                                                         {0x0059C0, 96},
                                                                         {0x006680, 96},
                                                                         {0x007340, 128},
                                                                         {0x008440, 80},
                                                                         {0x008EE0, 96},
                                                                         {0x009BA0, 96},
                                                                         {0x00A860, 208},
                                                                         {0x00C400, 576},
                                                                         {0x011080, 7614},
                                                                         {0x05CB60, (0x077C80 - 0x05CB60) / 32},
                                                                         {0x077C80, 7999},
                                                                         {0x0E7330, 1792},
                                                                         {0x0EAB30, 1792}};
        QCOMPARE(romTables().size(), printed.size());
        for (const RomTable& table : romTables()) {
            QCOMPARE(std::pair(table.base, table.codes().size()), printed[static_cast<std::size_t>(table.row - 1)]);
            if (table.row <= 21 || table.row == 23 || table.row == 25)
                QCOMPARE(table.addressAt(table.codes().size()), romTable(table.row + 1).base);
        }
    }

    void addresses() {
        struct Case {
            int row;
            char32_t code;
            std::uint32_t address;
        };
        // 啊 is B0A1 in GB2312. No source gives an address in tables 23 to 26, so none is asserted.
        for (const Case& each : {Case{1, 'A', 264},
                                 {2, 'A', 1032},
                                 {3, 'A', 2064},
                                 {4, 'A', 4194},
                                 {1, '8', 0xC0},
                                 {11, 0x410, 16064},
                                 {20, 0x410, 43648},
                                 {21, 0xFB50, 58880},
                                 {21, 0xFE70, 64864},
                                 {22, U'啊', 96832}})
            QCOMPARE(romTable(each.row).addressOf(each.code), each.address);
        QVERIFY(!romTable(1).addressOf(0x80));
    }

    void standInsHaveTheLayoutOfTheChip() {
        const FontRom rom;
        // A driver's check value for this chip: "8" in 5x7.
        QCOMPARE(hexBytes(rom.read(0xC0, 8)), "36 49 49 49 36 00 00 00");
        const std::vector<Byte> narrow = rom.read(*romTable(4).addressOf('i'), 2);
        const std::vector<Byte> wide = rom.read(*romTable(4).addressOf('W'), 2);
        QVERIFY(narrow[0] == 0 && wide[0] == 0 && 2 * narrow[1] < wide[1] && wide[1] <= 16);
        const std::vector<Byte> square = rom.read(96832, 32);
        QVERIFY(square[15] == 0 && square[31] == 0 && std::count(square.begin(), square.end(), 0) < 16);
        QVERIFY(rom.font(*romFaceNamed("rom-8x16"))->glyph(0xE31) != nullptr); // A Thai mark, with no width of its own
        for (const RomTable& table : romTables()) {
            const std::vector<Byte> bytes = rom.read(table.base, 80 * table.layout.size());
            QVERIFY2(std::count_if(bytes.begin(), bytes.end(), [](Byte byte) { return byte > 16; }) > 20,
                     table.name.data());
        }
    }

    void theReadCommand() {
        std::string dump(0x20000, '\0');
        dump.replace(0x10203, 4, "\x11\x22\x33\x44");
        writeBytes(studio_.path("rom.bin"), dump);
        const auto read = [&](const std::string& bytes) {
            const Program program = studio_.compile(module_, "font-rom rom.bin\nrom-data " + bytes + " count=3");
            return problemsOf(program) + hexBytes(program.stream[program.stream.size() - 1].bytes);
        };
        QCOMPARE(read("0B 01 02 03 00"), "11 22 33");
        QCOMPARE(read("0B 01 02 03 FF"), "11 22 33");
        QCOMPARE(read("03 01 02 03"), "11 22 33");
        QCOMPARE(read("0B 01 02 03"), "FF 11 22");
        QCOMPARE(read("0B 01 02 03 00 00"), "22 33 44");
        VERIFY_CONTAINS(read("9F"), "error: the font ROM answers only a read");
        VERIFY_CONTAINS(read("0B 01 FF FF 00"), "the dump ends at 01FFFF");
        VERIFY_CONTAINS(errorsOf("panel " + module_ + "\nrom-data 0B 00 00 00 00"), "as in count=8");
    }

    void textComesFromADump() {
        std::string dump(6336, '\0');
        dump.replace(4194, 4, std::string("\0\3\1\0", 4)); // Arial "A": 3 wide, with a dot at the top left
        dump[4194 + 2 + 16 + 1] = '\x80';                  // and one at the foot of column 1
        writeBytes(studio_.path("own.bin"), dump);
        const std::string screen = "\nscreen s\ntext 0 0 AA font=rom-arial\nend\nshow s";
        QCOMPARE(Rig(studio_.compile(module_, "font-rom \"own.bin\"" + screen)).litDots(),
                 (std::vector<std::pair<int, int>>{{0, 0}, {3, 0}, {1, 15}, {4, 15}}));
        VERIFY_CONTAINS(
            problemsOf(studio_.compile(module_, "font-rom own.bin\nscreen s\ntext 0 0 B font=rom-arial\nend")),
            "has no 'B'");
        writeBytes(studio_.path("hex.txt"), "00 00 00 00 00 00");
        VERIFY_CONTAINS(problemsOf(studio_.compile(module_, "font-rom hex.txt" + screen)), "is empty or is text");
    }

    void aModuleWithoutTheChipIsToldSo() {
        const std::string read = "rom-data 0B 00 01 08 00 count=8";
        VERIFY_CONTAINS(problemsOf(studio_.compile("nhd-2.23-12832", read)), "warning: this module has no font ROM");
        QCOMPARE(problemsOf(studio_.compile("nhd-2.23-12832", "font-rom\n" + read)), "");
        VERIFY_CONTAINS(errorsOf("panel " + module_ + "\n" + read + "\nfont-rom"), "move this above it");
    }
};

OLEDLAB_SUITE(RomTest)

} // namespace oledlab::test

#include "rom_test.moc"
