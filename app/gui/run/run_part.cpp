#include "app/gui/document/file_watch.h"
#include "app/gui/receive/reception.h"
#include "app/gui/run/run_options.h"
#include "app/gui/run/run_source.h"
#include "app/gui/run/sketch_editor.h"
#include "app/gui/run/upload.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "app/shared/run/platform.h"
#include "app/shared/run/sketch.h"
#include "base/line_reader.h"
#include "widgets/common/banner.h"
#include "widgets/common/look.h"
#include "widgets/run/pin_strip.h"
#include "widgets/run/run_pane.h"

#include <QAbstractButton>
#include <QCoreApplication>
#include <QDockWidget>
#include <QFileDialog>
#include <QMenu>
#include <QMessageBox>
#include <QPointer>
#include <QStatusBar>

#include <QSettings>
#include <QVBoxLayout>

namespace oledlab {
namespace {

bool agreesToRunSketches(QWidget& window) {
    QSettings settings;
    if (settings.value("run/hasBeenWarned").toBool())
        return true;
    QMessageBox box(QMessageBox::Warning, "oledlab",
                    MainWindow::tr("A sketch runs here as a program on this computer, with your rights."),
                    QMessageBox::Ok | QMessageBox::Cancel, &window);
    box.setInformativeText(
        MainWindow::tr("It and its libraries can read and change your files, as any program can. Run only "
                       "code that you trust. This is asked once."));
    box.button(QMessageBox::Ok)->setText(MainWindow::tr("&Run"));
    box.setDefaultButton(QMessageBox::Cancel);
    if (box.exec() != QMessageBox::Ok)
        return false;
    settings.setValue("run/hasBeenWarned", true);
    return true;
}

/// Opens a sketch or an image, builds it, and runs it into the window's reception.
class FirmwareRunner : public QObject {
    Q_DECLARE_TR_FUNCTIONS(FirmwareRunner)

public:
    explicit FirmwareRunner(MainWindow& window)
        : QObject(&window), window_(window), reception_(*window.findChild<Reception*>()),
          banner_(window.addBanner("run")) {
        addCommands();
        pane_ = new RunPane({run_, stop_, options_});
        dock_ = window.addPane("runPane", tr("Run"), pane_, Qt::BottomDockWidgetArea);
        sketchDock_ = window.addPane("sketch", tr("Sketch"), editor_, Qt::LeftDockWidgetArea);
        window.centre().insertWidget(window.centre().count() - 1, pins_);
        connectWindow();
        connectPanes();
        close();
    }

private:
    void addCommands() {
        constexpr auto menu = MainWindow::Menu::Playback;
        window_.menu(menu).addSeparator();
        run_ =
            window_.addCommand(menu, "run", tr("&Run a Sketch or an Image"), QKeySequence("Ctrl+R"), [this] { run(); });
        run_->setIconText(tr("Run"));
        run_->setToolTip(tr("Build the firmware, and run it from its start (Ctrl+R)"));
        stop_ =
            window_.addCommand(menu, "stopRun", tr("St&op the Run"), QKeySequence("Ctrl+Shift+R"), [this] { stop(); });
        stop_->setIconText(tr("Stop"));
        options_ = window_.addCommand(menu, "runOptions", tr("Run Opt&ions…"), {}, [this] {
            if (askForRunOptions(choices_->plan, &window_))
                takeNewChoices();
        });
        options_->setIconText(tr("Options…"));
        window_.addCommand(menu, "installPlatform", tr("Add oledlab to the &Arduino IDE…"), {}, [this] {
            const QString sketchbook =
                QFileDialog::getExistingDirectory(&window_, tr("The Arduino Sketchbook"), userSketchbook());
            if (!sketchbook.isEmpty())
                banner_->present(tr("The boards are in %1. Start the Arduino IDE again, and choose one under Tools > "
                                    "Board > oledlab.")
                                     .arg(installPlatform(sketchbook, QCoreApplication::applicationFilePath())),
                                 {{tr("OK"), {}}});
        });
    }

    void connectWindow() {
        // With a panel, a sketch has been chosen as a driver to import.
        window_.files().addOpener([this](const QString& path, const QString& panel) {
            const bool isTaken = panel.isEmpty() && firmwareKindOf(path) != FirmwareKind::None;
            if (isTaken)
                window_.attempt([&] { open(path); });
            return isTaken;
        });
        connect(&window_, &MainWindow::runWanted, this, [this](const QString& path) {
            if (window_.attempt([&] { open(path); }))
                run_->trigger();
        });
        connect(&window_.files(), &FileCommands::exampleSketchWanted, this,
                [this] { window_.attempt([&] { openExample(); }); });
        connect(&window_.document(), &Document::opened, this, &FirmwareRunner::close);
        connect(&window_, &MainWindow::streamPanelChosen, this, [this](const QString& panel) {
            if (!choices_)
                return;
            choices_->panel = panel;
            choices_->store();
        });
        connect(&window_.player(), &Player::moved, this, [this] {
            if (link_)
                link_->isPaused = !window_.player().isFollowing();
        });
        connect(&reception_, &Reception::changed, this, &FirmwareRunner::showState);
        connect(&reception_, &Reception::logged, this, [this](const QList<LogLine>& lines) {
            for (const LogLine& line : choices_ ? lines : QList<LogLine>())
                pane_->addMessage({{}, 0, 0, 0, line.text.toStdString(), Severity::Warning});
        });
        connect(&watch_, &FileWatch::stirred, this, [this] { window_.whenNoDialog([this] { followDisk(); }); });
        connect(&mailTimer_, &QTimer::timeout, this, &FirmwareRunner::readMail);
    }

    void connectPanes() {
        connect(pane_, &RunPane::boardChosen, this, [this](const QString& board) {
            choices_->plan.board = board.toStdString();
            takeNewChoices();
        });
        connect(pane_, &RunPane::placeChosen, this, [this](const QString& file, int line, int column) {
            if (editor_->goTo(file, line, column))
                look::bringUp(sketchDock_);
        });
        connect(pane_, &RunPane::typed, this, [this](const QString& text) {
            give({{}, 0, false, text.toStdString()});
        });
        connect(pins_, &PinStrip::driven, this, [this](const QString& pin, int value, bool isButton) {
            give({pin.toStdString(), value, isButton});
        });
        connect(editor_, &SketchEditor::modifiedChanged, this, [this] {
            sketchDock_->setWindowTitle(editor_->unsavedName().isEmpty() ? tr("Sketch") : tr("Sketch*"));
        });
    }

    void open(const QString& given) {
        const QString path = QFileInfo(QFileInfo(given).isDir() ? sketchFileAt(given) : given).absoluteFilePath();
        openInput(toPath(path));
        RunChoices choices = RunChoices::storedFor(path);
        if (choices.panel.contains('/') && !QFileInfo::exists(choices.panel))
            choices.panel.clear();
        reception_.openForRun(QFileInfo(path).fileName().remove(".oledrun"), sourcesOf(choices.plan),
                              choices.panel.toStdString());
        choices_ = choices;
        const FirmwareKind kind = firmwareKindOf(path);
        if (kind == FirmwareKind::Upload)
            claim_ = claimUpload(path);
        if (kind <= FirmwareKind::Sketch) {
            window_.files().setCompanion({{[this] { return editor_->unsavedName(); }, [this] { return save(); }}});
            sketchDock_->toggleViewAction()->setEnabled(true);
            look::bringUp(sketchDock_);
        }
        followDisk();
        window_.files().remember(path);
        window_.showView(MainWindow::tr("Preview"));
        pane_->showBoards(kind != FirmwareKind::Image, look::text(choices.plan.board), kind != FirmwareKind::Upload);
        look::bringUp(dock_);
        std::vector<Banner::Button> offers{{tr("Run"), [this] { run_->trigger(); }}};
        if (kind <= FirmwareKind::Sketch)
            offers.push_back({tr("Import Its Init…"), [this, path] {
                                  window_.files().open(path, look::text(window_.player().timeline()->panel().id));
                              }});
        banner_->present(tr("%1 is open. Nothing runs until you press Run.").arg(window_.document().title()), offers);
        showState();
    }

    void openExample() {
        QString path = window_.files().mayDiscard()
                           ? window_.files().askForSavePath(tr("Save the Example Sketch"), tr("Sketches (*.ino)"),
                                                            "ino", false, "Gauge")
                           : QString();
        if (path.isEmpty())
            return;
        // The Arduino IDE wants a sketch in a folder of its own name.
        if (const QFileInfo file(path); !file.exists() && file.dir().dirName() != file.completeBaseName() &&
                                        file.dir().mkdir(file.completeBaseName()))
            path = file.path() + "/" + file.completeBaseName() + "/" + file.fileName();
        writeExampleSketch(path);
        RunChoices{{path, "uno"}, "ssd1306-128x64"}.store();
        open(path);
    }

    void close() {
        choices_.reset();
        endRun();
        claim_.reset();
        stamp_.clear();
        watch_.follow({});
        window_.files().setCompanion({});
        editor_->closeFiles();
        sketchDock_->hide();
        sketchDock_->toggleViewAction()->setEnabled(false);
        banner_->hide();
        pane_->clear();
        pane_->showBoards(true, {}, false);
        pins_->clear();
        showState();
    }

    bool save() {
        bool isSaved = false;
        window_.attempt([&] { isSaved = editor_->save(); });
        // Later, since the save may be the last thing before the sketch is closed.
        window_.whenNoDialog([this] { followDisk(); });
        return isSaved;
    }

    void followDisk() {
        if (choices_ && readDisk() && isArmed_)
            build();
    }

    /// True if a source has changed.
    bool readDisk() {
        QStringList sources = sourcesOf(choices_->plan);
        sources.removeAll(choices_->plan.file);
        sources.prepend(choices_->plan.file);
        watch_.follow(sources);
        const bool hasChanged = std::exchange(stamp_, stampOf(sources)) != stampOf(sources);
        if (hasChanged && sketchDock_->toggleViewAction()->isEnabled())
            editor_->showFiles(sources);
        return hasChanged;
    }

    void takeNewChoices() {
        choices_->store();
        pins_->clear();
        if (isArmed_)
            build();
    }

    void run() {
        if (!choices_) {
            const QString path = window_.files().askForOpenPath(
                tr("Run a Sketch or an Image"), tr("Sketches and AVR images (*.ino *.cpp *.hex *.elf);;All files (*)"));
            if (path.isEmpty() || !window_.files().mayDiscard())
                return;
            open(path);
        }
        if ((firmwareKindOf(choices_->plan.file) != FirmwareKind::Image && !agreesToRunSketches(window_)) ||
            !editor_->save())
            return;
        readDisk();
        banner_->hide();
        look::bringUp(dock_);
        isArmed_ = true;
        build();
    }

    /// The last run goes on until there is another to take its place.
    void build() {
        if (job_)
            std::exchange(job_, nullptr)->abandon();
        const auto built = std::make_shared<std::variant<Runnable, Diagnostics>>();
        job_ = new Job(
            [built, plan = choices_->plan](const Progress& progress) {
                try {
                    *built = prepareRun(plan, progress);
                } catch (const InputError& error) {
                    *built = error.diagnostics();
                }
            },
            this);
        const auto finish = [this, built] {
            std::exchange(job_, nullptr)->deleteLater();
            pane_->clear();
            if (const Runnable* runnable = std::get_if<Runnable>(built.get()))
                window_.attempt([&] { start(*runnable); });
            else
                showErrors(std::get<Diagnostics>(*built));
            showState();
        };
        connect(job_, &Job::succeeded, this, finish);
        connect(job_, &Job::failed, this, [built, finish](const QString& reason) {
            *built = Diagnostics{{{}, 0, 0, 0, reason.toStdString()}};
            finish();
        });
        showState();
    }

    void start(const Runnable& runnable) {
        link_ = std::make_shared<RunLink>();
        hasErrors_ = false;
        window_.statusBar()->clearMessage(); // It may hold why Stop was disabled.
        pane_->showBoardInUse(look::text(runnable.board.title));
        pins_->startRun(runnable.board);
        reception_.run(runSource(runnable, link_, choices_->panel.isEmpty()));
        window_.player().goToEnd();
        mailTimer_.start(30);
    }

    /// The glass must not go on showing a program that is no longer the one in the file.
    void showErrors(const Diagnostics& errors) {
        reception_.stop();
        link_.reset();
        mailTimer_.stop();
        hasErrors_ = true;
        for (const Diagnostic& error : errors)
            pane_->addMessage(error);
        look::bringUp(dock_);
    }

    void stop() {
        readMail();
        endRun();
        reception_.stop();
        showState();
    }

    void endRun() {
        if (job_)
            std::exchange(job_, nullptr)->abandon();
        isArmed_ = hasErrors_ = false;
        link_.reset();
        mailTimer_.stop();
    }

    void give(RunLink::Order order) {
        if (link_)
            link_->give(std::move(order));
    }

    void readMail() {
        const RunLink::Mail mail = link_ ? link_->takeMail() : RunLink::Mail();
        std::string serial;
        for (const auto& [kind, text] : mail.news) {
            if (kind == RunNews::Kind::Serial)
                serial += text;
            else if (kind == RunNews::Kind::Note)
                pane_->addMessage(Diagnostic::note({}, 0, text));
            else if (kind == RunNews::Kind::BusPin)
                pins_->remove(look::text(text));
            else
                pins_->add(look::text(text), kind == RunNews::Kind::Slider);
        }
        pane_->addSerial(serial);
        if (mail.failure)
            showErrors({*mail.failure});
        showState();
    }

    void showState() {
        const bool isRunning = link_ && reception_.latest().isOpen;
        const QString nothingOpen = choices_ ? QString() : tr("Open a sketch or an image first.");
        look::disableFor(stop_, isArmed_ ? QString() : tr("Nothing is running."));
        look::disableFor(options_, nothingOpen);
        pins_->setRunning(isRunning);
        pane_->setState(job_         ? tr("Building…")
                        : isRunning  ? (link_->isPaused ? tr("Paused") : tr("Running"))
                        : hasErrors_ ? tr("Stopped by an error; it runs again when its file changes")
                        : choices_   ? tr("Not running")
                                     : QString(),
                        isRunning);
    }

    MainWindow& window_;
    Reception& reception_;
    Banner* banner_;
    QAction *run_ = nullptr, *stop_ = nullptr, *options_ = nullptr;
    RunPane* pane_ = nullptr;
    PinStrip* pins_ = new PinStrip;
    SketchEditor* editor_ = new SketchEditor;
    QDockWidget *dock_ = nullptr, *sketchDock_ = nullptr;

    std::optional<RunChoices> choices_; ///< For the file that is open.
    std::unique_ptr<QLockFile> claim_;
    FileWatch watch_;
    QString stamp_;
    bool isArmed_ = false; ///< From Run until Stop, a change on disk runs it again.
    bool hasErrors_ = false;
    QPointer<Job> job_;
    std::shared_ptr<RunLink> link_;
    QTimer mailTimer_;
};

} // namespace

void addRunning(MainWindow& window) {
    new FirmwareRunner(window);
}

} // namespace oledlab
