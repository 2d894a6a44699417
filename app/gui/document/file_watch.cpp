#include "app/gui/document/file_watch.h"

#include <QDateTime>
#include <QFileInfo>

namespace oledlab {

QString stampOf(const QStringList& paths) {
    QString stamp;
    for (const QString& path : paths)
        if (const QFileInfo file(path); file.exists())
            stamp += QString("%1 %2 %3\n").arg(path).arg(file.size()).arg(file.lastModified().toMSecsSinceEpoch());
    return stamp;
}

FileWatch::FileWatch() {
    settle_.setSingleShot(true);
    settle_.setInterval(150);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, &settle_, qOverload<>(&QTimer::start));
    connect(&watcher_, &QFileSystemWatcher::directoryChanged, &settle_, qOverload<>(&QTimer::start));
    connect(&settle_, &QTimer::timeout, this, &FileWatch::stirred);
}

/// The folders too, since a file that is replaced or deleted is no longer watched.
void FileWatch::follow(const QStringList& files) {
    QStringList paths;
    for (const QString& path : files)
        if (!path.isEmpty())
            paths << path << QFileInfo(path).absolutePath();
    paths.removeDuplicates();
    paths.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
    if (const QStringList old = watcher_.files() + watcher_.directories(); !old.isEmpty())
        watcher_.removePaths(old);
    if (!paths.isEmpty())
        watcher_.addPaths(paths);
}

} // namespace oledlab
