#include "base/words.h"
#include "script/program.h"

namespace oledlab {

const Screen* screenNamed(const Program& program, std::string_view name) {
    const auto found = program.screenIndexes.find(canonicalName(name));
    return found == program.screenIndexes.end() ? nullptr : &program.screens[found->second];
}

Bitmap drawScreen(const Program& program, const Screen& screen, Depth depth) {
    Bitmap canvas = screen.base ? drawScreen(program, program.screens[*screen.base], depth)
                                : Bitmap(program.glassBox(),
                                         reducedColour(static_cast<Argb>(screen.header.number("background")), depth));
    for (const Element& element : screen.elements)
        element.figure.drawOn(canvas, depth);
    return canvas;
}

} // namespace oledlab
