// Turns edits of a stream into edits of the text that it was compiled from.
#include "check/subject.h"

#include "bus/i2c.h"
#include "edit/editor.h"
#include "script/named.h"
#include "script/raw.h"

namespace oledlab {
namespace {

class Rewriter {
public:
    Rewriter(std::string_view text, const Program& program) : program_(program), editor_(text, program) {}

    std::string apply(Edits edits) {
        checking::sortEdits(edits);
        const Stream& stream = program_.stream;
        std::span<const Edit> rest = edits;
        while (!rest.empty() && rest[0].position < stream.endPosition()) {
            const std::uint32_t line = stream.eventAt(rest[0].position).line;
            const std::size_t first = stream.firstIndexFrom(line), end = stream.firstIndexFrom(line + 1);
            const std::span<const Edit> own = before(rest, stream[end - 1].end());
            rewriteLine(line, first, end, own);
            rest = rest.subspan(own.size());
        }
        for (const Edit& edit : rest)
            for (const std::string& statement : statementsFor(edit, lastSent()))
                editor_.insertBefore(lineToInsertBefore(stream.size(), program_.lineCount + 1), statement);
        return editor_.text();
    }

private:
    static std::span<const Edit> before(std::span<const Edit> edits, Position end) {
        return {edits.begin(), std::ranges::lower_bound(edits, end, {}, &Edit::position)};
    }

    /// What goes straight after the init's last event belongs in the init.
    std::uint32_t lineToInsertBefore(std::size_t index, std::uint32_t line) const {
        return program_.initLine != 0 && index == program_.stream.firstIndexFrom(program_.initEndLine)
                   ? program_.initEndLine
                   : line;
    }

    Event lastSent() const {
        std::size_t index = program_.stream.size() - 1;
        while (index > 0 && program_.stream[index].transfers() == 0)
            --index;
        return program_.stream[index];
    }

    void rewriteLine(std::uint32_t line, std::size_t first, std::size_t end, std::span<const Edit> edits) {
        const Event head = program_.stream[first];
        // An I2C transaction's first command comes after its address and a control byte.
        const Position firstByte = head.begin + (head.kind == EventKind::I2c ? 2 : 0);
        for (; !edits.empty() && edits[0].inserts() && (edits[0].position <= firstByte || program_.isDrawing(line));
             edits = edits.subspan(1))
            for (const std::string& statement : statementsFor(edits[0], head))
                editor_.insertBefore(edits[0].kind == Edit::Kind::InsertClear ? line : lineToInsertBefore(first, line),
                                     statement);
        if (edits.empty())
            return;

        const auto setsBits = [](const Edit& edit) { return edit.kind == Edit::Kind::SetBits; };
        constexpr std::size_t mostInPlace = 256; // Each costs a reading of the line.
        if (edits.size() <= mostInPlace && std::ranges::all_of(edits, setsBits) && setInPlace(line, first, end, edits))
            return;

        std::vector<std::string> statements;
        for (std::size_t index = first; index < end; ++index) {
            const Event event = program_.stream[index];
            const std::span<const Edit> own = before(edits, event.end());
            edits = edits.subspan(own.size());
            reprint(event, own, statements);
        }
        editor_.replaceStatements(line, statements);
    }

    /// Keeps the way in which the line is written. False for a named statement that cannot say the new bytes.
    bool setInPlace(std::uint32_t line, std::size_t first, std::size_t end, std::span<const Edit> edits) {
        const Position begin = program_.stream[first].begin;
        Step step{.begin = begin, .line = line, .command = program_.chip().commandNamed(editor_.statementAt(line))};
        for (std::size_t index = first; index < end; ++index) {
            const Bytes bytes = program_.stream[index].bytes;
            step.bytes.insert(step.bytes.end(), bytes.begin(), bytes.end());
        }
        std::vector<Byte> wanted = step.bytes;
        for (const Edit& edit : edits)
            wanted[edit.position - begin] = edit.appliedTo(wanted[edit.position - begin]);

        if (!step.command) {
            for (const Edit& edit : edits)
                if (wanted[edit.position - begin] != step.bytes[edit.position - begin])
                    editor_.setByte(edit.position, wanted[edit.position - begin]);
            return true;
        }
        if (!namedStatement(program_.chip(), wanted) || program_.chip().commandFor(wanted[0]) != step.command)
            return false;
        FieldChanges changes;
        for (const Field& field : step.command->fields)
            changes.emplace_back(field.reg, field.read(wanted));
        editor_.setFields(step, changes);
        return true;
    }

    /// An insertion, in the manner of the statement that it goes beside.
    std::vector<std::string> statementsFor(const Edit& edit, const Event& beside) const {
        if (edit.kind == Edit::Kind::InsertClear)
            return {"clear"};
        const Bytes bytes = edit.command;
        if (beside.kind == EventKind::I2c)
            return {rawStatement({EventKind::Command, bytes}, beside.bytes[0])};
        if (editor_.isNamed(beside.line) || program_.isDrawing(beside.line) || beside.kind == EventKind::Wait)
            if (const std::optional<std::string> named = namedStatement(program_.chip(), bytes))
                return {*named};
        const std::size_t low = program_.chip().framing.lowCount(bytes.size());
        if (low == bytes.size())
            return {"cmd " + hexBytes(bytes)};
        return {"cmd " + hexBytes(bytes.first(low)), "data " + hexBytes(bytes.subspan(low))};
    }

    static std::string rawStatement(const Event& piece, std::optional<Byte> i2cAddress) {
        return printEvent(i2cAddress ? Event{EventKind::I2c, frameI2c(*i2cAddress, piece.kind, piece.bytes)} : piece);
    }

    void reprint(const Event& event, std::span<const Edit> edits, std::vector<std::string>& statements) const {
        std::optional<Byte> address;
        std::optional<EventKind> open;
        checking::cutAtEdits(
            event, edits,
            [&](Byte sentTo) {
                address = sentTo;
                return true;
            },
            [&](const Event& piece) {
                if (std::exchange(open, piece.kind) == piece.kind)
                    statements.back() += " " + hexBytes(piece.bytes);
                else
                    statements.push_back(rawStatement(piece, address));
            },
            [&](const Edit& edit) {
                open.reset();
                std::ranges::move(statementsFor(edit, event), std::back_inserter(statements));
            });
    }

    const Program& program_;
    ScriptEditor editor_;
};

} // namespace

std::string applyFix(std::string_view text, const Program& program, const Finding& finding) {
    return Rewriter(text, program).apply(finding.fix);
}

} // namespace oledlab
