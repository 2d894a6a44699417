#include "widgets/tune/setting_control.h"

#include "base/input_error.h"
#include "chip/describe.h"
#include "widgets/common/look.h"
#include "widgets/tune/response_plot.h"

#include <QComboBox>
#include <QGridLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenu>
#include <QSlider>
#include <QToolButton>

namespace oledlab {

SettingControl::SettingControl(const Panel& panel, Setting setting)
    : chip_(*panel.chip), setting_(setting), field_(*setting.field) {
    const Byte rated = panel.ratedRegisters()[field_.reg];
    const bool isInInit = std::ranges::any_of(
        panel.init, [&](const std::vector<Byte>& bytes) { return chip_.commandFor(bytes[0]) == setting.command; });
    auto* grid = look::flush<QGridLayout>(this);
    grid->setVerticalSpacing(0);
    grid->setHorizontalSpacing(2);
    grid->addWidget(
        new QLabel(look::text(titleOf(setting.command->fields.size() == 1 ? setting.command->name : field_.name))), 0,
        0);
    grid->setColumnStretch(1, 1);
    QWidget* control = field_.choices.empty() ? addSlider(grid, panel) : addList(grid);
    control->setObjectName(look::text(setting.name()));
    control->setAccessibleName(control->objectName());
    control->setToolTip(look::text(setting.command->help).remove('`'));
    ignoreWheelUnlessFocused(control);

    QToolButton* back =
        look::menuButton("↺ ", tr("Back to the vendor's value, or to the reset value"), new QMenu(this));
    back->setAutoRaise(true);
    back->setAccessibleName(tr("Put %1 back").arg(look::text(setting.name())));
    if (isInInit)
        addPreset(*back->menu(), "vendor",
                  panel.tags.contains(PanelTag::Datasheet) ? tr("Vendor's value: %1")
                                                           : tr("The panel's usual value: %1"),
                  rated);
    addPreset(*back->menu(), "reset", tr("Reset value: %1"), field_.reset);
    grid->addWidget(back, 0, 3);
}

void SettingControl::addPreset(QMenu& menu, const QString& kind, const QString& text, Byte code) {
    const QString spelled = look::text(field_.spelling(code)), inUnits = look::text(meaning(chip_, field_, code));
    QAction* action =
        menu.addAction(text.arg(field_.isSpelledInUnits() ? inUnits : spelled + ", " + inUnits), this, [this, code] {
            emit changed({{field_.reg, code}}, false);
        });
    action->setObjectName(kind + " " + look::text(setting_.name()));
    presets_.emplace_back(action, code);
}

QWidget* SettingControl::addSlider(QGridLayout* grid, const Panel& panel) {
    value_ = new QLabel;
    value_->setObjectName("value");
    value_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    value_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    slider_ = new QSlider(Qt::Horizontal);
    slider_->installEventFilter(this);
    typed_ = new QLineEdit;
    typed_->setObjectName("typed " + look::text(setting_.name()));
    typed_->setAccessibleName(tr("Exact %1").arg(look::text(setting_.name())));
    typed_->setToolTip(tr("Type a value in hex, in decimal or in real units, such as %1")
                           .arg(look::text(meaning(chip_, field_, static_cast<Byte>(field_.lastCode()))).remove("≈ ")));
    typed_->setAlignment(Qt::AlignRight);
    typed_->setFixedWidth(fontMetrics().horizontalAdvance("ghost 0.00 %") - 4);
    typed_->installEventFilter(this);
    mistake_ = look::note();
    mistake_->setObjectName("mistake");
    QPalette red = mistake_->palette();
    red.setColor(mistake_->foregroundRole(), look::colour(look::Ink::Error, palette()));
    mistake_->setPalette(red);
    grid->addWidget(value_, 0, 1, 1, 2);
    grid->addWidget(slider_, 1, 0, 1, 2);
    grid->addWidget(typed_, 1, 2, 1, 2);
    grid->addWidget(mistake_, 2, 0, 1, 4);
    mistake_->hide();
    if (ResponsePlot::suits(*setting_.command, field_))
        grid->addWidget(plot_ = new ResponsePlot(panel, field_, *slider_), 3, 0, 1, 4);
    connect(slider_, &QSlider::valueChanged, this, [this](int code) {
        emit changed({{field_.reg, static_cast<Byte>(code)}}, std::exchange(dragging_, pressed_));
    });
    connect(typed_, &QLineEdit::editingFinished, this, &SettingControl::takeTyped);
    return slider_;
}

QWidget* SettingControl::addList(QGridLayout* grid) {
    list_ = new QComboBox;
    list_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    for (const Choice& choice : field_.choices)
        list_->addItem(look::text(meaning(chip_, field_, choice.code)), choice.code);
    grid->setColumnMinimumWidth(0, fontMetrics().averageCharWidth() * 15);
    grid->addWidget(list_, 0, 1, 1, 2);
    connect(list_, &QComboBox::activated, this, [this] {
        emit changed({{field_.reg, static_cast<Byte>(list_->currentData().toInt())}}, false);
    });
    return list_;
}

void SettingControl::takeTyped() {
    if (!typed_->isModified())
        return;
    try {
        const Byte code = parseSetting(chip_, field_, registers_, typed_->text().toStdString());
        const bool differs = code != registers_[field_.reg];
        showRegisters(registers_);
        if (differs)
            emit changed({{field_.reg, code}}, false);
    } catch (const ValueError& error) {
        mistake_->setText(QString::fromUtf8(error.what()) + ".");
        mistake_->show();
    }
}

void SettingControl::showRegisters(const Registers& registers) {
    registers_ = registers;
    const Byte code = registers[field_.reg];
    const std::vector<Byte> valid = validCodes(chip_, field_, registers);
    const auto isValid = [&](Byte wanted) { return std::ranges::count(valid, wanted) > 0; };
    const QString spelled = look::text(field_.spelling(code));
    for (const auto& [action, preset] : presets_)
        look::disableFor(action, isValid(preset) ? QString() : tr("That value is not valid here."));
    if (list_) {
        list_->setPlaceholderText(isValid(code) ? QString() : tr("%1: not listed").arg(spelled));
        list_->setCurrentIndex(list_->findData(code));
        return;
    }
    const QSignalBlocker quiet(slider_);
    slider_->setRange(valid.empty() ? code : valid.front(), valid.empty() ? code : valid.back());
    slider_->setPageStep(std::max(1, slider_->maximum() / 16));
    slider_->setValue(code);
    typed_->setText(spelled);
    mistake_->hide();
    value_->setText(!isValid(code)              ? tr("not listed")
                    : field_.unit == Unit::None ? QString()
                                                : look::text(meaning(chip_, field_, code)));
}

void SettingControl::followDrive(const Registers& registers) {
    if (plot_)
        plot_->showRegisters(registers);
}

bool SettingControl::eventFilter(QObject* watched, QEvent* event) {
    const bool escapes = event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape;
    if (watched == typed_ && (escapes || (event->type() == QEvent::FocusOut && mistake_->isVisible())))
        showRegisters(registers_);
    // A press on the groove moves the slider before it counts as down, so watch the mouse itself.
    const bool presses = event->type() == QEvent::MouseButtonPress || event->type() == QEvent::MouseButtonDblClick;
    if (watched == slider_ && (presses || event->type() == QEvent::MouseButtonRelease)) {
        pressed_ = presses;
        dragging_ = false;
    }
    return false;
}

} // namespace oledlab
