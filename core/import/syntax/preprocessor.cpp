#include "import/syntax/preprocessor.h"

#include "drivers/source_text.h"
#include "import/evaluate/roles.h"
#include "import/evaluate/value.h"

#include <fmt/core.h>

#include <set>

namespace oledlab::importing {
namespace {

using Run = std::span<const Lexeme>;

/// In one letter case, since sources written on Windows need not match it.
std::string baseName(std::string_view path) {
    return upperCase(path.substr(path.find_last_of("/\\") + 1));
}

bool isHeader(std::string_view name) {
    return name.ends_with(".h") || name.ends_with(".hpp");
}

struct Macro {
    std::optional<std::vector<std::string_view>> parameters{};
    Lexemes body{};
    bool acts = false; ///< It calls or assigns.
    bool kept = false; ///< Its name says more than its body, so it is left to be read as a call.
    bool isPin = false;
    bool active = false;
    std::optional<Doubt> doubt{};
};

struct Condition {
    bool outerActive = true;
    bool active = true;
    bool settled = false;
    std::size_t begin = 0;
    std::optional<Doubt> doubt{};
};

class Preprocessor {
public:
    Preprocessor(const std::vector<SourceText>& sources, const std::map<std::string_view, Lexemes>& defines,
                 Module& module)
        : sources_(sources), defines_(defines), module_(module) {}

    Preprocessed run() {
        for (const auto& [name, line] : defines_)
            if (!module_.defines.contains(name))
                define(line, std::nullopt);
        std::set<std::size_t> included;
        for (std::uint32_t file = 0; file < sources_.size(); ++file) {
            const Language language = module_.languages[file];
            files_.push_back(language == Language::C || language == Language::Devicetree
                                 ? lex(sources_[file].text, language, file)
                                 : Lexemes());
            for (std::size_t at = 0; at + 2 < files_[file].size(); ++at)
                if (files_[file][at].is("#") && files_[file][at + 1].is("include"))
                    included.insert(fileNamed(lineAt(files_[file], at).subspan(2)));
        }
        // Headers go before other files, and further files before the first, unless an #include gives them a place.
        for (const bool headers : {true, false})
            for (std::size_t turn = 1; turn <= files_.size(); ++turn)
                if (const std::size_t file = turn % files_.size();
                    !included.contains(file) && isHeader(sources_[file].name) == headers)
                    addUnit(file);
        for (std::size_t file = 0; file < files_.size(); ++file)
            addUnit(file);
        for (auto& [name, value] : module_.defines)
            value = definedValue(name);
        return std::move(result_);
    }

private:
    static Run lineAt(Run lexemes, std::size_t first) {
        std::size_t end = first + 1;
        while (end < lexemes.size() && !lexemes[end].startsLine)
            ++end;
        return lexemes.subspan(first, end - first);
    }

    std::size_t fileNamed(Run words) const {
        std::string path;
        for (const Lexeme& word : words)
            path += word.is("<") || word.is(">") ? "" : word.text;
        std::size_t file = 0;
        while (file < sources_.size() && baseName(sources_[file].name) != baseName(path))
            ++file;
        return file;
    }

    void addUnit(std::size_t file) {
        Lexemes unit;
        read(file, unit);
        if (!unit.empty())
            result_.units.push_back(std::move(unit));
    }

    void read(std::size_t file, Lexemes& out) {
        if (file >= files_.size() || !done_.insert(file).second)
            return;
        const Run lexemes = files_[file];
        std::vector<Condition> open;
        for (std::size_t at = 0; at < lexemes.size();) {
            const auto isDirective = [&](std::size_t index) {
                return lexemes[index].is("#") && lexemes[index].startsLine;
            };
            const bool active = open.empty() || open.back().active;
            if (!isDirective(at)) {
                const std::size_t first = at;
                while (at < lexemes.size() && !isDirective(at))
                    ++at;
                if (active)
                    expand(lexemes.subspan(first, at - first), out);
                continue;
            }
            const Run line = lineAt(lexemes, at);
            const std::string_view word = line.size() > 1 ? line[1].text : "";
            const Run rest = line.subspan(std::min<std::size_t>(2, line.size()));
            if (isOneOf(word, "if ifdef ifndef")) {
                int depth = static_cast<int>(open.size());
                const Nested nested(depth, line[0].place);
                open.push_back({active, false, false, at, {}});
                choose(open.back(), word, rest);
            } else if (isOneOf(word, "elif elifdef elifndef else") && !open.empty()) {
                choose(open.back(), word.substr(2), rest);
            } else if (word == "endif" && !open.empty()) {
                if (open.back().doubt && bearsOnBytes(lexemes.subspan(open.back().begin, at - open.back().begin)))
                    result_.doubts.push_back(*open.back().doubt);
                open.pop_back();
            } else if (active && word == "define" && !rest.empty()) {
                define(rest, open.empty() ? std::nullopt : open.back().doubt);
            } else if (active && word == "undef" && !rest.empty()) {
                macros_.erase(rest[0].text);
            } else if (active && word == "include") {
                read(fileNamed(rest), out);
            }
            at += line.size();
        }
    }

    /// Calls that send, items of a table, or assignments of numbers.
    static bool bearsOnBytes(Run group) {
        bool inDirective = false;
        for (std::size_t at = 0; at + 1 < group.size(); ++at) {
            inDirective = group[at].startsLine ? group[at].is("#") : inDirective;
            if (!inDirective && ((group[at].is(",") && group[at + 1].is("#")) ||
                                 (group[at].kind == Lexeme::Kind::Number && group[at - 1].text.ends_with('=') &&
                                  !group[at - 1].is("=="))))
                return true;
        }
        return group.back().is(",") || callsSender(group);
    }

    const Node* definedValue(std::string_view name) {
        Lexemes expanded;
        expand(defines_.at(name), expanded);
        const Node* value = parseExpression(expanded, module_);
        return value ? value : module_.defines.at(name);
    }

    bool isDefined(std::string_view name) const { return macros_.contains(name) || module_.defines.contains(name); }

    void choose(Condition& condition, std::string_view word, Run rest) {
        condition.active = condition.outerActive && !condition.settled;
        if (condition.active && word == "if") {
            condition.active = !rest.empty() && holds(rest, condition.doubt);
        } else if (condition.active && word.starts_with("if") && !rest.empty()) {
            condition.active = isDefined(rest[0].text) == (word == "ifdef");
            if (!isDefined(rest[0].text) && !Words(rest[0].text).endsIn("h hpp included"))
                condition.doubt = {rest[0].place, rest[0].text};
        }
        condition.settled |= condition.active;
    }

    bool holds(Run test, std::optional<Doubt>& doubt) {
        Lexemes plain;
        for (std::size_t at = 0; at < test.size(); ++at) {
            plain.push_back(test[at]);
            const bool bracketed = at + 1 < test.size() && test[at + 1].is("(");
            if (!test[at].is("defined") || at + (bracketed ? 2 : 1) >= test.size())
                continue;
            const Lexeme& name = test[at + (bracketed ? 2 : 1)];
            plain.back().kind = Lexeme::Kind::Number;
            plain.back().text = isDefined(name.text) ? "1" : "0";
            if (!isDefined(name.text) && !doubt)
                doubt = {name.place, name.text};
            at += bracketed ? 3 : 1;
        }
        Lexemes expanded;
        expand(plain, expanded);
        const Node* node = parseExpression(expanded, module_);
        return node && fold(*node, false, doubt).isTrue();
    }

    Value fold(const Node& node, bool compared, std::optional<Doubt>& doubt) {
        const Nested nested(depth_, node.place);
        const auto part = [&](std::size_t index, bool asNumber) { return fold(*node.parts[index], asNumber, doubt); };
        if (node.kind == Node::Kind::Number)
            return Value::of(node.literal.value);
        if (node.kind == Node::Kind::Unary)
            return applyUnary(node.text, part(0, compared), node);
        if (node.kind == Node::Kind::Choice)
            return part(part(0, false).isTrue() ? 1 : 2, compared);
        if (node.kind == Node::Kind::Binary && isOneOf(node.text, "&& ||"))
            return Value::of(node.text == "&&" ? part(0, false).isTrue() && part(1, false).isTrue()
                                               : part(0, false).isTrue() || part(1, false).isTrue());
        if (node.kind == Node::Kind::Binary) {
            const Value left = part(0, true);
            return applyBinary(node.text, left, part(1, true), node);
        }
        if (module_.defines.contains(node.text) && definedValue(node.text)->text != node.text)
            return fold(*definedValue(node.text), compared, doubt);
        if (node.kind == Node::Kind::Name && !isOneOf(node.text, "true false") && !(doubt && doubt->needsValue))
            doubt = {node.place, node.text, compared};
        return Value::of(node.text == "true");
    }

    void define(Run line, const std::optional<Doubt>& doubt) {
        const std::string_view name = line[0].text;
        if (module_.defines.contains(name) || isTableMacro(name) || (defines_.contains(name) && macros_.contains(name)))
            return;
        Macro macro;
        std::size_t at = 1;
        if (at < line.size() && line[at].is("(") && !line[at].afterSpace) {
            macro.parameters.emplace();
            for (++at; at < line.size() && !line[at++].is(")");)
                if (line[at - 1].isName() || (line[at - 1].is("...") && !line[at - 2].isName()))
                    macro.parameters->push_back(line[at - 1].isName() ? line[at - 1].text : "__VA_ARGS__");
        }
        macro.body.assign(line.begin() + static_cast<std::ptrdiff_t>(at), line.end());
        for (; at < line.size(); ++at)
            macro.acts |= isOneOf(line[at].text, "= |= &= ;") ||
                          (line[at].is("(") && line[at - 1].isName() && &line[at - 1] != line.data());
        const Words words(name);
        const CallRole role = roleOf(words, {});
        macro.isPin = pinOf(words) != Pin::None;
        macro.kept =

            macro.acts && !callsSender(macro.body) &&
            ((pinOf(words) != Pin::None && (levelOf(words) || (macro.parameters && macro.parameters->size() == 1))) ||
             (macro.parameters && (role == CallRole::Command || role == CallRole::Data || role == CallRole::Delay)));
        macro.kept |= macro.acts && pinOf(words) == Pin::Reset && macro.parameters && macro.parameters->size() == 1 &&
                      role != CallRole::Command;
        if (doubt && doubt->needsValue && !macro.acts && !macro.body.empty())
            macro.doubt = doubt;
        macros_[name] = std::move(macro);
    }

    void expand(Run input, Lexemes& out) {
        for (std::size_t at = 0; at < input.size(); ++at) {
            const Lexeme& use = input[at];
            const auto found = use.isName() ? macros_.find(use.text) : macros_.end();
            if (found == macros_.end() || found->second.active || found->second.kept ||
                (found->second.parameters && (at + 1 == input.size() || !input[at + 1].is("(")))) {
                out.push_back(use);
                continue;
            }
            const Nested nested(depth_, use.place);
            Macro& macro = found->second;
            Lexemes body = substitute(macro, use, macro.parameters ? argumentsAt(input, at) : std::vector<Run>());
            if (macro.doubt)
                result_.doubts.push_back({use.place, macro.doubt->name, true});
            // A macro that only renames another must see the brackets that follow it.
            if (!macro.parameters && body.size() == 1 && at + 1 < input.size() && input[at + 1].is("(")) {
                const Run call = input.subspan(at + 1);
                const std::size_t before = at;
                argumentsAt(input, at);
                body.insert(body.end(), call.begin(), call.begin() + static_cast<std::ptrdiff_t>(at - before));
            }
            spend(body.size() + 1, use.place);
            macro.active = true;
            expand(body, out);
            macro.active = false;
        }
    }

    void spend(std::size_t lexemes, Place place) {
        if ((expanded_ += lexemes) > maxExpansion)
            throw PastLimit{place, fmt::format("macros expand to more than {} tokens by here; import a simpler excerpt",
                                               maxExpansion)};
    }

    /// Moves `at` from a macro's name to its closing bracket.
    static std::vector<Run> argumentsAt(Run input, std::size_t& at) {
        std::vector<Run> arguments;
        std::size_t first = ++at + 1;
        for (int open = 1; open > 0 && at + 1 < input.size();) {
            ++at;
            open += input[at].is("(") ? 1 : input[at].is(")") ? -1 : 0;
            if (open == 0 || (open == 1 && input[at].is(","))) {
                arguments.push_back(input.subspan(first, at - first));
                first = at + 1;
            }
        }
        return arguments;
    }

    Lexemes substitute(const Macro& macro, const Lexeme& use, const std::vector<Run>& arguments) {
        const std::vector<std::string_view> names = macro.parameters.value_or(std::vector<std::string_view>());
        Lexemes result;
        for (std::size_t at = 0; at < macro.body.size(); ++at) {
            Lexeme lexeme = macro.body[at];
            if (lexeme.is("##") || lexeme.is("#"))
                continue;
            const bool pasted = at > 0 && macro.body[at - 1].is("##") && !result.empty();
            const bool pastes = at + 1 < macro.body.size() && macro.body[at + 1].is("##");
            const auto index =
                static_cast<std::size_t>(std::find(names.begin(), names.end(), lexeme.text) - names.begin());
            const std::size_t first = result.size();
            lexeme.place = use.place;
            lexeme.origin =
                !use.origin.empty() || (macro.acts && !macro.isPin) || macro.parameters ? use.origin : use.text;
            if (!lexeme.isName() || index == names.size()) {
                result.push_back(lexeme);
            } else if (at > 0 && macro.body[at - 1].is("#")) {
                lexeme.kind = Lexeme::Kind::Text;
                result.push_back(lexeme);
            } else if (index < arguments.size()) {
                const Run last = index + 1 == names.size() ? arguments.back() : arguments[index];
                const Run argument(arguments[index].data(), last.data() + last.size());
                spend(argument.size(), use.place);
                if (pasted || pastes)
                    result.insert(result.end(), argument.begin(), argument.end());
                else
                    expand(argument, result);
            }
            if (pasted)
                paste(result, first);
        }
        for (Lexeme& lexeme : result)
            lexeme.startsLine = &lexeme == result.data() && use.startsLine;
        return result;
    }

    void paste(Lexemes& lexemes, std::size_t second) {
        Lexeme& left = lexemes[second - 1];
        if (second == lexemes.size()) {
            if (left.is(","))
                lexemes.pop_back();
        } else if (left.kind != Lexeme::Kind::Symbol) {
            spend(left.text.size() + lexemes[second].text.size(), left.place);
            left.text = module_.keep(std::string(left.text) + std::string(lexemes[second].text));
            lexemes.erase(lexemes.begin() + static_cast<std::ptrdiff_t>(second));
        }
    }

    const std::vector<SourceText>& sources_;
    const std::map<std::string_view, Lexemes>& defines_;
    Module& module_;
    std::vector<Lexemes> files_;
    std::set<std::size_t> done_;
    std::map<std::string_view, Macro> macros_;
    Preprocessed result_;
    std::size_t expanded_ = 0;
    int depth_ = 0;
};

} // namespace

Preprocessed preprocess(const std::vector<SourceText>& sources, const std::map<std::string_view, Lexemes>& defines,
                        Module& module) {
    return Preprocessor(sources, defines, module).run();
}

} // namespace oledlab::importing
