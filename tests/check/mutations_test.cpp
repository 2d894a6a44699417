// Spoils the recordings in the ways that bring-up goes wrong. The expected picture is the one that each
// driver was asked to draw.
#include "support/traffic.h"

#include "panel/panel_file.h"
#include "script/raw.h"
#include "support/harness.h"
#include "support/property.h"
#include "support/rig.h"
#include "support/streams.h"

#include <sstream>

namespace oledlab::test {
namespace {

struct Recording {
    std::string name;
    Traffic traffic;
    Bitmap picture;
};

const std::vector<Recording>& recordings() {
    static const std::vector<Recording> all = [] {
        std::vector<Recording> list;
        for (const QString& path : sourceFiles("tests/data/recordings/*.oled"))
            list.push_back({path.section('/', -1).toStdString(), Traffic(compilePath(path)), intendedPicture(path)});
        return list;
    }();
    return all;
}

/// Spoils the traffic, and gives the rules of which one must fire; none where it does not apply.
using Mutation = std::function<std::vector<std::string>(Traffic&)>;
using Rules = std::vector<std::string>;

Rules shiftColumns(Traffic& traffic) {
    const int mask = traffic.chip->segments > 128 ? 0xFF : 0x7F;
    int lowest = 255;
    const auto forEachStart = [&](const std::function<int(int)>& to) {
        for (auto item = traffic.items.begin(); item + 1 < traffic.items.end(); ++item) {
            const Command* command = traffic.commandOf(*item);
            const Command* next = item + 2 < traffic.items.end() ? traffic.commandOf(item[1]) : nullptr;
            if (command && command->effect == Effect::ColumnWindow && item->bytes[2] - item->bytes[1] < 128 &&
                item->bytes[2] <= traffic.chip->addressing.columnMask) {
                const int shift = to(item->bytes[1]) - item->bytes[1];
                for (const std::size_t index : {1U, 2U})
                    item->bytes[index] = static_cast<Byte>(item->bytes[index] + shift);
            } else if (command && next && command != next && item->bytes[0] < 0x20 && item[1].bytes[0] < 0x20 &&
                       !(item[2].kind == Traffic::Item::Kind::Data && item[2].bytes.size() > 128)) {
                Byte& low = item[item->bytes[0] < 0x10 ? 0 : 1].bytes[0];
                Byte& high = item[item->bytes[0] < 0x10 ? 1 : 0].bytes[0];
                const int column = to((high & 0xF) << 4 | low) & mask;
                low = column & 0xF;
                high = static_cast<Byte>(0x10 | column >> 4);
                ++item;
            }
        }
    };
    forEachStart([&](int column) {
        lowest = std::min(lowest, column);
        return column;
    });
    const int shift = anyInt(-lowest, 6);
    forEachStart([&](int column) { return column + shift; });
    return {"column-window"};
}

Mutation adding(Reg reg) {
    return [reg](Traffic& traffic) {
        const int rows = anyInt(1, traffic.chip->commons - 1);
        traffic.change(reg, [&](int value) { return value + rows; });
        return Rules{"row-window"};
    };
}

Mutation toggling(Reg reg, const char* rule) {
    return [=](Traffic& traffic) {
        if (!traffic.chip->has(reg))
            return Rules{};
        traffic.change(reg, [](int value) { return value ^ 1; });
        return Rules{rule};
    };
}

Mutation dropping(const std::vector<Byte>& command, const char* rule) {
    return [=](Traffic& traffic) {
        const std::size_t before = traffic.items.size();
        traffic.remove(command);
        return traffic.items.size() < before ? Rules{rule} : Rules{};
    };
}

Rules changeMultiplex(Traffic& traffic) {
    const int last = anyInt(15, traffic.chip->commons - 1);
    traffic.change(Reg::Multiplex, [&](int) { return last; });
    return {"row-window"};
}

Rules slipArguments(Traffic& traffic) {
    std::vector<Byte> opcodes;
    for (const Traffic::Item& item : traffic.items)
        if (traffic.commandOf(item) && item.bytes.size() > 1 && item.bytes[0] != 0x26 && item.bytes[0] != 0x27 &&
            std::find(opcodes.begin(), opcodes.end(), item.bytes[0]) == opcodes.end())
            opcodes.push_back(item.bytes[0]);
    const Byte opcode = anyOf(opcodes);
    const bool all = traffic.chip->framing.argumentsHigh && anyInt(0, 3) == 0;
    for (Traffic::Item& item : traffic.items)
        item.slipped = item.kind == Traffic::Item::Kind::Command && (all || item.bytes[0] == opcode);
    return {"argument-dc"};
}

Rules addForeignCommand(Traffic& traffic) {
    if (!traffic.chip->ram.hasPages())
        return {};
    std::vector<std::vector<Byte>> commands{{0x8D, 0x14}, {0x82, 0x80}, {0x82, 0x48},
                                            {0xD8, 0x05}, {0xFD, 0x12}, {0x23, 0x20}};
    std::erase_if(commands, [&](const std::vector<Byte>& bytes) { return traffic.chip->commandFor(bytes[0]); });
    const auto last = std::find_if(traffic.items.rbegin(), traffic.items.rend(),
                                   [](const Traffic::Item& item) { return item.kind == Traffic::Item::Kind::Data; });
    traffic.items.insert(last.base() - 1, {Traffic::Item::Kind::Command, anyOf(commands)});
    return {"foreign-command"};
}

Rules changePanel(Traffic& traffic) {
    const Panel own = findPanel(traffic.panel);
    std::vector<std::string> others;
    for (const Panel& panel : builtInPanels())
        if (panel.height == own.height && panel.width == own.width &&
            panel.chip->ram.pagesAlongSegments == own.chip->ram.pagesAlongSegments &&
            panel.chip->ram.bitsPerDot == own.chip->ram.bitsPerDot && panel.id != own.id)
            others.push_back(panel.id);
    if (others.empty())
        return {};
    traffic.panel = anyOf(others);
    traffic.chip = findPanel(traffic.panel).chip;
    return {"column-window", "row-window", "com-pins", "foreign-command", "display-off"};
}

Rules changeDepth(Traffic& traffic) {
    if (!traffic.chip->has(Reg::ColourDepth))
        return {};
    traffic.change(Reg::ColourDepth, [](int depth) { return depth == 2 ? 1 : 2; });
    return {"pixel-format"};
}

const std::map<std::string, Mutation>& mutations() {
    static const std::map<std::string, Mutation> all{
        {"columns", shiftColumns},
        {"offset", adding(Reg::Offset)},
        {"start line", adding(Reg::StartLine)},
        {"multiplex", changeMultiplex},
        {"COM layout", toggling(Reg::ComInterleave, "com-pins")},
        {"COM swap", toggling(Reg::ComSwap, "com-pins")},
        {"segment remap", toggling(Reg::SegmentRemap, "orientation")},
        {"scan direction", toggling(Reg::ScanReversed, "orientation")},
        {"colour swap", toggling(Reg::ColourSwap, "colour-order")},
        {"colour depth", changeDepth},
        {"no unlock", dropping({0xFD, 0xB1}, "locked")},
        {"no horizontal mode", dropping({0x20, 0x00}, "addressing-mode")},
        {"no display on", dropping({0xAF}, "display-off")},
        {"no charge pump", dropping({0x8D, 0x14}, "display-off")},
        {"no 5C", dropping({0x5C}, "stray-data")},
        {"D/C slip", slipArguments},
        {"foreign command", addForeignCommand},
        {"wrong panel", changePanel},
    };
    return all;
}

bool has(const std::string& text, const char* part) {
    return text.find(part) != std::string::npos;
}

/// The bytes cannot say which way up, or in which colour order, these drivers meant to draw.
bool isAmbiguous(const std::string& mutation, const std::string& recording) {
    const bool turnsInHardware = has(recording, "flip") || has(recording, "u8g2-ssd1322") ||
                                 has(recording, "circuitpython-ssd1351-128x96") ||
                                 (has(recording, "adafruit-ssd1351") && !has(recording, "rot0"));
    const bool isBmpOrder = has(recording, "newhaven-ssd1351");
    if (mutation == "segment remap" || mutation == "scan direction")
        return turnsInHardware || isBmpOrder;
    if (mutation == "colour depth") // It draws by command, and sends too few pixels to tell.
        return has(recording, "line-rect");
    return isBmpOrder && mutation == "colour swap";
}

struct Spoiled {
    const Recording* recording;
    Rules rules;
    std::string script;
    Program program;
};

/// Tries recordings until the mutation changes the picture of one.
Spoiled anySpoiled(const std::string& mutation) {
    for (int tries = 0; tries < 500; ++tries) {
        const Recording& recording =
            recordings()[static_cast<std::size_t>(anyInt(0, static_cast<int>(recordings().size()) - 1))];
        Traffic traffic = recording.traffic;
        const Rules rules = mutations().at(mutation)(traffic);
        if (rules.empty() || isAmbiguous(mutation, recording.name))
            continue;
        const std::string script =
            traffic.script(static_cast<Traffic::Style>(anyInt(0, traffic.chip->limits.hasBus(BusKind::I2c) ? 3 : 1)));
        Program program = compileText(script);
        if (Rig(program).picture() != recording.picture)
            return {&recording, rules, script, std::move(program)};
    }
    RC_DISCARD("the mutation spoils nothing");
}

} // namespace

class MutationsTest : public QObject {
    Q_OBJECT

private slots:
    void theRightRuleFiresAndTheFixRestoresThePicture_data() {
        QTest::addColumn<QString>("name");
        for (const auto& [name, mutation] : mutations())
            QTest::newRow(name.c_str()) << QString::fromStdString(name);
    }
    void theRightRuleFiresAndTheFixRestoresThePicture() {
        QFETCH(QString, name);
        QVERIFY(holds(
            [&] {
                const auto [recording, rules, script, program] = anySpoiled(name.toStdString());
                const Findings findings = check(program);
                Repair repair = fixAll(script);
                // Where the bytes cannot prove a fix, the picture stays as it was until the intended one is given.
                if (findingOf(repair.remaining, "unproved").severity == Severity::Error) {
                    const bool isLeftAlone = Rig(repair.text).picture() == Rig(program).picture();
                    RC_ASSERT(isLeftAlone);
                    repair = fixAll(script, {}, {.intended = std::make_shared<Bitmap>(recording->picture)});
                }
                RC_LOG() << recording->name << " on " << program.panelArguments << '\n'
                         << listed(findings) << "Then:\n"
                         << listed(repair.remaining);
                RC_ASSERT(std::any_of(rules.begin(), rules.end(), [&](const std::string& rule) {
                    const bool onlyAuthorKnows = rule == "orientation" || rule == "colour-order";
                    return findingOf(findings, rule).severity ==
                           (onlyAuthorKnows ? Severity::Warning : Severity::Error);
                }));
                RC_ASSERT(!hasErrors(repair.remaining));
                const bool isRestored = Rig(repair.text).picture() == recording->picture;
                RC_ASSERT(isRestored);
            },
            casesFor(15)));
    }

    void anyTrafficIsCheckedAndItsFixesCompile() {
        QVERIFY(holds(
            [] {
                Program program;
                program.panel = anyOf(builtInPanels());
                program.panelArguments = program.panel.id;
                program.stream = anyStream(program.chip());
                std::ostringstream script;
                printRaw(program, script);
                RC_LOG() << script.str();
                program = compileText(script.str());
                for (const Finding& finding : check(program)) {
                    RC_ASSERT(finding.line >= 1U && finding.line <= program.lineCount);
                    if (finding.hasFix())
                        RC_ASSERT(errorsOf(applyFix(script.str(), program, finding)).empty());
                }
                RC_ASSERT(errorsOf(fixAll(script.str()).text).empty());
            },
            casesFor(100)));
    }
};

OLEDLAB_SUITE(MutationsTest)

} // namespace oledlab::test

#include "mutations_test.moc"
