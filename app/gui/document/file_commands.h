#pragma once

#include "app/gui/shell/job.h"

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
    /// Offered each file before it is taken for a script; true if it has dealt with it.
    void addOpener(std::function<bool(const QString& path)> opener) { openers_.push_back(std::move(opener)); }
    /// Reads in the background. `done` runs unless the user has meanwhile opened something else, or keeps new edits.
    void load(const QString& path, Job::Work work, const std::function<void()>& done);
    void remember(const QString& path);
    bool showsUntouchedExample() const;
    /// Offers to save any changes; false if the user backs out.
    bool mayDiscard();

    /// Empty if the user backs out.
    QString askForSavePath(const QString& title, const QString& filter, const QString& extension);
    QString askForOpenPath(const QString& title, const QString& filter);
    QStringList askForOpenPaths(const QString& title, const QString& filter);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool save(bool askForName);
    void listRecent();
    void watch();
    void noteChangeOnDisk();

    MainWindow& window_;
    QMenu* recent_;
    Banner* changedBanner_;
    QFileSystemWatcher watcher_;
    QTimer settle_; ///< Editors save in several steps.
    std::vector<std::function<bool(const QString&)>> openers_;
    std::string exampleText_;
    std::string largePanel_;
    int openings_ = 0;
};

} // namespace oledlab
