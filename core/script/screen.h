#pragma once

#include "chip/registers.h"
#include "script/element.h"

namespace oledlab {

/// A `screen` block. Later elements are drawn over earlier ones.
struct Screen {
    explicit Screen(Element opening) : header(std::move(opening)) {}

    const std::string& name() const { return header.text("name"); }

    Element header;
    std::optional<std::size_t> base; ///< Among the program's screens.
    std::span<const Element> elements;
    std::shared_ptr<const std::vector<Element>>
        storage;                 ///< Of those. A screen that has not changed shares it with the last compile.
    std::size_t fingerprint = 0; ///< A hash of its statements, those under it, and the files that they use.
    std::uint32_t endLine = 0;
    std::vector<std::uint32_t> showLines;
};

struct Program;
struct Trouble;

/// Names match as other words of the language do. Null if there is none.
const Screen* screenNamed(const Program& program, std::string_view name);

/// Of a screen that is shown: its last `show` that gives no values, or else its last of all.
std::uint32_t showLineToDesign(const Program& program, const Screen& screen);
/// The registers that a screen is last shown under; for one that never is, those at the end.
Registers registersFor(const Program& program, const Screen& screen);

/// The size of the glass, in the colours that the depth has. `troubles` gets those that the states bring.
Bitmap drawScreen(const Program& program, const Screen& screen, Depth depth, const ValueStates& states = {},
                  std::vector<Trouble>* troubles = nullptr);

} // namespace oledlab
