#include "import/syntax/parser.h"

namespace oledlab::importing {
namespace {

class GoParser : public Parser {
public:
    GoParser(const Lexemes& lexemes, Module& module) : Parser(lexemes, Language::Go, module) {}

    void run() {
        std::vector<const Node*> statements;
        while (!atEnd())
            statements.push_back(statement());
        addTopLevel(statements);
    }

private:
    void skipLine() {
        do
            skip();
        while (!lineEnds() && !peek().is("}"));
    }

    Node* statement() {
        const Nested nested(depth_, peek().place);
        const std::size_t first = at_;
        try {
            Node* node = readStatement();
            accept(";");
            return node;
        } catch (const NotUnderstood&) {
            at_ = first;
            bracesEnd_ = false;
            skipLine();
            return unreadable(first);
        }
    }

    Node* readStatement() {
        const Lexeme& word = peek();
        if (word.is("{"))
            return block();
        if (accept("if"))
            return conditional(word);
        if (accept("for"))
            return loop(word);
        if (accept("switch"))
            return choice(word);
        if (accept("const") || accept("var"))
            return declarations(word);
        if (accept("return"))
            return make(Kind::Return, word, {lineEnds() || peek().is("}") ? nullptr : expressions()});
        if (accept("break") || accept("continue"))
            return make(word.is("break") ? Kind::Break : Kind::Continue, word);
        if (word.is("type") && peek(2).is("struct"))
            return fields();
        if (word.isName() && isOneOf(word.text, "package import type defer go fallthrough"))
            throw NotUnderstood();
        if (!inFunction_ && accept("func")) {
            function();
            return make(Kind::Block, word);
        }
        Node* node = statementOrTable(expressions());
        if (node->kind == Kind::Assign)
            addTable(node->parts[0]->text, word.place, node->parts[1]);
        if (!lineEnds() && !peek().is(";") && !peek().is("}"))
            throw NotUnderstood();
        return node;
    }

    Node* scope(const Lexeme& from, std::vector<const Node*> statements = {}) {
        Node* node = make(Kind::Block, from, std::move(statements));
        node->scoped = true;
        return node;
    }

    Node* fields() {
        at_ += 3;
        expect("{");
        for (std::size_t index = 0; !atEnd() && !accept("}"); skipLine())
            for (module_.fieldIndexes.emplace(peek().text, index++); peek(1).is(",");
                 module_.fieldIndexes.emplace(peek().text, index++))
                at_ += 2;
        return scope(peek());
    }

    Node* block() {
        Node* node = scope(peek());
        expect("{");
        while (!atEnd() && !accept("}"))
            node->parts.push_back(statement());
        return node;
    }

    /// The parts between a keyword and its body; an empty one is null.
    std::vector<const Node*> head() {
        std::vector<const Node*> parts;
        bracesEnd_ = true;
        do
            parts.push_back(peek().is(";") || peek().is("{") ? nullptr : expressions());
        while (accept(";"));
        bracesEnd_ = false;
        return parts;
    }

    Node* after(const std::vector<const Node*>& parts, const Lexeme& word, Node* node) {
        return parts.size() > 1 && parts[0] ? scope(word, {parts[0], node}) : node;
    }

    Node* conditional(const Lexeme& word) {
        const std::vector<const Node*> parts = head();
        if (!parts.back())
            throw NotUnderstood();
        return after(parts, word,
                     make(Kind::If, word, {parts.back(), block(), accept("else") ? statement() : nullptr}));
    }

    Node* loop(const Lexeme& word) {
        if (!peek(peek(1).is(",") ? 4 : 2).is("range")) {
            const std::vector<const Node*> parts = head();
            const bool full = parts.size() == 3;
            return after(parts, word,
                         make(Kind::Loop, word, {parts[full ? 1 : 0], block(), full ? parts[2] : nullptr}));
        }
        Node* target = make(Kind::List, word, {make(Kind::Name, next())});
        if (accept(","))
            target->parts.push_back(make(Kind::Name, next()));
        at_ += 2;
        Node* enumerate = make(Kind::Name, word);
        enumerate->text = "enumerate";
        const Node* list = head().back();
        if (!list)
            throw NotUnderstood();
        Node* call = make(Kind::Call, word, {enumerate, list});
        call->text = enumerate->text;
        return scope(word, {make(Kind::ForEach, word, {target, call, block()})});
    }

    Node* choice(const Lexeme& word) {
        const std::vector<const Node*> parts = head();
        Node* node = make(Kind::Switch, word, {parts.back() ? parts.back() : number(word, 1)});
        expect("{");
        while (!atEnd() && !accept("}")) {
            const Lexeme& label = peek();
            if (!accept("case") && !accept("default")) {
                node->parts.push_back(statement());
                continue;
            }
            if (lexemes_[at_ - 2].text != "fallthrough")
                node->parts.push_back(make(Kind::Break, label));
            Node* values = make(Kind::Case, label);
            for (; !accept(":"); accept(","))
                values->parts.push_back(expression());
            node->parts.push_back(values);
        }
        return after(parts, word, node);
    }

    Node* declarations(const Lexeme& word) {
        Node* all = make(Kind::Block, word);
        all->isConstant = !inFunction_;
        const bool group = accept("(");
        std::size_t lastValue = 0;
        iota_ = 0;
        do {
            if (group && accept(")"))
                break;
            Node* node = make(Kind::Declare, peek(), {nullptr, nullptr});
            name();
            node->isConstant = word.is("const");
            if (!lineEnds() && peek().is("[") && peek(1).kind == Lexeme::Kind::Number) {
                next();
                node->parts[1] = expression();
                node->isArray = accept("]");
            }
            for (; !lineEnds() && !peek().is("=") && !peek().is(")"); skip())
                node->bits = bitsOfType(peek().text);
            if (accept("=")) {
                lastValue = at_;
                node->parts[0] = expression();
            } else if (node->isConstant && lastValue != 0) { // It repeats the one above.
                const std::size_t resume = std::exchange(at_, lastValue);
                node->parts[0] = expression();
                at_ = resume;
            } else if (node->bits != 0 && !node->isArray) {
                node->parts[0] = number(word, 0);
            }
            addTable(node->text, node->place, node->parts[0]);
            if (!inFunction_)
                addGlobal(node);
            all->parts.push_back(node);
            ++iota_;
        } while (group);
        return all;
    }

    void function() {
        Definition definition;
        if (accept("(")) {
            definition.receiver = name();
            while (!atEnd() && !accept(")"))
                definition.owner = next().text;
        }
        definition.place = peek().place;
        definition.name = name();
        expect("(");
        for (; !atEnd() && !accept(")"); accept(",")) {
            Node* parameter = make(Kind::Declare, next());
            for (; !atEnd() && !peek().is(",") && !peek().is(")"); skip()) {
                parameter->isVariadic |= peek().is("...");
                parameter->isPointer |= peek().is("*");
                parameter->bits = bitsOfType(peek().text);
            }
            definition.parameters.push_back(parameter);
        }
        while (!lineEnds() && !peek().is("{"))
            skip();
        if (!peek().is("{"))
            return;
        inFunction_ = true;
        owner_ = definition.owner;
        definition.node = block();
        inFunction_ = false;
        owner_ = {};
        definition.lastLine = lastLine();
        module_.functions.emplace(definition.name, definition);
    }
};

} // namespace

void parseGo(const Lexemes& lexemes, Module& module) {
    GoParser(lexemes, module).run();
}

} // namespace oledlab::importing
