#pragma once

#include "check/check.h"

namespace oledlab::test {

/// A stream as a list of whole commands, which a test can spoil and then write out in several styles.
struct Traffic {
    struct Item {
        enum class Kind { Command, Data, Statement } kind = Kind::Command;
        std::vector<Byte> bytes{};
        std::string statement{};
        bool slipped = false; ///< Its arguments go at the wrong D/C level.
    };
    enum class Style { Raw, Named, I2c, I2cSingles };

    explicit Traffic(const Program& program);
    std::string script(Style style) const;

    /// Changes a field wherever it is sent, or sends it once if it never is.
    void change(Reg reg, const std::function<int(int)>& to);
    void remove(const std::vector<Byte>& command);
    const Command* commandOf(const Item& item) const;

    const Chip* chip;
    std::string panel;
    std::vector<Item> items;
};

/// How many cases a slow property gets: fewer without the optimiser, and many more when RC_PARAMS is set.
int casesFor(int usual);

/// The rules of the findings of this severity, each once, as in "com-pins locked".
std::string rulesOf(const Findings& findings, Severity severity);
/// All the findings as text, for a failing test to show.
std::string listed(const Findings& findings);
/// The gravest finding of a rule; one with no rule if there is none.
Finding findingOf(const Findings& findings, std::string_view rule);

} // namespace oledlab::test
