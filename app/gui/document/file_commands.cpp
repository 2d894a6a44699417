#include "app/gui/document/file_commands.h"

#include "app/gui/document/examples.h"
#include "app/gui/document/new_dialog.h"
#include "app/gui/shell/main_window.h"
#include "app/shared/files.h"
#include "panel/panel_file.h"
#include "script/compiler.h"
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

#include <QAbstractButton>

namespace oledlab {

namespace {

constexpr int recentCount = 10;

} // namespace

FileCommands::FileCommands(MainWindow& window) : QObject(&window), window_(window) {
    constexpr auto file = MainWindow::Menu::File;
    window.addCommand(file, "new", tr("&New…"), QKeySequence::New, [this] { startNew(); });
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
    for (const QString& name : projectExamples())
        addExample(name, exampleTitle(name));
    examples->addAction(tr("Arduino Sketch…"), this, &FileCommands::exampleSketchWanted)
        ->setObjectName("example sketch");
    examples->addSeparator();
    for (const Panel& panel : builtInPanels())
        addExample(look::text(panel.id), look::text(panel.name));
    window.addCommand(file, "open", tr("&Open…"), QKeySequence::Open, [this] {
        if (const QString path = askForOpenPath(
                tr("Open"),
                tr("Scripts, captures and firmware (*.oled *.sr *.vcd *.csv *.ino *.hex *.elf);;All files (*)"));
            !path.isEmpty())
            open(path);
    });
    recent_ = window.menu(file).addMenu(tr("Open &Recent"));
    recent_->setObjectName("recent");
    window.addCommand(file, "save", tr("&Save"), QKeySequence::Save, [this] { save(false); });
    window.addCommand(file, "saveAs", tr("Save &As…"), QKeySequence("Ctrl+Shift+S"), [this] { save(true); });
    window.menu(file).addSeparator();
    listRecent();

    connect(&window.document(), &Document::opened, this, [this] { ++openings_; });
    window.setAcceptDrops(true);
    window.installEventFilter(this);
    window.editor().viewport()->installEventFilter(this);
}

void FileCommands::startNew() {
    const Panel& shown = window_.player().panel();
    const auto builtIn = std::ranges::find(builtInPanels(), shown.id, &Panel::id);
    NewDialog dialog(builtIn != builtInPanels().end() ? *builtIn : usualPanel(*shown.chip), &window_);
    if (dialog.exec() != QDialog::Accepted)
        return;
    using enum NewDialog::Start;
    if (dialog.start() == Sketch) {
        emit exampleSketchWanted();
    } else if (dialog.start() == Driver || dialog.start() == Capture) {
        const QString path =
            dialog.start() == Driver
                ? askForOpenPath(tr("Choose a Driver"), sourceFilter())
                : askForOpenPath(tr("Choose a Capture"), tr("Captures (*.sr *.vcd *.csv);;All files (*)"));
        if (!path.isEmpty())
            open(path, look::text(dialog.panel().id));
    } else if (mayDiscard()) {
        window_.document().openText(dialog.script(), tr("Untitled"));
        window_.showView(dialog.start() == Blank ? MainWindow::tr("Design") : MainWindow::tr("Preview"));
    }
}

void FileCommands::reload() {
    Document& document = window_.document();
    if (document.isReadOnly() || QFileInfo(document.path()).size() > Document::maxEditableBytes)
        openLarge(document.path(), largePanel_);
    else
        window_.attempt([&] { document.reload(); });
}

void FileCommands::open(const QString& path, const QString& panel) {
    const QFileInfo file(path);
    if (!mayDiscard() ||
        std::ranges::any_of(openers_, [&](const auto& opener) { return opener(file.absoluteFilePath(), panel); }))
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
    window_.document().openText(exampleText(name), name);
}

bool FileCommands::mayDiscard() {
    window_.finishTyping();
    const Document& document = window_.document();
    const QString unsaved = companion_ ? companion_->unsavedName() : QString();
    if (!document.isModified() && unsaved.isEmpty())
        return true;
    const bool isGone = !document.path().isEmpty() && !QFileInfo::exists(document.path());
    const QString question =
        !unsaved.isEmpty() ? tr("Save the changes to %1?").arg(unsaved)
        : document.kind() == Document::Kind::Received
            ? tr("Save what has been received?")
            : (isGone ? tr("%1 is gone from the disk. Save it again?") : tr("Save the changes to %1?"))
                  .arg(document.title());
    QMessageBox box(QMessageBox::Question, "oledlab", question,
                    QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box.setTextFormat(Qt::PlainText);
    const int answer = box.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(false));
}

bool FileCommands::save(bool askForName) {
    if (companion_ && !askForName)
        return companion_->save();
    Document& document = window_.document();
    QString path = document.path();
    if (askForName || path.isEmpty() || document.isReadOnly()) {
        path = askForSavePath(document.isReadOnly() ? tr("Save as Raw Statements") : tr("Save As"),
                              tr("Scripts (*.oled)"), "oled", true);
    } else if (document.differsOnDisk()) {
        const QString question = tr("The file has changed on disk since it was read. Replace it with this text?");
        if (QMessageBox::warning(&window_, "oledlab", question, QMessageBox::Save | QMessageBox::Cancel,
                                 QMessageBox::Cancel) != QMessageBox::Save)
            return false;
    }
    if (path.isEmpty())
        return false;
    try {
        document.save(path);
    } catch (const std::exception& error) {
        QMessageBox box(QMessageBox::Warning, "oledlab", look::forWindow(QString::fromUtf8(error.what())),
                        QMessageBox::Save | QMessageBox::Cancel, &window_);
        box.setTextFormat(Qt::PlainText);
        box.button(QMessageBox::Save)->setText(tr("Save &As…"));
        return box.exec() == QMessageBox::Save && save(true);
    }
    remember(path);
    emit saved();
    window_.statusBar()->showMessage(tr("Saved %1").arg(path), 4000);
    return true;
}

QString FileCommands::askForSavePath(const QString& title, const QString& filter, const QString& extension,
                                     bool isForScript, const QString& suggestedStem) {
    const Document& document = window_.document();
    const auto isKept = [kept = document.inputs() +
                                QStringList(isForScript ? QString() : document.path())](const QString& path) {
        return std::ranges::any_of(kept, [&](const QString& input) {
            std::error_code absent;
            return std::filesystem::equivalent(toPath(input), toPath(path), absent);
        });
    };
    const QDir folder(QSettings().value("files/folder").toString());
    const QString stem = !suggestedStem.isEmpty()
                             ? suggestedStem
                             : document.title().remove(QRegularExpression("\\.(oled|ino|hex|elf)$"));
    QString name = stem + "." + extension;
    for (int number = 2; isKept(folder.filePath(name)); ++number)
        name = QString("%1-%2.%3").arg(stem).arg(number).arg(extension);
    QFileDialog dialog(&window_, title, folder.path(), filter);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(extension);
    dialog.selectFile(name);
    if (dialog.exec() != QDialog::Accepted)
        return {};
    QString path = dialog.selectedFiles().front();
    if (isKept(path)) {
        window_.report(tr("%1 is in use by the open document, so it was not overwritten. Choose another name.")
                           .arg(QFileInfo(path).fileName()));
        return {};
    }
    QSettings().setValue("files/folder", QFileInfo(path).absolutePath());
    return path;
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

bool FileCommands::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::DragMove && event->type() != QEvent::Drop)
        return false;
    auto* drop = static_cast<QDropEvent*>(event);
    const QString path = drop->mimeData()->urls().value(0).toLocalFile();
    if (path.isEmpty())
        return false;
    drop->acceptProposedAction();
    if (event->type() == QEvent::Drop) // Any question waits until the drag is over.
        QMetaObject::invokeMethod(
            this, [this, path] { open(path); }, Qt::QueuedConnection);
    return true;
}

} // namespace oledlab
