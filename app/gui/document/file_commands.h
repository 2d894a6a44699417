#pragma once

#include "app/gui/shell/job.h"

class QMenu;

namespace oledlab {

class MainWindow;

/// Opening and saving, with the care that keeps work from being lost.
class FileCommands : public QObject {
    Q_OBJECT

public:
    static inline const QStringList sourceSuffixes{"c",  "h",  "cc",  "cpp",  "hpp",     "ino",
                                                   "py", "go", "dts", "dtsi", "overlay", "bin"};
    static QString sourceFilter() { return tr("Driver source (*.%1);;All files (*)").arg(sourceSuffixes.join(" *.")); }

    explicit FileCommands(MainWindow& window);

    /// Asks about unsaved changes first.
    /// A capture or a driver is read for `panel`, if there is one.
    void open(const QString& path, const QString& panel = {});
    /// By its file's name, which for most is a panel's id. Does not ask.
    void openExample(const QString& name);
    /// Runs a file that is too large to edit; `panel` replaces its own.
    void openLarge(const QString& path, const std::string& panel = {});
    /// Offered each file before it is taken for a script; true if it has dealt with it.
    using Opener = std::function<bool(const QString& path, const QString& panel)>;
    void addOpener(Opener opener) { openers_.push_back(std::move(opener)); }
    /// Reads in the background. `done` runs unless the user has meanwhile opened something else, or keeps new edits.
    void load(const QString& path, Job::Work work, const std::function<void()>& done);
    /// Files that are edited beside the document, as a sketch is. Save writes them in its place.
    struct Companion {
        std::function<QString()> unsavedName; ///< Empty if all are saved.
        std::function<bool()> save;
    };
    void setCompanion(std::optional<Companion> companion) { companion_ = std::move(companion); }
    void remember(const QString& path);
    /// False if it was not saved.
    bool save(bool askForName = false);
    void reload();
    /// Offers to save any changes; false if the user backs out.
    bool mayDiscard();

    /// Empty if the user backs out. It is never one of the document's files, unless `isForScript` allows its own.
    QString askForSavePath(const QString& title, const QString& filter, const QString& extension,
                           bool isForScript = false, const QString& suggestedStem = {});
    QString askForOpenPath(const QString& title, const QString& filter);
    QStringList askForOpenPaths(const QString& title, const QString& filter);

signals:
    void saved();
    void exampleSketchWanted();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void startNew();
    void listRecent();

    MainWindow& window_;
    QMenu* recent_;
    std::vector<Opener> openers_;
    std::optional<Companion> companion_;
    std::string largePanel_;
    int openings_ = 0;
};

} // namespace oledlab
