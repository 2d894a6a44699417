#include "export/screens/screen_code.h"

#include "drivers/source_text.h"
#include "script/element_figure.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

constexpr std::size_t mostTableBytes = 16 << 20;
constexpr std::int64_t mostForms = 1000;

/// The pen's routine for a shape, and the properties that it takes. Empty for other elements.
std::vector<std::string_view> shapeRoutineOf(const Element& element) {
    static const std::map<std::string_view, std::vector<std::string_view>> all{
        {"line", {"line", "x1", "y1", "x2", "y2", "thickness"}},
        {"rect", {"box", "x", "y", "width", "height", "radius", "thickness"}},
        {"circle", {"circle", "x", "y", "radius", "thickness"}},
        {"ellipse", {"ellipse", "x", "y", "width", "height", "thickness"}},
        {"arc", {"arc", "x", "y", "radius", "from", "to", "thickness"}},
        {"bar", {"bar", "x", "y", "width", "height", "percent", "radius"}},
    };
    const auto found = all.find(element.kind->name);
    return found == all.end() ? std::vector<std::string_view>() : found->second;
}

/// What the element's statement says, less its options.
std::string remarkOn(const Element& element) {
    std::string text(element.kind->name);
    for (const Property& property : element.kind->properties)
        if (property.isRequired())
            text += " " + (property.type == Property::Type::Text ? '"' + element.text(property.name) + '"'
                                                                 : element.text(property.name));
    if (element.is("icon"))
        text += " (Open Iconic, Waybury, MIT licence)";
    if (element.value("name").length > 0)
        text = element.text("name") + ": " + text;
    text = commentText(text);
    return text.size() > 80 ? text.substr(0, 77) + "..." : text;
}

std::string numberRows(const std::vector<int>& numbers, std::string_view indent) {
    std::string rows;
    for (std::size_t index = 0; index < numbers.size(); ++index)
        rows +=
            fmt::format("{}{},", index % 16 != 0 ? " " : (index > 0 ? "\n" : "") + std::string(indent), numbers[index]);
    return rows;
}

} // namespace

Registers registersToDrawBy(const Program& program) {
    return program.registersBefore(program.initLine != 0   ? program.initEndLine
                                   : program.shows.empty() ? UINT32_MAX
                                                           : program.shows.begin()->first);
}

ScreenCode::ScreenCode(const Program& program, const ExportOptions& options, CellFormat format,
                       CodeWriter::Comments comments)
    : program_(program), options_(options), names_(options), code_(comments), colours_(format) {
    requireScreens(program);
    code_.setIndent(0);
    if (colours_.depth != Depth::Monochrome)
        runtime_.features.insert({"shades", colours_.bits == 4 ? "nibbles" : "rgb"});
    for (const auto& [line, show] : program.shows) {
        if (const Depth shown = program.chip().depth(show.registers);
            shown != colours_.depth && shown > Depth::Grey16 && colours_.depth > Depth::Grey16) {
            constexpr std::array names{"256", "65k", "262k"};
            note(line, fmt::format("draws in {} colours, and this is shown in {}, so its shades may differ",
                                   names.at(static_cast<std::size_t>(colours_.depth) - 2),
                                   names.at(static_cast<std::size_t>(shown) - 2)));
            break;
        }
    }
}

std::string ScreenCode::fieldName(std::size_t value) const {
    std::string name = program_.values[value].name;
    std::ranges::replace(name, '-', '_');
    return name;
}

std::string ScreenCode::field(std::size_t value) const {
    return fmt::format(fmt::runtime(syntax_.field), fieldName(value));
}

void ScreenCode::line(const std::string& code) {
    if (!code.empty())
        body_ += std::string(4 * static_cast<std::size_t>(indent_), ' ') + code + "\n";
}

void ScreenCode::call(const std::string& routine, const Arguments& arguments) {
    runtime_.features.insert(routine);
    line(fmt::format(fmt::runtime(syntax_.call), routine, arguments.empty() ? "" : ", ", fmt::join(arguments, ", ")));
}

std::string ScreenCode::helper(const std::string& name, const Arguments& arguments) {
    runtime_.features.insert(name);
    return fmt::format("{}{}({})", syntax_.helper, name, fmt::join(arguments, ", "));
}

std::string ScreenCode::stepsOf(std::size_t value) {
    const int decimals = program_.values[value].decimals;
    return decimals > 0 ? helper("fixed", {field(value), std::to_string(decimals)}) : field(value);
}

std::string ScreenCode::table(Bytes bytes) {
    const auto [entry, isNew] = tableNames_.try_emplace(
        {bytes.begin(), bytes.end()}, fmt::format("{}dots_{}", syntax_.helper, tableNames_.size() + 1));
    if (!isNew)
        return entry->second;
    tableBytes_ += bytes.size();
    if (tableBytes_ > mostTableBytes)
        throw ValueError(
            fmt::format("the screens need over {} MiB of tables; export fewer, or narrow the ranges of their values",
                        mostTableBytes >> 20));
    code_.addEstimatedBytes(bytes.size());
    tables_ += tableCode(entry->second, bytes);
    return entry->second;
}

std::string ScreenCode::colourLiteral(Argb colour) const {
    const std::uint32_t code = colours_.of(reducedColour(colour, colours_.depth));
    return colours_.bits <= 4 ? std::to_string(code) : fmt::format("0x{:0{}X}", code, colours_.bits / 4);
}

bool ScreenCode::mixes(const Screen& screen) const {
    return (screen.base && mixes(program_.screens[*screen.base])) ||
           std::ranges::any_of(screen.elements, [&](const Element& each) {
               return !each.isHidden() && (each.figure.inverts || isSmoothText(each));
           });
}

void ScreenCode::note(std::uint32_t sourceLine, const std::string& message) {
    if (std::ranges::count(notes_, message, &Diagnostic::message) == 0)
        notes_.push_back({{}, sourceLine, 0, 0, message, Severity::Warning});
}

std::string ScreenCode::runtimeText(std::string_view file) {
    std::vector<int> sines;
    for (int degrees = 0; degrees <= 90; ++degrees)
        sines.push_back(sine1024(degrees));
    std::string title = exportTitle(program_);
    title.replace(title.find(" init "), 6, " screens ");
    runtime_.blanks.insert({{"TITLE", title},
                            {"WIDTH", std::to_string(program_.panel.width)},
                            {"HEIGHT", std::to_string(program_.panel.height)},
                            {"WHITE", colourLiteral(opaqueWhite)},
                            {"SINES", numberRows(sines, "        ")},
                            {"SHADES", numberRows(colours_.shadeTable(), "    ")}});
    return runtime_.text(file, names_.prefix());
}

ExportReport ScreenCode::finish(std::ostream& out) {
    ExportReport report = code_.finish(out);
    report.notes.insert(report.notes.end(), notes_.begin(), notes_.end());
    return report;
}

const ScreenCode::Painter& ScreenCode::painterOf(const Screen& screen, int manner) {
    if (const auto known = painters_.find({&screen, manner}); known != painters_.end())
        return known->second;
    Painter painter = screen.base ? painterOf(program_.screens[*screen.base], manner) : Painter{};
    manner_ = manner;
    body_.clear();
    ink_.clear();
    inked_ = painter.inked;
    if (screen.base)
        line(painterCall(painter.name));
    else
        clearGlass(reducedColour(static_cast<Argb>(screen.header.number("background")), colours_.depth));
    if (!screen.base && screen.header.number("background") != 0)
        inked_ = program_.glassBox();
    for (const Element& element : screen.elements) {
        const Box reach = element.isHidden() ? Box{} : addElement(element) & program_.glassBox();
        inked_ = inked_ | reach;
        for (const std::size_t used : element.uses)
            painter.reach[used] = painter.reach[used] | reach;
    }
    painter.name = names_.add("pen_paint", screen.name());
    painter.inked = inked_;
    functions_ += painterCode(painter.name, body_);
    code_.addEstimatedBytes(24 * static_cast<std::size_t>(std::ranges::count(body_, '(')));
    return painters_[{&screen, manner}] = std::move(painter);
}

void ScreenCode::clearGlass(Argb background) {
    if (background == opaqueBlack)
        return;
    setInk(background);
    call("fill", {"0", "0", std::to_string(program_.panel.width), std::to_string(program_.panel.height)});
}

std::pair<int, int> ScreenCode::limitsOf(const Element& element, std::string_view property) const {
    const Element::Value& value = element.value(property);
    const Property& limits = *element.kind->property(property);
    return value.source ? program_.values[*value.source].limitsWithin(limits.lowest, limits.highest)
                        : std::pair(value.number, value.number);
}

std::string ScreenCode::operand(const Element& element, std::string_view property, int offset) {
    const auto [lowest, highest] = limitsOf(element, property);
    if (lowest == highest)
        return std::to_string(lowest + offset);
    const std::size_t value = *element.value(property).source;
    const std::string whole = program_.values[value].decimals > 0 ? helper("fixed", {field(value), "0"}) : field(value);
    return helper("clamp", {whole, std::to_string(lowest), std::to_string(highest)}) +
           (offset == 0 ? "" : fmt::format(" {} {}", offset < 0 ? '-' : '+', std::abs(offset)));
}

void ScreenCode::writeIf(const std::string& condition, const std::function<void()>& write) {
    if (condition.empty())
        return write();
    const std::size_t before = body_.size();
    const std::string inkBefore = ink_;
    line(fmt::format(fmt::runtime(syntax_.openIf), condition));
    const std::size_t opened = body_.size();
    ++indent_;
    write();
    --indent_;
    if (body_.size() == opened)
        body_.resize(before);
    else
        line(syntax_.closeIf);
    if (ink_ != inkBefore)
        ink_.clear();
}

std::string ScreenCode::conditionOf(const Element& element) {
    if (!element.condition)
        return {};
    const auto& [index, comparison, other] = *element.condition;
    const ScreenValue& value = program_.values[index];
    if (value.type == ScreenValue::Type::Text)
        return textIs(index, other.text, comparison == "==");
    if (value.type == ScreenValue::Type::Switch && (comparison == "==") == (other.number != 0))
        return field(index);
    return fmt::format("{} {} {}", stepsOf(index), value.type == ScreenValue::Type::Switch ? "==" : comparison,
                       value.type == ScreenValue::Type::Switch ? 0 : value.steps(other));
}

void ScreenCode::setInk(Argb colour, bool inverts) {
    const std::string ink = inverts ? "2" : colourLiteral(colour);
    // On a glass with shades, 2 is a colour as well.
    if (std::exchange(ink_, inverts && colours_.bits > 1 ? "" : ink) != ink || (inverts && colours_.bits > 1))
        inverts ? call("invert") : call("ink", {ink});
}

Box ScreenCode::addElement(const Element& element) {
    std::vector<std::string_view> baked;
    bool moves = false;
    for (const Property& property : element.kind->properties) {
        const std::string_view name = property.name;
        moves = moves || element.follows(name);
        if (element.follows(name) && name != "x" && name != "y" && (!element.is("text") || name == "size"))
            baked.push_back(name);
    }
    line(fmt::format(fmt::runtime(syntax_.comment), remarkOn(element)));
    Box reach;
    writeIf(conditionOf(element), [&] {
        Element form = element;
        reach = moves && !shapeRoutineOf(element).empty() ? addShape(element) : addForms(form, baked);
    });
    return reach;
}

/// A number that the pen cannot follow, such as a font's size or an image's frame, picks one of several drawn forms.
Box ScreenCode::addForms(Element& element, std::span<const std::string_view> baked) {
    if (baked.empty())
        return element.is("text") ? addText(element) : addDots(element);
    const auto limits = [&](std::string_view name) {
        auto [lowest, highest] = limitsOf(element, name);
        const int most =
            name == "frame" ? static_cast<int>(outlineOf(imageSourceOf(element, program_))->frames) : highest;
        return std::pair(std::min(lowest, most), std::min(highest, most));
    };
    std::int64_t forms = 1;
    for (const std::string_view name : baked)
        forms = std::min(mostForms + 1, forms * (limits(name).second - limits(name).first + 1));
    if (forms > mostForms)
        throw ValueError(
            fmt::format("line {} would need over {} drawn forms, one for each {} that it can have; give its value a "
                        "narrower range, with min and max",
                        element.line, mostForms, fmt::join(baked, " and ")));
    Box reach;
    const auto [lowest, highest] = limits(baked[0]);
    for (int number = lowest; number <= highest; ++number) {
        element.valueToChange(baked[0]).number = number;
        writeIf(lowest == highest
                    ? ""
                    : fmt::format("{} {} {}", operand(element, baked[0]), number == highest ? ">=" : "==", number),
                [&] { reach = reach | addForms(element, baked.subspan(1)); });
    }
    return reach;
}

Box ScreenCode::addShape(const Element& element) {
    const std::vector<std::string_view> routine = shapeRoutineOf(element);
    const bool isFilled = element.kind->property("fill") && element.number("fill") != 0;
    Arguments arguments;
    for (const std::string_view name : std::span(routine).subspan(1))
        arguments.push_back(name == "thickness" && isFilled ? "0" : operand(element, name));
    const auto most = [&](std::string_view name) { return limitsOf(element, name).second; };
    const auto places = [&](std::string_view across, std::string_view down) {
        const int x = limitsOf(element, across).first, y = limitsOf(element, down).first;
        return Box{x, y, most(across) - x + 1, most(down) - y + 1};
    };
    Box reach = element.is("line") ? (places("x1", "y1") | places("x2", "y2")).shrunk(-most("thickness") / 2)
                                   : places("x", "y");
    if (element.kind->property("width"))
        reach = {reach.x, reach.y, reach.width + most("width") - 1, reach.height + most("height") - 1};
    else if (!element.is("line"))
        reach = reach.shrunk(-most("radius"));
    if (element.is("line") && most("thickness") > 1)
        runtime_.features.insert("thick");
    setInk(element.figure.ink, element.figure.inverts);
    writeIf(meets(reach), [&] { call(std::string(routine[0]), arguments); });
    return reach;
}

} // namespace oledlab
