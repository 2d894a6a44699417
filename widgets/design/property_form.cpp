#include "widgets/design/property_form.h"

#include "chip/describe.h"
#include "widgets/common/look.h"

#include <QCheckBox>
#include <QColorDialog>
#include <QComboBox>
#include <QFormLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QScopedValueRollback>
#include <QSpinBox>
#include <QToolButton>

namespace oledlab {

PropertyForm::PropertyForm(QWidget* parent) : QScrollArea(parent) {
    setAccessibleName(tr("Properties"));
    setFrameShape(QFrame::NoFrame);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
}

void PropertyForm::setDraft(const Draft& draft) {
    const QScopedValueRollback showing(isShowing_, true);
    const std::vector<const Element*> elements = draft.selected();
    const Element* element = !draft.screen ? nullptr : elements.empty() ? &draft.screen->header : elements[0];
    const bool alike =
        std::all_of(elements.begin(), elements.end(), [&](const Element* each) { return each->kind == element->kind; });
    const ElementKind* kind = element && alike ? element->kind : nullptr;
    const QString title = kind      ? look::text(titleOf(kind->name))
                          : element ? tr("Elements of several kinds are selected.")
                                    : QString();
    const bool colourGlass = draft.program && draft.program->chip().ram.hasShades();
    if (!widget() || title != title_ || colourGlass != colourGlass_) {
        kind_ = kind;
        build(title_ = title, colourGlass_ = colourGlass);
    }
    for (const Row& row : rows_) {
        if (auto* box = qobject_cast<QComboBox*>(row.control); box && row.property->name == "base") {
            box->clear();
            box->addItem("none");
            for (const Screen* earlier = draft.program->screens.data(); earlier != draft.screen; ++earlier)
                box->addItem(look::text(earlier->name()));
        }
        if (row.property->name == "size" || row.property->name == "smooth")
            row.control->setEnabled(!element->font || element->font->isOutline());
        showValue(row, shown_[row.property->name] = element->value(row.property->name));
    }
}

void PropertyForm::build(const QString& title, bool colourGlass) {
    rows_.clear();
    if (QWidget* old = takeWidget()) {
        // One of its controls may be what is calling.
        for (QObject* control : old->findChildren<QObject*>())
            control->disconnect(this);
        old->deleteLater();
    }
    auto* page = new QWidget;
    auto* layout = new QFormLayout(page);
    layout->setContentsMargins(2, 2, 4, 2);
    layout->setVerticalSpacing(3);
    layout->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    QLabel* heading = kind_ ? new QLabel("<b>" + title + "</b>") : look::note(title);
    layout->addRow(heading);
    for (std::size_t index = 0; kind_ && index < kind_->properties.size(); ++index) {
        const Property& property = kind_->properties[index];
        if (property.name == (colourGlass ? "threshold" : "smooth"))
            continue;
        QWidget* control = rows_.emplace_back(Row{&property, newControl(property)}).control;
        const QString label = look::text(titleOf(property.name));
        control->setObjectName("property " + look::text(property.name));
        control->setAccessibleName(label);
        control->setToolTip(look::text(property.help));
        control->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        control->setFocusPolicy(Qt::StrongFocus);
        control->installEventFilter(this);
        layout->addRow(label, withButton(property, control));
    }
    setWidget(page);
}

QWidget* PropertyForm::newControl(const Property& property) {
    using Type = Property::Type;
    if (property.type == Type::Number) {
        auto* box = new QSpinBox;
        box->setRange(property.lowest, property.highest);
        box->setKeyboardTracking(false);
        if (property.lowest == 0 && (property.name.ends_with("width") || property.name.ends_with("height")))
            box->setSpecialValueText(tr("auto"));
        connect(box, &QSpinBox::valueChanged, this,
                [this, &property](int value) { propose(property, QString::number(value)); });
        return box;
    }
    if (property.type == Type::Switch) {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::toggled, this, [this, &property](bool on) { propose(property, on ? "on" : "off"); });
        return box;
    }
    if (property.type == Type::Text) {
        auto* edit = new QPlainTextEdit;
        edit->setTabChangesFocus(true);
        edit->setFixedHeight(fontMetrics().lineSpacing() * 2 + 12);
        edit->setUndoRedoEnabled(false);
        connect(edit, &QPlainTextEdit::textChanged, this, [this, &property, edit] {
            if (!isShowing_)
                propose(property,
                        edit->document()
                            ->toRawText()
                            .replace(QChar::ParagraphSeparator, '\n')
                            .replace(QChar::LineSeparator, '\n'),
                        std::exchange(isTyping_, true));
        });
        return edit;
    }
    if (property.choices.empty() && property.name != "base") {
        auto* edit = new QLineEdit;
        connect(edit, &QLineEdit::editingFinished, this, [this, &property, edit] { propose(property, edit->text()); });
        return edit;
    }
    auto* box = new QComboBox;
    box->setMaxVisibleItems(26);
    for (const std::string& choice : property.choices)
        box->addItem(look::text(choice));
    const auto proposeText = [this, &property, box] { propose(property, box->currentText()); };
    connect(box, &QComboBox::activated, this, proposeText);
    if (property.type == Type::Colour || property.type == Type::Font) {
        box->setEditable(true);
        box->setInsertPolicy(QComboBox::NoInsert);
        connect(box->lineEdit(), &QLineEdit::editingFinished, this, proposeText);
    }
    return box;
}

QWidget* PropertyForm::withButton(const Property& property, QWidget* control) {
    const bool picksColour = property.type == Property::Type::Colour && (colourGlass_ || kind_->name == "image");
    if (!picksColour && property.type != Property::Type::File && property.type != Property::Type::Font)
        return control;
    auto* button = new QToolButton;
    button->setText("…");
    button->setObjectName("browse " + look::text(property.name));
    button->setAccessibleName(picksColour ? tr("Choose a colour") : tr("Choose a file"));
    button->setToolTip(button->accessibleName());
    connect(button, &QToolButton::clicked, this, [this, &property, picksColour] {
        if (!picksColour) {
            emit browseWanted(look::text(property.name));
            return;
        }
        const QColor colour =
            QColorDialog::getColor(static_cast<QRgb>(std::max(0, shown_[property.name].number)), this);
        if (colour.isValid())
            propose(property, colour.name().mid(1).toUpper());
    });
    auto* pair = new QWidget;
    auto* layout = new QHBoxLayout(pair);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    layout->addWidget(control, 1);
    layout->addWidget(button);
    return pair;
}

void PropertyForm::propose(const Property& property, const QString& value, bool continues) {
    // Noting it first keeps a refused value from coming again when the message takes the focus.
    if (!isShowing_ && std::exchange(shown_[property.name].text, value.toStdString()) != value.toStdString())
        emit changed(look::text(property.name), value, continues);
}

void PropertyForm::showValue(const Row& row, const Element::Value& value) {
    const QString text = look::text(value.text);
    if (auto* number = qobject_cast<QSpinBox*>(row.control); number && number->value() != value.number) {
        number->setValue(value.number);
    } else if (auto* check = qobject_cast<QCheckBox*>(row.control)) {
        check->setChecked(value.number != 0);
    } else if (auto* box = qobject_cast<QComboBox*>(row.control); box && box->currentText() != text) {
        box->setCurrentIndex(box->findText(text, Qt::MatchFixedString));
        box->setCurrentText(text);
    } else if (auto* line = qobject_cast<QLineEdit*>(row.control); line && line->text() != text) {
        line->setText(text);
    } else if (auto* lines = qobject_cast<QPlainTextEdit*>(row.control);
               lines && lines->toPlainText() != QString(text).replace(QChar::Nbsp, ' ')) {
        lines->setPlainText(text);
    }
}

void PropertyForm::editText() {
    if (auto* edit = widget()->findChild<QPlainTextEdit*>()) {
        edit->setFocus();
        edit->selectAll();
    }
}

void PropertyForm::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape)
        emit finished();
    else
        QScrollArea::keyPressEvent(event);
}

bool PropertyForm::eventFilter(QObject* watched, QEvent* event) {
    const auto row = std::find_if(rows_.begin(), rows_.end(), [&](const Row& each) { return each.control == watched; });
    if (row == rows_.end())
        return QScrollArea::eventFilter(watched, event);
    if (event->type() == QEvent::FocusIn)
        isTyping_ = false;
    // The wheel scrolls the form past a control, and Undo is the script's.
    const auto* key = event->type() == QEvent::ShortcutOverride ? static_cast<QKeyEvent*>(event) : nullptr;
    const bool passesOn = (event->type() == QEvent::Wheel && !row->control->hasFocus()) ||
                          (key && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)));
    if (passesOn)
        event->ignore();
    return passesOn;
}

} // namespace oledlab
