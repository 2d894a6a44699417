#include "app/gui/document/file_watch.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "widgets/common/banner.h"

#include <QCoreApplication>

namespace oledlab {
namespace {

/// Follows the open file, and the files that it uses, as other programs change them.
class DiskWatcher : public QObject {
    Q_DECLARE_TR_FUNCTIONS(DiskWatcher)

public:
    explicit DiskWatcher(MainWindow& window)
        : QObject(&window), window_(window), document_(window.document()), banner_(window.addBanner("changedOnDisk")) {
        connect(&watch_, &FileWatch::stirred, this, [this] { window_.whenNoDialog([this] { look(); }); });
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
    void watch() {
        used_ = document_.inputs();
        usedStamp_ = stampOf(used_);
        watch_.follow(used_ + QStringList(document_.path()));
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
            banner_->present(
                tr("%1 has been deleted or moved, so this window has the last copy.").arg(document_.title()),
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
    FileWatch watch_;
    QStringList used_;
    QString usedStamp_;
    QString ownStamp_;
};

} // namespace

void addDiskWatcher(MainWindow& window) {
    new DiskWatcher(window);
}

} // namespace oledlab
