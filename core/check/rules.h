#pragma once

#include "check/survey.h"

/// The rules, in the order in which check() runs them.
namespace oledlab::checking {

// Do the bytes reach the chip as the commands that were meant? These give warnings, for blame() to judge.
Findings checkLevels(const Subject& subject);
/// `areLevelsSound` is false where checkLevels() has already explained the control bytes.
Findings checkI2c(const Subject& subject, bool areLevelsSound);
Findings checkFraming(const Subject& subject);
/// Makes errors of the findings whose fix changes what the glass shows, once the `earlier` edits are made.
void blame(const Subject& subject, const Edits& earlier, Findings& findings);

/// Does each command keep to the datasheet?
Findings checkCommands(const Subject& subject);

// Does what is written reach the glass?
Findings checkComPins(const Subject& subject, const Survey& survey);
Findings checkColumns(const Subject& subject, const Survey& survey);
/// Moves all that is drawn by so many columns.
Edits moveColumns(const Subject& subject, int shift);
Findings checkRows(const Subject& subject, const Survey& survey);
Findings checkUnwritten(const Subject& subject, const Survey& survey);
Findings checkColourOrder(const Subject& subject, const Survey& survey);
Findings checkDotOrder(const Subject& subject, const Survey& survey);
/// A mirror is cured on either axis: `upright` picks the way up that the fix leads to.
Findings checkOrientation(const Subject& subject, const Survey& survey, bool upright);

/// Says how the glass differs from the intended picture, and keeps only the fixes that suit it.
void compareWithIntended(const Subject& subject, Findings& findings);

} // namespace oledlab::checking
