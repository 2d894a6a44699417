#pragma once

#include "panel/panel.h"

#include <QDialog>

class QButtonGroup;
class QComboBox;
class QListWidget;

namespace oledlab {

/// Asks for a panel, with a picture of each, and for what to start from.
class NewDialog : public QDialog {
    Q_OBJECT

public:
    enum class Start : quint8 { Blank, Example, Driver, Capture, Sketch };

    NewDialog(const Panel& chosen, QWidget* parent);

    const Panel& panel() const;
    Start start() const;
    /// For a blank screen or an example.
    std::string script() const;

private:
    void drawPicture(int row);

    QListWidget* panels_;
    QButtonGroup* starts_;
    QComboBox* example_;
};

} // namespace oledlab
