#pragma once

#include "script/program.h"
#include "script/tokens.h"

/// `ladder-step`, which declares a step of brightness, and `ladder`, which sends one.
namespace oledlab {

/// These throw StatementError.
void compileLadderStep(Tokens statement, Program& program);
void compileLadder(Tokens statement, Program& program);

/// For each step, the registers that the script ends with once it is sent.
std::vector<Registers> ladderRegisters(const Program& program);

/// Steps that are dark, out of order or short of greys. Each message follows "The ladder".
Diagnostics ladderDoubts(const Program& program);

std::string printLadderStep(const Chip& chip, const Registers& step);

} // namespace oledlab
