#include "script/drawing_compiler.h"

#include "base/cache.h"
#include "base/numbers.h"
#include "base/words.h"
#include "graphics/draw/patterns.h"
#include "script/raw.h"

#include <fmt/core.h>

#include <utility>

namespace oledlab {
namespace {

struct ShownScreen {
    Stream stream;
    Troubles troubles;
    std::size_t bytes() const { return stream.endPosition(); }
};

/// Writes the cells under `area`, for a picture that lies at `place`. Both are in dots of RAM.
void paint(RamWriter writer, const Panel& panel, const Box& area, const Box& place, const DotSource& pictureAt) {
    const RamLayout& ram = panel.chip->ram;
    const bool turned = panel.isTurnedInRam();
    const auto dotAt = [&](int x, int y) {
        return turned ? pictureAt(y - place.y, place.right() - 1 - x) : pictureAt(x - place.x, y - place.y);
    };
    writer.paint(ram.cellsUnder(area & ram.dots()), cellsOf(*panel.chip, dotAt));
}

} // namespace

void showBitmap(RamWriter writer, const Panel& panel, const Box& place, const Bitmap& bitmap) {
    paint(writer, panel, place, place, [&](int x, int y) { return bitmap.box.contains(x, y) ? bitmap.at(x, y) : 0; });
}

RamWriter DrawingCompiler::writerOn(const Bus& bus) {
    return {program_.stream, program_.chip(), registersSoFar(), bus};
}

void DrawingCompiler::compileClear(Tokens statement, const Bus& bus) {
    requireArguments(statement, 0, 0);
    writerOn(bus).clear();
}

void DrawingCompiler::compilePattern(Tokens statement, const Bus& bus) {
    requireArguments(statement, 1, 3);
    const Pattern& pattern = patterns()[blaming(
        statement[1].text, [&] { return chooseName(statement[1].text, namesOf(patterns()), "a pattern"); })];
    const Chip& chip = program_.chip();
    const PatternArea area{program_.panel.width, program_.panel.height, chip.segments, chip.depth(registersSoFar())};
    paint(writerOn(bus), program_.panel, chip.ram.dots(), placeOf(statement),
          [&](int x, int y) { return pattern.dot(x, y, area); });
    program_.patternLines.push_back(program_.lineCount);
}

Troubles DrawingCompiler::compileShow(Tokens statement, const Bus& bus) {
    requireArguments(statement, 1, 3 + program_.values.size());
    const std::size_t index = blaming(statement[1].text, [&] { return program_.screenIndex(statement[1].value); });
    const Registers& registers = registersSoFar();
    const Panel& panel = program_.panel;
    ValueStates states;
    const Box place = placeOf(statement, &states);
    // An animation has hundreds of screens, and a keystroke changes one at most.
    static Cache<ShownScreen> shown(std::size_t{160} << 20);
    std::string key(panel.chip->name);
    for (const int number : {panel.width, panel.height, int{panel.isTurnedInRam()}, place.x, place.y,
                             static_cast<int>(panel.chip->cellFormat(registers, bus))})
        key.append({static_cast<char>(number), static_cast<char>(number >> 8)});
    for (const Reg reg : {Reg::AddressMode, Reg::ColumnStart, Reg::ColumnEnd, Reg::RowStart, Reg::RowEnd})
        key += static_cast<char>(registers[reg]);
    const std::string cells = key;
    for (const auto& [value, state] : states)
        key += fmt::format("{} {} {} {} ", program_.values[value].name, state.number, state.text.size(), state.text);
    const auto bytes = shown.get(key + std::to_string(program_.screens[index].fingerprint), [&] {
        auto made = std::make_shared<ShownScreen>();
        showBitmap(
            {made->stream, *panel.chip, registers, bus}, panel, place,
            drawScreen(program_, program_.screens[index], panel.chip->depth(registers), states, &made->troubles));
        return made;
    });
    program_.screens[index].showLines.push_back(program_.lineCount);
    program_.shows.emplace_hint(program_.shows.end(), program_.lineCount,
                                Show{index, place, registers, std::move(states)});
    addShown({bytes, &bytes->stream}, cells, bus);
    return bytes->troubles;
}

void DrawingCompiler::addShown(std::shared_ptr<const Stream> events, const std::string& cells, const Bus& bus) {
    Stream& stream = program_.stream;
    bool goesOn = run_.cells == cells && registersSoFar()[Reg::Scrolling] == 0;
    for (std::size_t index = run_.last.endEvent; goesOn && index < stream.size(); ++index)
        goesOn = stream[index].kind == EventKind::Wait;
    Overdrawn added{stream.size(), stream.size() + events->size()};
    for (const Event event : *events)
        added.time += event.durationOn(bus);
    stream.addShared(std::move(events));
    run_ = {cells, goesOn ? run_.length + 1 : 1, std::exchange(added, run_.last)};
    // The first may have begun in the middle of a command, so only the second leaves a known state.
    if (run_.length > 3)
        program_.overdrawn.emplace_back(added).coveredAt = stream.endPosition();
    if (run_.length > 2)
        followed_ = stream.size();
}

void DrawingCompiler::compileRomData(Tokens statement, const FontRom& rom) {
    constexpr int longestRead = 1 << 16;
    requireArguments(statement, 2, statement.size());
    const Token& last = statement.back();
    if (canonicalName(last.name) != "count")
        throw StatementError(last.text, "end with how many bytes to read, as in count=8");
    const int count = blaming(last.text, [&] { return parseIntegerIn(last.value, 1, longestRead, "count"); });
    std::vector<Byte> sent;
    for (const Token& token : statement.subspan(1, statement.size() - 2))
        sent.push_back(parseByte(token.text));
    program_.stream.add(EventKind::Data, rom.transfer(sent, static_cast<std::size_t>(count)));
}

/// A picture starts where the glass's columns do, and at RAM row 0. Nothing makes up for a wrong
/// remap, start line or offset, which must show.
Box DrawingCompiler::placeOf(Tokens statement, ValueStates* states) {
    const RamLayout& ram = program_.chip().ram;
    Box place = program_.panel.pictureDots(registersSoFar());
    for (const Token& option : statement.subspan(2)) {
        blaming(option.text, [&] {
            const std::string_view word = option.name.empty() ? option.text : option.name;
            std::vector<std::string> names{"column", "row"};
            for (std::size_t index = 0; states && index < program_.values.size(); ++index)
                names.push_back(canonicalName(program_.values[index].name));
            const std::size_t chosen = chooseName(word, names,
                                                  (names.size() > 2 ? "a value or an option of " : "an option of ") +
                                                      canonicalName(statement[0].text));
            if (chosen >= 2) {
                const ScreenValue& value = program_.values[chosen - 2];
                if (option.name.empty() && value.type != ScreenValue::Type::Switch)
                    throw ValueError(
                        fmt::format("this needs its value, as in {}={}", value.name, value.spelling(value.sample)));
                if (!states->emplace(chosen - 2, value.parse(option.name.empty() ? "on" : unescapedText(option.value)))
                         .second)
                    throw ValueError(value.name + " is given twice; remove one");
            } else if (chosen == 0)
                place.x = parseIntegerIn(option.value, 0, ram.columns - 1, "column") * ram.dotsAcross;
            else
                place.y = parseIntegerIn(option.value, 0, ram.dots().height - 1, "row");
        });
    }
    return place;
}

const Registers& DrawingCompiler::registersSoFar() {
    if (!follower_)
        follower_.emplace(program_.chip(), [](const Step&) {});
    for (; followed_ < program_.stream.size(); ++followed_)
        follower_->feed(program_.stream[followed_]);
    return follower_->decoder().registers();
}

} // namespace oledlab
