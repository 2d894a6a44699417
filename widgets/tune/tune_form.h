#pragma once

#include "edit/editor.h"

#include <QScrollArea>

class QLabel;
class QVBoxLayout;

namespace oledlab {

class FieldControl;

/// A control for every setting of a chip, made from its command table.
class TuneForm : public QScrollArea {
    Q_OBJECT

public:
    using Panel = oledlab::Panel; // and not QFrame's

    explicit TuneForm(QWidget* parent = nullptr);
    void showRegisters(const Panel& panel, const Registers& registers);
    /// With a reason, the controls are disabled and it stands above them.
    void setReasonNotToEdit(const QString& reason);

signals:
    /// `continues` is true for all but the first change of a drag.
    void changed(const oledlab::Command* command, const oledlab::FieldChanges& changes, bool continues);

private:
    struct Group {
        const Command* command;
        std::vector<FieldControl*> controls;
        QLabel* bytes;
    };

    void build(const Panel& panel);
    QVBoxLayout* addSection(Topic topic, QVBoxLayout* page);
    void addGroup(const Command& command, QVBoxLayout* section);

    Panel panel_;
    std::optional<Registers> shown_;
    std::vector<Group> groups_;
    QString reason_;
    QLabel* reasonLabel_ = nullptr;
};

} // namespace oledlab
