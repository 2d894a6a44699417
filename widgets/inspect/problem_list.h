#pragma once

#include "check/finding.h"

#include <QWidget>

class QLabel;
class QPushButton;
class QTableWidget;
class QVBoxLayout;

namespace oledlab {

/// Findings, each with a button if it has a fix.
class ProblemList : public QWidget {
    Q_OBJECT

public:
    explicit ProblemList(QWidget* parent = nullptr);
    void showFindings(const Findings& findings, bool canFix);
    /// Gives a command a button, above Fix All.
    void addButton(QAction* action);

signals:
    void lineChosen(std::uint32_t line, std::size_t index);
    void fixChosen(std::size_t index);
    void fixAllChosen();

private:
    QTableWidget* table_;
    QPushButton* fixAll_;
    QVBoxLayout* buttons_;
    QLabel* none_;
    QStringList shown_;
};

} // namespace oledlab
