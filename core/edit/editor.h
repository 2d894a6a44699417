#pragma once

#include "chip/steps.h"
#include "script/program.h"

#include <set>

namespace oledlab {

/// New codes for fields of one command.
using FieldChanges = std::vector<std::pair<Reg, Byte>>;

/// Makes small changes to a script's text, and keeps its comments, layout and way of writing numbers.
/// Lines and positions are always those of the text that it started from.
class ScriptEditor {
public:
    /// `program` is `text` compiled, and must outlive the editor.
    ScriptEditor(std::string_view text, const Program& program);

    /// Changes a whole command where it is written: a named statement, bytes of raw ones, or a ladder's step.
    void setFields(const Step& step, const FieldChanges& changes);
    /// Changes one byte of a raw statement.
    void setByte(Position position, Byte value);
    /// Replaces a statement, and keeps its indentation and comment.
    void replaceStatement(std::uint32_t line, std::string_view statement);
    /// The same with any number of statements; the comment stays with the first. Edit such a line no further.
    void replaceStatements(std::uint32_t line, const std::vector<std::string>& statements);
    void remove(std::uint32_t line);
    /// Replaces the first value after a statement's name.
    void replaceFirstArgument(std::uint32_t line, std::string_view argument);
    /// Adds a line above another and above the comment that leads it; past the last line, at the end.
    void insertBefore(std::uint32_t line, std::string_view statement);

    /// The statement's name, as canonicalName gives it; empty for a line with none.
    std::string statementAt(std::uint32_t line) const;
    bool isNamed(std::uint32_t line) const { return program_.chip().commandNamed(statementAt(line)) != nullptr; }
    std::string text() const;

private:
    void setNamedField(std::uint32_t line, const Command& command, const Field& field, Byte code);
    /// Raw statements may stand above `panel`, but those that we add may not.
    void keepPanelAbove(std::uint32_t line);

    const Program& program_;
    std::vector<std::string> lines_;
    std::multimap<std::uint32_t, std::string> insertions_;
    std::set<std::uint32_t> removals_;
    std::optional<std::uint32_t> newPanelLine_;
};

} // namespace oledlab
