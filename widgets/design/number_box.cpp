#include "widgets/design/number_box.h"

#include <QLineEdit>

namespace oledlab {

NumberBox::NumberBox() {
    setKeyboardTracking(false);
    connect(lineEdit(), &QLineEdit::textEdited, this, [this](const QString& text) { typed_ = text.trimmed(); });
    connect(this, &QSpinBox::valueChanged, this, [this](int number) { emit entered(QString::number(number)); });
    // A name leaves the number alone, and so does the number that a name had stood for.
    connect(this, &QSpinBox::editingFinished, this, [this] {
        const QString typed = std::exchange(typed_, {});
        if (typed.startsWith('{') || typed == QString::number(value()))
            emit entered(typed);
    });
}

void NumberBox::display(int number, const QString& words) {
    if (number == value() && words == words_)
        return;
    words_ = words;
    numberOfWords_ = number;
    const QSignalBlocker quiet(this);
    setValue(number);
    setPrefix({}); // Writes the text again.
}

QValidator::State NumberBox::validate(QString& input, int& position) const {
    if (!words_.isEmpty() && input == words_)
        return QValidator::Acceptable;
    if (input.startsWith('{'))
        return input.endsWith('}') ? QValidator::Acceptable : QValidator::Intermediate;
    return QSpinBox::validate(input, position);
}

int NumberBox::valueFromText(const QString& text) const {
    return text.startsWith('{') || text == words_ ? value() : QSpinBox::valueFromText(text);
}

QString NumberBox::textFromValue(int number) const {
    return !words_.isEmpty() && number == numberOfWords_ ? words_ : QSpinBox::textFromValue(number);
}

void NumberBox::stepBy(int steps) {
    if (!words_.startsWith('{')) // A stray step must not cut the tie to a value.
        QSpinBox::stepBy(steps);
}

} // namespace oledlab
