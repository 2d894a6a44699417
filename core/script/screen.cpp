#include "base/words.h"
#include "script/element_figure.h"

namespace oledlab {

const Screen* screenNamed(const Program& program, std::string_view name) {
    const auto found = program.screenIndexes.find(canonicalName(name));
    return found == program.screenIndexes.end() ? nullptr : &program.screens[found->second];
}

Bitmap drawScreen(const Program& program, const Screen& screen, Depth depth, const ValueStates& states,
                  Troubles* troubles) {
    Bitmap canvas = screen.base ? drawScreen(program, program.screens[*screen.base], depth, states, troubles)
                                : Bitmap(program.glassBox(),
                                         reducedColour(static_cast<Argb>(screen.header.number("background")), depth));
    for (const Element& sample : screen.elements) {
        std::optional<Element> changed;
        Troubles met;
        if (std::ranges::any_of(sample.uses, [&](std::size_t used) { return states.contains(used); }))
            met = applyValues(changed.emplace(sample), program, states);
        if (const Element& element = changed ? *changed : sample; element.isShown) {
            element.figure.drawOn(canvas, depth);
            if (troubles)
                troubles->insert(troubles->end(), met.begin(), met.end());
        }
    }
    return canvas;
}

Registers registersFor(const Program& program, const Screen& screen) {
    return screen.showLines.empty() ? program.finalRegisters() : program.shows.at(screen.showLines.back()).registers;
}

std::uint32_t showLineToDesign(const Program& program, const Screen& screen) {
    const auto plain = std::find_if(screen.showLines.rbegin(), screen.showLines.rend(),
                                    [&](std::uint32_t line) { return program.shows.at(line).states.empty(); });
    return plain == screen.showLines.rend() ? screen.showLines.back() : *plain;
}

} // namespace oledlab
