#include "widgets/design/property_form.h"

#include "chip/describe.h"
#include "widgets/common/look.h"
#include "widgets/design/font_box.h"
#include "widgets/design/number_box.h"

#include <QCheckBox>
#include <QColorDialog>
#include <QComboBox>
#include <QFormLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QScopedValueRollback>

#include <QApplication>
#include <QToolButton>

namespace oledlab {
namespace {

/// Less those that the list of layers sets, and those that mean nothing on this glass.
std::vector<const Property*> sharedProperties(const std::vector<const Element*>& elements, bool hasShades) {
    std::vector<const Property*> shared;
    for (const Property& property : elements.empty() ? std::span<const Property>() : elements[0]->kind->properties) {
        const auto has = [&](const Element* element) {
            const Property* own = element->kind->property(property.name);
            return own && own->type == property.type;
        };
        if (property.name != "hidden" && property.name != "locked" &&
            property.name != (hasShades ? "threshold" : "smooth") && std::ranges::all_of(elements, has))
            shared.push_back(&property);
    }
    return shared;
}

QStringList basesFor(const Draft& draft) {
    QStringList names{"none"};
    for (const Screen* earlier = draft.program->screens.data(); earlier != draft.screen; ++earlier)
        names << look::text(earlier->name());
    return names;
}

QStringList conditionsIn(const Program& program) {
    QStringList conditions{"always"};
    for (const ScreenValue& value : program.values) {
        const QString name = look::text(value.name);
        if (value.type == ScreenValue::Type::Switch)
            conditions << name << "!" + name;
        else if (value.type != ScreenValue::Type::Text)
            conditions << name + ">" + look::text(value.print(value.sample));
        for (const std::string& text : value.texts)
            conditions << name + "=" + look::text(value.spelling({0, text}));
    }
    return conditions;
}

void setItems(QComboBox& box, const QStringList& items) {
    if (box.property("items") == items)
        return;
    box.setProperty("items", items);
    box.clear();
    box.addItems(items);
}

} // namespace

PropertyForm::PropertyForm(QWidget* parent) : QScrollArea(parent) {
    setAccessibleName(tr("Properties"));
    setFrameShape(QFrame::NoFrame);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
}

void PropertyForm::setDraft(const Draft& draft) {
    const QScopedValueRollback showing(isShowing_, true);
    const bool hadShades = draft_.program && draft_.program->chip().ram.hasShades(),
               hasShades = draft.program->chip().ram.hasShades();
    draft_ = draft;
    const std::vector<const Element*> elements =
        draft.screen && draft.selection.empty() ? std::vector{&draft.screen->header} : draft.selected();
    const bool alike =
        std::ranges::all_of(elements, [&](const Element* each) { return each->kind == elements[0]->kind; });
    const QString title = elements.empty() ? QString()
                          : alike          ? look::text(titleOf(elements[0]->kind->name))
                                           : tr("Elements of several kinds");
    const std::vector<const Property*> properties = sharedProperties(elements, hasShades);
    if (!widget() || title != title_ || properties != properties_ || hadShades != hasShades)
        build(title_ = title, properties_ = properties);
    for (const Row& row : rows_) {
        const Element& element = *elements[0];
        const std::string_view name = row.property->name;
        if (auto* box = qobject_cast<QComboBox*>(row.control); box && name == "base")
            setItems(*box, basesFor(draft));
        else if (box && row.property->type == Property::Type::Condition)
            setItems(*box, conditionsIn(*draft.program));
        if (auto* fonts = qobject_cast<FontBox*>(row.control))
            fonts->setSample(draft.program, element);
        if (name == "size" || name == "smooth")
            look::disableFor(row.control, !element.font || element.font->isOutline()
                                              ? QString()
                                              : tr("This font comes in one size, with hard edges."));
        const bool isMixed =
            std::ranges::any_of(elements, [&](const Element* each) { return each->text(name) != element.text(name); });
        showValue(row, shown_[name] = element.value(name), isMixed);
        if (isMixed)
            shown_[name].text.clear();
        if (row.button && row.property->type == Property::Type::Colour) {
            const std::optional<Shades> shades = shadesFor(*row.property);
            const auto colour = static_cast<Argb>(std::max(0, element.number(name)));
            QPixmap swatch(16, 16);
            swatch.fill(isMixed || element.number(name) < 0 ? QColor(Qt::transparent)
                                                            : QColor(shades ? shades->seen(colour) : colour));
            row.button->setIcon(isMixed || element.number(name) < 0 ? QIcon() : QIcon(swatch));
        }
    }
}

std::optional<Shades> PropertyForm::shadesFor(const Property& property) const {
    if (property.name == "transparent")
        return std::nullopt;
    return Shades(draft_.program->panel, registersFor(*draft_.program, *draft_.screen));
}

void PropertyForm::build(const QString& title, const std::vector<const Property*>& properties) {
    rows_.clear();
    if (isAncestorOf(QApplication::focusWidget())) // Or the focus would fall to the script, whose cursor then selects.
        emit finished();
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
    layout->addRow(new QLabel("<b>" + title + "</b>"));
    for (const Property* each : properties) {
        const Property& property = *each;
        QWidget* control = rows_.emplace_back(Row{&property, newControl(property)}).control;
        const QString label = look::text(titleOf(property.name));
        control->setObjectName("property " + look::text(property.name));
        control->setAccessibleName(label);
        control->setToolTip(look::text(property.help) +
                            (property.type == Property::Type::Number ? tr(". Type {name} to follow a value")
                             : property.type == Property::Type::Text ? tr(". {name} shows a value")
                                                                     : QString()));
        control->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        control->setFocusPolicy(Qt::StrongFocus);
        control->installEventFilter(this);
        layout->addRow(label, withButton(rows_.back()));
    }
    setWidget(page);
}

QWidget* PropertyForm::newControl(const Property& property) {
    using Type = Property::Type;
    if (property.type == Type::Number) {
        auto* box = new NumberBox;
        box->setRange(property.lowest, property.highest);

        if (property.lowest == 0 && (property.name.ends_with("width") || property.name.ends_with("height")))
            box->setSpecialValueText(tr("auto"));
        connect(box, &NumberBox::entered, this, [this, &property](const QString& value) { propose(property, value); });
        return box;
    }
    if (property.type == Type::Switch) {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::stateChanged, this,
                [this, &property](int state) { propose(property, state != Qt::Unchecked ? "on" : "off"); });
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
    if (property.type == Type::Icon ||
        (property.choices.empty() && property.name != "base" && property.type != Type::Condition)) {
        auto* edit = new QLineEdit;
        connect(edit, &QLineEdit::editingFinished, this, [this, &property, edit] { propose(property, edit->text()); });
        return edit;
    }
    QComboBox* box = property.type == Type::Font ? new FontBox : new QComboBox;
    box->setMaxVisibleItems(property.type == Type::Font ? 12 : 26);
    for (const std::string& choice : property.choices)
        box->addItem(look::text(choice));
    const auto proposeText = [this, &property, box] { propose(property, box->currentText()); };
    connect(box, &QComboBox::activated, this, proposeText);
    if (property.type == Type::Colour || property.type == Type::Font || property.type == Type::Condition) {
        box->setEditable(true);
        box->setInsertPolicy(QComboBox::NoInsert);
        connect(box->lineEdit(), &QLineEdit::editingFinished, this, proposeText);
    }
    return box;
}

void PropertyForm::browse(const Property& property) {
    if (property.type != Property::Type::Colour) {
        emit browseWanted(look::text(property.name));
        return;
    }
    const std::optional<Shades> shades = shadesFor(property);
    const auto before = static_cast<Argb>(std::max(0, shown_[property.name].number));
    const QColor seen(shades ? shades->seen(before) : before);
    const QColor picked = QColorDialog::getColor(seen, this);
    if (picked.isValid() && (picked != seen || shown_[property.name].number < 0))
        propose(property, QColor(shades ? shades->levelsFor(picked.rgb()) : picked.rgb()).name().mid(1).toUpper());
}

QWidget* PropertyForm::withButton(Row& row) {
    using Type = Property::Type;
    const Property& property = *row.property;
    QWidget* control = row.control;
    const bool picksColour =
        property.type == Type::Colour && (draft_.program->chip().ram.hasShades() || property.name == "transparent");
    if (!picksColour && property.type != Type::File && property.type != Type::Font && property.type != Type::Icon)
        return control;
    QToolButton* button = row.button = new QToolButton;
    button->setText("…");
    button->setObjectName("browse " + look::text(property.name));
    button->setAccessibleName(picksColour                   ? tr("Choose a colour")
                              : property.type == Type::Icon ? tr("Choose an icon")
                                                            : tr("Choose a file"));
    button->setToolTip(button->accessibleName());
    connect(button, &QToolButton::clicked, this, [this, &property] { browse(property); });
    auto* pair = new QWidget;
    auto* layout = look::flush<QHBoxLayout>(pair, 2);
    layout->addWidget(control, 1);
    layout->addWidget(button);
    return pair;
}

void PropertyForm::propose(const Property& property, const QString& value, bool continues) {
    // Noting it first keeps a refused value from coming again when the message takes the focus.
    if (!isShowing_ && std::exchange(shown_[property.name].text, value.toStdString()) != value.toStdString())
        emit changed(look::text(property.name), value, continues);
}

void PropertyForm::showValue(const Row& row, const Element::Value& value, bool isMixed) {
    const bool isUnnamed = row.property->name == "name" && value.length == 0;
    const QString text = isMixed || isUnnamed ? QString() : look::text(value.text);
    if (auto* number = qobject_cast<NumberBox*>(row.control)) {
        number->display(value.number, isMixed ? tr("several") : value.source ? text : QString());
    } else if (auto* check = qobject_cast<QCheckBox*>(row.control)) {
        check->setCheckState(isMixed ? Qt::PartiallyChecked : value.number != 0 ? Qt::Checked : Qt::Unchecked);
        check->setTristate(isMixed);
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
    const auto row = std::ranges::find_if(rows_, [&](const Row& each) { return each.control == watched; });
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
