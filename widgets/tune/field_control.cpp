#include "widgets/tune/field_control.h"

#include "chip/describe.h"
#include "chip/settings.h"
#include "widgets/common/look.h"
#include "widgets/tune/curve_editor.h"

#include <QComboBox>
#include <QGridLayout>
#include <QSlider>
#include <QToolButton>
#include <QWheelEvent>

namespace oledlab {
namespace {

class WheelGuard : public QObject {
public:
    using QObject::QObject;

    bool eventFilter(QObject* watched, QEvent* event) override {
        const bool blocked = event->type() == QEvent::Wheel && !static_cast<QWidget*>(watched)->hasFocus();
        if (blocked)
            event->ignore();
        return blocked;
    }
};

/// One field: a slider for a number, a list for a choice.
class SettingControl : public FieldControl {
public:
    SettingControl(const Chip& chip, Setting setting) : chip_(chip), field_(*setting.field) {
        const QString title =
            look::text(titleOf(setting.command->fields.size() == 1 ? setting.command->name : field_.name));
        auto* reset = new QToolButton;
        reset->setObjectName("reset " + look::text(setting.name()));
        reset->setAutoRaise(true);
        reset->setText("↺");
        reset->setToolTip(tr("Back to the reset value, %1").arg(look::text(meaning(chip, field_, field_.reset))));
        reset->setAccessibleName(tr("Reset %1").arg(look::text(setting.name())));
        connect(reset, &QToolButton::clicked, this, [this] { emit changed({{field_.reg, field_.reset}}, false); });
        reset_ = reset;

        auto* grid = new QGridLayout(this);
        grid->setContentsMargins({});
        grid->setVerticalSpacing(0);
        grid->addWidget(new QLabel(title), 0, 0);
        grid->addWidget(reset, 0, 2);
        grid->setColumnStretch(1, 1);
        QWidget* control = field_.choices.empty() ? addSlider(grid) : addList(grid);
        control->setObjectName(look::text(setting.name()));
        control->setAccessibleName(control->objectName());
        control->setToolTip(look::text(setting.command->help).remove('`'));
        ignoreWheelUnlessFocused(control);
        setTabOrder(control, reset);
    }

    void showRegisters(const Registers& registers) override {
        const Byte code = registers[field_.reg];
        const std::vector<Byte> valid = validCodes(chip_, field_, registers);
        const auto isValid = [&](Byte wanted) { return std::find(valid.begin(), valid.end(), wanted) != valid.end(); };
        const QString shown = isValid(code) ? look::text(meaning(chip_, field_, code))
                                            : tr("%1: not a listed value").arg(look::text(field_.spelling(code)));
        reset_->setEnabled(isValid(field_.reset));
        if (list_) {
            list_->setPlaceholderText(shown);
            list_->setCurrentIndex(list_->findData(code));
            return;
        }
        const QSignalBlocker quiet(slider_);
        slider_->setRange(valid.empty() ? code : valid.front(), valid.empty() ? code : valid.back());
        slider_->setPageStep(std::max(1, slider_->maximum() / 16));
        slider_->setValue(code);
        value_->setText(shown);
    }

protected:
    // A press on the groove moves the slider before it counts as down, so watch the mouse itself.
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        const bool presses = event->type() == QEvent::MouseButtonPress || event->type() == QEvent::MouseButtonDblClick;
        if (presses || event->type() == QEvent::MouseButtonRelease) {
            pressed_ = presses;
            dragging_ = false;
        }
        return false;
    }

private:
    QWidget* addSlider(QGridLayout* grid) {
        value_ = new QLabel;
        value_->setObjectName("value");
        value_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        value_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        slider_ = new QSlider(Qt::Horizontal);
        grid->addWidget(value_, 0, 1);
        grid->addWidget(slider_, 1, 0, 1, 3);
        slider_->installEventFilter(this);
        connect(slider_, &QSlider::valueChanged, this, [this](int code) {
            emit changed({{field_.reg, static_cast<Byte>(code)}}, std::exchange(dragging_, pressed_));
        });
        return slider_;
    }

    QWidget* addList(QGridLayout* grid) {
        list_ = new QComboBox;
        list_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        for (const Choice& choice : field_.choices)
            list_->addItem(look::text(meaning(chip_, field_, choice.code)), choice.code);
        grid->setColumnMinimumWidth(0, fontMetrics().averageCharWidth() * 15);
        grid->setAlignment(reset_, Qt::AlignRight);
        grid->addWidget(list_, 0, 1);
        connect(list_, &QComboBox::activated, this, [this] {
            emit changed({{field_.reg, static_cast<Byte>(list_->currentData().toInt())}}, false);
        });
        return list_;
    }

    const Chip& chip_;
    const Field& field_;
    QWidget* reset_ = nullptr;
    QSlider* slider_ = nullptr;
    QLabel* value_ = nullptr;
    QComboBox* list_ = nullptr;
    bool pressed_ = false;
    bool dragging_ = false;
};

/// A button for each area-colour bank, which steps through A to D.
class BankControl : public FieldControl {
public:
    explicit BankControl(const Command& command) : command_(command) {
        auto* grid = new QGridLayout(this);
        grid->setContentsMargins({});
        grid->setSpacing(1);
        for (const Field& field : command.fields) {
            const auto index = static_cast<int>(buttons_.size());
            QToolButton* button = buttons_.emplace_back(new QToolButton);
            button->setObjectName(look::text(field.name));
            button->setAccessibleName(look::text(titleOf(field.name)));
            button->setToolTip(button->accessibleName());
            button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
            grid->addWidget(button, index / 8, index % 8);
            connect(button, &QToolButton::clicked, this, [this, &field] {
                emit changed({{field.reg, static_cast<Byte>((shown_[field.reg] + 1) % 4)}}, false);
            });
        }
    }

    void showRegisters(const Registers& registers) override {
        shown_ = registers;
        for (std::size_t index = 0; index < buttons_.size(); ++index)
            buttons_[index]->setText(
                look::text(command_.fields[index].spelling(registers[command_.fields[index].reg])).toUpper());
    }

private:
    const Command& command_;
    std::vector<QToolButton*> buttons_;
    Registers shown_;
};

} // namespace

std::vector<FieldControl*> FieldControl::forCommand(const Chip& chip, const Command& command) {
    if (command.topic == Topic::GreyTable)
        return {new CurveEditor({chip, command})};
    if (command.isTable())
        return {new BankControl(command)};
    std::vector<FieldControl*> controls;
    controls.reserve(command.fields.size());
    for (const Field& field : command.fields)
        controls.push_back(new SettingControl(chip, {&command, &field}));
    return controls;
}

void FieldControl::ignoreWheelUnlessFocused(QWidget* control) {
    control->setFocusPolicy(Qt::StrongFocus);
    control->installEventFilter(new WheelGuard(control));
}

} // namespace oledlab
