#include "import/import.h"

#include "base/input_error.h"
#include "base/words.h"
#include "drivers/source_text.h"
#include "import/evaluate/roles.h"
#include "import/forms/candidates.h"
#include "import/script_writer.h"
#include "script/compiler.h"

#include <fmt/core.h>

#include <set>

namespace oledlab {
namespace importing {
namespace {

constexpr std::size_t maxSequences = 500;

class Importer {
public:
    Importer(const std::vector<SourceText>& sources, const ImportOptions& options)
        : sources_(sources), options_(options), target_(compileText("", {.panel = options.panel})) {
        if (!options.dialect.empty())
            options_.dialect = tableDialects()[chooseName(options.dialect, tableDialects(), "a dialect")];
    }

    std::vector<Sequence> run() {
        for (const SourceText& source : sources_)
            module_.languages.push_back(languageOf(source));
        refuseOtherLanguages();
        readDefines();

        std::vector<Candidate> candidates = findCandidates();
        if (candidates.size() > maxSequences)
            throw PastLimit{
                {}, fmt::format("there are more than {} sequences here; import a smaller excerpt", maxSequences)};
        if (std::ranges::none_of(candidates, [](const Candidate& each) { return countBytes(each.steps) > 0; }))
            refuseLibrarySketch();
        if (candidates.empty())
            throw InputError(sources_[0].name, 0, whyNothing());
        markLikely(candidates, target_.chip());
        takeResetsFromCallers(candidates, module_);
        std::ranges::stable_sort(candidates, {}, [](const Candidate& each) {
            return std::tuple(!each.likely, each.place.file, each.place.line);
        });

        std::vector<Sequence> sequences;
        std::set<std::string> names;
        for (const Candidate& candidate : candidates) {
            std::string name = candidate.name;
            if (std::ranges::count(candidates, name, &Candidate::name) > 1)
                name += fmt::format("@{}", candidate.place.line);
            while (!names.insert(name).second)
                name += '+';
            sequences.push_back(describe(candidate, name));
        }
        return sequences;
    }

private:
    void refuseOtherLanguages() const {
        const SourceText& source = sources_[0];
        const std::string name = canonicalName(source.name);
        const auto says = [&](const char* words) {
            return name.find('.') == std::string::npos && source.text.find(words) != std::string::npos;
        };
        const char* const language = name.ends_with(".rs") || says("pub fn ") || says("let mut ") ? "Rust"
                                     : name.ends_with(".yaml") || name.ends_with(".yml") || says("- platform: ")
                                         ? "ESPHome's YAML"
                                     : name.ends_with(".js") ? "JavaScript"
                                                             : nullptr;
        if (language)
            throw InputError(source.name, 0,
                             fmt::format("{} is not read; import C, C++, Python, Go, a devicetree or hex bytes, or "
                                         "open a capture of the bus",
                                         language));
    }

    void refuseLibrarySketch() const {
        const SourceText& sketch = sources_[0];
        std::uint32_t number = 0;
        for (const std::string_view line :
             module_.functions.contains("setup") ? split(sketch.text, '\n') : std::vector<std::string_view>()) {
            ++number;
            const std::size_t first = line.find_first_of("<\"") + 1, dot = line.find(".h", first);
            if (!trimmed(line).starts_with("#include") || first == 0 || dot == std::string_view::npos)
                continue;
            const std::string_view library = line.substr(first, dot - first);
            const bool isGiven = std::ranges::any_of(
                sources_, [&](const SourceText& each) { return each.name.ends_with(std::string(library) + ".cpp"); });
            if (Words(library).contains("ssd1 sh11 u8g u8x8 ucg oled") && !isGiven)
                throw InputError(sketch.name, number,
                                 fmt::format("this sketch leaves its init to the library {}. To see what it sends, run "
                                             "it with an adapter from the manual's page on firmware in the loop, or "
                                             "open a capture of its bus. The library's own source can be imported too",
                                             inQuotes(library)));
        }
    }

    void readDefines() {
        for (const auto& [path, text] : options_.defines) {
            if (const std::size_t bracket = path.find('('); bracket != std::string::npos) {
                const std::string_view macro = trimmed(std::string_view(path).substr(0, bracket));
                const Lexemes& line = defines_[macro] =
                    lex(module_.keep(fmt::format("{}{} {}", macro, path.substr(bracket), text)), Language::C, 0);
                if (line.size() < 4 || line[0].text != macro || !line[0].isName() || !trimmed(path).ends_with(')'))
                    throw ValueError(inQuotes(path) +
                                     " cannot be defined; write a macro with its parameters, as in HALF(x)=(x/2)");
                continue;
            }

            const std::string_view name = trimmed(std::string_view(path).substr(path.find_last_of(".>:,") + 1));
            Lexemes& lexemes = defines_[name] = lex(text, Language::C, 0);
            for (Lexeme& lexeme : lexemes)
                lexeme.place.line = 0;
            const Node* value = parseExpression(lexemes, module_);
            if (name.empty() || !value)
                throw ValueError(
                    fmt::format("{} cannot be defined as {}; write NAME=VALUE, as in HEIGHT=32 or flip=0x01",
                                inQuotes(path), inQuotes(text)));
            module_.defines[name] = value;
        }
    }

    std::vector<Candidate> findCandidates() {
        const Chip& chip = target_.chip();
        if (std::optional<Candidate> hex = hexCandidate(sources_[0].text, 0, module_, chip, options_))
            return {std::move(*hex)};
        preprocessed_ = preprocess(sources_, defines_, module_);
        std::vector<const Lexemes*> trees;
        for (const Lexemes& unit : preprocessed_.units) {
            if (module_.languages[unit.back().place.file] == Language::Devicetree)
                trees.push_back(&unit);
            else
                parseC(unit, module_);
        }
        for (std::uint32_t file = 0; file < sources_.size(); ++file) {
            const Language language = module_.languages[file];
            if (language == Language::Python || language == Language::Go)
                (language == Language::Go ? parseGo : parsePython)(lex(sources_[file].text, language, file), module_);
        }
        std::vector<Candidate> candidates = codeCandidates(module_, chip, options_, preprocessed_.doubts);
        for (const Lexemes* tree : trees)
            std::ranges::move(devicetreeCandidates(*tree, sources_, module_, chip, options_),
                              std::back_inserter(candidates));
        return candidates;
    }

    std::string whyNothing() const {
        const std::string& name = sources_[0].name;
        if (name.ends_with(".oled"))
            return "this is a script already; open it instead";

        std::set<std::string> switches;
        for (const Doubt& doubt : preprocessed_.doubts)
            if (switches.size() < 4)
                switches.emplace(doubt.name);
        return "there is no init sequence here; " +
               (switches.empty()
                    ? ""
                    : "define " + alternatives({switches.begin(), switches.end()}) + " if an #if hides it, or ") +
               "name the table as the symbol, name the function that sends commands, or add the file that has it";
    }

    MissingValue missingValue(const Sent& gap) const {
        const Node* cause = gap.cause;
        const bool named =
            cause && !cause->text.empty() &&
            (cause->kind == Node::Kind::Name || cause->kind == Node::Kind::Member || cause->kind == Node::Kind::Text ||
             cause->kind == Node::Kind::Call || cause->kind == Node::Kind::Declare);
        const Place place = cause && cause->place.line != 0 ? cause->place : gap.place;
        MissingValue value{named ? commentText(cause->text) : "", sources_[place.file].name, place.line,
                           std::string(gap.text)};
        if (named && cause->kind == Node::Kind::Call && cause->parts.size() == 2 &&
            cause->parts[1]->kind == Node::Kind::Number && module_.languages[place.file] == Language::C)
            value.name += "(x)";
        if (cause && !named)
            value.why = "an expression here cannot be worked out, or reads past the end of a table, and " + value.why;
        const Words words(value.name);
        if (words.has("height yres rows") || words.has("width xres columns"))
            value.suggestion =
                std::to_string(words.has("height yres rows") ? target_.panel.height : target_.panel.width);
        return value;
    }

    Sequence describe(const Candidate& candidate, const std::string& name) const {
        const std::string& file = sources_[candidate.place.file].name;
        Sequence sequence{name,
                          candidate.form,
                          file,
                          candidate.place.line,
                          candidate.lastLine,
                          countBytes(candidate.steps),
                          candidate.likely};
        std::vector<Sent> steps = settleResets(candidate.steps);
        std::set<std::string_view> said;
        std::erase_if(
            steps, [&](const Sent& step) { return step.kind == Sent::Kind::Note && !said.insert(step.text).second; });
        for (const Sent& step : steps) {
            if (step.kind == Sent::Kind::Note)
                sequence.notes.push_back(
                    Diagnostic::note(sources_[step.place.file].name, step.place.line, std::string(step.text)));
            else if (step.kind == Sent::Kind::Gap && said.insert(step.cause ? step.cause->text : step.text).second)
                sequence.missing.push_back(missingValue(step));
        }
        if (!sequence.missing.empty())
            return sequence;
        sequence.statements = printSteps(target_.chip(), steps);
        sequence.script = fmt::format("# Imported from {}: {}, line {}.\npanel {}\n\ninit\n{}end\n",
                                      commentText(file.substr(file.find_last_of("/\\") + 1)), commentText(name),
                                      sequence.line, target_.panelArguments, sequence.statements);
        return sequence;
    }

    const std::vector<SourceText>& sources_;
    ImportOptions options_;
    Program target_;
    Module module_;
    std::map<std::string_view, Lexemes> defines_;
    Preprocessed preprocessed_;
};

} // namespace
} // namespace importing

SourceText readSource(const std::filesystem::path& path) {
    SourceText source{utf8FromPath(path), {}};
    if (canonicalName(utf8FromPath(path.extension())) != ".bin") {
        source.text = readTextFile(path, maxSourceBytes).text;
        return source;
    }
    std::ifstream input = openInput(path);
    for (char byte = 0; source.text.size() <= maxSourceBytes && input.get(byte);)
        source.text += hexByte(static_cast<Byte>(byte)) + " ";
    return source;
}

std::vector<Sequence> findSequences(const std::vector<SourceText>& sources, const ImportOptions& options) {
    if (options.panel.empty())
        throw ValueError("an import needs a panel; choose one");
    if (sources.empty() || sources.size() > maxSourceFiles)
        throw ValueError(fmt::format("an import takes from 1 to {} files", maxSourceFiles));
    std::size_t bytes = 0;
    for (const SourceText& source : sources)
        if ((bytes += source.text.size()) > maxSourceBytes)
            throw InputError(
                source.name, 0,
                fmt::format("the sources pass {} MiB; give only the driver and the headers with its constants",
                            maxSourceBytes >> 20));
    try {
        return importing::Importer(sources, options).run();
    } catch (const importing::PastLimit& limit) {
        throw InputError(sources[limit.place.file].name, limit.place.line, limit.message);
    }
}

const Sequence* chooseSequence(const std::vector<Sequence>& sequences, std::string_view symbol) {
    std::string wanted(symbol);
    if (const std::size_t colons = wanted.find("::"); colons != std::string::npos)
        wanted.replace(colons, 2, ".");
    std::vector<const Sequence*> matches;
    for (const Sequence& sequence : sequences) {
        const std::string plain = sequence.name.substr(0, sequence.name.rfind('@'));
        if (sequence.name == wanted)
            return &sequence;
        if (wanted.empty() ? sequence.likely : plain == wanted || plain.ends_with("." + wanted))
            matches.push_back(&sequence);
    }
    return matches.size() == 1 ? matches[0] : nullptr;
}

} // namespace oledlab
