#include "widgets/tune/field_control.h"

#include "chip/describe.h"

#include "widgets/common/look.h"
#include "widgets/tune/curve_editor.h"
#include "widgets/tune/setting_control.h"

#include <QEvent>
#include <QGridLayout>

#include <QToolButton>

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

/// A button for each area-colour bank, which steps through A to D.
class BankControl : public FieldControl {
public:
    explicit BankControl(const Command& command) : command_(command) {
        auto* grid = look::flush<QGridLayout>(this, 1);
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

std::vector<FieldControl*> FieldControl::forCommand(const Panel& panel, const Command& command) {
    if (command.topic == Topic::GreyTable)
        return {new CurveEditor({*panel.chip, command})};
    if (command.isTable())
        return {new BankControl(command)};
    std::vector<FieldControl*> controls;
    controls.reserve(command.fields.size());
    for (const Field& field : command.fields)
        controls.push_back(new SettingControl(panel, {&command, &field}));
    return controls;
}

void FieldControl::ignoreWheelUnlessFocused(QWidget* control) {
    control->setFocusPolicy(Qt::StrongFocus);
    control->installEventFilter(new WheelGuard(control));
}

} // namespace oledlab
