#pragma once

#include "base/progress.h"
#include "script/program.h"
#include "script/tokens.h"

#include <ostream>

/// Raw statements, which say what is on the wire and need no chip.
namespace oledlab {

/// A short cut for the bulk of any long stream: a line exactly as programs print one, such as "data 00 FF".
/// Fills `bytes`; nothing for any other line.
std::optional<EventKind> readPlainStatement(std::string_view line, std::vector<Byte>& bytes);

class RawCompiler {
public:
    /// Adds the statement's event; false if `name` is not a raw statement. Throws StatementError.
    bool compile(const std::string& name, Tokens statement, Stream& stream);

private:
    const std::vector<Byte>& parseBytes(Tokens statement);

    std::vector<Byte> bytes_;
};

/// These throw StatementError.
Byte parseByte(std::string_view text);
Bus parseBus(Tokens statement);
void requireArguments(Tokens statement, std::size_t fewest, std::size_t most);

/// "spi 4MHz"
std::string busArguments(const Bus& bus);
/// One statement, with no line end.
std::string printEvent(const Event& event);
/// A script of raw statements that compiles to the same bytes. Long runs are cut into lines.
/// With the `folder` that it is to be kept in, a panel file's path starts from there.
void printRaw(const Program& program, std::ostream& out, const std::optional<std::filesystem::path>& folder = {},
              const Progress& progress = {});
/// The same for one event.
std::vector<std::string> rawStatements(Event event);

} // namespace oledlab
