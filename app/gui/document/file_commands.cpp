#include "app/gui/document/file_commands.h"

#include "app/gui/shell/main_window.h"
#include "app/shared/files.h"
#include "edit/tuning.h"
#include "panel/panel_file.h"
#include "script/compiler.h"
#include "widgets/common/banner.h"
#include "widgets/common/look.h"
#include "widgets/editor/script_edit.h"

#include <QDropEvent>
#include <QFileDialog>
#include <QMenu>
#include <QMessageBox>
#include <QMimeData>
#include <QRegularExpression>
#include <QSettings>
#include <QStatusBar>

namespace oledlab {

/// Generated from resources/examples.
std::vector<std::pair<std::string_view, std::string_view>> embeddedExamples();

namespace {

constexpr int recentCount = 10;

bool isPanelId(const QString& name) {
    return std::ranges::any_of(builtInPanels(), [&](const Panel& panel) { return look::text(panel.id) == name; });
}

QString droppedFile(const QDropEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    return urls.isEmpty() ? QString() : urls.front().toLocalFile();
}

} // namespace

FileCommands::FileCommands(MainWindow& window)
    : QObject(&window), window_(window), changedBanner_(window.addBanner("changedOnDisk")) {
    constexpr auto file = MainWindow::Menu::File;
    window.addCommand(file, "new", tr("&New"), QKeySequence::New, [this] {
        const std::string& id = window_.player().timeline()->panel().id;
        const auto builtIn = std::find_if(builtInPanels().begin(), builtInPanels().end(),
                                          [&](const Panel& panel) { return panel.id == id; });
        const Panel& panel =
            builtIn != builtInPanels().end() ? *builtIn : usualPanel(*window_.player().timeline()->panel().chip);
        if (mayDiscard())
            window_.document().openText(starterScript(panel), tr("Untitled"));
    });
    QMenu* examples = window.menu(file).addMenu(tr("New from &Example"));
    const auto addExample = [&](const QString& name, const QString& title) {
        examples
            ->addAction(title, this,
                        [this, name] {
                            if (mayDiscard())
                                openExample(name);
                        })
            ->setObjectName("example " + name);
    };
    for (const auto& example : embeddedExamples())
        if (const QString name = look::text(example.first).chopped(5); !isPanelId(name))
            addExample(name, name.left(1).toUpper() + name.mid(1).replace('-', ' '));
    examples->addSeparator();
    for (const Panel& panel : builtInPanels())
        addExample(look::text(panel.id), look::text(panel.name));
    window.addCommand(file, "open", tr("&Open…"), QKeySequence::Open, [this] {
        if (const QString path =
                askForOpenPath(tr("Open"), tr("Scripts and captures (*.oled *.sr *.vcd *.csv);;All files (*)"));
            !path.isEmpty())
            open(path);
    });
    recent_ = window.menu(file).addMenu(tr("Open &Recent"));
    recent_->setObjectName("recent");
    QAction* saveAction = window.addCommand(file, "save", tr("&Save"), QKeySequence::Save, [this] { save(false); });
    QAction* saveAsAction =
        window.addCommand(file, "saveAs", tr("Save &As…"), QKeySequence("Ctrl+Shift+S"), [this] { save(true); });
    window.menu(file).addSeparator();
    listRecent();

    connect(&window.document(), &Document::opened, this, [=, this] {
        ++openings_;
        saveAction->setEnabled(!window_.document().isReadOnly() || window_.document().isStream());
        saveAsAction->setEnabled(saveAction->isEnabled());
        changedBanner_->hide();
        watch();
    });
    settle_.setSingleShot(true);
    settle_.setInterval(150);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, &settle_, qOverload<>(&QTimer::start));
    connect(&watcher_, &QFileSystemWatcher::directoryChanged, this, [this] {
        if (watcher_.files().isEmpty()) // It was deleted, and may be back.
            settle_.start();
    });
    connect(&settle_, &QTimer::timeout, this, &FileCommands::noteChangeOnDisk);
    window.setAcceptDrops(true);
    window.installEventFilter(this);
    window.editor().viewport()->installEventFilter(this);
}

void FileCommands::open(const QString& path) {
    const QFileInfo file(path);
    if (!mayDiscard() || std::any_of(openers_.begin(), openers_.end(),
                                     [&](const auto& opener) { return opener(file.absoluteFilePath()); }))
        return;
    if (file.size() > Document::maxEditableBytes)
        openLarge(file.absoluteFilePath());
    else if (window_.attempt([&] { window_.document().openFile(file.absoluteFilePath()); }))
        remember(file.absoluteFilePath());
}

void FileCommands::openLarge(const QString& path, const std::string& panel) {
    const auto result = std::make_shared<std::shared_ptr<const Timeline>>();
    const auto run = [path, panel, result](const Progress& progress) {
        constexpr double readingShare = 0.8;
        Program program = compileFile(
            toPath(path), {.panel = panel, .progress = [&](double share) { progress(readingShare * share); }});
        *result = std::make_shared<Timeline>(
            std::move(program), [&](double share) { progress(readingShare + (1 - readingShare) * share); });
    };
    load(path, run, [=, this] {
        largePanel_ = panel;
        window_.document().openLarge(path, std::move(*result));
        remember(path);
    });
}

void FileCommands::load(const QString& path, Job::Work work, const std::function<void()>& done) {
    const auto unlessOvertaken = [this, done, opening = ++openings_, text = window_.document().text()] {
        if (opening == openings_ && (window_.document().text() == text || mayDiscard()))
            done();
    };
    window_.runInBackground(tr("Loading %1").arg(QFileInfo(path).fileName()), std::move(work), unlessOvertaken);
}

void FileCommands::openExample(const QString& name) {
    for (const auto& [fileName, text] : embeddedExamples())
        if (look::text(fileName) == name + ".oled")
            window_.document().openText(exampleText_ = text, name);
}

bool FileCommands::showsUntouchedExample() const {
    return window_.document().path().isEmpty() && window_.document().text() == exampleText_;
}

bool FileCommands::mayDiscard() {
    if (!window_.document().isModified())
        return true;
    QMessageBox box(QMessageBox::Question, "oledlab", tr("Save the changes to %1?").arg(window_.document().title()),
                    QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box.setTextFormat(Qt::PlainText);
    const int answer = box.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(false));
}

bool FileCommands::save(bool askForName) {
    Document& document = window_.document();
    QString path = document.path();
    if (askForName || path.isEmpty()) {
        path = askForSavePath(tr("Save As"), tr("Scripts (*.oled)"), "oled");
    } else if (document.differsOnDisk()) {
        const QString question = tr("The file has changed on disk since it was read. Replace it with this text?");
        if (QMessageBox::warning(&window_, "oledlab", question, QMessageBox::Save | QMessageBox::Cancel,
                                 QMessageBox::Cancel) != QMessageBox::Save)
            return false;
    }
    if (path.isEmpty() || !window_.attempt([&] { document.save(path); }))
        return false;
    changedBanner_->hide();
    remember(path);
    watch();
    window_.statusBar()->showMessage(tr("Saved %1").arg(path), 4000);
    return true;
}

QString FileCommands::askForSavePath(const QString& title, const QString& filter, const QString& extension) {
    QFileDialog dialog(&window_, title, QSettings().value("files/folder").toString(), filter);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(extension);
    dialog.selectFile(window_.document().title().remove(QRegularExpression("\\.oled$")) + "." + extension);
    if (dialog.exec() != QDialog::Accepted)
        return {};
    QSettings().setValue("files/folder", QFileInfo(dialog.selectedFiles().front()).absolutePath());
    return dialog.selectedFiles().front();
}

QString FileCommands::askForOpenPath(const QString& title, const QString& filter) {
    return QFileDialog::getOpenFileName(&window_, title, QSettings().value("files/folder").toString(), filter);
}

QStringList FileCommands::askForOpenPaths(const QString& title, const QString& filter) {
    return QFileDialog::getOpenFileNames(&window_, title, QSettings().value("files/folder").toString(), filter);
}

void FileCommands::remember(const QString& path) {
    QSettings settings;
    QStringList paths = settings.value("files/recent").toStringList();
    paths.removeAll(path);
    paths.prepend(path);
    settings.setValue("files/recent", paths.mid(0, recentCount));
    settings.setValue("files/folder", QFileInfo(path).absolutePath());
    listRecent();
}

void FileCommands::listRecent() {
    for (QAction* old : recent_->actions()) {
        recent_->removeAction(old);
        old->deleteLater(); // It may be the one that was chosen.
    }
    for (const QString& path : QSettings().value("files/recent").toStringList())
        recent_->addAction(QDir::toNativeSeparators(path).replace("&", "&&"), this, [this, path] { open(path); });
    recent_->setEnabled(!recent_->isEmpty());
}

void FileCommands::watch() {
    if (const QStringList watched = watcher_.files() + watcher_.directories(); !watched.isEmpty())
        watcher_.removePaths(watched);
    if (const QString path = window_.document().path(); !path.isEmpty())
        watcher_.addPaths({path, QFileInfo(path).absolutePath()});
}

void FileCommands::noteChangeOnDisk() {
    watch(); // A file that was replaced is no longer watched.
    Document& document = window_.document();
    if (!document.differsOnDisk())
        return;
    const auto reload = [this, &document] {
        if (document.isReadOnly() || QFileInfo(document.path()).size() > Document::maxEditableBytes)
            openLarge(document.path(), largePanel_);
        else
            window_.attempt([&] { document.reload(); });
    };
    if (document.isModified() || document.isReadOnly())
        changedBanner_->present(tr("%1 has changed on disk.").arg(document.title()),
                                {{tr("Reload"), reload}, {tr("Keep Mine"), {}}});
    else
        reload();
}

bool FileCommands::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::WindowActivate && watched == &window_ &&
        (!window_.document().errors().empty() || !window_.player().timeline()->panel().file.empty()))
        window_.document().recompile(); // Its panel file may have been edited elsewhere.
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::DragMove && event->type() != QEvent::Drop)
        return false;
    auto* drop = static_cast<QDropEvent*>(event);
    const QString path = droppedFile(drop);
    if (path.isEmpty())
        return false;
    drop->acceptProposedAction();
    if (event->type() == QEvent::Drop) // Any question waits until the drag is over.
        QMetaObject::invokeMethod(
            this, [this, path] { open(path); }, Qt::QueuedConnection);
    return true;
}

} // namespace oledlab
