#pragma once

#include "app/gui/shell/job.h"
#include "import/import.h"

#include <QDialog>
#include <QPointer>
#include <QTimer>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QListWidget;
class QPlainTextEdit;

namespace oledlab {

class GlassView;

/// Finds the sequences in a driver's source, asks for what it cannot work out, and previews the result.
class ImportDialog : public QDialog {
    Q_OBJECT

public:
    /// `panel` is a built-in id or the path of a panel file.
    ImportDialog(const std::vector<SourceText>& sources, const QString& panel, QWidget* parent);

    ~ImportDialog() override;

    void addSources(const std::vector<SourceText>& sources);
    const std::string& script() const { return script_; }
    QString title() const;
    QStringList sourcePaths() const;

signals:
    void moreFilesWanted();

private:
    QWidget* makeChoices(const QString& panel);
    ImportOptions options() const;
    void search();
    void showSequences();
    void showChosen();
    void askFor(const MissingValue& value);
    void preview(const std::string& script, const QString& message);

    std::vector<SourceText> sources_;
    std::vector<Sequence> sequences_;
    std::string script_;
    QTimer pause_;
    QPointer<Job> job_;

    QLabel* files_;
    QComboBox* panel_;
    QComboBox* dialect_;
    QComboBox* arguments_;
    QLineEdit* commandFunction_;
    QLineEdit* dataFunction_;
    QListWidget* list_;
    QFormLayout* values_;
    std::map<std::string, QLineEdit*> fields_;
    QCheckBox* pattern_;
    GlassView* glass_;
    QPlainTextEdit* text_;
    QLabel* message_;
    QPushButton* open_ = nullptr;
};

} // namespace oledlab
