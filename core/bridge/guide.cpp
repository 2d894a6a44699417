#include "bridge/guide.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "bridge/upright.h"
#include "edit/panel_change.h"
#include "graphics/draw/patterns.h"
#include "panel/glass.h"
#include "panel/panel_file.h"
#include "script/compiler.h"
#include "script/drawing_compiler.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

Program programFor(const Panel& panel, const std::string& statements) {
    return compileText(initBlock(panel) + statements, {.givenPanel = &panel});
}

/// The panel as if it had a line on every COM pin. Stripes along those then look the same however they are wired.
Panel withEveryLine(Panel panel) {
    const int lines = panel.chip->commons / (panel.wiring.dualCom ? 2 : 1);
    (panel.wiring.segmentsRunDown ? panel.width : panel.height) = lines;
    panel.wiring.firstLine = 0;
    setInInit(panel, Reg::Multiplex, lines - 1);
    return panel;
}

/// All of RAM lit, through a window where the chip has them, since a chip with none then shows itself.
Program evenLight(const Panel& believed) {
    Panel panel = withEveryLine(believed);
    const Chip& chip = *panel.chip;
    if (chip.addressing.windows)
        setInInit(panel, Reg::AddressMode, code::horizontal);
    Program program = programFor(panel, "");
    const int level = chip.ram.hasShades() ? 0x55 : 0xFF; // Full white would ask too much of a bridge's supply.
    RamWriter(program.stream, chip, program.finalRegisters()).paint(chip.ram.cells(), cellsOf(chip, [&](int, int) {
                                                                        return argbOf(level, level, level);
                                                                    }));
    return program;
}

/// In black and white, so that the order of the colours does not matter.
Program programShowing(const Panel& panel, const std::function<bool(int x, int y)>& isLit) {
    Program program = programFor(panel, "");
    Bitmap picture = blackBitmap(panel.width, panel.height);
    picture.box.forEachDot([&](int x, int y) { picture.at(x, y) = isLit(x, y) ? opaqueWhite : opaqueBlack; });
    const Registers registers = program.finalRegisters();
    showBitmap({program.stream, *panel.chip, registers}, panel, panel.pictureDots(registers), picture);
    return program;
}

/// Three thin stripes at each edge, to count, and a wide one on the near side.
Program stripes(const Panel& panel) {
    return programShowing(withEveryLine(panel), [&](int x, int y) {
        const int place = panel.wiring.segmentsRunDown ? y : x, count = panel.segmentCount();
        const int fromEdge = std::min(place, count - 1 - place);
        return (fromEdge < 6 && fromEdge % 2 == 0) || (place >= count / 4 && place < 3 * count / 8);
    });
}

Program framedLetter(const Panel& panel) {
    const Pattern& border = *std::ranges::find(patterns(), "border", &Pattern::name);
    return programShowing(panel, [&](int x, int y) {
        return greyOf(border.dot(x, y, {panel.width, panel.height})) > 0;
    });
}

Bitmap shownBy(const Panel& panel, const Stream& stream) {
    Controller controller(*panel.chip);
    for (const Event event : stream)
        controller.apply(event);
    return idealImage(panel, controller);
}

/// The init alone, which leaves RAM as it powered up.
Bitmap noiseOn(const Panel& panel) {
    Stream stream;
    for (const std::vector<Byte>& command : panel.init)
        addCommand(stream, *panel.chip, command);
    addCommand(stream, *panel.chip, panel.chip->bytesSetting(Reg::Display, code::on));
    return shownBy(panel, stream);
}

/// What else a module of this size is sold as. One with a datasheet or a supply of its own is taken for what it is.
std::vector<Panel> lookalikesOf(const Panel& panel, BusKind bus) {
    const auto isCommon = [](const Panel& each) {
        return !each.tags.contains(PanelTag::Datasheet) && each.limits.vccVolts == 0;
    };
    std::vector<Panel> alike;
    for (const Chip* chip : isCommon(panel) ? relativesOf(*panel.chip) : std::vector<const Chip*>())
        for (const Panel& other : builtInPanels())
            if (other.chip == chip && chip != panel.chip && isCommon(other) && chip->limits.hasBus(bus) &&
                other.width == panel.width && other.height == panel.height &&
                other.wiring.segmentsRunDown == panel.wiring.segmentsRunDown)
                alike.push_back(withUprightInit(other).value_or(other));
    return alike;
}

std::string captionOf(const std::vector<std::pair<bool, std::string>>& faults) {
    std::string caption;
    for (const auto& [isPresent, words] : faults)
        caption += !isPresent ? "" : (caption.empty() ? "" : ", ") + words;
    caption = caption.empty() ? "as it should be" : caption;
    caption[0] = static_cast<char>(std::toupper(caption[0]));
    return caption;
}

} // namespace

ConnectionGuide::ConnectionGuide(const Panel& assumed, BusKind bus)
    : assumed_(assumed), bus_(bus), otherChips_(lookalikesOf(assumed, bus)) {
    const std::optional<Panel> upright = withUprightInit(assumed);
    if (!upright)
        throw ValueError("no init shows a picture upright on this panel's wiring; start from a built-in panel");
    believed_ = *upright;
    ask();
}

std::string ConnectionGuide::question() const {
    switch (stage_) {
    case Stage::Light:
        return fmt::format("The panel has been started as an {}, and should be evenly lit.", believed_.chip->name);
    case Stage::Segments:
        return "Hold the module the way up that you will use it. Find the wide stripe, and count the thin ones at each "
               "edge.";
    case Stage::Lines: return "The panel should show a frame, a mark at the top left, and a letter F.";
    case Stage::Colours: return "The panel should show colour bars, with yellow next to white.";
    case Stage::Proof: break;
    }
    return "This is the last picture, with the init that has been worked out.";
}

void ConnectionGuide::ask() {
    choices_.clear();
    if (stage_ == Stage::Light)
        return askAboutLight();
    program_ = std::make_shared<Program>(stage_ == Stage::Segments  ? stripes(believed_)
                                         : stage_ == Stage::Lines   ? framedLetter(believed_)
                                         : stage_ == Stage::Colours ? programFor(believed_, "pattern bars")
                                                                    : programFor(believed_, "pattern logo"));
    const Chip& chip = *believed_.chip;
    const Wiring now = believed_.wiring;
    const char *across = "mirrored", *down = "upside down";
    if (now.segmentsRunDown)
        std::swap(across, down);
    Panel other = believed_;
    offer(captionOf({}), other);
    if (stage_ == Stage::Segments) {
        // Makers put the glass at either end of the SEG pins, or in the middle.
        const int spare = (chip.segments - believed_.segmentCount()) / chip.ram.dotsAcross;
        for (const bool isMirrored : {false, true}) {
            for (const int first : {now.firstColumn, 0, spare / 2, spare}) {
                other.wiring.segmentsDescend = now.segmentsDescend != isMirrored;
                other.wiring.firstColumn = isMirrored ? spare - first : first;
                const char* way = now.segmentsRunDown                       ? ""
                                  : (first > now.firstColumn) != isMirrored ? "left "
                                                                            : "right ";
                offer(captionOf({{isMirrored, across},
                                 {first != now.firstColumn,
                                  fmt::format("shifted {}by {} dots", way,
                                              std::abs(first - now.firstColumn) * chip.ram.dotsAcross)}}),
                      other);
            }
        }
    } else if (stage_ == Stage::Lines) {
        for (unsigned faults = 1; faults < 8; ++faults) {
            const bool isFlipped = faults & 1U, isInterleaved = faults & 2U, isSwapped = faults & 4U;
            other.wiring.linesDescend = now.linesDescend != isFlipped;
            other.wiring.interleaved = now.interleaved != isInterleaved;
            other.wiring.halvesSwapped = now.halvesSwapped != isSwapped;
            offer(captionOf({{isFlipped, down}, {isInterleaved, "interleaved"}, {isSwapped, "halves swapped"}}), other);
        }
    } else if (stage_ == Stage::Colours) {
        other.wiring.blueFirst = !now.blueFirst;
        offer("Red and blue are exchanged", other);
    }
}

void ConnectionGuide::askAboutLight() {
    program_ = std::make_shared<Program>(evenLight(believed_));
    const bool isI2c = bus_ == BusKind::I2c;
    const std::string vcc = believed_.limits.vccVolts > 0 ? fmt::format(" This is bare glass, which needs {} V on VCC.",
                                                                        believed_.limits.vccVolts)
                                                          : "";
    offer("Evenly lit", believed_);
    choices_.push_back(
        {"Dark",
         shownBy(believed_, {}),
         {},
         (isI2c ? "The panel answers, but stays dark. Check its supply, and that it is the chip that you chose."
                : "Nothing seems to reach the panel. Check its supply, that the clock and the data are not "
                  "exchanged, that CS# is wired and RES# is high, that D/C is not stuck high, and that the "
                  "module is strapped for this bus.") +
             vcc});
    choices_.push_back(
        {"Noise all over",
         noiseOn(believed_),
         {},
         isI2c ? "Commands reach the panel, but the picture does not. Check that it is the chip that you chose."
               : "Commands reach the panel, but the picture does not. Check the D/C wire, and that it is on "
                 "the pin that the wiring shows."});
    for (const Panel& other : otherChips_)
        offer(fmt::format("Partly noise, as on an {}", other.chip->name), other);
}

void ConnectionGuide::offer(const std::string& caption, const Panel& panel) {
    const std::optional<Panel> upright = withUprightInit(panel);
    if (!upright)
        return;
    const Bitmap picture = shownBy(panel, program_->stream);
    auto same = std::ranges::find(choices_, picture, &Choice::picture);
    if (same == choices_.end())
        same = choices_.insert(same, {caption, picture, {}});
    same->panels.push_back(*upright);
}

void ConnectionGuide::answer(std::size_t choice) {
    const Choice chosen = choices_.at(choice);
    choices_.clear();
    if (chosen.panels.empty()) {
        conclusions_ = {chosen.advice};
        return;
    }
    believed_ = chosen.panels.front();
    if (stage_ == Stage::Light)
        otherChips_.assign(chosen.panels.begin() + 1, chosen.panels.end());
    if (stage_ == Stage::Proof)
        return conclude();
    // Another chip has its own test, which it must pass.
    if (stage_ != Stage::Light || choice == 0)
        stage_ = static_cast<Stage>(static_cast<int>(stage_) + 1);
    if (stage_ == Stage::Colours && !believed_.chip->ram.hasColour())
        stage_ = Stage::Proof;
    ask();
}

void ConnectionGuide::giveUp() {
    choices_.clear();
    conclusions_ = {
        "No wiring that this guide knows explains that picture. Check that the panel in the toolbar has your "
        "module's chip and size. If the picture changes from one try to the next, use shorter wires or a slower "
        "clock. If it is only shifted, set first-column or first-line on the script's panel line."};
}

void ConnectionGuide::conclude() {
    const bool isOtherChip = believed_.chip != assumed_.chip;
    const Panel& usual = isOtherChip ? findPanel(believed_.id) : assumed_;
    if (isOtherChip)
        conclusions_.push_back(
            fmt::format("The panel behaves as an {}, and not as an {}.", believed_.chip->name, assumed_.chip->name));

    std::vector<std::string> options, commands, untold;
    if (believed_.wiring.firstColumn != usual.wiring.firstColumn)
        options.push_back(fmt::format("first-column={}", believed_.wiring.firstColumn));
    for (const WiringSwitch& option : wiringSwitches)
        if (const bool value = believed_.wiring.*option.member; value != usual.wiring.*option.member)
            options.push_back(fmt::format("{}={}", option.name, value ? option.whenTrue : option.whenFalse));
    for (const std::vector<Byte>& command : believed_.init)
        if (std::ranges::count(usual.init, command) == 0)
            commands.push_back(hexBytes(command));
    for (const Panel& other : otherChips_)
        untold.emplace_back(other.chip->name);

    conclusions_.push_back(
        options.empty() ? fmt::format("Its glass is wired as that of {}.", usual.id)
                        : fmt::format("Its glass differs from that of {} by {}.", usual.id, fmt::join(options, " ")));
    if (!commands.empty())
        conclusions_.push_back(fmt::format("For the right picture, the init needs {}.", fmt::join(commands, ", ")));
    if (!untold.empty())
        conclusions_.push_back(
            fmt::format("These pictures cannot tell an {} from an {}.", believed_.chip->name, alternatives(untold)));

    found_ = believed_;
    found_->tags.erase(PanelTag::Usual);
    found_->tags.erase(PanelTag::Datasheet);
    found_->tags.erase(PanelTag::InferredWiring);
    found_->sources["wiring"] = "From what the module's owner saw of the test pictures of a first connection.";
    if (!commands.empty())
        found_->sources["init"] = "That of " + usual.id + ", changed to suit the wiring.";
}

} // namespace oledlab
