#include "import/syntax/parser.h"

#include "import/evaluate/roles.h"

namespace oledlab::importing {

int sortOfType(std::string_view name) {
    return isOneOf(name, "float double") ? realType : isOneOf(name, "int long int32_t uint32_t") ? wholeType : 0;
}

int bitsOfType(std::string_view name) {
    if (isOneOf(name, "uint8_t uint8 u8 U8 u8_t byte BYTE UBYTE uchar UINT8 INT8U uint_fast8_t"))
        return 8;
    return isOneOf(name, "uint16_t uint16 u16 U16 UWORD UINT16") ? 16 : 0;
}

const Node* parseExpression(const Lexemes& lexemes, Module& module) {
    try {
        Parser parser(lexemes, Language::C, module);
        const Node* node = parser.expressions();
        return parser.atEnd() ? node : nullptr;
    } catch (const Parser::NotUnderstood&) {
        return nullptr;
    }
}

bool Parser::accept(std::string_view word) {
    const bool found = peek().is(word);
    at_ += found;
    return found;
}

void Parser::expect(std::string_view word) {
    if (!accept(word))
        throw NotUnderstood();
}

std::string_view Parser::name() {
    if (!peek().isName())
        throw NotUnderstood();
    return next().text;
}

void Parser::skip() {
    int open = 0;
    do {
        const Lexeme& lexeme = next();
        open += lexeme.opens() ? 1 : lexeme.closes() ? -1 : 0;
    } while (open > 0 && !atEnd());
}

Node* Parser::make(Kind kind, const Lexeme& from, std::vector<const Node*> parts) {
    return &module_.nodes.emplace_back(Node{kind, from.place, from.text, std::move(parts), from.origin});
}

Node* Parser::number(const Lexeme& from, double value) {
    Node* node = make(Kind::Number, from);
    node->literal.value = value;
    return node;
}

Node* Parser::unreadable(std::size_t first) {
    const std::span<const Lexeme> passed = std::span(lexemes_).subspan(first, at_ - first);
    const bool isTable = passed.size() > 4 && std::any_of(passed.begin(), passed.end() - 1, [](const Lexeme& lexeme) {
                             return lexeme.is("=") && (&lexeme + 1)->opens();
                         });
    const auto hex = std::ranges::count_if(passed, [](const Lexeme& lexeme) { return lexeme.text.starts_with("0x"); });
    Node* node = make(callsSender(passed) || (isTable && hex > 1) ? Kind::Unreadable : Kind::Block, lexemes_[first]);
    node->text = {};
    return node;
}

void Parser::addGlobal(const Node* declaration) {
    module_.globals.emplace(declaration->text,
                            Definition{declaration->text, owner_, declaration->place, lastLine(), declaration});
}

void Parser::addTable(std::string_view name, Place place, const Node* value) {
    const Node* literal = value;
    while (literal && literal->kind == Kind::Call && literal->parts.size() == 2 &&
           isOneOf(literal->parts[0]->text, "bytes bytearray const fromhex"))
        literal = literal->parts[1];
    if (!literal || (literal->kind != Kind::List && literal->kind != Kind::Text))
        return;
    const_cast<Node*>(value)->isTable = true; // The module owns it, and it is still being built.
    module_.tables.push_back({name, owner_, place, lastLine(), value});
}

Node* Parser::statementOrTable(Node* statement) {
    const bool onlyCalls = std::ranges::all_of(statement->parts, [](const Node* part) {
        return part && part->kind == Kind::Call && !isTableMacro(part->parts[0]->text);
    });
    if (inFunction_ || (statement->kind == Kind::List ? onlyCalls : statement->kind != Kind::Text))
        return statement;
    addTable("table", statement->place, statement);
    return make(Kind::Block, peek());
}

void Parser::addTopLevel(const std::vector<const Node*>& statements) {
    if (statements.empty())
        return;
    Node* body = make(Kind::Block, lexemes_.back(), statements);
    module_.functions.emplace(topLevelName, Definition{topLevelName, {}, {body->place.file, 1}, lastLine(), body});
}

} // namespace oledlab::importing
