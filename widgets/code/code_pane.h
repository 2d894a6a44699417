#pragma once

#include "export/export.h"

#include <QWidget>

class QComboBox;
class QLineEdit;
class QPlainTextEdit;
class QPushButton;
class QTextBrowser;

namespace oledlab {

/// The options of an export, its code, and what it leaves out. Its owner runs the export.
class CodePane : public QWidget {
    Q_OBJECT

public:
    explicit CodePane(QWidget* parent = nullptr);

    const ExportFormat& format() const;
    void setFormat(std::string_view name);
    /// These leave out the base, which the owner knows.
    ExportOptions options() const;
    bool startsFromPinned() const;

    /// `isCut` where this is only the start of the code.
    void showExport(const std::string& code, bool isCut, const ExportReport& report, bool canMove);
    void showProblem(const QString& problem);

signals:
    void optionsChanged();
    /// It has been painted, so it is on show.
    void exposed();
    void copyRequested();
    void saveRequested();
    void lineChosen(std::uint32_t line);
    void moveRequested(const std::vector<std::uint32_t>& lines);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QLayout* makeOptions();
    void showNotes(const ExportReport& report, bool canMove);
    void showCode(const QString& code);

    QComboBox* format_;
    QLineEdit* name_;
    QComboBox* bus_;
    QComboBox* base_;
    QLineEdit* functions_;
    QPlainTextEdit* code_;
    QTextBrowser* notes_;
    QPushButton* copy_;
    QPushButton* save_;
    QPushButton* move_;
    const ExportFormat* shownFormat_ = nullptr;
    QString shownNotes_;
    std::vector<std::uint32_t> movable_;
};

} // namespace oledlab
