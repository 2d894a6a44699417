#include "widgets/design/values_pane.h"

#include "widgets/common/look.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QEvent>
#include <QGridLayout>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QScopedValueRollback>
#include <QSlider>

#include <fmt/format.h>

#include <cmath>

namespace oledlab {

ValuesPane::ValuesPane() {
    setAccessibleName(tr("Values"));
    setFrameShape(QFrame::NoFrame);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
}

void ValuesPane::showValues(const ScreenValues& values, const std::vector<ValueState>& states) {
    const QScopedValueRollback showing(isShowing_, true);
    std::string shape;
    for (const ScreenValue& value : values)
        shape += fmt::format("{} {} {} {} {} {}\n", value.name, static_cast<int>(value.type), value.decimals,
                             value.range ? value.range->first.number : 1, value.range ? value.range->second.number : 0,
                             fmt::join(std::set(value.texts.begin(), value.texts.end()), "\n"));
    if (std::exchange(shape_, shape) != shape)
        build(values);
    for (std::size_t index = 0; index < states.size(); ++index)
        controls_[index].show(states[index]);
}

void ValuesPane::build(const ScreenValues& values) {
    if (QWidget* old = takeWidget()) {
        for (QObject* control : old->findChildren<QObject*>())
            control->disconnect(this);
        old->deleteLater();
    }
    auto* page = new QWidget;
    grid_ = new QGridLayout(page);
    grid_->setContentsMargins(8, 4, 8, 2);
    grid_->setVerticalSpacing(3);
    grid_->setAlignment(Qt::AlignTop);
    controls_.clear();
    cells_.clear();
    for (const ScreenValue& value : values) {
        QWidget* control = controls_.emplace_back(newControl(value, controls_.size())).widget;
        auto* label = new QLabel(look::text(value.name));
        label->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        cells_.emplace_back(label, control);
    }
    if (values.empty())
        cells_.emplace_back(
            newAddButton(),
            look::note(
                tr("A value is a number, a text or a switch that firmware supplies. Write {name} in a text, or in any "
                   "number of an element, and the screen follows it here and in exported drawing code.")));
    else
        cells_.emplace_back(new QWidget, newAddButton());
    setWidget(page);
    arrange();
}

void ValuesPane::arrange() {
    const int columns = std::clamp(width() / (fontMetrics().horizontalAdvance('n') * 42), 1,
                                   std::min(4, static_cast<int>(cells_.size())));
    for (int column = 0; column < 4; ++column)
        grid_->setColumnStretch(2 * column + 1, column < columns ? 1 : 0);
    for (int index = 0; const auto& [label, control] : cells_) {
        grid_->addWidget(label, index / columns, index % columns * 2);
        grid_->addWidget(control, index / columns, index % columns * 2 + 1);
        ++index;
    }
}

void ValuesPane::resizeEvent(QResizeEvent* event) {
    QScrollArea::resizeEvent(event);
    if (grid_)
        arrange();
}

/// A press on the groove moves a slider before it counts as down, so this watches the mouse itself.
bool ValuesPane::eventFilter(QObject* watched, QEvent* event) {
    const bool presses = event->type() == QEvent::MouseButtonPress || event->type() == QEvent::MouseButtonDblClick;
    if (presses || event->type() == QEvent::MouseButtonRelease) {
        isPressed_ = presses;
        inHand_.reset();
    }
    return QScrollArea::eventFilter(watched, event);
}

QWidget* ValuesPane::newAddButton() {
    auto* button = new QPushButton(tr("Add a Value"));
    button->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    auto* menu = new QMenu(button);
    for (const auto& [title, arguments] : {std::pair{tr("Number with Decimals…"), "21.5 min=0.0 max=99.9"},
                                           {tr("Whole Number…"), "60 min=0 max=100"},
                                           {tr("Text…"), "\"Text\""},
                                           {tr("Switch…"), "on"}})
        menu->addAction(title, this, [this, given = QString(arguments)] { emit newValueWanted(given); })
            ->setObjectName(QString("newValue ") + arguments);
    button->setMenu(menu);
    return button;
}

void ValuesPane::propose(std::size_t index, const ValueState& state, bool mayContinue) {
    if (!isShowing_)
        emit changed(index, state,
                     std::exchange(inHand_, mayContinue ? std::optional(index) : std::nullopt) == index && mayContinue);
}

ValuesPane::Control ValuesPane::newNumberControl(const ScreenValue& value, std::size_t index) {
    auto* pair = new QWidget;
    auto* layout = look::flush<QHBoxLayout>(pair);
    auto* box = new QDoubleSpinBox;
    box->setObjectName("value " + look::text(value.name));
    box->setAccessibleName(look::text(value.name));
    box->setDecimals(value.decimals);
    // It goes past the range, as firmware can.
    const double most = value.decimals > 0 ? 2e9 / std::pow(10, value.decimals) : INT32_MAX;
    box->setRange(-most, most);
    box->setSingleStep(std::pow(10, -value.decimals));
    box->setKeyboardTracking(false);
    box->setFixedWidth(fontMetrics().horizontalAdvance('0') * 8 + 24);
    connect(box, &QDoubleSpinBox::valueChanged, this,
            [this, index](double number) { propose(index, {number}, false); });
    layout->addWidget(box);
    QSlider* slider = nullptr;
    if (value.range) {
        layout->addWidget(slider = new QSlider(Qt::Horizontal), 1);
        slider->setObjectName("slide " + look::text(value.name));
        slider->setAccessibleName(look::text(value.name));
        slider->setRange(std::max(value.steps(value.range->first), -INT32_MAX / 2),
                         std::min(value.steps(value.range->second), INT32_MAX / 2));
        slider->installEventFilter(this);
        connect(slider, &QSlider::valueChanged, this,
                [this, index, value](int steps) { propose(index, value.fromSteps(steps), isPressed_); });
    } else {
        layout->addStretch();
    }
    return {pair, [box, slider, value](const ValueState& state) {
                if (const double number = value.steps(state) / std::pow(10, value.decimals); number != box->value())
                    box->setValue(number);
                if (slider && !slider->isSliderDown())
                    slider->setValue(value.steps(state));
            }};
}

ValuesPane::Control ValuesPane::newControl(const ScreenValue& value, std::size_t index) {
    if (value.type <= ScreenValue::Type::Integer)
        return newNumberControl(value, index);
    Control control;
    if (value.type == ScreenValue::Type::Switch) {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::toggled, this,
                [this, index](bool isOn) { propose(index, {isOn ? 1.0 : 0.0}, false); });
        control = {box, [box](const ValueState& state) { box->setChecked(state.number != 0); }};
    } else if (value.texts.empty()) {
        auto* edit = new QLineEdit;
        edit->setMaxLength(2000);
        connect(edit, &QLineEdit::editingFinished, this, [this] { inHand_.reset(); });
        connect(edit, &QLineEdit::textEdited, this, [this, index](const QString& text) {
            propose(index, {0, text.toStdString()}, true);
        });
        control = {edit, [edit](const ValueState& state) {
                       if (edit->text() != look::text(state.text))
                           edit->setText(look::text(state.text));
                   }};
    } else {
        auto* box = new QComboBox;
        box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        for (const std::string& text : value.texts)
            box->addItem(look::text(text));
        connect(box, &QComboBox::activated, this, [this, index, box] {
            propose(index, {0, box->currentText().toStdString()}, false);
        });
        control = {box,
                   [box](const ValueState& state) { box->setCurrentIndex(box->findText(look::text(state.text))); }};
    }
    control.widget->setObjectName("value " + look::text(value.name));
    control.widget->setAccessibleName(look::text(value.name));
    return control;
}

} // namespace oledlab
