#include "import/syntax/parser.h"

namespace oledlab::importing {
namespace {

using Ranks = std::vector<std::string_view>;

/// Binary operators, loosest first.
const Ranks& ranksOf(Language language) {
    static const Ranks c{"||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"};
    static const Ranks go{"||", "&&", "== != < <= > >=", "+ - | ^", "* / % << >> & &^"};
    static const Ranks python{"or",       "and", "== != < <= > >= in is not", "|", "^", "&", "<< >>", "+ -",
                              "* / // %", "**"};
    return language == Language::Python ? python : language == Language::Go ? go : c;
}

constexpr int pythonComparisonRank = 2;

bool isTypeWord(std::string_view word) {
    return bitsOfType(word) != 0 || word.ends_with("_t") ||
           isOneOf(word, "unsigned signed char short int long float double bool void const u32 s16 s32");
}

} // namespace

Node* Parser::expressions() {
    if (language_ == Language::C)
        return commaList();
    const Nested nested(depth_, peek().place);
    Node* target = commaList();
    if (language_ == Language::Python && target->kind != Kind::List && !lineEnds() && accept(":"))
        expression(); // A type.
    if (lineEnds() || !isOneOf(peek().text, "= := += -= *= /= //= %= &= |= ^= <<= >>="))
        return target;
    const Lexeme& sign = next();
    Node* node = make(Kind::Assign, sign, {target, expressions()});
    node->text = sign.is(":=") ? "" : sign.text.substr(0, sign.text.size() - 1);
    node->scoped = sign.is(":=") || (language_ == Language::Python && inFunction_);
    return node;
}

Node* Parser::commaList() {
    const Lexeme& first = peek();
    Node* node = expression();
    if (!peek().is(","))
        return node;
    node = make(Kind::List, first, {node});
    while (accept(",") && !(language_ == Language::Python ? lineEnds() : atEnd()) && !peek().closes() &&
           !peek().is(";"))
        node->parts.push_back(expression());
    return node;
}

Node* Parser::expression() {
    const Nested nested(depth_, peek().place);
    Node* node = binary(0);
    const Lexeme& sign = peek();
    if (language_ == Language::Python && !lineEnds() && accept("if")) {
        const Node* condition = binary(0);
        expect("else");
        return make(Kind::Choice, sign, {condition, node, expression()});
    }
    if (language_ != Language::C)
        return node;
    if (accept("?")) {
        const Node* then = expression();
        expect(":");
        return make(Kind::Choice, sign, {node, then, expression()});
    }
    if (sign.kind != Lexeme::Kind::Symbol || !isOneOf(sign.text, "= += -= *= /= %= &= |= ^= <<= >>="))
        return node;
    next();
    node = make(Kind::Assign, sign, {node, expression()});
    node->text.remove_suffix(1);
    return node;
}

int Parser::rankOfNext() const {
    if (lineEnds() || (peek().kind != Lexeme::Kind::Symbol && !peek().isName()) || peek().is(","))
        return -1;
    const Ranks& ranks = ranksOf(language_);
    const auto found = std::ranges::find_if(ranks, [&](std::string_view rank) { return isOneOf(peek().text, rank); });
    return found == ranks.end() ? -1 : static_cast<int>(found - ranks.begin());
}

Node* Parser::binary(int lowestRank) {
    Node* left = unary();
    bool compared = false;
    for (int rank = rankOfNext(); rank >= lowestRank; rank = rankOfNext()) {
        const Lexeme& sign = next();
        const bool negated = sign.is("not") ? accept("in") : sign.is("is") && accept("not");
        const bool compares = language_ == Language::Python && rank == pythonComparisonRank;
        const bool chains = std::exchange(compared, compares) && compares; // 0 <= x < 8
        Node* node = make(Kind::Binary, sign, {chains ? left->parts.back() : left, binary(rank + 1)});
        if (sign.is("is") || sign.is("not"))
            node->text = sign.is("not") ? "not in" : negated ? "!=" : "==";
        if (chains) {
            node = make(Kind::Binary, sign, {left, node});
            node->text = "&&";
        }
        left = node;
    }
    return left;
}

Node* Parser::unary() {
    const Nested nested(depth_, peek().place);
    const Lexeme& sign = peek();
    if (language_ == Language::Python && accept("not")) {
        Node* node = make(Kind::Unary, sign, {binary(pythonComparisonRank)});
        node->text = "!";
        return node;
    }
    if (Node* node = language_ == Language::C && sign.is("(") ? cast() : nullptr)
        return node;
    if (!(sign.kind == Lexeme::Kind::Symbol && isOneOf(sign.text, "- + ! ~ ^ & * ++ --")) && !sign.is("sizeof"))
        return postfix(primary());
    next();
    if (sign.is("sizeof") && peek().is("(") && peek(1).isName() && (isTypeWord(peek(1).text) || peek(2).isName())) {
        const int bits = bitsOfType(peek(1).text);
        skip();
        return bits != 0 ? number(sign, bits == 8 ? 1 : 2) : make(Kind::Opaque, sign);
    }
    return make(Kind::Unary, sign, {sign.is("sizeof") && peek().is("(") ? postfix(primary()) : unary()});
}

Node* Parser::cast() {
    std::size_t length = 1;
    bool isType = false;
    int bits = 0;
    for (; peek(length).isName() || (length > 1 && isOneOf(peek(length).text, "* :: [ ]")) ||
           (peek(length - 1).is("[") && peek(length).kind == Lexeme::Kind::Number);
         ++length) {
        isType |= isTypeWord(peek(length).text);
        bits = peek(length).is("*") || peek(length).is("[") ? 0
               : peek(length).is("char")                    ? 8
                                                            : std::max(bits, bitsOfType(peek(length).text));
    }
    const Lexeme& after = peek(length + 1);
    const bool operandFollows = after.kind == Lexeme::Kind::Name || after.kind == Lexeme::Kind::Number ||
                                after.is("(") || after.is("{") || after.is("~") || after.is("!");
    if (length == 1 || !peek(length).is(")") ||
        !(isType || peek(length - 1).is("*") || (operandFollows && !after.startsLine)))
        return nullptr;
    const Lexeme& opener = peek();
    const int sort = sortOfType(peek(length - 1).text);
    at_ += length + 1;
    Node* node = make(Kind::Cast, opener, {unary()});
    node->bits = bits != 0 ? bits : sort;
    return node;
}

bool Parser::skipTemplateArguments(Node& node) {
    std::size_t length = 1;
    int bits = 0;
    for (; peek(length).isName() || peek(length).kind == Lexeme::Kind::Number || isOneOf(peek(length).text, ", * & ::");
         ++length) {
        bits = peek(length).is("*") ? 0 : std::max(bits, bitsOfType(peek(length).text));
        if (length > 16)
            return false;
    }
    if (!peek(length).is(">") || !isOneOf(peek(length + 1).text, "( :: {"))
        return false;
    node.bits = bits;
    at_ += length + 1;
    return true;
}

Node* Parser::postfix(Node* node) {
    while (!lineEnds()) {
        const Lexeme& sign = peek();
        const bool named = node->kind == Kind::Name || node->kind == Kind::Member;
        if (accept("(")) {
            Node* call = items(sign, ")");
            call->kind = Kind::Call;
            call->place = node->place;
            call->text = named ? node->text : "";
            call->parts.insert(call->parts.begin(), node);
            node = call;
        } else if (accept("[")) {
            node = subscript(node);
        } else if (accept(".") || accept("->") || accept("::")) {
            accept("template");
            node = make(Kind::Member, peek(), {node});
            node->scoped = sign.is("::");
            node->isPointer = sign.is("->");
            name();
        } else if (accept("++") || accept("--")) {
            node = make(Kind::Postfix, sign, {node});
        } else if (accept("...")) {
            node = make(Kind::Spread, sign, {node});
        } else if (named && language_ != Language::Python && !bracesEnd_ && !sign.startsLine && accept("{")) {
            node = items(sign, "}");
        } else if (!(named && language_ == Language::C && sign.is("<") && skipTemplateArguments(*node))) {
            break;
        }
    }
    return node;
}

Node* Parser::subscript(Node* list) {
    const Lexeme& first = peek();
    Node* node = make(Kind::Index, first, {list, first.is(":") ? nullptr : commaList()});
    node->text = {};
    if (accept(":")) {
        node->kind = Kind::Slice;
        node->parts.push_back(peek().is("]") ? nullptr : expression());
    }
    expect("]");
    return node;
}

Node* Parser::item() {
    const Lexeme& first = peek();
    if (language_ == Language::Python && (accept("*") || accept("**")))
        return make(first.is("*") ? Kind::Spread : Kind::Keyword, first, {expression()});
    const bool designated = language_ == Language::C && accept(".");
    if (designated ||
        (first.isName() && language_ != Language::C && peek(1).is(language_ == Language::Go ? ":" : "="))) {
        const Lexeme& key = next();
        next();
        return make(Kind::Keyword, key, {expression()});
    }
    Node* node = expression();
    if (accept(":"))
        return make(Kind::Pair, first, {node, expression()});
    if (language_ != Language::Python || !accept("for"))
        return node;
    Node* target = make(Kind::List, peek());
    do
        target->parts.push_back(primary());
    while (accept(","));
    expect("in");
    const Node* list = binary(0);
    Node* gather = make(Kind::Gather, first, {node, target->parts.size() == 1 ? target->parts[0] : target, list});
    gather->text = {};
    if (peek().closes())
        return make(Kind::Spread, first, {gather});
    while (!atEnd() && !peek().closes())
        skip();
    gather->kind = Kind::Opaque;
    return gather;
}

Node* Parser::items(const Lexeme& opener, std::string_view closer) {
    const bool outer = std::exchange(bracesEnd_, false);
    Node* list = make(Kind::List, opener);
    while (!accept(closer)) {
        list->parts.push_back(item());
        if (!peek().is(closer))
            expect(",");
    }
    bracesEnd_ = outer;
    return list;
}

Node* Parser::bracketed(const Lexeme& opener) {
    if (opener.is("[") && language_ == Language::Go) { // []byte{...} or []byte("...")
        --at_;
        while (peek().is("["))
            skip();
        if (peek(1).is("("))
            return primary();
        while (peek().isName() || peek().is("."))
            next();
        return peek().is("{") ? bracketed(next()) : make(Kind::Opaque, opener);
    }
    if (opener.is("[") && language_ == Language::C)
        throw NotUnderstood();
    Node* list = items(opener, opener.is("(") ? ")" : opener.is("[") ? "]" : "}");
    if (!opener.is("(") || list->parts.size() != 1 || lexemes_[at_ - 2].is(",") || list->parts[0]->kind == Kind::Spread)
        return list;
    Node* inner = &module_.nodes.emplace_back(*list->parts[0]);
    inner->origin = opener.origin.empty() ? inner->origin : opener.origin;
    return inner;
}

Node* Parser::primary() {
    accept("::");
    const Lexeme& first = peek();
    if (first.kind == Lexeme::Kind::Text) {
        std::string bytes;
        do
            bytes += unescaped(next().text);
        while (peek().kind == Lexeme::Kind::Text && !lineEnds());
        Node* node = make(Kind::Text, first);
        node->text = module_.keep(std::move(bytes));
        return node;
    }
    if (first.opens())
        return bracketed(next());
    if (first.kind == Lexeme::Kind::Character)
        return number(first, static_cast<Byte>(unescaped(next().text)[0]));
    if (const auto literal = first.kind == Lexeme::Kind::Number ? numberLiteral(first.text) : std::nullopt) {
        Node* node = make(Kind::Number, next());
        node->literal = *literal;
        return node;
    }
    name();
    if (language_ == Language::Go && first.is("iota"))
        return number(first, iota_);
    if (language_ == Language::C ? first.is("new") : first.is("await"))
        return unary();
    return make(Kind::Name, first);
}

} // namespace oledlab::importing
