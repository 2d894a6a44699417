#pragma once

#include <QSpinBox>

namespace oledlab {

/// A spin box for a number of an element, which also takes a value's name in braces.
class NumberBox : public QSpinBox {
    Q_OBJECT

public:
    NumberBox();

    /// `words` stand in for the number until it is changed: a value's name, or a mark for several numbers.
    void display(int number, const QString& words);

signals:
    /// A number, or a name in braces.
    void entered(const QString& text);

protected:
    QValidator::State validate(QString& input, int& position) const override;
    int valueFromText(const QString& text) const override;
    QString textFromValue(int number) const override;
    void stepBy(int steps) override;

private:
    QString words_;
    int numberOfWords_ = 0;
    QString typed_;
};

} // namespace oledlab
