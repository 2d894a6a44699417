#include "import/forms/candidates.h"

#include "chip/decoder.h"
#include "import/evaluate/evaluator.h"

#include <fmt/core.h>

namespace oledlab::importing {
namespace {

// In steps of the evaluator, which are some tens of nanoseconds each.
constexpr std::size_t initBudget = 4'000'000;
constexpr std::size_t otherBudget = 100'000;
constexpr std::size_t wholeBudget = 12'000'000;
constexpr std::size_t longestTable = 8192;

std::string fullName(const Definition& definition) {
    return definition.owner.empty() ? std::string(definition.name)
                                    : fmt::format("{}.{}", definition.owner, definition.name);
}

bool isAskedFor(const Definition& definition, std::string_view symbol) {
    symbol = symbol.substr(0, symbol.find('@'));
    return symbol.substr(symbol.find_last_of(".:") + 1) == definition.name;
}

bool isProgram(std::string_view name) {
    return name == topLevelName || isOneOf(name, "main app_main setup loop");
}

/// How many different settings the steps touch.
std::size_t variety(Sents steps, const Chip& chip) {
    Decoder decoder(chip);
    std::set<const Command*> commands;
    std::set<std::string_view> unknown;
    for (const Sent& step : steps) {
        if (step.kind == Sent::Kind::Gap && step.cause && step.cause->kind != Node::Kind::Declare &&
            step.cause->text.size() > 3)
            unknown.insert(step.cause->text);
        if (step.kind == Sent::Kind::Data && decoder.wantsDataArgument())
            decoder.argument(step.byte);
        if (step.kind == Sent::Kind::Command && decoder.command(step.byte) != Outcome::Unknown &&
            decoder.current()->topic != Topic::Action)
            commands.insert(decoder.current());
    }
    // Unknown names are most likely commands whose header was not given.
    return commands.size() + unknown.size();
}

bool uses(const Candidate& user, const Candidate& used) {
    if (&user == &used || !user.isFunction || !used.definition)
        return false;
    const bool inside = !used.isFunction && user.definition->name != topLevelName && user.definition->holds(used.place);
    return inside || user.reached.contains(used.definition);
}

class CandidateFinder {
public:
    CandidateFinder(Module& module, const Chip& chip, const ImportOptions& options, const std::vector<Doubt>& doubts)
        : module_(module), chip_(chip), options_(options), doubts_(doubts) {}

    std::vector<Candidate> run() {
        for (const bool promising : {true, false})
            for (const auto& [name, function] : module_.functions)
                if (promising == (suggestsInit(name) || name == function.owner || name == topLevelName ||
                                  isAskedFor(function, options_.symbol)))
                    addFunction(function, promising);
        for (const Definition& table : module_.tables)
            addTable(table);
        return std::move(found_.empty() ? lastResorts_ : found_);
    }

private:
    template <typename Read>
    std::vector<Sent> stepsOf(const Definition& definition, std::size_t budget, Read read) {
        if (spent_ > wholeBudget && !isAskedFor(definition, options_.symbol) && budget == initBudget)
            budget = otherBudget;
        if (spent_ > 2 * wholeBudget)
            throw PastLimit{definition.place, "these files take too many steps to work out; import a smaller excerpt"};
        Evaluator evaluator(module_, chip_, options_, budget);
        try {
            read(evaluator);
        } catch (const PastLimit& limit) {
            evaluator.traffic().gap(nullptr, limit.place, module_.keep(limit.message));
        }
        spent_ += evaluator.spent() + evaluator.traffic().steps.size();
        return std::move(evaluator.traffic().steps);
    }

    void addFunction(const Definition& function, bool promising) {
        if (!promising && roleOf(Words(function.name), {}) == CallRole::Drawing)
            return;
        const auto follow = [&](Evaluator& evaluator) { evaluator.follow(function); };
        Candidate candidate{fullName(function),
                            function.name == topLevelName ? "calls" : "function",
                            function.place,
                            function.lastLine,
                            stepsOf(function, promising ? initBudget : otherBudget, follow),
                            &function,
                            true};
        std::vector<Sent>& steps = candidate.steps;
        // Any whole init touches six settings or more, which a function that sets the contrast or draws never does.
        const bool substantial = variety(steps, chip_) >= 6;
        if (substantial && !promising && hasGap(steps) && !isProgram(function.name))
            steps = stepsOf(function, initBudget, follow);

        const auto commands = std::ranges::count(steps, Sent::Kind::Command, &Sent::kind);
        const auto unfollowed = std::find_if(
            steps.rbegin(), steps.rend(), [](const Sent& step) { return step.kind == Sent::Kind::Note && step.cause; });
        // A helper with values missing may only seem to send, so it needs several commands to count.
        if (substantial || commands >= (promising || !hasGap(steps) ? 1 : 4) || (promising && hasGap(steps))) {
            add(std::move(candidate), found_);
        } else if (commands > 0) {
            add(std::move(candidate), lastResorts_);
        } else if (promising && unfollowed != steps.rend()) {
            steps = {{.kind = Sent::Kind::Gap,
                      .place = unfollowed->place,
                      .text = module_.keep(fmt::format("nothing here is known to send a command; if {}() does, name it "
                                                       "as the command function, or add the file that has it",
                                                       unfollowed->cause->text))}};
            add(std::move(candidate), lastResorts_);
        }
    }

    void addTable(const Definition& table) {
        const bool asked = isAskedFor(table, options_.symbol);
        const Node& literal = *table.node;
        const bool isRecord =
            literal.kind == Node::Kind::List && literal.part(0) &&
            (literal.parts[0]->kind == Node::Kind::Keyword || literal.parts[0]->kind == Node::Kind::Pair);
        if (isRecord || (!asked && std::max(literal.parts.size(), literal.text.size()) > longestTable))
            return;
        TableReading reading{};
        bool isDescriptor = false;
        Candidate candidate{fullName(table),
                            "",
                            table.place,
                            table.lastLine,
                            stepsOf(table, initBudget,
                                    [&](Evaluator& evaluator) {
                                        reading = evaluator.read(table);
                                        isDescriptor = evaluator.isDescriptor();
                                    }),
                            &table};
        const bool named = suggestsInit(table.name) || table.name == "table";
        const std::size_t settings = variety(candidate.steps, chip_);
        const bool words = literal.kind == Node::Kind::Text && std::ranges::all_of(literal.text, [](char letter) {
                               return (letter >= ' ' && letter <= '~') || letter == '\n';
                           });
        const bool rowsOfAnything = reading.dialect == "rows" && hasGap(candidate.steps);
        // A table with an init's name needs little else. One with any other name must read well as commands, or else
        // be like the tables of Arduino libraries, whose opcodes are names from a header that was not given.
        const bool plausible = named ? reading.fit >= 0.3 || reading.dialect.empty() || table.name == "table"
                               : reading.fit >= 0.75 ? settings >= (reading.dialect == "flat" ? 2 : 1)
                                                     : hasGap(candidate.steps) && settings >= 6;
        if (!asked && (words || isDescriptor || (!plausible && reading.fit < 0.5) || (rowsOfAnything && !named) ||
                       looksLikePicture(candidate.steps, named)))
            return;
        candidate.form = fmt::format("{} table", reading.dialect);
        if (isOneOf(reading.dialect, "u8x8 ucglib u8glib") || !options_.dialect.empty() || options_.argumentsHigh ||
            !takeFromUser(candidate))
            noteDoubts(candidate, reading);
        if (countBytes(candidate.steps) > 0 || hasGap(candidate.steps))
            add(std::move(candidate), asked || plausible ? found_ : lastResorts_);
    }

    /// Fonts and bitmaps are mostly bytes below 80, and nearly all of those are commands of a monochrome chip.
    bool looksLikePicture(Sents steps, bool named) const {
        return !named && countBytes(steps) > 24 + 12 * variety(steps, chip_);
    }

    void noteDoubts(Candidate& candidate, const TableReading& reading) const {
        if (reading.fit < 0.8)
            candidate.steps.push_back(
                {.place = candidate.place,
                 .text = "much of this table is not commands of this chip; check the panel and the dialect"});
        if (chip_.framing.argumentsHigh && reading.dialect == "flat" && !options_.argumentsHigh)
            candidate.steps.push_back({.place = candidate.place,
                                       .text = "a flat table is sent with D/C low; if the driver raises it for "
                                               "arguments, set arguments to high"});
    }

    /// A function that plays the table knows its dialect and its D/C levels better than its shape does.
    bool takeFromUser(Candidate& table) const {
        const auto isOurs = [&](const Sent& step) { return step.table == table.definition->node; };
        for (const Candidate& user : found_) {
            if (!user.isFunction)
                continue;
            const auto first = std::ranges::find_if(user.steps, isOurs);
            const auto end = std::find_if(user.steps.rbegin(), user.steps.rend(), isOurs).base();
            if (first >= end || first->kind == Sent::Kind::Data)
                continue;
            const Sents run(first, end);
            const std::size_t bytes = countBytes(run);
            const bool pure =
                std::ranges::none_of(run, [&](const Sent& step) { return step.isByte() && !isOurs(step); });
            const std::size_t cells =
                std::max(table.definition->node->parts.size(), table.definition->node->text.size());
            if (!pure || hasGap(user.steps) || 3 * bytes < countBytes(table.steps) ||
                bytes > std::max(cells, countBytes(table.steps)))
                continue;
            if (only(run, [](const Sent& step) { return step.isByte(); }) ==
                only(table.steps, [](const Sent& step) { return step.isByte(); }))
                return true;
            table.steps = only(run, [](const Sent& step) { return step.kind != Sent::Kind::Visit; });
            table.form = "table, as " + user.name + " sends it";
            return true;
        }
        return false;
    }

    void add(Candidate candidate, std::vector<Candidate>& list) {
        std::set<const Definition*> read{candidate.definition};
        std::set<const Node*> tables;
        for (const Sent& step : candidate.steps) {
            read.insert(step.function);
            tables.insert(step.table);
        }
        for (const Definition& table : module_.tables)
            if (tables.contains(table.node))
                read.insert(&table);
        read.erase(nullptr);
        spent_ += module_.tables.size() + doubts_.size() * read.size();
        std::vector<Sent> remarks;
        for (const Doubt& doubt : doubts_) {
            if (std::ranges::none_of(read, [&](const Definition* each) { return holds(*each, doubt.place); }))
                continue;
            if (doubt.needsValue)
                remarks.push_back(
                    {.kind = Sent::Kind::Gap,
                     .place = doubt.place,
                     .text = "an #if depends on it",
                     .cause = &module_.nodes.emplace_back(Node{Node::Kind::Name, doubt.place, doubt.name})});
            else
                remarks.push_back({.place = doubt.place,
                                   .text = module_.keep(fmt::format("{} is taken as not defined", doubt.name))});
        }
        candidate.steps.insert(candidate.steps.begin(), remarks.begin(), remarks.end());
        candidate.reached = std::move(read);
        list.push_back(std::move(candidate));
    }

    /// The top level is what lies outside every function.
    bool holds(const Definition& definition, Place place) const {
        return definition.holds(place) &&
               (definition.name != topLevelName || std::ranges::none_of(module_.functions, [&](const auto& each) {
                    return each.first != topLevelName && each.second.holds(place);
                }));
    }

    Module& module_;
    const Chip& chip_;
    const ImportOptions& options_;
    const std::vector<Doubt>& doubts_;
    std::vector<Candidate> found_;
    std::vector<Candidate> lastResorts_; ///< Offered only where there is nothing better.
    std::size_t spent_ = 0;
};

template <typename Test>
void narrow(std::vector<Candidate*>& pool, Test test) {
    std::vector<Candidate*> kept;
    std::ranges::copy_if(pool, std::back_inserter(kept), [&](const Candidate* each) { return test(*each); });
    if (!kept.empty())
        pool = std::move(kept);
}

} // namespace

std::vector<Candidate> codeCandidates(Module& module, const Chip& chip, const ImportOptions& options,
                                      const std::vector<Doubt>& doubts) {
    return CandidateFinder(module, chip, options, doubts).run();
}

void takeResetsFromCallers(std::vector<Candidate>& candidates, Module& module) {
    const auto resets = [](const Sent& step) {
        return step.kind == Sent::Kind::Reset || step.kind == Sent::Kind::ResetLow;
    };
    for (Candidate& init : candidates) {
        if (!init.likely || std::ranges::any_of(init.steps, resets))
            continue;
        for (const Candidate& caller : candidates) {
            if (!uses(caller, init))
                continue;
            const Sents before(caller.steps.begin(), std::ranges::find_if(caller.steps, [&](const Sent& step) {
                                   return step.function == init.definition || step.table == init.definition->node;
                               }));
            const auto reset = std::ranges::find_if(before, resets);
            if (reset == before.end())
                continue;
            const bool comesJustBefore = countBytes(before) == 0 && !hasGap({reset, before.end()});
            std::vector<Sent> taken{
                {.place = reset->place,
                 .text = module.keep(fmt::format("the reset is in {}, and is {}", caller.name,
                                                 comesJustBefore ? "taken from there" : "left out"))}};
            std::copy_if(reset, before.end(), std::back_inserter(taken),
                         [&](const Sent& step) { return comesJustBefore && !step.isRemark(); });
            init.steps.insert(init.steps.begin(), taken.begin(), taken.end());
            break;
        }
    }
}

void markLikely(std::vector<Candidate>& candidates, const Chip& chip) {
    std::vector<Candidate*> pool;
    pool.reserve(candidates.size());
    for (Candidate& candidate : candidates)
        pool.push_back(&candidate);
    const auto any = [&](auto test) {
        return std::ranges::any_of(pool, [&](const Candidate* each) { return test(*each); });
    };
    const auto ownName = [](const Candidate& each) {
        return !each.definition                                  ? "init"
               : each.definition->name == each.definition->owner ? "begin"
                                                                 : each.definition->name;
    };

    narrow(pool, [&](const Candidate& each) {
        const std::size_t settings = variety(each.steps, chip);
        return settings >= 6 || (suggestsInit(ownName(each)) && settings >= 2);
    });
    // A program goes on to draw, and a function that picks among tables by its arguments is not the init itself.
    narrow(pool, [&](const Candidate& each) {
        const bool program = isProgram(ownName(each));
        const bool picks = !suggestsInit(ownName(each)) && hasGap(each.steps);
        return !any([&](const Candidate& other) {
            return (picks || (program && other.isFunction && suggestsInit(ownName(other)))) && uses(each, other);
        });
    });
    narrow(pool,
           [&](const Candidate& each) { return !any([&](const Candidate& other) { return uses(other, each); }); });
    narrow(pool, [&](const Candidate& each) {
        return !any([&](const Candidate& other) { return other.place.file < each.place.file; });
    });

    narrow(pool, [&](const Candidate& each) {
        return suggestsInit(ownName(each)) || !each.isFunction ||
               !any([&](const Candidate& other) { return suggestsInit(ownName(other)); });
    });

    narrow(pool, [&](const Candidate& each) {
        const auto saysInit = [&](const Candidate& one) { return Words(ownName(one)).contains("init"); };
        return saysInit(each) || variety(each.steps, chip) >= 6 || !any(saysInit);
    });

    // oled_init_wake is a companion of oled_init, unless it is a whole init itself.
    narrow(pool, [&](const Candidate& each) {
        return variety(each.steps, chip) >= 6 ||
               !any([&](const Candidate& other) { return each.name.starts_with(other.name + "_"); });
    });

    // The same init for each bus is one choice.
    const auto sent = [](const Candidate* each) {
        return only(each->steps, [](const Sent& step) { return step.isByte() || step.kind == Sent::Kind::Gap; });
    };
    const bool allAlike = std::ranges::all_of(pool, [&](const Candidate* each) {
        return each->isFunction && ownName(*each) == ownName(*pool[0]) && sent(each) == sent(pool[0]);
    });
    for (Candidate* candidate : pool)
        candidate->likely = !allAlike || candidate == pool[0];
}

} // namespace oledlab::importing
