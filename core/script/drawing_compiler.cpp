#include "script/drawing_compiler.h"

#include "base/numbers.h"
#include "base/words.h"
#include "graphics/draw/frame.h"
#include "graphics/draw/patterns.h"
#include "script/raw.h"

namespace oledlab {

void DrawingCompiler::compileClear(Tokens statement, const Bus& bus) {
    requireArguments(statement, 0, 0);
    writeWholeRam(program_.stream, program_.chip(), registersSoFar(), bus, [](int, int) { return Pixel{}; });
}

void DrawingCompiler::compilePattern(Tokens statement, const Bus& bus) {
    requireArguments(statement, 1, 3);
    const Pattern& pattern = patterns()[blaming(
        statement[1].text, [&] { return chooseName(statement[1].text, namesOf(patterns()), "a pattern"); })];
    const Box place = placeOf(statement);
    const PatternArea area{place.width, place.height, program_.chip().segments, program_.chip().colour};
    writeWholeRam(program_.stream, program_.chip(), registersSoFar(), bus,
                  [&](int column, int row) { return pattern.dot(column - place.x, row - place.y, area); });
}

void DrawingCompiler::compileShow(Tokens statement, const Bus& bus) {
    requireArguments(statement, 1, 3);
    const std::size_t index = blaming(statement[1].text, [&] { return program_.screenIndex(statement[1].value); });
    const Depth depth = depthOf(program_.chip(), registersSoFar());
    Bitmap& bitmap = drawn_[{index, depth}];
    if (bitmap.values.empty())
        bitmap = drawScreen(program_, program_.screens[index], depth);
    bitmap.box = placeOf(statement);
    writeBitmap(program_.stream, program_.chip(), registersSoFar(), bus, bitmap);
    program_.screens[index].showLines.push_back(program_.lineCount);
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
Box DrawingCompiler::placeOf(Tokens statement) {
    Box place = program_.glassBox();
    place.x = program_.leftColumn(registersSoFar());
    for (const Token& option : statement.subspan(2)) {
        blaming(option.text, [&] {
            if (chooseName(option.name.empty() ? option.text : option.name, {"column", "row"},
                           "an option of " + canonicalName(statement[0].text)) == 0)
                place.x = parseIntegerIn(option.value, 0, program_.chip().segments - 1, "column");
            else
                place.y = parseIntegerIn(option.value, 0, program_.chip().commons - 1, "row");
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
