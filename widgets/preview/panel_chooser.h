#pragma once

#include <QComboBox>

namespace oledlab {

/// The built-in panels, each with its id as its data. The list that drops down is grouped by chip, and has a search.
class PanelChooser : public QComboBox {
    Q_OBJECT

public:
    explicit PanelChooser(QWidget* parent = nullptr);
    void showPopup() override;
};

} // namespace oledlab
