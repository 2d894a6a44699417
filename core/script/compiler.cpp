#include "script/compiler.h"

#include "base/numbers.h"
#include "base/words.h"
#include "chip/ram_writer.h"
#include "panel/panel_file.h"
#include "script/drawing_compiler.h"
#include "script/ladder_statements.h"
#include "script/named.h"
#include "script/raw.h"
#include "script/screen_compiler.h"
#include "script/vocabulary.h"

#include <fmt/core.h>

#include <sstream>
#include <utility>

namespace oledlab {
namespace {

constexpr int scriptFormat = 1;
constexpr std::size_t maxErrors = 20;
constexpr std::uint32_t maxLines = 100'000'000;
constexpr std::size_t maxDrawings = 2000;
constexpr std::chrono::hours longestScript{100'000};

Panel panelFromArguments(Tokens arguments, const std::filesystem::path& folder) {
    Panel panel = blaming(arguments[0].text, [&] {
        return findPanel(arguments[0].name.empty() ? arguments[0].value : arguments[0].text, folder);
    });
    for (const Token& option : arguments.subspan(1)) {
        if (option.name.empty())
            throw StatementError(
                option.text,
                inQuotes(option.text) +
                    " is not an option; write NAME=VALUE, as in first-column=2, and put a path with spaces in quotes");
        blaming(option.text, [&] { applyOverride(panel, option.name, option.value); });
    }
    blaming(spanOf(arguments), [&] { requireFit(panel); });
    return panel;
}

bool isFile(const std::string& name) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(pathFromUtf8(name), ignored);
}

class Compiler {
public:
    explicit Compiler(const CompileOptions& options) : options_(options) {
        program_.folder = options.folder;
        if (options.givenPanel) {
            program_.panel = *options.givenPanel;
            program_.panelArguments = program_.panel.id;
        } else if (!options.panel.empty()) {
            program_.panel = panelFromOption(options.panel);
            program_.panelArguments = isFile(options.panel) ? '"' + options.panel + '"' : options.panel;
        }
        // Hex text is three characters a byte. Pages that stay unused cost nothing.
        program_.stream.reserve(std::min<std::uint64_t>(options.sizeHint / 2, maxStreamBytes));
    }

    Program run(std::istream& input) {
        LineReader reader(input, options_.name);
        for (std::uint64_t offset = reader.offset(); const std::optional<std::string_view> text = reader.next();
             offset = reader.offset()) {
            if (program_.lineCount++ % Program::linesPerOffset == 0) {
                program_.lineOffsets.push_back(offset);
                if (options_.progress && options_.sizeHint > 0)
                    options_.progress(static_cast<double>(offset) / static_cast<double>(options_.sizeHint));
            }

            compileLine(*text);
            if (reader.format().windows1252)
                doubtEncoding(*text);
            if (errors_.size() >= maxErrors)
                refuse();
        }
        if (program_.initLine != 0 && program_.initEndLine == 0)
            errors_.push_back({options_.name, program_.initLine, 0, 0,
                               "this init block is never closed; add 'end' after its last statement"});
        if (commentLine_ != 0)
            errors_.push_back({options_.name, commentLine_, 0, 0, "this comment is never closed; add */ at its end"});
        if (screens_.openLine() != 0)
            errors_.push_back({options_.name, screens_.openLine(), 0, 0,
                               "this screen is never closed; add 'end' after its last element"});
        if (!chip() && !panelReported_)
            errors_.push_back(
                {options_.name, 1, 0, 0,
                 "no panel is named; start with a line such as 'panel ssd1306-128x64', or choose one with --panel"});
        if (!errors_.empty())
            refuse();
        requireReplacedValues();
        if (!program_.panel.file.empty())
            program_.files.insert(program_.panel.file);
        return std::move(program_);
    }

private:
    const Chip* chip() const { return program_.panel.chip; }
    std::uint32_t line() const { return program_.lineCount; }

    void requireReplacedValues() const {
        for (const std::string& each : options_.values) {
            const std::string name = each.substr(0, each.find('='));
            if (name == each)
                throw InputError("--set", 0, inQuotes(each) + " has no value; write NAME=VALUE");
            if (!valueNamed(program_.values, name))
                throw InputError("--set", 0,
                                 fmt::format("the script has no value called {}; {}", inQuotes(name),
                                             program_.values.empty() ? "declare it there, as in 'value level 60'"
                                                                     : suggestion(name, namesOf(program_.values))));
        }
    }

    /// A file of another kind gets one message, and not one for each of its lines.
    [[noreturn]] void refuse() const {
        constexpr std::size_t fewestToTell = 3;
        if (strangeLines_ < fewestToTell || 3 * strangeLines_ < 2 * errors_.size() || program_.panelLine != 0 ||
            program_.stream.size() > strangeLines_ / 2)
            throw InputError(errors_);
        throw InputError(
            options_.name, errors_[0].line,
            "this is neither a script nor a capture that can be read. From an analyser, export the raw channels as VCD "
            "or CSV; for a driver's source or a list of hex bytes, use 'oledlab-cli import'");
    }

    void compileLine(std::string_view text) {
        Stream& stream = program_.stream;
        const std::size_t firstNew = stream.size();
        stream.setLine(line());

        try {
            const std::optional<EventKind> plain =
                screens_.openLine() == 0 && commentLine_ == 0 ? readPlainStatement(text, bytes_) : std::nullopt;
            if (plain) {
                stream.add(*plain, bytes_);
            } else if (commentLine_ != 0) {
                continueComment(text_ = text);
            } else if (screens_.openLine() == 0 || !screens_.skips(text)) {
                if (tokenise(text_ = text, tokens_).starts_with("/*"))
                    commentLine_ = line();
                if (!tokens_.empty())
                    compileStatement(tokens_);
            }
        } catch (const StatementError& error) {
            errors_.push_back(diagnosticAt(error.part(), error.what()));
        }
        for (std::size_t index = firstNew; index < stream.size(); ++index)
            elapsed_ += stream[index].durationOn(bus_);
        if (stream.endPosition() > maxStreamBytes || line() > maxLines || elapsed_ > longestScript)
            throw InputError(
                options_.name, line(),
                fmt::format("the script passes a limit here: {} MiB on the bus, {} lines or {} hours; split it",
                            maxStreamBytes >> 20, maxLines, longestScript.count()));
    }

    void continueComment(std::string_view text) {
        const std::size_t end = text.find("*/");
        if (end == std::string_view::npos)
            return;
        commentLine_ = 0;
        if (const std::string_view rest = text.substr(end + 2); !tokensOf(rest).empty())
            throw StatementError(rest, "a statement cannot follow a comment of several lines; start a new line");
    }

    /// Another code page would read without a mistake, and draw other letters.
    void doubtEncoding(std::string_view text) {
        if (screens_.openLine() == 0 || commentLine_ != 0 || encodingDoubted_)
            return;
        tokenise(text_ = text, tokens_);
        if (!tokens_.empty() && canonicalName(tokens_[0].text) == "text" &&
            std::cmp_not_equal(characterCount(spanOf(tokens_)), spanOf(tokens_).size()) &&
            !std::exchange(encodingDoubted_, true))
            report(spanOf(tokens_), "this is not UTF-8, so it is read as Windows-1252; save the script as UTF-8",
                   false);
    }

    void compileStatement(Tokens statement) {
        const std::string name = canonicalName(statement[0].text);
        if (screens_.openLine() != 0) {
            if (!screens_.compileInside(name, statement))
                refuseInScreen(name, statement);
            return;
        }
        if (raw_.compile(name, statement, program_.stream))
            return refuseDecimalBytes(name, statement);
        if (name == "panel")
            compilePanel(statement);
        else if (name == "bus")
            compileBus(statement);
        else if (name == "init" || name == "end")
            compileBlock(name == "init", statement);
        else if (name == "clear" || name == "pattern" || name == "show" || name == "rom-data")
            compileDrawing(name, statement);
        else if (name == "screen")
            openScreen(statement);
        else if (name == "ladder-step" || name == "ladder")
            compileLadderStatement(name == "ladder", statement);
        else if (name == "value")
            screens_.compileValue(statement, options_.values);
        else if (name == "guide")
            screens_.compileGuide(statement);
        else if (name == "font-rom")
            screens_.compileFontRom(statement);
        else if (elementKindNamed(name))
            throw StatementError(statement[0].text, "this belongs on a screen; put 'screen main' above it, and "
                                                    "'end' and 'show main' below");
        else if (name == "format")
            compileFormat(statement);
        else
            compileCommand(name, statement);
    }

    /// In C, 63 is decimal, and here it would be hex.
    void refuseDecimalBytes(const std::string& name, Tokens statement) const {
        if ((name != "cmd" && name != "data" && name != "i2c") ||
            text_.find_first_of("{;") >= std::min(text_.find('#'), text_.find("//")))
            return;
        const Tokens bytes = statement.subspan(1);
        const auto isDigits = [](const Token& token) {
            return token.text.find_first_not_of("0123456789") == std::string_view::npos;
        };
        const auto isLiteral = [](const Token& token) { return token.text.find_first_of("xX") == 1; };
        const bool isC = std::ranges::any_of(bytes, isLiteral) || spanOf(bytes).find(',') != std::string_view::npos;
        if (!isC ||
            !std::ranges::all_of(bytes, [&](const Token& token) { return isDigits(token) || isLiteral(token); }))
            return;
        for (const Token& token : bytes)
            if (isDigits(token) && parseByte(token.text) > 9)
                throw StatementError(token.text, fmt::format("{0} is decimal in C, and hex here; write 0x{1:02X} if "
                                                             "you mean decimal, or 0x{0} if you mean hex",
                                                             token.text, std::stoi(std::string(token.text))));
    }

    void compilePanel(Tokens statement) {
        const bool repeated = program_.panelLine != 0;
        if (!repeated)
            program_.panelLine = line();
        panelReported_ = true;
        if (options_.givenPanel || !options_.panel.empty()) {
            if (statement.size() > 1)
                program_.unusedPanelFile = options_.folder / pathFromUtf8(statement[1].value);
            return;
        }
        requireArguments(statement, 1, statement.size());
        const std::string_view arguments = spanOf(statement.subspan(1));
        if (repeated && arguments != program_.panelArguments)
            throw StatementError(arguments, fmt::format("line {} has already named the panel; remove one of the two",
                                                        program_.panelLine));
        program_.panelArguments = arguments;
        if (!repeated)
            program_.panel = panelFromArguments(statement.subspan(1), options_.folder);
    }

    void compileBus(Tokens statement) {
        const Bus bus = parseBus(statement);
        if (chip() && !chip()->limits.hasBus(bus.kind))
            throw StatementError(statement[1].text, fmt::format("the {} has no {} interface; use spi, 8080 or 6800",
                                                                chip()->name, statement[1].text));
        program_.stream.addBus(bus_ = bus);
    }

    void compileBlock(bool opens, Tokens statement) {
        if (opens && program_.initLine != 0)
            throw StatementError(
                statement[0].text,
                fmt::format("line {} has already opened an init block; a script has one", program_.initLine));
        if (!opens && (program_.initLine == 0 || program_.initEndLine != 0))
            throw StatementError(statement[0].text, "no block is open; remove this, or add 'init' above");
        (opens ? program_.initLine : program_.initEndLine) = line();
        requireArguments(statement, 0, 0);
    }

    void compileFormat(Tokens statement) const {
        requireArguments(statement, 1, 1);
        const int format =
            blaming(statement[1].text, [&] { return parseIntegerIn(statement[1].text, 1, INT32_MAX, "format"); });
        if (format > scriptFormat)
            throw InputError(
                options_.name, line(),
                fmt::format("this is script format {}, and this oledlab reads up to format {}; use a newer oledlab",
                            format, scriptFormat));
    }

    void compileDrawing(const std::string& name, Tokens statement) {
        if (!needChip(statement))
            return;
        if (program_.drawingLines.size() == maxDrawings)
            throw InputError(options_.name, line(),
                             fmt::format("a script may clear or draw {} times in all; split it", maxDrawings));
        if (name == "clear")
            drawings_.compileClear(statement, bus_);
        else if (name == "pattern")
            drawings_.compilePattern(statement, bus_);
        else if (name == "show")
            compileShow(statement);
        else
            compileRomData(statement);
        program_.drawingLines.push_back(line());
    }

    void compileShow(Tokens statement) {
        for (const Trouble& trouble : drawings_.compileShow(statement, bus_))
            report(spanOf(statement), trouble.message, trouble.isError);
    }

    void compileLadderStatement(bool sends, Tokens statement) {
        if (needChip(statement))
            (sends ? compileLadder : compileLadderStep)(statement, program_);
    }

    void compileRomData(Tokens statement) {
        try {
            drawings_.compileRomData(statement, screens_.useFontRom(statement[0].text));
        } catch (const StatementError&) {
            throw;
        } catch (const ValueError& error) {
            report(spanOf(statement), error.what(), true);
        }
    }

    void openScreen(Tokens statement) {
        screens_.open(statement);
        if (program_.initLine != 0 && program_.initEndLine == 0)
            throw StatementError(statement[0].text, "a screen cannot be inside the init block; move it above or below");
        needChip(statement);
    }

    [[noreturn]] void refuseInScreen(const std::string& name, Tokens statement) {
        const std::string_view word = statement[0].text;
        const std::vector<std::string> known = statementNames(chip());
        if (std::find(known.begin(), known.end(), name) == known.end())
            throw StatementError(word, fmt::format("{} is not an element of a screen; {}", inQuotes(word),
                                                   suggestion(word, namesOf(elementKinds()))));
        if (name == "value" || name == "guide")
            throw StatementError(word, "this belongs outside a screen; move it above the line that opens this one");
        const std::uint32_t opened = screens_.openLine();
        if (name == "screen" || name == "show")
            screens_.close();
        if (name == "screen")
            screens_.open(statement);
        throw StatementError(
            word, fmt::format("the screen of line {} is still open; close it with 'end' above this line", opened));
    }

    void compileCommand(const std::string& name, Tokens statement) {
        if (const Command* command = chip() ? chip()->commandNamed(name) : nullptr) {
            addCommand(program_.stream, *chip(), parseNamed(*chip(), *command, statement));
            return;
        }
        std::vector<std::string> owners;
        for (const Chip* other : allChips())
            if (other->commandNamed(name))
                owners.emplace_back(other->name);
        const std::string_view word = statement[0].text;
        strangeLines_ += owners.empty();
        if (!owners.empty()) {
            if (needChip(statement))
                throw StatementError(
                    word,
                    fmt::format("the {} has no {} command, which belongs to the {}; remove it, or choose another panel",
                                chip()->name, name, alternatives(owners)));
        } else if (const std::string nearest = nearestWord(word, statementNames(chip() ? chip() : allChips()[0]));
                   parseHex(word) && nearest.empty()) {
            throw StatementError(word, "bytes need a statement; put 'cmd' or 'data' before them");
        } else {
            throw StatementError(word,
                                 fmt::format("{} is not a statement; {}", inQuotes(word),
                                             nearest.empty() ? "start a comment with #, or see 'oledlab-cli commands'"
                                                             : "did you mean " + inQuotes(nearest) + "?"));
        }
    }

    /// Says once that the panel is missing.
    bool needChip(Tokens statement) {
        if (!chip() && !std::exchange(panelReported_, true))
            throw StatementError(
                statement[0].text,
                "this statement depends on the chip; put a line such as 'panel ssd1306-128x64' above it");
        return chip() != nullptr;
    }

    /// `part` is of the present line.
    Diagnostic diagnosticAt(std::string_view part, const std::string& message) const {
        const int column = characterCount(text_.substr(0, static_cast<std::size_t>(part.data() - text_.data()))) + 1;
        return {options_.name, line(), column, characterCount(part), message};
    }

    void report(std::string_view part, const std::string& message, bool isError) {
        program_.problems.emplace_back(diagnosticAt(part, message)).severity =
            isError ? Severity::Error : Severity::Warning;
    }

    const CompileOptions& options_;
    Program program_;
    RawCompiler raw_;
    DrawingCompiler drawings_{program_};
    ScreenCompiler screens_{program_, std::bind_front(&Compiler::report, this)};
    std::string_view text_; ///< The present line.
    std::vector<Token> tokens_;
    std::vector<Byte> bytes_;
    Diagnostics errors_;
    std::size_t strangeLines_ = 0;  ///< Whose first word is no statement.
    std::uint32_t commentLine_ = 0; ///< Of a /* that is still open.
    bool panelReported_ = false;

    bool encodingDoubted_ = false;
    Bus bus_;
    Duration elapsed_{};
};

} // namespace

Program compileScript(std::istream& input, const CompileOptions& options) {
    return Compiler(options).run(input);
}

Program compileText(const std::string& text, const CompileOptions& options) {
    std::istringstream input(text);
    return compileScript(input, options);
}

Program compileFile(const std::filesystem::path& path, CompileOptions options) {
    std::ifstream input = openInput(path);
    std::error_code unknown;
    const std::uintmax_t size = std::filesystem::file_size(path, unknown);
    options.sizeHint = unknown ? 0 : size;
    options.name = utf8FromPath(path);
    options.folder = path.parent_path();
    return compileScript(input, options);
}

Panel panelFromText(const std::string& text) {
    const std::vector<Token> tokens = tokensOf(text);
    return isFile(text) || tokens.empty() ? findPanel(text) : panelFromArguments(tokens, {});
}

Panel panelFromOption(const std::string& option) {
    try {
        return panelFromText(option);
    } catch (const ValueError& error) {
        throw InputError("--panel", 0, error.what());
    }
}

} // namespace oledlab
