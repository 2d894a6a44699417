#pragma once

#include "controller/steps.h"
#include "script/program.h"

namespace oledlab {

/// One thing that firmware does to start the panel.
struct InitItem {
    enum class Kind : Byte { Command, Reset, Wait, Ram, Read };

    Kind kind = Kind::Command;
    std::uint32_t line = 0;
    std::vector<Byte> bytes{}; ///< A command's opcode, and all that was sent with it.
    std::string meaning{};
};

/// The script's `init` block where it has one, and otherwise the whole stream. Mistakes stay in.
std::vector<InitItem> initSequence(const Program& program);

} // namespace oledlab
