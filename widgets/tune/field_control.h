#pragma once

#include "edit/editor.h"

#include <QWidget>

namespace oledlab {

/// Shows and changes some fields of one command: the parts that a tuning form is made of.
class FieldControl : public QWidget {
    Q_OBJECT

public:
    /// The controls for all of a command's fields.
    static std::vector<FieldControl*> forCommand(const Chip& chip, const Command& command);

    virtual void showRegisters(const Registers& registers) = 0;

signals:
    /// `continues` is true for all but the first change of a drag.
    void changed(const oledlab::FieldChanges& changes, bool continues);

protected:
    /// Stops the wheel from turning a control while it scrolls the form.
    static void ignoreWheelUnlessFocused(QWidget* control);
};

} // namespace oledlab
