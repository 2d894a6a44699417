#pragma once

#include "import/evaluate/roles.h"
#include "import/forms/tables.h"

#include <functional>
#include <set>
#include <unordered_map>

namespace oledlab::importing {

/// Works out what a function or a table sends, by folding constants through its statements and calls.
/// Whatever depends on the world outside the source is unknown, and an unknown that reaches the bus is a gap.
/// One evaluator serves one sequence.
class Evaluator {
public:
    Evaluator(Module& module, const Chip& chip, const ImportOptions& options, std::size_t budget);

    /// These throw PastLimit once the budget of steps is spent.
    void follow(const Definition& function);
    TableReading read(const Definition& table);
    Value constant(const Node& expression) { return evaluate(expression); }

    Traffic& traffic() { return traffic_; }
    /// Whether what was read only points to a table.
    bool isDescriptor() const { return isDescriptor_; }
    std::size_t spent() const { return spent_; }

private:
    using Kind = Node::Kind;
    enum class Flow : Byte { Next, Break, Continue, Return, Halt };

    struct Argument {
        Value value;
        const Node* node = nullptr;
        std::string_view keyword{};
    };
    using Arguments = std::vector<Argument>;

    /// What the names at one call say.
    struct CallSite {
        Words function;
        Words object;
        CallRole role = CallRole::None;
        bool namedByUser = false;
    };
    struct Call {
        const Node& node;
        const CallSite& site;
        Arguments arguments;
        const Definition* function = nullptr;
        bool isStatement = false; ///< Its result is not used, so it is called for what it does.
    };

    struct Activation {
        const Definition* function = nullptr;
        std::vector<std::pair<std::string_view, Value*>> locals{};
        Value* result = nullptr;
        std::optional<Value> earlyReturn{}; ///< An unknown condition on which it may have returned already.
        std::size_t stepsAtEarlyReturn = 0;
        std::optional<Value> earlyBreak{};
    };

    /// A point to go back to.
    struct Mark {
        std::size_t changes = 0;
        std::size_t steps = 0;
    };
    struct Outcome {
        Flow flow = Flow::Next;
        std::vector<Sent> steps;
        std::map<Value*, Value> changes;
    };

    // evaluate_names.cpp
    void spend(std::size_t steps, Place place);
    Value* newCell(const Value& value);
    Value newList(std::vector<Value> values, Place place);
    void set(Value* cell, const Value& value);
    Mark mark() const { return {changes_.size(), traffic_.steps.size()}; }
    void goBack(Mark mark);
    Activation& activation() { return activations_.back(); }
    Language languageAt(const Node& node) const { return module_.languages[node.place.file]; }
    std::vector<std::string_view> lineage(std::string_view type) const;
    bool isSelf(const Node& node);
    Value* local(std::string_view name);
    Value* shared(const Node& node, std::string_view owner);
    Value initialValue(const Node& node, std::string_view owner);
    Value* memberCell(const Node& node);
    Value* cellOf(const Node& node);
    Value lookUp(const Node& node);
    Value orDefined(const Value& value, const Node& name);
    Value declared(const Node& declaration);
    Value zeroed(Value array);
    void assign(const Node& target, const Value& value, bool declares);

    // evaluate_expressions.cpp
    Value evaluate(const Node& node);
    Value evaluateKind(const Node& node);
    Value list(const Node& node);
    Value gather(const Node& node);
    Value element(const Node& node);
    Value slice(const Node& node);
    Value unary(const Node& node);
    Value sizeOf(const Node& node);
    Value binary(const Node& node);
    Value logical(const Node& node);
    Value combine(std::string_view sign, const Value& left, const Value& right, const Node& node);
    Value assignment(const Node& node);

    // evaluate_statements.cpp
    Flow execute(const Node& node);
    Flow block(const Node& node, std::size_t first = 0);
    Flow branch(const Value& condition, Place place, const std::function<Flow()>& then,
                const std::function<Flow()>& otherwise);
    Outcome attempt(const std::function<Flow()>& path);
    Flow adopt(const Outcome& outcome);
    Flow loop(const Node& node);
    bool isRetry(const std::function<Flow()>& round);
    Flow forEach(const Node& node);
    void perhaps(const Value& condition, Place place, const std::function<void()>& act);
    Flow choose(const Node& node, const Value& subject, std::size_t from);

    // evaluate_calls.cpp and builtins.cpp
    Value call(const Node& node);
    const CallSite& siteOf(const Node& node);
    const Definition* resolve(const Node& node, const CallSite& site, std::size_t argumentCount);
    const Node* defaultOf(const Definition& function, const Node& parameter) const;
    Value enter(const Definition& function, const Arguments& arguments);
    Value run(const Definition& function, Activation&& entered);
    Value otherCall(const Call& call);
    Value drawingCall(const Call& call);
    std::optional<Value> builtIn(const Call& call);
    Value copyMemory(const Call& call);
    std::optional<Value> listMethod(const Call& call);
    std::optional<Value> makeList(const Call& call);

    // bus_calls.cpp and pins.cpp
    bool sendingCall(const Call& call);
    bool trustsBody(const Call& call, Sents body, Sents named);
    Value resultOfSending(const Call& call) const;
    bool sendByName(const Call& call);
    Arguments payloadOf(const Call& call);
    std::optional<bool> takeLevel(const Call& call, Arguments& payload, bool mustHaveOne);
    std::vector<Value> cutToLengths(const Arguments& payload, Place place);
    void sendCommand(const Call& call, const std::vector<Value>& values);
    void sendSpi(const Call& call);
    Value bufferIn(const Value& record, Place place);
    void sendI2c(const Call& call);
    bool playTable(const Call& call);
    bool delayCall(const Call& call);
    bool pinCall(const Call& call);
    void pinAssignment(const Node& node, const Value& value);
    void drive(Pin pin, Value level, Place place);
    Pin pinIn(const Node& node, int depth = 0);

    Module& module_;
    const Chip& chip_;
    const ImportOptions& options_;
    Traffic traffic_;
    std::size_t budget_;
    std::size_t spent_ = 0;
    int depth_ = 0;
    const Node* statement_ = nullptr;

    std::deque<Value> cells_;
    std::deque<Items> lists_;
    std::vector<std::pair<Value*, Value>> changes_; ///< Each cell that was set, with what it held before.
    std::deque<Activation> activations_;
    std::map<std::pair<std::string_view, std::string_view>, Value*> shared_; ///< By owner and name.
    std::string_view type_;                                                  ///< The class of `this`.
    std::set<std::string> dotted_;                                           ///< Owners that are objects, not classes.
    std::unordered_map<const Value*, int> widths_;                ///< Of the variables that cut values short.
    std::unordered_map<const Value*, const Definition*> assumed_; ///< Members that code elsewhere may set.
    std::unordered_map<const Node*, Value*> statics_;
    std::set<std::string_view> defining_;
    Value* dataCommandPin_;
    Value* i2cState_;
    Value* isStuck_; ///< In a loop that never ends.
    bool isDescriptor_ = false;
    bool isPinInverted_ = false; ///< The command sender's body seems to raise D/C.
    std::set<const Items*> takenAsZeros_;
    std::map<std::string_view, double> definedArguments_; ///< What each function that the user defined was first given.

    std::unordered_map<const Node*, CallSite> sites_;
    std::unordered_map<const Node*, Pin> pins_;
    std::set<const Definition*> opaque_;         ///< Senders whose bodies tell nothing.
    std::set<std::string_view> levelComesFirst_; ///< Functions seen with their D/C argument before the byte.
};

/// The name by which the source knows a value: "OLED_DC", or "height" for `self.height`.
std::string_view nameOf(const Node& node);

} // namespace oledlab::importing
