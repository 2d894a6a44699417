#pragma once

#include "chip/settings.h"
#include "widgets/tune/field_control.h"

class QComboBox;
class QGridLayout;
class QLabel;
class QLineEdit;
class QMenu;
class QSlider;

namespace oledlab {

class ResponsePlot;

/// One field: a slider and a place to type for a number, or a list for a choice.
class SettingControl : public FieldControl {
    Q_OBJECT

public:
    SettingControl(const Panel& panel, Setting setting);

    void showRegisters(const Registers& registers) override;
    void followDrive(const Registers& registers) override;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addPreset(QMenu& menu, const QString& kind, const QString& text, Byte code);
    QWidget* addSlider(QGridLayout* grid, const Panel& panel);
    QWidget* addList(QGridLayout* grid);
    void takeTyped();

    const Chip& chip_;
    Setting setting_;
    const Field& field_;
    Registers registers_;
    std::vector<std::pair<QAction*, Byte>> presets_;
    QSlider* slider_ = nullptr;
    QLineEdit* typed_ = nullptr;
    QLabel* value_ = nullptr;
    QLabel* mistake_ = nullptr;
    ResponsePlot* plot_ = nullptr;
    QComboBox* list_ = nullptr;
    bool pressed_ = false;
    bool dragging_ = false;
};

} // namespace oledlab
