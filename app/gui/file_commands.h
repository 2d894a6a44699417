#pragma once

#include <QFileSystemWatcher>
#include <QTimer>

class QMenu;

namespace oledlab {

class Banner;
class MainWindow;

/// Opening and saving, with the care that keeps work from being lost.
class FileCommands : public QObject {
    Q_OBJECT

public:
    explicit FileCommands(MainWindow& window);

    /// Asks about unsaved changes first.
    void open(const QString& path);
    /// By its file's name, which for most is a panel's id. Does not ask.
    void openExample(const QString& name);
    /// Runs a file that is too large to edit; `panel` replaces its own.
    void openLarge(const QString& path, const std::string& panel = {});
    bool showsUntouchedExample() const;
    /// Offers to save any changes; false if the user backs out.
    bool mayDiscard();

    /// Empty if the user backs out.
    QString askForSavePath(const QString& title, const QString& filter, const QString& extension);
    QString askForOpenPath(const QString& title, const QString& filter);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool save(bool askForName);
    void remember(const QString& path);
    void listRecent();
    void watch();
    void noteChangeOnDisk();

    MainWindow& window_;
    QMenu* recent_;
    Banner* changedBanner_;
    QFileSystemWatcher watcher_;
    QTimer settle_; ///< Editors save in several steps.
    std::string exampleText_;
    std::string largePanel_;
    int openings_ = 0;
};

} // namespace oledlab
