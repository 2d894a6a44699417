#include "import/syntax/parser.h"

#include <set>

namespace oledlab::importing {
namespace {

constexpr std::size_t longestHead = 200;

/// Words that may stand after the name in a declaration.
bool isAttribute(std::string_view word) {
    return word.find("PROGMEM") != std::string_view::npos || word.ends_with("_ATTR") ||
           isOneOf(word, "__attribute__ __attribute __aligned __maybe_unused __initconst __initdata const");
}

class CParser : public Parser {
public:
    CParser(const Lexemes& lexemes, Module& module) : Parser(lexemes, Language::C, module) {}

    void run() {
        std::vector<const Node*> statements;
        while (!atEnd())
            if (!accept("}"))
                statements.push_back(statement());
        addTopLevel(statements);
    }

private:
    Node* statement() {
        const Nested nested(depth_, peek().place);
        const std::size_t first = at_;
        if (atEnd())
            return nothing();
        const bool wasLocal = local_;
        Node* node = nullptr;
        try {
            node = control();
            node = node ? node : definitionOrExpression();
        } catch (const NotUnderstood&) {
            at_ = first;
            for (bool ended = false; !ended && !atEnd() && (at_ == first || !peek().is("}"));) {
                ended = peek().is(";") || peek().is("{");
                // Outside a function, a bracket that is never closed must not hide the rest of the file.
                if (peek().is("{") || inFunction_)
                    skip();
                else
                    next();
            }
            node = unreadable(first);
        }
        local_ = wasLocal;
        return node;
    }

    Node* nothing() { return make(Kind::Block, peek()); }

    Node* block() {
        Node* node = make(Kind::Block, peek());
        node->scoped = true;
        expect("{");
        while (!atEnd() && !accept("}"))
            node->parts.push_back(statement());
        return node;
    }

    const Node* inBrackets() {
        expect("(");
        const Node* node = expressions();
        expect(")");
        return node;
    }

    Node* control() {
        const Lexeme& word = peek();
        if (word.is("{")) {
            // A pasted table has no semicolon of its own.
            const bool isTable = !inFunction_ && (peek(1).is("{") ? peek(3).is(",") : peek(2).is(","));
            if (isTable)
                return statementOrTable(expression());
            local_ = true;
            return block();
        }
        if (accept(";"))
            return nothing();
        if (accept("if")) {
            accept("constexpr");
            return make(Kind::If, word, {inBrackets(), statement(), accept("else") ? statement() : nullptr});
        }
        if (accept("while"))
            return make(Kind::Loop, word, {inBrackets(), statement()});
        if (accept("do")) {
            const Node* body = statement();
            expect("while");
            Node* loop = make(Kind::Loop, word, {inBrackets(), body});
            loop->testsLast = true;
            return ended(loop);
        }
        if (accept("for"))
            return forLoop(word);
        if (accept("switch")) {
            const Node* subject = inBrackets();
            Node* node = block();
            node->kind = Kind::Switch;
            node->parts.insert(node->parts.begin(), subject);
            return node;
        }
        if (accept("case") || accept("default")) {
            Node* node = make(Kind::Case, word);
            if (word.is("case"))
                node->parts.push_back(binary(0));
            expect(":");
            return node;
        }
        if (accept("return"))
            return ended(make(Kind::Return, word, {peek().is(";") ? nullptr : expressions()}));
        if (accept("goto")) // A jump forward is to an error exit. One back is a loop, which is not followed.
        {
            const Lexeme& label = next();
            return ended(make(labels_.contains(label.text) ? Kind::Unreadable : Kind::Return, label));
        }
        if (accept("break") || accept("continue"))
            return ended(make(word.is("break") ? Kind::Break : Kind::Continue, word));
        if (word.isName() && peek(1).is(":")) {
            labels_.insert(word.text);
            at_ += 2;
            return nothing();
        }
        return nullptr;
    }

    /// A macro whose header was not given may stand with no semicolon.
    Node* ended(Node* node) {
        if (!accept(";") && !atEnd() && !peek().is("}") && !peek().is("{") && !(peek().startsLine && peek().isName()))
            throw NotUnderstood();
        return node;
    }

    Node* forLoop(const Lexeme& word) {
        local_ = true;
        expect("(");
        Node* scope = make(Kind::Block, word);
        scope->scoped = true;
        if (const std::size_t nameAt = declaredName(); nameAt != 0 && peek(nameAt + 1).is(":")) {
            const Node* target = make(Kind::Name, peek(nameAt));
            at_ += nameAt + 2;
            const Node* list = expression();
            expect(")");
            scope->parts.push_back(make(Kind::ForEach, word, {target, list, statement()}));
            return scope;
        }
        if (!accept(";"))
            scope->parts.push_back(declaredName() != 0 ? declaration() : ended(expressions()));
        const Node* condition = peek().is(";") ? nullptr : expressions();
        expect(";");
        const Node* step = peek().is(")") ? nullptr : expressions();
        expect(")");
        scope->parts.push_back(make(Kind::Loop, word, {condition, statement(), step}));
        return scope;
    }

    Node* definitionOrExpression() {
        if (accept("template")) {
            skipAngles();
            return nothing();
        }
        if (peek().is("using"))
            throw NotUnderstood();
        if (peek().is("extern") && peek(1).kind == Lexeme::Kind::Text) {
            at_ += 2;
            return peek().is("{") ? members({}, false) : nothing();
        }
        if (Node* node = typeDefinition())
            return node;
        if (!inFunction_ && function())
            return nothing();
        if (peek().isName() && peek(1).startsLine && peek(1).isName() && !peek(2).is("[") && !peek(2).is("=") &&
            peek().text.find_first_of("aeiouy") == std::string_view::npos)
            return make(Kind::Name, next());
        return declaredName() != 0 ? declaration() : ended(statementOrTable(expressions()));
    }

    void skipAngles() {
        int open = 0;
        do {
            if (atEnd() || peek().is(";"))
                throw NotUnderstood();
            open += peek().is("<") ? 1 : peek().is(">") ? -1 : peek().is(">>") ? -2 : 0;
            next();
        } while (open > 0);
    }

    /// A namespace, class, struct or enum with a body.
    Node* typeDefinition() {
        std::size_t keyword = 0;
        while (isOneOf(peek(keyword).text, "typedef static const inline") && keyword < 4)
            ++keyword;
        const Lexeme& word = peek(keyword);
        if (!word.isName() || !isOneOf(word.text, "namespace class struct union enum"))
            return nullptr;
        std::size_t brace = keyword + 1;
        while (brace < longestHead && (peek(brace).isName() || isOneOf(peek(brace).text, ": :: , < >")))
            ++brace;
        if (!peek(brace).is("{"))
            return nullptr;
        const std::string_view type = peek(keyword + 1).isName() ? peek(keyword + 1).text : "";
        for (std::size_t index = keyword + 2; index < brace; ++index)
            if (peek(index).isName())
                module_.bases.emplace(type, peek(index).text);
        const bool isAlias = peek().is("typedef");
        at_ += brace;
        if (word.is("namespace"))
            return members(owner_, false);
        if (word.is("enum"))
            enumerators();
        else
            members(type, true);
        for (const std::string_view name : {type, isAlias ? peek().text : ""})
            if (!name.empty() && !word.is("enum"))
                module_.fieldCounts[name] = fields_;
        return !isAlias && peek().isName() ? declarators(0, true) : nothing();
    }

    Node* members(std::string_view type, bool areFields) {
        const std::string_view outer = std::exchange(owner_, type);
        const bool wasLocal = std::exchange(local_, false);
        expect("{");
        std::size_t index = 0;
        while (!atEnd() && !accept("}"))
            for (const Node* part : statement()->parts)
                if (areFields && part && part->kind == Kind::Declare)
                    module_.fieldIndexes.emplace(part->text, index++);
        fields_ = index;
        owner_ = outer;
        local_ = wasLocal;
        return nothing();
    }

    void enumerators() {
        expect("{");
        const Node* base = number(peek(), 0);
        for (int offset = 0; !accept("}"); ++offset) {
            const Lexeme& word = peek();
            name();
            if (accept("=")) {
                base = expression();
                offset = 0;
            }
            Node* sum = make(Kind::Binary, word, {base, number(word, offset)});
            sum->text = "+";
            Node* constant = make(Kind::Declare, word, {sum});
            constant->isConstant = true;
            addGlobal(constant);
            accept(",");
        }
    }

    bool function() {
        const std::size_t first = at_;
        std::size_t opener = 0;
        bool initialisers = false;
        for (int open = 0; !atEnd() && at_ < first + longestHead; ++at_) {
            if (open == 0 && (isOneOf(peek().text, "; } =") || peek().is("{")))
                break;
            initialisers |= open == 0 && opener != 0 && peek().is(":") && lexemes_[at_ - 1].is(")");
            if (open == 0 && peek().is("(") && at_ > first && !initialisers && lexemes_[at_ - 1].isName() &&
                !isAttribute(lexemes_[at_ - 1].text))
                opener = at_;
            open += peek().opens() ? 1 : peek().closes() ? -1 : 0;
        }
        const std::size_t brace = at_;
        if (opener != 0 && !peek().is("{"))
            noteDefaults(opener, brace);
        at_ = brace;
        if (opener == 0 || !peek().is("{") || isOneOf(lexemes_[opener - 1].text, "if for while switch")) {
            at_ = first;
            return false;
        }
        Definition definition{lexemes_[opener - 1].text, owner_, lexemes_[opener - 1].place};
        if (opener >= first + 3 && lexemes_[opener - 2].is("::")) {
            std::size_t type = opener - 3;
            if (lexemes_[type].is(">"))
                while (type > first && !lexemes_[type--].is("<")) {
                }
            definition.owner = lexemes_[type].text;
        }
        definition.parameters = parameters(opener, brace);

        at_ = brace;
        const std::string_view outer = std::exchange(owner_, definition.owner);
        inFunction_ = local_ = true;
        labels_.clear();
        definition.node = block();
        inFunction_ = false;
        owner_ = outer;
        definition.lastLine = lexemes_[at_ - 1].place.file == definition.place.file ? lastLine() : UINT32_MAX;
        module_.functions.emplace(definition.name, definition);
        return true;
    }

    /// C++ puts default arguments on the declaration alone, when the body is elsewhere.
    void noteDefaults(std::size_t opener, std::size_t end) {
        const auto isSign = [](const Lexeme& lexeme) { return lexeme.is("="); };
        if (std::ranges::any_of(std::span(lexemes_).subspan(opener, end - opener), isSign)) {
            const Lexeme& name = lexemes_[opener - 1];
            module_.declarations.emplace(
                name.text, Definition{.name = name.text, .owner = owner_, .parameters = parameters(opener, end)});
        }
    }

    std::vector<const Node*> parameters(std::size_t opener, std::size_t end) {
        std::vector<const Node*> all;
        for (at_ = opener + 1; at_ < end && !peek().is(")"); accept(","))
            if (const Node* node = parameter())
                all.push_back(node);
        return all;
    }

    const Node* parameter() {
        Node* node = make(Kind::Declare, peek());
        bool isReal = false;
        while (!atEnd() && !peek().is(",") && !peek().is(")")) {
            isReal |= sortOfType(peek().text) == realType;
            if (accept("=")) {
                node->parts = {expression()};
                break;
            }
            node->bits = std::max(node->bits, peek().is("char") ? 8 : bitsOfType(peek().text));
            node->isPointer |= peek().is("*") || peek().is("&") || peek().is("[");
            node->isVariadic |= peek().is("...");
            if (peek().isName() || (peek().is("(") && peek(1).is("*")))
                node->text = peek(peek().isName() ? 0 : 2).text;
            skip();
        }
        node->bits = isReal && !node->isPointer ? realType : node->bits;
        return node->text == "void" ? nullptr : node;
    }

    /// How far ahead the name is, if this is a declaration.
    std::size_t declaredName() {
        const std::size_t first = at_;
        std::size_t nameAt = 0;
        int words = 0;
        while (at_ < first + longestHead) {
            if (peek().isName()) {
                if (!isAttribute(peek().text) && (at_ == first || !lexemes_[at_ - 1].is("::")))
                    ++words;
                nameAt = isAttribute(peek().text) ? nameAt : at_ - first;
                if (isAttribute(next().text) && peek().is("("))
                    skip();
            } else if (words > 0 && peek().is("<") && (peek(2).is(">") || peek(2).is(",") || peek(2).is("::"))) {
                skipAngles();
            } else if (words == 0 || !(accept("*") || accept("&") || accept("::"))) {
                break;
            }
        }
        const bool declares = words > 1 && isOneOf(peek().text, "= ; , [ ( { :");
        at_ = first;
        return declares ? nameAt : 0;
    }

    Node* declaration() {
        int bits = 0;
        bool isConstant = false;
        std::size_t fields = 0;
        int sort = 0;
        const bool isStatic = local_ && peek().is("static");
        for (std::size_t left = declaredName(); left > 0 && !(left == 1 && peek().is("*")); --left) {
            bits = peek().is("*") ? 0 : std::max(bits, peek().is("char") ? 8 : bitsOfType(peek().text));
            fields = module_.fieldCounts.contains(peek().text) ? module_.fieldCounts[peek().text] : 0;
            sort = peek().is("*") ? 0 : std::min(sort, sortOfType(peek().text));
            isConstant |= isOneOf(next().text, "const constexpr extern");
        }
        return declarators(bits != 0 ? bits : sort, isConstant, fields, isStatic);
    }

    /// C lets the rows of an array of structs go without their braces.
    Node* inRows(Node* list, std::size_t fields) {
        if (fields < 2 || list->kind != Kind::List ||
            std::ranges::any_of(list->parts, [](const Node* part) { return part->kind == Kind::List; }))
            return list;
        Node* row = nullptr;
        for (const Node* part : std::exchange(list->parts, {})) {
            if (!row || row->parts.size() == fields)
                list->parts.push_back(row = make(Kind::List, peek()));
            row->parts.push_back(part);
        }
        return list;
    }

    Node* declarators(int bits, bool isConstant, std::size_t fields = 0, bool isStatic = false) {
        Node* all = nothing();
        do {
            const bool isPointer = accept("*");
            Node* node = make(Kind::Declare, peek(), {nullptr, nullptr});
            name();
            node->bits = isPointer ? 0 : bits;
            node->isConstant = isConstant;
            node->isStatic = isStatic;
            while (accept("[")) {
                const Node* length = peek().is("]") ? nullptr : expression();
                if (std::exchange(node->isArray, true))
                    node->parts.push_back(length);
                else
                    node->parts[1] = length;
                expect("]");
            }
            const bool isCall = peek().is("(");
            while (peek().isName() || peek().is("(") || peek().is(":") || peek().kind == Lexeme::Kind::Number)
                skip();
            if (isCall && !local_) // A prototype, or an object.
                continue;
            if (accept("=") || peek().is("{"))
                node->parts[0] = inRows(expression(), node->isArray && !isPointer ? fields : 0);
            addTable(node->text, node->place, node->parts[0]);
            if (!local_)
                addGlobal(node);
            all->parts.push_back(node);
        } while (accept(","));
        all->isConstant = !local_;
        return ended(all);
    }

    std::set<std::string_view> labels_; ///< So far in this function.
    bool local_ = false;                ///< Each statement leaves it as it found it.
    std::size_t fields_ = 0;            ///< Of the struct that was read last.
};

} // namespace

void parseC(const Lexemes& lexemes, Module& module) {
    CParser(lexemes, module).run();
}

} // namespace oledlab::importing
