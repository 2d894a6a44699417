#include "import/syntax/parser.h"

namespace oledlab::importing {
namespace {

class PythonParser : public Parser {
public:
    PythonParser(const Lexemes& lexemes, Module& module) : Parser(lexemes, Language::Python, module) {}

    void run() { addTopLevel(linesDeeperThan(-1)->parts); }

private:
    Node* linesDeeperThan(int column) {
        Node* block = make(Kind::Block, peek());
        while (!atEnd() && peek().column > column)
            block->parts.push_back(statement());
        return block;
    }

    Node* suite(int column) {
        expect(":");
        return lineEnds() ? linesDeeperThan(column) : simpleStatements();
    }

    void skipLine() {
        do
            next();
        while (!lineEnds());
    }

    Node* statement() {
        const Nested nested(depth_, peek().place);
        const std::size_t first = at_;
        const int column = peek().column;
        const std::string_view owner = owner_;
        const bool inFunction = inFunction_;
        Node* node = nullptr;
        try {
            node = compound(column);
        } catch (const NotUnderstood&) {
            at_ = first;
            do
                skipLine();
            while (!atEnd() && peek().column > column);
            node = unreadable(first);
        }
        owner_ = owner;
        inFunction_ = inFunction;
        return node;
    }

    bool continues(std::string_view word, int column) { return peek().column == column && accept(word); }

    Node* compound(int column) {
        accept("async");
        const Lexeme& word = peek();
        if (accept("if"))
            return conditional(word, column);
        if (accept("while"))
            return make(Kind::Loop, word, {expression(), suite(column)});
        if (accept("for")) {
            Node* target = make(Kind::List, word);
            do
                target->parts.push_back(binary(3));
            while (accept(","));
            expect("in");
            Node* list = make(Kind::List, word, {expression()});
            while (accept(",") && !peek().is(":"))
                list->parts.push_back(expression());
            const auto single = [](const Node* node) { return node->parts.size() == 1 ? node->parts[0] : node; };
            return make(Kind::ForEach, word, {single(target), single(list), suite(column)});
        }
        // Of a try, the path on which nothing goes wrong.
        if (word.isName() && isOneOf(word.text, "with try except else finally")) {
            while (!atEnd() && !peek().is(":"))
                skip();
            Node* body = suite(column);
            return word.is("except") ? make(Kind::Block, word) : body;
        }
        if (accept("def"))
            function(column);
        else if (accept("class"))
            type(column);
        else if (word.is("@") || (word.isName() && isOneOf(word.text, "import from global nonlocal assert del pass")))
            skipLine();
        else
            return simpleStatements();
        return make(Kind::Block, word);
    }

    Node* conditional(const Lexeme& word, int column) {
        const Nested nested(depth_, word.place);
        Node* node = make(Kind::If, word, {expression(), suite(column)});
        if (continues("elif", column))
            node->parts.push_back(conditional(lexemes_[at_ - 1], column));
        else if (continues("else", column))
            node->parts.push_back(suite(column));
        return node;
    }

    void function(int column) {
        Definition definition{peek().text, owner_, peek().place};
        name();
        expect("(");
        for (; !accept(")"); accept(",")) {
            const bool variadic = accept("*");
            if (accept("/") || (variadic && peek().is(",")))
                continue;
            const bool keywords = accept("**");
            Node* parameter = make(Kind::Declare, peek(), {keywords ? make(Kind::List, peek()) : nullptr});
            name();
            parameter->isVariadic = variadic;
            if (accept(":"))
                expression();
            if (accept("="))
                parameter->parts = {expression()};
            if (!isOneOf(parameter->text, "self cls"))
                definition.parameters.push_back(parameter);
        }
        if (accept("->"))
            expression();
        inFunction_ = true;
        definition.node = suite(column);
        definition.lastLine = lastLine();
        module_.functions.emplace(definition.name, definition);
    }

    void type(int column) {
        owner_ = name();
        if (const Lexeme& opener = peek(); accept("("))
            for (const Node* base : items(opener, ")")->parts)
                module_.bases.emplace(owner_, base->text);
        inFunction_ = false;
        suite(column);
    }

    Node* simpleStatements() {
        Node* block = make(Kind::Block, peek());
        do
            block->parts.push_back(simpleStatement());
        while (accept(";") && !lineEnds());
        if (!lineEnds())
            throw NotUnderstood();
        return block;
    }

    Node* simpleStatement() {
        const Lexeme& word = peek();
        if (accept("return") || accept("raise"))
            return make(word.is("raise") ? Kind::Halt : Kind::Return, word, {lineEnds() ? nullptr : expressions()});
        if (accept("break") || accept("continue"))
            return make(word.is("break") ? Kind::Break : Kind::Continue, word);
        if (word.kind == Lexeme::Kind::Text && word.text.starts_with("\\x") && !inFunction_)
            return pastedLiterals();
        Node* node = expressions();
        if (node->kind == Kind::Text) // A docstring.
            return make(Kind::Block, word);
        if (node->kind == Kind::List && !inFunction_ && owner_.empty())
            return pastedItems(node);
        if (node->kind != Kind::Assign || !node->text.empty())
            return node;
        const Node* target = node->parts[0];
        if (target->kind == Kind::Name || target->kind == Kind::Member)
            addTable(target->text, target->place, node->parts[1]);
        if (!inFunction_ && target->kind == Kind::Name) {
            Node* declaration = make(Kind::Declare, word, {node->parts[1]});
            declaration->isConstant = true;
            addGlobal(declaration);
        }
        return node;
    }

    // The inside of a table, pasted without the brackets that would have joined its lines.

    Node* pastedLiterals() {
        Node* node = make(Kind::Text, peek());
        std::string bytes;
        while (peek().kind == Lexeme::Kind::Text)
            bytes += unescaped(next().text);
        node->text = module_.keep(std::move(bytes));
        return statementOrTable(node);
    }

    Node* pastedItems(Node* list) {
        while (!atEnd() && lexemes_[at_ - 1].is(",")) {
            list->parts.push_back(expression());
            accept(",");
        }
        return statementOrTable(list);
    }
};

} // namespace

void parsePython(const Lexemes& lexemes, Module& module) {
    PythonParser(lexemes, module).run();
}

} // namespace oledlab::importing
