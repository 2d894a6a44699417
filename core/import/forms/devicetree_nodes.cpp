#include "base/numbers.h"
#include "base/words.h"
#include "drivers/bindings.h"
#include "import/evaluate/evaluator.h"
#include "import/forms/candidates.h"

#include <fmt/core.h>

namespace oledlab::importing {
namespace {

struct TreeNode {
    std::string name;
    Place place{};
    std::uint32_t lastLine = 0;
    std::map<std::string, std::span<const Lexeme>> properties{};
};

/// Every node, and what lies outside them all as one more.
std::vector<TreeNode> treeNodes(std::span<const Lexeme> lexemes) {
    std::vector<TreeNode> done;
    std::vector<TreeNode> open{{"init", lexemes[0].place, lexemes.back().place.line}};
    for (std::size_t first = 0, at = 0; at <= lexemes.size(); ++at) {
        const bool ended = at == lexemes.size();
        if (!ended && !lexemes[at].is("{") && !lexemes[at].is("}") && !lexemes[at].is(";"))
            continue;
        const std::span<const Lexeme> words = lexemes.subspan(first, at - first);
        first = at + 1;
        if (!ended && lexemes[at].is("{")) {
            int depth = static_cast<int>(open.size());
            const Nested nested(depth, lexemes[at].place);
            open.push_back({"", lexemes[at].place});
            for (std::size_t index = 0; index < words.size() && !words[index].is(":"); ++index)
                open.back().name += words[index].text;
        } else if (!words.empty()) {
            std::string_view name = words[0].text;
            if (name.starts_with("solomon,"))
                name.remove_prefix(name.find(',') + 1);
            open.back().properties[std::string(name)] = words.subspan(1);
        }
        if (!ended && lexemes[at].is("}") && open.size() > 1) {
            open.back().lastLine = lexemes[at].place.line;
            done.push_back(std::move(open.back()));
            open.pop_back();
        }
    }
    done.insert(done.end(), open.begin(), open.end());
    return done;
}

class NodeImporter {
public:
    NodeImporter(const TreeNode& node, const std::vector<SourceText>& sources, Module& module, const Chip& chip,
                 const ImportOptions& options)
        : node_(node), sources_(sources), module_(module), chip_(chip), options_(options), traffic_(module) {}

    std::optional<Candidate> run() {
        const Chip* named = compatibleChip();
        const bool zephyr = node_.properties.contains("multiplex-ratio") || node_.properties.contains("mux-ratio");
        std::string form = zephyr ? "Zephyr devicetree" : "Linux devicetree";
        if (node_.properties.contains("init")) {
            form = "fbtft devicetree";
            sendInitProperty();
        } else if (!named) {
            return std::nullopt;
        } else if (const NodeDriver* driver = zephyr ? zephyrDriverFor(*named) : linuxDriverFor(*named);
                   !driver || driver->steps.empty()) {
            traffic_.gap(
                nullptr, node_.place,
                "this node has no init property, so the sequence is in the driver; import the driver's source");
        } else {
            replay(*named, *driver, zephyr);
        }
        if (named && named != &chip_)
            traffic_.note(node_.place,
                          fmt::format("the node is for the {}, and the panel has the {}", named->name, chip_.name));
        return Candidate{node_.name, form, node_.place, node_.lastLine, std::move(traffic_.steps)};
    }

private:
    /// Older trees add to the name, as in "solomon,ssd1306fb-i2c".
    const Chip* compatibleChip() const {
        if (const auto found = node_.properties.find("compatible"); found != node_.properties.end())
            for (const Lexeme& word : found->second)
                for (const Chip* chip : allChips())
                    if (!chip->targets.compatible.empty() && word.text.starts_with(chip->targets.compatible))
                        return chip;
        return nullptr;
    }

    Value valueOf(const Node* expression, Place place) {
        const Value value = expression ? Evaluator(module_, chip_, options_, 10'000).constant(*expression) : Value();
        if (!value.isNumber())
            traffic_.gap(value.isKnown() ? nullptr : value.node, place, "it is in a property");
        return value;
    }

    PropertyCells find(const std::string& name) {
        if (const auto given = module_.defines.find(name); given != module_.defines.end())
            return std::vector{static_cast<int>(valueOf(given->second, node_.place).integer())};
        for (const SourceText& source : sources_)
            for (const std::string_view line :
                 name.starts_with("CONFIG_") ? split(source.text, '\n') : std::vector<std::string_view>())
                if (const auto value = line.starts_with(name + "=")
                                           ? parseInteger(trimmed(line.substr(name.size() + 1)))
                                           : std::nullopt)
                    return std::vector{static_cast<int>(*value)};
        const auto found = node_.properties.find(name);
        if (found == node_.properties.end())
            return std::nullopt;

        std::vector<int> cells;
        const std::span<const Lexeme> words = found->second;
        for (std::size_t at = 0; at < words.size(); ++at) {
            if (words[at].is("[")) {
                std::string digits;
                while (++at < words.size() && !words[at].is("]"))
                    digits += words[at].text;
                for (std::size_t pair = 0; pair < digits.size(); pair += 2)
                    cells.push_back(static_cast<int>(parseHex(digits.substr(pair, 2)).value_or(0)));
            } else if (words[at].is("<")) {
                while (++at < words.size() && !words[at].is(">"))
                    cells.push_back(cellAt(words, at));
            }
        }
        return cells;
    }

    /// A number, a name, or an expression in brackets.
    int cellAt(std::span<const Lexeme> words, std::size_t& at) {
        Lexemes cell{words[at]};
        for (int open = words[at].is("("); open > 0 && at + 1 < words.size(); cell.push_back(words[at]))
            open += words[++at].is("(") ? 1 : words[at].is(")") ? -1 : 0;
        return static_cast<int>(valueOf(parseExpression(cell, module_), cell[0].place).integer());
    }

    void sendInitProperty() {
        for (const int cell : find("init").value_or(std::vector<int>())) {
            if ((cell & fbtftDelayFlag) != 0)
                traffic_.wait(Value::of(cell & 0xFFFF), std::chrono::milliseconds(1), node_.place);
            else
                traffic_.send((cell & fbtftCommandFlag) == 0 && options_.argumentsHigh.value_or(true),
                              Value::of(cell & 0xFFFF), node_.place);
        }
    }

    void replay(const Chip& chip, const NodeDriver& driver, bool zephyr) {
        const NodeReader reader{
            [&](const std::string& name) { return find(name); },
            [&](const std::string& name) {
                traffic_.gap(&module_.nodes.emplace_back(Node{Node::Kind::Name, node_.place, module_.keep(name)}),
                             node_.place, "the driver needs this property");
                return 0;
            }};
        traffic_.note(node_.place,
                      fmt::format("a node holds settings; these are the commands that the {} driver makes of them",
                                  zephyr ? "Zephyr" : "Linux ssd130x"));
        for (const NodeProperty& option : driver.options())
            if (!find(option.name))
                traffic_.note(node_.place, fmt::format("{} is taken as {}, the driver's default", option.name,
                                                       option.fallback.value_or(0)));
        for (const std::vector<Byte>& command : driver.commands(reader))
            for (std::size_t index = 0; index < command.size(); ++index)
                traffic_.send(index >= chip.framing.lowCount(command.size()), Value::of(command[index]), node_.place);
    }

    const TreeNode& node_;
    const std::vector<SourceText>& sources_;
    Module& module_;
    const Chip& chip_;
    const ImportOptions& options_;
    Traffic traffic_;
};

} // namespace

std::vector<Candidate> devicetreeCandidates(const Lexemes& lexemes, const std::vector<SourceText>& sources,
                                            Module& module, const Chip& chip, const ImportOptions& options) {
    std::vector<Candidate> candidates;
    for (const TreeNode& node : treeNodes(lexemes))
        if (std::optional<Candidate> candidate = NodeImporter(node, sources, module, chip, options).run())
            candidates.push_back(std::move(*candidate));
    return candidates;
}

} // namespace oledlab::importing
