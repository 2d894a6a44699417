#pragma once

#include "export/export.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;
class QPlainTextEdit;
class QPushButton;

namespace oledlab {

/// The program as firmware code, kept up to date while it is on show.
class CodePane : public QWidget {
    Q_OBJECT

public:
    explicit CodePane(QWidget* parent = nullptr);
    void setProgram(std::shared_ptr<const Program> program);

    const ExportFormat& format() const;
    ExportOptions options() const;

signals:
    void saveRequested();

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void refresh();

    std::shared_ptr<const Program> program_;
    QComboBox* format_;
    QLineEdit* name_;
    QComboBox* bus_;
    QLineEdit* functions_;
    QPlainTextEdit* code_;
    QPushButton* copy_;
    QPushButton* save_;
    QLabel* remark_;
    bool stale_ = true;
};

} // namespace oledlab
