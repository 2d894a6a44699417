#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "widgets/common/banner.h"

#include <QCoreApplication>
#include <QDateTime>
#include <QFileInfo>
#include <QFileSystemWatcher>
#include <QTimer>

namespace oledlab {
namespace {

/// Follows the open file, and the files that it uses, as other programs change them.
class DiskWatcher : public QObject {
    Q_DECLARE_TR_FUNCTIONS(DiskWatcher)

public:
    explicit DiskWatcher(MainWindow& window)
        : QObject(&window), window_(window), document_(window.document()), banner_(window.addBanner("changedOnDisk")) {
        settle_.setSingleShot(true);
        settle_.setInterval(150);
        connect(&watcher_, &QFileSystemWatcher::fileChanged, &settle_, qOverload<>(&QTimer::start));
        connect(&watcher_, &QFileSystemWatcher::directoryChanged, &settle_, qOverload<>(&QTimer::start));
        connect(&settle_, &QTimer::timeout, this, [this] { window_.whenNoDialog([this] { look(); }); });
        connect(&document_, &Document::compiled, this, [this] {
            if (document_.isCurrent() && document_.inputs() != used_)
                watch();
        });
        const auto startAfresh = [this] {
            banner_->hide();
            ownStamp_ = stampOf({document_.path()});
            watch();
        };
        connect(&document_, &Document::opened, this, startAfresh);
        connect(&window.files(), &FileCommands::saved, this, startAfresh);
        window.installEventFilter(this);
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        // A script that does not compile has no list of its files.
        if (event->type() == QEvent::WindowActivate && !document_.errors().empty())
            document_.recompile();
        return false;
    }

private:
    static QString stampOf(const QStringList& paths) {
        QString stamp;
        for (const QString& path : paths)
            if (const QFileInfo file(path); file.exists())
                stamp += QString("%1 %2 %3\n").arg(path).arg(file.size()).arg(file.lastModified().toMSecsSinceEpoch());
        return stamp;
    }

    /// The folders too, since a file that is replaced or deleted is no longer watched.
    void watch() {
        used_ = document_.inputs();
        usedStamp_ = stampOf(used_);
        QStringList paths;
        for (const QString& path : used_ + QStringList(document_.path()))
            if (!path.isEmpty())
                paths << path << QFileInfo(path).absolutePath();
        paths.removeDuplicates();
        paths.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
        if (const QStringList old = watcher_.files() + watcher_.directories(); !old.isEmpty())
            watcher_.removePaths(old);
        if (!paths.isEmpty())
            watcher_.addPaths(paths);
    }

    void look() {
        const bool usedChanged = stampOf(used_) != usedStamp_;
        watch();
        if (usedChanged)
            document_.recompile();
        const QString stamp = stampOf({document_.path()});
        // Two saves within one tick of the file system's clock can have one stamp, so a small file is compared too.
        if (document_.path().isEmpty() ||
            (std::exchange(ownStamp_, stamp) == stamp && (document_.isReadOnly() || document_.isModified())))
            return;
        banner_->hide();
        document_.setLastCopy(stamp.isEmpty());
        const auto reload = [this] { window_.files().reload(); };
        if (stamp.isEmpty())
            banner_->present(tr("%1 is gone from the disk, so this is the last copy.").arg(document_.title()),
                             {{tr("Save"), [this] { window_.files().save(); }}, {tr("OK"), {}}});
        else if (document_.differsOnDisk() && (document_.isModified() || document_.isReadOnly()))
            banner_->present(tr("%1 has changed on disk.").arg(document_.title()),
                             {{tr("Reload"), reload}, {tr("Keep Mine"), {}}});
        else if (document_.differsOnDisk())
            reload();
    }

    MainWindow& window_;
    Document& document_;
    Banner* banner_;
    QFileSystemWatcher watcher_;
    QTimer settle_; ///< Editors save in several steps.
    QStringList used_;
    QString usedStamp_;
    QString ownStamp_;
};

} // namespace

void addDiskWatcher(MainWindow& window) {
    new DiskWatcher(window);
}

} // namespace oledlab
