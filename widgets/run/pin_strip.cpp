#include "widgets/run/pin_strip.h"

#include "widgets/common/look.h"

#include <QAction>
#include <QApplication>
#include <QBoxLayout>
#include <QKeyEvent>
#include <QPushButton>
#include <QScrollBar>
#include <QSlider>

#include <board/report.h>

namespace oledlab {

PinStrip::PinStrip(QWidget* parent) : QScrollArea(parent), row_(new QHBoxLayout) {
    setObjectName("pinStrip");
    setAccessibleName(tr("The pins that the program reads"));
    setFrameShape(QFrame::NoFrame);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setWidgetResizable(true);
    auto* inside = new QWidget;
    auto* centred = new QHBoxLayout(inside);
    centred->setContentsMargins(6, 4, 6, 4);
    centred->addStretch();
    centred->addLayout(row_);
    centred->addStretch();
    setWidget(inside);
    connect(horizontalScrollBar(), &QScrollBar::rangeChanged, this, &PinStrip::fit);
    hide();
}

void PinStrip::startRun(const Board& board) {
    if (board.name != board_.name)
        clear();
    board_ = board;
    for (const auto& [pin, slider] : sliders_)
        emit driven(pin, slider->value(), false);
    for (const auto& [pin, button] : buttons_)
        if (button.restsLow)
            drive(pin, false);
}

void PinStrip::setRunning(bool isRunning) {
    if (std::exchange(isRunning_, isRunning) == isRunning)
        return;
    look::disableFor(widget(), isRunning ? QString() : tr("Nothing is running."));
    if (isRunning)
        qApp->installEventFilter(this);
    else
        qApp->removeEventFilter(this);
}

void PinStrip::add(const QString& pin, bool isSlider) {
    if (isSlider && !sliders_.contains(pin))
        addSlider(pin);
    else if (!isSlider && !buttons_.contains(pin))
        addButton(pin);
    fit();
}

void PinStrip::addButton(const QString& pin) {
    QString key;
    for (const char each : std::string_view("1234567890QWERTYUIOP"))
        if (key.isEmpty() &&
            std::ranges::none_of(buttons_, [&](const auto& other) { return other.second.key == QKeySequence(each); }))
            key = QChar(each);
    // A pin's own number is the easiest key to remember.
    if (pin.size() == 1 &&
        std::ranges::none_of(buttons_, [&](const auto& other) { return other.second.key == QKeySequence(pin); }))
        key = pin;
    const auto own = std::ranges::find(board_.buttons, pin.toStdString(), &BoardButton::name);
    const bool isOwn = own != board_.buttons.end();
    key = isOwn ? look::text(own->key) : key;

    const QString name = isOwn ? pin : tr("Pin %1").arg(pin);
    auto* widget = new QPushButton(key.isEmpty() || key == name ? name : QString("%1  [%2]").arg(name, key));
    widget->setObjectName("pin " + pin);
    widget->setToolTip(tr("Hold it, or its key, to pull the pin low. Right-click if the pin should rest low."));
    auto* restsLow = new QAction(tr("Rests Low, and Goes High When Pressed"), widget);
    restsLow->setCheckable(true);
    widget->addAction(restsLow);
    widget->setContextMenuPolicy(Qt::ActionsContextMenu);
    connect(restsLow, &QAction::toggled, this, [this, pin](bool does) {
        buttons_[pin].restsLow = does;
        drive(pin, false);
    });
    connect(widget, &QPushButton::pressed, this, [this, pin] { drive(pin, true); });
    connect(widget, &QPushButton::released, this, [this, pin] { drive(pin, false); });
    row_->insertWidget(static_cast<int>(buttons_.size()), widget);
    buttons_[pin] = {widget, QKeySequence(key)};
}

void PinStrip::addSlider(const QString& pin) {
    auto* group = new QWidget;
    auto* slider = new QSlider(Qt::Horizontal);
    auto* reading = new QLabel;
    slider->setObjectName("slider " + pin);
    slider->setAccessibleName(tr("The reading of %1").arg(pin));
    slider->setRange(0, board_.highestReading);
    slider->setPageStep((board_.highestReading + 1) / 16);
    slider->setValue((board_.highestReading + 1) / 2);
    slider->setMinimumWidth(110);
    reading->setNum(slider->value());
    reading->setMinimumWidth(fontMetrics().horizontalAdvance("0000"));
    auto* layout = new QHBoxLayout(group);
    layout->setContentsMargins(6, 0, 0, 0);
    for (QWidget* each : std::initializer_list<QWidget*>{new QLabel(pin), slider, reading})
        layout->addWidget(each);
    connect(slider, &QSlider::valueChanged, this, [this, pin, reading](int value) {
        reading->setNum(value);
        emit driven(pin, value, false);
    });
    row_->addWidget(group);
    sliders_[pin] = slider;
}

void PinStrip::drive(const QString& pin, bool isPressed) {
    if (buttons_[pin].restsLow)
        emit driven(pin, isPressed ? board_.highestReading : 0, true);
    else
        emit driven(pin, isPressed ? board::pressed : board::released, true);
}

void PinStrip::remove(const QString& pin) {
    if (const auto button = buttons_.extract(pin))
        delete button.mapped().widget;
    fit();
}

void PinStrip::clear() {
    for (const auto& [pin, button] : std::exchange(buttons_, {}))
        delete button.widget;
    for (const auto& [pin, slider] : std::exchange(sliders_, {}))
        delete slider->parent();
    fit();
}

void PinStrip::fit() {
    const QScrollBar* bar = horizontalScrollBar();
    setFixedHeight(QPushButton(" ").sizeHint().height() + 8 + (bar->maximum() > 0 ? bar->sizeHint().height() : 0));
    setVisible(!buttons_.empty() || !sliders_.empty());
}

/// Keys work anywhere in the window, except where they would be typed.
bool PinStrip::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::KeyPress && event->type() != QEvent::KeyRelease &&
        event->type() != QEvent::ShortcutOverride)
        return false;
    const auto* press = static_cast<QKeyEvent*>(event);
    const auto* target = qobject_cast<QWidget*>(watched);
    const auto button =
        std::ranges::find(buttons_, QKeySequence(press->key()), [](const auto& each) { return each.second.key; });
    if (!target || target->window() != window() || button == buttons_.end())
        return false;
    const bool isDown = event->type() != QEvent::KeyRelease;
    const QWidget* focus = window()->focusWidget();
    if (isDown ? (focus && focus->testAttribute(Qt::WA_InputMethodEnabled)) ||
                     press->modifiers() & (Qt::ControlModifier | Qt::AltModifier)
               : !button->second.widget->isDown())
        return false;
    if (event->type() != QEvent::ShortcutOverride && !press->isAutoRepeat()) {
        button->second.widget->setDown(isDown);
        drive(button->first, isDown);
    }
    event->accept();
    return true;
}

} // namespace oledlab
