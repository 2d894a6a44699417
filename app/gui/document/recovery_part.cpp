#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "widgets/common/banner.h"

#include <QCoreApplication>
#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QLockFile>
#include <QStandardPaths>
#include <QUuid>

namespace oledlab {
namespace {

/// Keeps a copy of unsaved text, and offers back the copies of windows that died.
/// A copy's lock file says whether its window is still alive.
class Recovery : public QObject {
    Q_DECLARE_TR_FUNCTIONS(Recovery)

public:
    explicit Recovery(MainWindow& window)
        : QObject(&window), window_(window), banner_(window.addBanner("recovery")),
          folder_(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/unsaved"),
          copy_(folder_.filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json")), lock_(copy_ + ".lock") {
        delay_.setSingleShot(true);
        delay_.setInterval(500);
        connect(&delay_, &QTimer::timeout, this, &Recovery::keepCopy);
        const auto schedule = [this] {
            if (!delay_.isActive())
                delay_.start();
        };
        connect(&window.document(), &Document::compiled, this, schedule);
        connect(&window.document(), &Document::identityChanged, this, schedule);
        connect(&window, &MainWindow::closed, this, [this] {
            delay_.stop();
            QFile::remove(copy_);
        });
        offerNextOrphan();
    }

private:
    void keepCopy() {
        const Document& document = window_.document();
        if (!document.isModified() || document.isReadOnly()) {
            QFile::remove(copy_);
            return;
        }
        const QJsonObject copy{{"format", 1},
                               {"path", document.path()},
                               {"title", document.title()},
                               {"text", QString::fromStdString(document.text())}};
        try {
            folder_.mkpath(".");
            if (!lock_.isLocked())
                lock_.tryLock();
            writeFile(copy_, QJsonDocument(copy).toJson().toStdString());
        } catch (const InputError& error) {
            if (!std::exchange(warned_, true))
                banner_->present(
                    tr("The recovery copy cannot be written, so a crash would lose unsaved work. %1").arg(error.what()),
                    {{tr("OK"), {}}});
        }
    }

    void offerNextOrphan() {
        for (const QFileInfo& file : folder_.entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
            orphanLock_.emplace(file.filePath() + ".lock");
            orphanLock_->setStaleLockTime(0);
            QFile stored(file.filePath());
            if (!orphanLock_->tryLock() || !stored.open(QIODevice::ReadOnly))
                continue;
            const QJsonObject copy = QJsonDocument::fromJson(stored.readAll()).object();
            if (copy["format"].toInt() != 1)
                continue;
            const auto finish = [this, path = file.filePath()](bool isDealtWith) {
                if (isDealtWith)
                    QFile::remove(path);
                offerNextOrphan();
            };
            banner_->present(
                tr("Changes to %1 were not saved when oledlab last stopped.").arg(copy["title"].toString()),
                {{tr("Restore"), [=, this] { finish(restore(copy)); }}, {tr("Discard"), [=] { finish(true); }}});
            return;
        }
        orphanLock_.reset();
    }

    /// As an edit of the file as it is now, so that Undo shows that.
    bool restore(const QJsonObject& copy) {
        if (!window_.files().mayDiscard())
            return false;
        Document& document = window_.document();
        try {
            document.openFile(copy["path"].toString());
        } catch (const InputError&) {
            document.openText({}, copy["title"].toString());
        }
        document.edit(copy["text"].toString().toStdString());
        keepCopy();
        return true;
    }

    MainWindow& window_;
    Banner* banner_;
    QDir folder_;
    QString copy_;
    QLockFile lock_;
    std::optional<QLockFile> orphanLock_;
    QTimer delay_;
    bool warned_ = false;
};

} // namespace

void addRecovery(MainWindow& window) {
    new Recovery(window);
}

} // namespace oledlab
