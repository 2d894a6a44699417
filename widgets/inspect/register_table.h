#pragma once

#include "chip/chip.h"

#include <QTreeWidget>

namespace oledlab {

/// Two sets of registers side by side.
class RegisterTable : public QTreeWidget {
    Q_OBJECT

public:
    RegisterTable(const QString& firstTitle, const QString& secondTitle, bool differencesOnly,
                  QWidget* parent = nullptr);
    /// The chips may differ; settings are then paired by name.
    void compare(const Chip& firstChip, const Registers& first, const Chip& secondChip, const Registers& second);

private:
    bool differencesOnly_;
    std::tuple<const Chip*, Registers, const Chip*, Registers> shown_;
};

} // namespace oledlab
