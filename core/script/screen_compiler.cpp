#include "script/screen_compiler.h"

#include "base/numbers.h"
#include "base/words.h"
#include "script/element_figure.h"
#include "script/raw.h"

#include <fmt/core.h>

#include <utility>

namespace oledlab {
namespace {

constexpr std::size_t maxScreens = 2000;

constexpr std::size_t maxValues = 250;
constexpr int maxBases = 16;

/// Where a property is written, or else the statement's name.
std::string_view partOf(const Element& element, std::string_view property, Tokens statement) {
    const Element::Value& value = element.value(property);
    return value.length == 0 ? statement[0].text
                             : spanOf(statement).substr(static_cast<std::size_t>(value.column),
                                                        static_cast<std::size_t>(value.length));
}

/// Why an image lights no dot, and the cure; or nothing.
std::string whyUnlit(PlacedImage image, Depth depth) {
    const std::shared_ptr<const Bitmap> dots = image.dots(depth);
    const auto isLit = [](Argb dot) { return (dot & ~opaqueBlack) != 0; };
    if (std::ranges::any_of(dots->values, isLit))
        return {};
    if (std::ranges::count(dots->values, 0U) == std::ssize(dots->values))
        return "all of it is transparent here; check the crop and 'transparent'";
    image.threshold = 32;
    return depth == Depth::Monochrome && std::ranges::any_of(image.dots(depth)->values, isLit)
               ? "it is all darker than the threshold; add threshold=32 or dither=ordered, or 'invert'"
               : std::string("it is black; ") + (image.inverted ? "take out" : "add") + " 'invert' to light it";
}

} // namespace

void ScreenCompiler::open(Tokens statement) {
    openLine_ = program_.lineCount; // Even after a mistake here, the lines below are a screen's.
    const Element* known = recall(spanOf(statement));
    if (program_.screens.size() == maxScreens)
        throw StatementError(statement[0].text, fmt::format("a script may have {} screens; split it", maxScreens));
    Screen screen(known ? *known : Element(screenKind(), statement, 0));
    screen.header.line = openLine_;
    std::string canonical = canonicalName(screen.name());
    if (canonical == "none")
        throw StatementError(partOf(screen.header, "name", statement), "a screen cannot be called none; rename it");
    if (const Screen* other = program_.screenIndexes.contains(canonical) ? screenNamed(program_, canonical) : nullptr)
        throw StatementError(partOf(screen.header, "name", statement),
                             fmt::format("line {} already has a screen called {}; rename one of the two",
                                         other->header.line, inQuotes(other->name())));
    if (const std::string& name = screen.header.text("base");
        screen.header.value("base").length > 0 && canonicalName(name) != "none") {
        const std::string_view part = partOf(screen.header, "base", statement);
        screen.base = blaming(part, [&] { return program_.screenIndex(name); });
        int bases = 0;
        for (std::optional<std::size_t> under = screen.base; under; under = program_.screens[*under].base)
            ++bases;
        if (bases > maxBases)
            throw StatementError(
                part, fmt::format("a screen may be drawn over {} base screens at most; merge some", maxBases));
    }

    program_.screenIndexes[std::move(canonical)] = program_.screens.size();
    program_.screens.reserve(program_.screens.size() < 64 ? 64 : maxScreens); // Screens are slow to move.
    program_.screens.push_back(std::move(screen));
}

bool ScreenCompiler::compileInside(const std::string& name, Tokens statement) {
    const bool wasClean = std::exchange(isClean_, false); // It stays so after a mistake.
    if (const ElementKind* kind = elementKindNamed(name)) {
        isClean_ = addElement(*kind, statement) && wasClean;
    } else if (name == "end") {
        isClean_ = wasClean && statement.size() == 1;
        close();
        requireArguments(statement, 0, 0);
    } else {
        return false;
    }
    return true;
}

bool ScreenCompiler::addElement(const ElementKind& kind, Tokens statement) {
    if (++elementCount_ > maxElements)
        throw StatementError(statement[0].text, fmt::format("a script may have {} elements; split it", maxElements));
    Element element(kind, statement, program_.lineCount);
    if (!isOpenScreenKept())
        return false;
    const std::size_t problemsBefore = program_.problems.size();
    const bool hasStrangers = bindValues(element, statement);
    const bool usesRom = element.is("text") && romFaceNamed(element.text("font"));
    if (usesRom)
        useFontRom(partOf(element, "font", statement));

    for (const Trouble& trouble : applyValues(element, program_, {}))
        report_(partOf(element, trouble.property, statement), trouble.message, trouble.isError);
    if (element.figure.image)
        doubtDarkImage(element, statement);
    elements_.push_back(std::move(element));
    return program_.problems.size() == problemsBefore && !hasStrangers && !usesRom;
}

bool ScreenCompiler::bindValues(Element& element, Tokens statement) {
    const ScreenValues& values = program_.values;
    std::set<std::size_t> uses;
    for (const Property& property : element.kind->properties) {
        const std::string name(property.type == Property::Type::Number ? nameInBraces(element.text(property.name))
                                                                       : "");
        if (name.empty())
            continue;
        const std::size_t source =
            blaming(partOf(element, property.name, statement), [&] { return requireNumber(values, name); });
        element.valueToChange(property.name).source = source;
        uses.insert(source);
    }
    if (const std::string& when = element.text("when"); canonicalName(when) != "always") {
        element.condition = blaming(partOf(element, "when", statement), [&] { return Condition(when, values); });
        uses.insert(element.condition->value);
    }
    std::vector<std::string> strangers;
    if (element.is("text"))
        element.pieces = piecesOf(element.text("text"), values, strangers);
    for (const TextPiece& piece : element.pieces)
        if (piece.value)
            uses.insert(*piece.value);
    for (const std::string& name : strangers) {
        undeclared_.try_emplace(canonicalName(name), element.line);
        if (const std::string nearest = nearestWord(name, namesOf(values)); !nearest.empty())
            report_(partOf(element, "text", statement),
                    fmt::format("no value is called {}, so its braces are drawn; did you mean {}?", inQuotes(name),
                                inQuotes(nearest)),
                    false);
    }
    element.uses.assign(uses.begin(), uses.end());
    return !strangers.empty();
}

void ScreenCompiler::doubtDarkImage(const Element& element, Tokens statement) {
    // An animation may have a dark frame, and a dark image may be there to cover something.
    const ImageSource source = imageSourceOf(element, program_);
    const std::string why =
        !program_.panel.chip || outlineOf(source)->frames > 1
            ? ""
            : whyUnlit(*element.figure.image, program_.chip().depth(program_.panel.ratedRegisters()));
    const Screen& screen = program_.screens.back();
    const auto liesOver = [&](const Element& under) {
        return !(under.figure.bounds & element.figure.bounds).isEmpty();
    };
    if (!why.empty() && !screen.base && screen.header.number("background") == 0 &&
        std::ranges::none_of(elements_, liesOver))
        report_(partOf(element, "file", statement), source.file.name() + " lights no dot: " + why, false);
}

void ScreenCompiler::compileValue(Tokens statement, const std::vector<std::string>& replacements) {
    ScreenValue value(statement, program_.lineCount);
    const std::string_view part = statement[1].text;
    if (program_.values.size() == maxValues)
        throw StatementError(part, fmt::format("a script may have {} values; split it", maxValues));
    if (const std::optional<std::size_t> other = valueNamed(program_.values, value.name))
        throw StatementError(part, fmt::format("line {} already has a value called {}; rename one of the two",
                                               program_.values[*other].line, inQuotes(value.name)));
    if (const auto use = undeclared_.find(canonicalName(value.name)); use != undeclared_.end())
        throw StatementError(
            part, fmt::format("line {} has already used this value; move this above that screen", use->second));
    std::string& key = valueKeys_.emplace_back(spanOf(statement));
    for (const std::string& each : replacements) {
        const std::size_t sign = each.find('=');
        if (sign == std::string::npos || canonicalName(each.substr(0, sign)) != canonicalName(value.name))
            continue;
        try {
            value.sample = value.parse(std::string_view(each).substr(sign + 1));
        } catch (const ValueError& error) {
            throw InputError("--set", 0, error.what());
        }
        key += each;
        if (value.type == ScreenValue::Type::Text && !value.isInRange(value.sample))
            report_(part,
                    inQuotes(value.sample.text) +
                        " is not one of its texts, so drawing code may lack the glyphs; add it here",
                    false);
    }
    valueNamesKey_ = std::hash<std::string>()(std::to_string(valueNamesKey_) + value.name);
    program_.values.push_back(std::move(value));
}

void ScreenCompiler::compileGuide(Tokens statement) {
    requireArguments(statement, 1, 1);
    const Token& place = statement[1];
    const std::string axis = canonicalName(place.name);
    if (axis != "x" && axis != "y")
        throw StatementError(place.text, "a guide is written as x=64 or y=16");
    program_.guides.push_back({axis == "x",
                               blaming(place.text, [&] { return parseIntegerIn(place.value, 0, 4096, axis); }),
                               program_.lineCount});
}

void ScreenCompiler::compileFontRom(Tokens statement) {
    requireArguments(statement, 0, 1);
    if (program_.fontRomLine != 0)
        throw StatementError(
            statement[0].text,
            fmt::format("line {} has already set the font ROM; remove one of the two", program_.fontRomLine));
    if (firstRomUse_ != 0)
        throw StatementError(statement[0].text,
                             fmt::format("line {} has already read the font ROM; move this above it", firstRomUse_));
    program_.fontRomLine = program_.lineCount;
    try {
        if (statement.size() > 1) {
            noteFile(std::string(statement[1].value));
            const AssetFile dump(statement[1].value, program_.folder);
            romKey_ = dump.key();
            program_.fontRom = FontRom(dump);
        }
    } catch (const ValueError& error) {
        report_(statement[1].text, error.what(), true);
    }
}

const FontRom& ScreenCompiler::useFontRom(std::string_view part) {
    if (firstRomUse_ == 0 && program_.fontRomLine == 0 && !program_.panel.tags.contains(PanelTag::FontRom))
        report_(part,
                "this module has no font ROM; use panel nhd-2.23-12832umb3, or put 'font-rom' above if your board has "
                "the chip",
                false);
    firstRomUse_ = firstRomUse_ == 0 ? program_.lineCount : firstRomUse_;
    return program_.fontRom;
}

} // namespace oledlab
