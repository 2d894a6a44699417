#pragma once

#include "panel/panel.h"

#include <QDialog>

class QLabel;
class QTableWidget;

namespace oledlab {

/// Takes luminance readings of a real panel, and fits the light model to them.
class FitDialog : public QDialog {
    Q_OBJECT

public:
    explicit FitDialog(Panel panel, QWidget* parent = nullptr);

signals:
    void saveRequested(const oledlab::Panel& fitted);

private:
    void addRow(const Reading& reading, bool measured);
    Reading readingAt(int row) const;
    void fit();

    Panel panel_;
    Panel fitted_;
    QTableWidget* table_;
    QLabel* result_;
    QPushButton* save_;
};

} // namespace oledlab
