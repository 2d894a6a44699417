#include "app/gui/document/file_commands.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "base/encoding.h"
#include "base/words.h"
#include "check/check.h"
#include "graphics/formats/still_files.h"
#include "widgets/common/look.h"
#include "widgets/inspect/problem_list.h"
#include "widgets/preview/glass_view.h"

#include <QCoreApplication>
#include <QDockWidget>
#include <QPointer>

#include <QElapsedTimer>
#include <QTextBlock>

namespace oledlab {
namespace {

/// Checks each new timeline on another thread, one at a time, and lists what is wrong.
class Problems : public QObject {
    Q_DECLARE_TR_FUNCTIONS(Problems)

public:
    explicit Problems(MainWindow& window) : QObject(&window), window_(window), document_(window.document()) {
        pane_ = window.addPane("problems", tr("Problems"), list_, Qt::BottomDockWidgetArea);
        pause_.setSingleShot(true);
        connect(&pause_, &QTimer::timeout, this, &Problems::startCheck);
        connect(&document_, &Document::opened, this, [this] {
            if (job_)
                std::exchange(job_, nullptr)->abandon();
            found_.clear();
            intended_.reset();
            compare_->setChecked(false);
            show();
        });
        connect(&document_, &Document::compiled, this, [this] {
            if (!document_.isCurrent() || !std::exchange(wasCurrent_, true))
                show();
            wasCurrent_ = document_.isCurrent();
            schedule();
        });
        connect(list_, &ProblemList::lineChosen, this,
                [this](std::uint32_t line, std::size_t row) { window_.goToLine(line, culpritColumn(row)); });
        connect(list_, &ProblemList::fixChosen, this, &Problems::fix);
        connect(list_, &ProblemList::fixAllChosen, this, &Problems::fixEverything);
        QAction* fixAll = window.addCommand(MainWindow::Menu::Edit, "fixAllProblems", tr("Fix &All Problems"),
                                            QKeySequence("Ctrl+Shift+F"), [this] { fixEverything(); });
        connect(&document_, &Document::compiled, this,
                [this, fixAll] { look::disableFor(fixAll, document_.whyNotTunable()); });
        compare_ = window.addCommand(MainWindow::Menu::Edit, "compareWithPicture",
                                     tr("Compare with the &Intended Picture…"), {}, [this] { compare(); });
        compare_->setCheckable(true);
        compare_->setIconText(tr("Compare…"));
        compare_->setToolTip(tr("Choose the picture that the panel should show, to learn how the preview differs and "
                                "which change would correct it"));
        list_->addButton(compare_);
    }

private:
    CheckOptions options() const {
        return {.captured = document_.kind() == Document::Kind::Capture || document_.isStream(), .intended = intended_};
    }

    /// Chooses the intended picture, or forgets it.
    void compare() {
        if (!std::exchange(intended_, nullptr) && document_.timeline()) {
            const QString path = window_.files().askForOpenPath(
                tr("The Intended Picture"), tr("Pictures (*.png *.bmp *.gif *.ppm *.pgm *.pbm *.xbm);;All files (*)"));
            if (!path.isEmpty())
                window_.attempt([&] {
                    intended_ =
                        intendedFor(document_.timeline()->panel(), readReference(pathFromUtf8(path.toStdString())));
                });
        }
        compare_->setChecked(intended_ != nullptr);
        if (job_)
            std::exchange(job_, nullptr)->abandon();
        checked_.reset();
        look::bringUp(pane_);
        schedule();
    }

    /// A short pause leaves the processor to the picture; a received stream, which never rests, gets a longer one.
    void schedule() {
        // A long check waits for a pause in typing, since it would slow each keystroke.
        const bool awaitsPause = wasSlow_ && !document_.isStream();
        if (!job_ && (awaitsPause || !pause_.isActive()) && document_.isCurrent() &&
            document_.timeline() != checked_.lock())
            pause_.start(document_.isStream() ? 400 : awaitsPause ? 250 : 60);
    }

    void startCheck() {
        if (!document_.isCurrent())
            return;
        const auto result = std::make_shared<Findings>();
        const std::shared_ptr<const Timeline> timeline = document_.timeline();
        job_ = new Job(
            [result, timeline, how = options()](const Progress& progress) {
                *result = check(timeline->program(), {how.captured, progress, how.intended});
                if (how.intended && std::ranges::count(*result, "intended", &Finding::rule) == 0)
                    result->emplace_back("intended", Severity::Note, 0,
                                         tr("The glass shows the intended picture.").toStdString());
            },
            this);
        QElapsedTimer running;
        running.start();
        const auto finish = [this, result, timeline, running] {
            wasSlow_ = running.hasExpired(40);
            std::exchange(job_, nullptr)->deleteLater();
            checked_ = timeline;
            found_ = std::move(*result);

            found_.insert(found_.end(), document_.captureFindings().begin(), document_.captureFindings().end());
            sortFindings(found_);
            std::ranges::stable_sort(found_, std::greater(), &Finding::severity);
            show();
            schedule();
        };
        connect(job_, &Job::succeeded, this, finish);
        connect(job_, &Job::failed, this, [result, finish](const QString& reason) {
            *result = {{{}, Severity::Warning, 0, tr("The check could not finish: %1").arg(reason).toStdString()}};
            finish();
        });
    }

    void show() {
        Findings shown = document_.errors().empty() ? found_ : Findings{};
        for (const Diagnostic& error : document_.errors()) {
            const bool own = error.file == document_.title().toStdString();
            shown.push_back({{}, Severity::Error, own ? error.line : 0, own ? error.message : error.text()});
        }
        list_->showFindings(shown, document_.isTunable());
        const auto serious =
            std::ranges::count_if(shown, [](const Finding& finding) { return finding.severity != Severity::Note; });
        pane_->setWindowTitle(serious == 0 ? tr("Problems") : tr("Problems (%1)").arg(serious));
        // The glass itself says why it looks wrong.
        const QString place = shown.empty() || shown[0].line == 0 ? QString() : tr("Line %1: ").arg(shown[0].line);
        window_.glass().setNotice(hasErrors(shown) ? place + look::text(shown[0].message) : QString());
    }

    /// Of the byte that a finding's fix would change first, where that is in a raw statement on its line; or 0.
    int culpritColumn(std::size_t index) const {
        if (!document_.isTunable() || document_.timeline() != checked_.lock() || index >= found_.size() ||
            !found_[index].hasFix() || found_[index].fix[0].inserts())
            return 0;
        const Stream& stream = document_.program().stream;
        const Position position = found_[index].fix[0].position;
        if (position >= stream.endPosition() || stream.eventAt(position).line != found_[index].line)
            return 0;
        const std::string line =
            document_.textDocument()->findBlockByNumber(static_cast<int>(found_[index].line) - 1).text().toStdString();
        const std::vector<Token> tokens = tokensOf(line);
        const std::string name = canonicalName(tokens.at(0).text);
        if (name != "cmd" && name != "data" && name != "i2c")
            return 0;
        return 1 + characterCount({line.data(), tokens.at(1 + position - stream.eventAt(position).begin).text.data()});
    }

    void fix(std::size_t index) {
        if (document_.isTunable() && document_.timeline() == checked_.lock() && index < found_.size())
            window_.attempt([&] { document_.editWith(applyFix, found_[index]); });
    }

    void fixEverything() {
        if (!document_.isTunable())
            return;
        const auto fixed = std::make_shared<Repair>();
        const auto repair = [fixed, text = document_.text(), timeline = document_.timeline(),
                             how = options()](const Progress& progress) {
            *fixed = fixAll(text, {.folder = timeline->program().folder}, {how.captured, progress, how.intended});
        };
        window_.runInBackground(tr("Fixing"), repair, [this, fixed, text = document_.text()] {
            if (document_.text() != text)
                return;
            document_.edit(fixed->text);
            if (const auto doubt = std::ranges::find(fixed->remaining, "unproved", &Finding::rule);
                doubt != fixed->remaining.end())
                window_.report(look::text(doubt->message));
        });
    }

    MainWindow& window_;
    Document& document_;
    ProblemList* list_ = new ProblemList;
    QDockWidget* pane_ = nullptr;
    QAction* compare_ = nullptr;
    std::shared_ptr<const Bitmap> intended_;
    QTimer pause_;
    QPointer<Job> job_;
    std::weak_ptr<const Timeline> checked_;
    Findings found_;
    bool wasSlow_ = false;
    bool wasCurrent_ = true;
};

} // namespace

void addProblems(MainWindow& window) {
    new Problems(window);
}

} // namespace oledlab
