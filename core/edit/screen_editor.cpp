#include "edit/screen_editor.h"

#include "base/numbers.h"
#include "base/words.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

std::string spellScreenName(std::string_view name) {
    return screenKind().property("name")->spelling(name);
}

bool waitsAfter(const Program& program, std::uint32_t line) {
    for (std::size_t index = program.stream.firstIndexFrom(line); index < program.stream.size(); ++index)
        if (program.stream[index].kind == EventKind::Wait)
            return true;
    return false;
}

} // namespace

ScreenEditor::ScreenEditor(std::string_view text, const Program& program) : program_(program) {
    for (const std::string_view line : split(text, '\n'))
        lines_.emplace_back(line);
}

void ScreenEditor::set(const Element& element, std::string_view property, std::string_view value) {
    const Property& wanted = *element.kind->property(property);
    const std::string spelt = wanted.spelling(value);
    const std::string option = fmt::format("{}={}", property, spelt);
    parseProperty(wanted, tokensOf(option).at(0).value);
    // An element can use only the values above it.
    const ScreenValues above(program_.values.begin(),
                             std::ranges::lower_bound(program_.values, element.line, {}, &ScreenValue::line));
    if (wanted.type == Property::Type::Number && !nameInBraces(value).empty())
        requireNumber(above, nameInBraces(value));
    if (wanted.type == Property::Type::Condition && canonicalName(value) != wanted.fallback) [[maybe_unused]]
        const Condition checked(value, above);
    const bool isDefault = !wanted.isRequired() && canonicalName(value) == wanted.fallback;

    std::string& line = lineOf(element);
    const std::vector<Token> tokens = tokensOf(line);
    const std::vector<const Property*> given = element.kind->propertiesOf(Tokens(tokens).subspan(1));
    const auto index = static_cast<std::size_t>(std::find(given.begin(), given.end(), &wanted) - given.begin()) + 1;
    if (index == tokens.size()) {
        // An option after a quote that was never closed would be a part of the text.
        const std::string_view last = tokens.back().text, inner = tokens.back().value;
        const bool unclosed = endOf(inner) == endOf(last) && inner.data() != last.data() && *(inner.data() - 1) == '"';
        if (!isDefault)
            replacePart(line, last.substr(last.size()), fmt::format("{} {}={}", unclosed ? "\"" : "", property, spelt));
    } else if (const Token& token = tokens[index]; isDefault) {
        replacePart(line, {endOf(tokens[index - 1].text), endOf(token.text)}, "");
    } else if (token.name.empty() && wanted.isRequired()) {
        replacePart(line, token.text, spelt);
    } else {
        replacePart(line, token.text, fmt::format("{}={}", token.name.empty() ? property : token.name, spelt));
    }
}

void ScreenEditor::set(const Element& element, std::string_view property, int number) {
    const Property& range = *element.kind->property(property);
    if (const int kept = std::clamp(number, range.lowest, range.highest);
        kept != element.number(property) && !element.follows(property))
        set(element, property, std::to_string(kept));
}

void ScreenEditor::moveBy(const Element& element, int right, int down) {
    for (const std::string_view name : {"x", "y", "x1", "y1", "x2", "y2"})
        if (element.kind->property(name))
            set(element, name, element.number(name) + (name[0] == 'x' ? right : down));
}

void ScreenEditor::resize(const Element& element, const Box& bounds) {
    if (bounds == element.figure.bounds)
        return;
    set(element, "x", bounds.x);
    set(element, "y", bounds.y);
    set(element, "width", bounds.width);
    set(element, "height", bounds.height);
}

void ScreenEditor::add(const Screen& screen, std::string_view statement) {
    const std::string& above = lineOf(screen.elements.empty() ? screen.header : screen.elements.back());
    insertions_.emplace(screen.endLine, above.substr(0, above.find_first_not_of(" \t")) +
                                            (screen.elements.empty() ? "  " : "") + std::string(statement));
}

void ScreenEditor::reorder(const Screen& screen, const std::vector<std::size_t>& order) {
    std::vector<std::string> layers(screen.elements.size());
    for (std::uint32_t line = screen.header.line + 1, index = 0; index < layers.size(); ++index) {
        // A comment that opens on an element's line may run on below it.
        for (bool isInComment = false; line <= screen.elements[index].line || isInComment; ++line) {
            const std::string text = *std::exchange(lines_[line - 1], std::nullopt);
            std::vector<Token> tokens;
            isInComment = isInComment ? text.find("*/") == std::string::npos : tokenise(text, tokens).starts_with("/*");
            layers[index] += text + '\n';
        }
    }
    for (const std::size_t index : order)
        insertions_.emplace(screen.elements.front().line, layers[index].substr(0, layers[index].size() - 1));
}

std::string ScreenEditor::statementOf(const Element& element) const {
    return std::string(spanOf(tokensOf(*lines_[element.line - 1])));
}

std::string ScreenEditor::unusedName(std::string_view name) const {
    std::string unused(name);
    const std::size_t lastLetter = name.find_last_not_of("0123456789");
    if (lastLetter != std::string_view::npos && lastLetter > 0 && name[lastLetter] == '-')
        name = name.substr(0, lastLetter);
    const auto isTaken = [&] {
        return screenNamed(program_, unused) || canonicalName(unused) == "none" ||
               appended_.find("\nscreen " + spellScreenName(unused) + "\n") != std::string::npos;
    };
    for (int number = 2; isTaken(); ++number)
        unused = fmt::format("{}-{}", name, number);
    return unused;
}

std::string ScreenEditor::addBlock(std::string_view name, const std::string& options,
                                   const std::vector<std::string>& statements, std::optional<Duration> time) {
    std::string unused = unusedName(name);
    appended_ += "\nscreen " + spellScreenName(unused) + options + "\n";
    for (const std::string& statement : statements)
        appended_ += "  " + statement + "\n";
    appended_ += "end\n";
    addShow(unused, time);
    return unused;
}

std::string ScreenEditor::addScreen(std::string_view name, const std::vector<std::string>& statements) {
    return addBlock(name, {}, statements);
}

std::string ScreenEditor::addAnimation(std::string_view name, const std::string& image, const ImageFile& picture) {
    std::string first;
    for (std::size_t frame = 1; frame <= picture.frames.size(); ++frame) {
        const std::string added = addBlock(fmt::format("{}-{}", name, frame), {},
                                           {fmt::format("{} frame={}", image, frame)}, picture.delays[frame - 1]);
        first = frame == 1 ? added : first;
    }
    return first;
}

void ScreenEditor::addShow(std::string_view name, std::optional<Duration> time) {
    const std::uint32_t lastShow = program_.shows.empty() ? 0 : program_.shows.rbegin()->first;
    if (!std::exchange(hasAddedShow_, true)) {
        if (lastShow != 0 && !waitsAfter(program_, lastShow))
            *lines_[lastShow - 1] += "\nwait 1s";
        for (const std::uint32_t line : lastShow == 0 ? program_.patternLines : std::vector<std::uint32_t>())
            lines_[line - 1].reset(); // The first screen takes the place of the test pattern.
        appended_ += program_.finalRegisters()[Reg::Scrolling] ? "scroll stop\n" : "";
    }
    appended_ += "show " + spellScreenName(name) + "\n";
    // Among several screens, each has its own wait, so that a loop shows the last one too.
    if (time || lastShow != 0)
        appended_ += "wait " + formatDuration(time.value_or(std::chrono::seconds(1))) + "\n";
}

std::string ScreenEditor::duplicateScreen(const Screen& screen) {
    std::string options;
    for (const Property& option : screenKind().properties)
        if (!option.isRequired() && screen.header.value(option.name).length > 0)
            options += fmt::format(" {}={}", option.name, option.spelling(screen.header.text(option.name)));
    std::vector<std::string> statements;
    for (std::uint32_t line = screen.header.line + 1; line < screen.endLine; ++line)
        if (const std::string_view statement = trimmed(*lines_[line - 1]); !statement.empty())
            statements.emplace_back(statement);
    return addBlock(screen.name(), options, statements);
}

void ScreenEditor::renameScreen(const Screen& screen, std::string_view name) {
    if (const Screen* other = screenNamed(program_, name); (other && other != &screen) || canonicalName(name) == "none")
        throw ValueError("the name " + inQuotes(name) + " is taken; choose another");
    set(screen.header, "name", name);
    for (const std::uint32_t line : screen.showLines)
        replacePart(*lines_[line - 1], tokensOf(*lines_[line - 1])[1].text, spellScreenName(name));
    for (const Screen& other : program_.screens)
        if (other.base && &program_.screens[*other.base] == &screen)
            set(other.header, "base", name);
}

void ScreenEditor::removeScreen(const Screen& screen) {
    for (const Screen& other : program_.screens)
        if (other.base && &program_.screens[*other.base] == &screen)
            set(other.header, "base", screen.header.text("base"));
    for (const std::uint32_t line : screen.showLines) {
        lines_[line - 1].reset();
        const std::vector<Token> next = line < lines_.size() ? tokensOf(*lines_[line]) : std::vector<Token>{};
        if (!next.empty() && canonicalName(next[0].text) == "wait")
            lines_[line].reset();
    }
    const bool spaced = screen.header.line > 1 && lines_[screen.header.line - 2] == "";
    for (std::uint32_t line = screen.header.line - (spaced ? 1 : 0); line <= screen.endLine; ++line)
        lines_[line - 1].reset();
}

void ScreenEditor::setTimeShown(std::uint32_t showLine, Duration time) {
    const auto next = std::ranges::upper_bound(program_.drawingLines, showLine);
    std::vector<Event> waits;
    for (std::size_t index = program_.stream.firstIndexFrom(showLine + 1); index < program_.stream.size(); ++index) {
        if (next != program_.drawingLines.end() && program_.stream[index].line >= *next)
            break;
        if (program_.stream[index].kind == EventKind::Wait)
            waits.push_back(program_.stream[index]);
    }
    // Any later waits stay as they are.
    time = std::max(Duration::zero(),
                    time - program_.timeShown(showLine) + (waits.empty() ? Duration::zero() : waits[0].wait()));
    const std::string statement = "wait " + formatDuration(time);
    if (waits.empty() && time > Duration::zero())
        *lines_[showLine - 1] += "\n" + statement;
    else if (!waits.empty())
        replacePart(*lines_[waits[0].line - 1], spanOf(tokensOf(*lines_[waits[0].line - 1])), statement);
}

void ScreenEditor::setGuide(const Guide* old, const std::optional<Guide>& now) {
    const std::string statement = now ? fmt::format("guide {}={}", now->isUpright ? 'x' : 'y', now->place) : "";
    if (old && now)
        replacePart(*lines_[old->line - 1], spanOf(tokensOf(*lines_[old->line - 1])), statement);
    else if (old)
        lines_[old->line - 1].reset();
    else if (now && program_.guides.empty())
        insertions_.emplace(program_.screens.empty() ? program_.panelLine + 1 : program_.screens[0].header.line,
                            statement);
    else if (now)
        insertions_.emplace(program_.guides.back().line + 1, statement);
}

void ScreenEditor::setRomDump(std::string_view path) {
    const std::string statement =
        "font-rom" + (path.empty() ? "" : " " + Property{{}, Property::Type::File}.spelling(path));
    if (program_.fontRomLine == 0) {
        insertions_.emplace(program_.panelLine + 1, statement);
        return;
    }
    std::string& line = *lines_[program_.fontRomLine - 1];
    replacePart(line, spanOf(tokensOf(line)), statement);
}

std::string ScreenEditor::text() const {
    std::string text;
    for (std::uint32_t line = 1; line <= lines_.size() + 1; ++line) {
        for (auto [insertion, last] = insertions_.equal_range(line); insertion != last; ++insertion)
            text += insertion->second + '\n';
        if (line <= lines_.size() && lines_[line - 1])
            text += *lines_[line - 1] + '\n';
    }
    if (!text.empty() && (appended_.empty() || lines_.back() == ""))
        text.pop_back();
    return text + appended_;
}

} // namespace oledlab
