#pragma once

#include <QWidget>

#include <map>

class QComboBox;
class QLabel;
class QPlainTextEdit;
class QTextDocument;

namespace oledlab {

/// A plain editor for a sketch's files, for the small changes that are tried between runs.
class SketchEditor : public QWidget {
    Q_OBJECT

public:
    explicit SketchEditor(QWidget* parent = nullptr);

    /// The first is shown. Files with no unsaved edits are read again.
    void showFiles(const QStringList& paths);
    void closeFiles();
    /// False if it is none of the sketch's files.
    bool goTo(const QString& path, int line, int column);

    /// Of a file with unsaved edits; empty if there is none.
    QString unsavedName() const;
    /// False if the user backs out. Throws InputError.
    bool save();

signals:
    void modifiedChanged();

private:
    struct File {
        QTextDocument* text = nullptr;
        std::string onDisk;
        bool isReadable = false;
    };

    void load(const QString& path, File& file);
    void showChosen();

    QComboBox* chooser_;
    QLabel* place_;
    QPlainTextEdit* edit_;
    std::map<QString, File> files_; ///< Each is read when it is first shown.
};

} // namespace oledlab
