#pragma once

#include <QFileSystemWatcher>
#include <QTimer>

namespace oledlab {

/// It changes when any of the files does.
QString stampOf(const QStringList& paths);

/// Says when some files may have changed. Compare their stamps to be sure, and then follow them again.
class FileWatch : public QObject {
    Q_OBJECT

public:
    FileWatch();
    void follow(const QStringList& files);

signals:
    void stirred();

private:
    QFileSystemWatcher watcher_;
    QTimer settle_; ///< Editors save in several steps.
};

} // namespace oledlab
