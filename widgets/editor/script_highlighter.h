#pragma once

#include <QSyntaxHighlighter>

namespace oledlab {

class ScriptHighlighter : public QSyntaxHighlighter {
public:
    explicit ScriptHighlighter(QObject* parent) : QSyntaxHighlighter(parent) {}

protected:
    void highlightBlock(const QString& text) override;
};

} // namespace oledlab
