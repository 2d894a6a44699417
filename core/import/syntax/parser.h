#pragma once

#include "import/syntax/syntax.h"

namespace oledlab::importing {

/// Reads expressions in each language; the parsers of statements build on it.
class Parser {
public:
    using Kind = Node::Kind;
    struct NotUnderstood {};

    Parser(const Lexemes& lexemes, Language language, Module& module)
        : lexemes_(lexemes), language_(language), module_(module) {}

    /// With commas and assignment.
    Node* expressions();
    Node* expression();
    bool atEnd() const { return at_ >= lexemes_.size(); }

protected:
    const Lexeme& peek(std::size_t ahead = 0) const {
        return at_ + ahead < lexemes_.size() ? lexemes_[at_ + ahead] : end_;
    }
    const Lexeme& next() { return atEnd() ? end_ : lexemes_[at_++]; }
    std::uint32_t lastLine() const { return at_ == 0 ? 0 : lexemes_[at_ - 1].place.line; }
    bool accept(std::string_view word);
    void expect(std::string_view word);
    std::string_view name();
    /// Passes one lexeme, or a bracket and all that it holds.
    void skip();
    /// In Python and Go a new line ends a statement.
    bool lineEnds() const { return atEnd() || (language_ != Language::C && peek().startsLine); }

    Node* make(Kind kind, const Lexeme& from, std::vector<const Node*> parts = {});
    Node* number(const Lexeme& from, double value);
    Node* binary(int lowestRank);
    /// The items up to `closer`, whose opening bracket has been read.
    Node* items(const Lexeme& opener, std::string_view closer);
    /// Stands in for the lexemes from `first` to here.
    Node* unreadable(std::size_t first);

    void addGlobal(const Node* declaration);
    /// Keeps `value` as a table if it is a literal that could be one.
    void addTable(std::string_view name, Place place, const Node* value);
    /// A statement at the top level that is only a literal is a pasted table.
    Node* statementOrTable(Node* statement);
    void addTopLevel(const std::vector<const Node*>& statements);

    const Lexemes& lexemes_;
    Language language_;
    Module& module_;
    std::size_t at_ = 0;
    int depth_ = 0;
    std::string_view owner_;
    bool inFunction_ = false;
    bool bracesEnd_ = false; ///< In the head of a Go statement, { opens the body.
    int iota_ = 0;

private:
    Node* commaList();
    Node* item();
    Node* unary();
    Node* cast();
    Node* postfix(Node* node);
    Node* subscript(Node* list);
    Node* primary();
    Node* bracketed(const Lexeme& opener);
    int rankOfNext() const;
    bool skipTemplateArguments(Node& node);

    Lexeme end_;
};

} // namespace oledlab::importing
