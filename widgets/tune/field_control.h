#pragma once

#include "edit/editor.h"

#include <QWidget>

namespace oledlab {

/// Shows and changes some fields of one command: the parts that a tuning form is made of.
class FieldControl : public QWidget {
    Q_OBJECT

public:
    using Panel = oledlab::Panel;

    /// The controls for all of a command's fields. The panel must outlive them.
    static std::vector<FieldControl*> forCommand(const Panel& panel, const Command& command);

    virtual void showRegisters(const Registers& registers) = 0;
    /// Some register has changed, though perhaps none of its own.
    virtual void followDrive(const Registers& /*registers*/) {}

signals:
    /// `continues` is true for all but the first change of a drag.
    void changed(const oledlab::FieldChanges& changes, bool continues);

protected:
    /// Stops the wheel from turning a control while it scrolls the form.
    static void ignoreWheelUnlessFocused(QWidget* control);
};

} // namespace oledlab
