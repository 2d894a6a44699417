#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "app/shared/gif.h"
#include "edit/tuning.h"
#include "panel/painter.h"
#include "widgets/code/code_pane.h"
#include "widgets/common/look.h"

#include <QApplication>
#include <QClipboard>
#include <QDialog>
#include <QPointer>
#include <QStatusBar>
#include <QToolBar>
#include <QVBoxLayout>
#include <sstream>

namespace oledlab {
namespace {

constexpr int pictureScale = 8;
constexpr int recordingScale = 4;
constexpr std::streamoff longestPreview = 1 << 15;
constexpr std::streamoff longestCopy = 16 << 20;

void announceSaved(MainWindow& window, const QString& path) {
    window.statusBar()->showMessage(MainWindow::tr("Saved %1").arg(path), 4000);
}

struct ExportedText {
    std::string code;
    bool isCut = false;
    ExportReport report;
};

/// An export as it was asked for, which no later edit changes.
struct ExportOrder {
    const ExportFormat& format;
    ExportOptions options;
    std::shared_ptr<const Timeline> timeline;

    /// A whole stream is given up once it has passed `longest`.
    ExportedText asText(std::streamoff longest, const Progress& progress) const {
        struct TooLong {};
        std::ostringstream out;
        ExportOptions watched = options;
        watched.progress = [&](double share) {
            progress(share);
            if (out.tellp() > longest)
                throw TooLong();
        };
        ExportedText text;
        try {
            text.report = format.write(timeline->program(), watched, out);
        } catch (const TooLong&) {
            text.isCut = true;
        }
        text.code = std::move(out).str();
        if (format.is(ExportFormat::Binary)) {
            const std::vector<Byte> bytes(text.code.begin(), text.code.end());
            text.code.clear();
            for (std::size_t start = 0; start < bytes.size(); start += 16)
                text.code += (start == 0 ? "" : "\n") +
                             hexBytes(Bytes(bytes).subspan(start, std::min<std::size_t>(16, bytes.size() - start)));
        }
        return text;
    }
};

class CodeExporter : public QObject {
    Q_DECLARE_TR_FUNCTIONS(CodeExporter)

public:
    CodeExporter(MainWindow& window, CodePane& pane)
        : QObject(&pane), window_(window), document_(window.document()), pane_(pane) {
        const auto outdate = [this] {
            isStale_ = true;
            refresh();
        };
        connect(&document_, &Document::compiled, this, outdate);
        connect(&window, &MainWindow::pinned, this, outdate);
        connect(&pane, &CodePane::optionsChanged, this, outdate);
        connect(&pane, &CodePane::exposed, this, &CodeExporter::refresh, Qt::QueuedConnection);
        connect(&pane, &CodePane::lineChosen, this, [this](std::uint32_t line) { window_.goToLine(line); });
        connect(&pane, &CodePane::moveRequested, this, &CodeExporter::moveIntoInit);
        connect(&pane, &CodePane::copyRequested, this, &CodeExporter::copy);
        connect(&pane, &CodePane::saveRequested, this, &CodeExporter::save);
    }

private:
    ExportOrder order() const {
        ExportOptions options = pane_.options();
        options.base = pane_.startsFromPinned() ? window_.pinnedState() : document_.openedState();
        return {pane_.format(), options, document_.timeline()};
    }

    /// One at a time, and only while the pane is on show; one behind another tab still counts as visible.
    void refresh() {
        if (!isStale_ || job_ || pane_.visibleRegion().isEmpty())
            return;
        isStale_ = false;
        if (!document_.isCurrent()) {
            pane_.showProblem(tr("The script has errors. Correct them to see the code."));
            return;
        }
        const auto text = std::make_shared<ExportedText>();
        const ExportOrder asked = order();
        job_ =
            new Job([text, asked](const Progress& progress) { *text = asked.asText(longestPreview, progress); }, this);
        const auto finish = [this] {
            std::exchange(job_, nullptr)->deleteLater();
            refresh();
        };
        connect(job_, &Job::succeeded, this, [=, this] {
            shown_ = asked.timeline;
            pane_.showExport(text->code, text->isCut, text->report, document_.isTunable());
            finish();
        });
        connect(job_, &Job::failed, this, [=, this](const QString& reason) {
            pane_.showProblem(look::forWindow(reason.left(1).toUpper() + reason.mid(1)));
            finish();
        });
    }

    void moveIntoInit(const std::vector<std::uint32_t>& lines) {
        const std::shared_ptr<const Timeline> before = shown_.lock();
        if (!document_.isTunable() || document_.timeline() != before)
            return;
        window_.attempt([&] { document_.editWith(withLinesInInit, lines); });
        if (document_.isCurrent() &&
            idealImage(before->panel(), before->final()) != idealImage(before->panel(), document_.timeline()->final()))
            window_.statusBar()->showMessage(
                tr("The picture has changed, since those settings now come before the drawing. Undo puts them back."),
                10000);
    }

    void copy() {
        window_.finishTyping();
        if (!document_.isCurrent())
            return;
        const auto code = std::make_shared<QString>();
        const auto write = [code, asked = order()](const Progress& progress) {
            const ExportedText text = asked.asText(longestCopy, progress);
            if (text.isCut)
                throw ValueError(tr("This is too long for the clipboard. Save it as a file.").toStdString());
            *code = look::text(text.code);
        };
        window_.runInBackground(tr("Exporting"), write, [&window = window_, code] {
            QApplication::clipboard()->setText(*code);
            window.statusBar()->showMessage(tr("Copied."), 4000);
        });
    }

    void save() {
        window_.finishTyping();
        if (!document_.isCurrent())
            return;
        ExportOrder asked = order();
        const QString extension = look::text(asked.format.extension);
        const QString path = window_.files().askForSavePath(
            tr("Export"), QString("%1 (*.%2)").arg(look::text(asked.format.title), extension), extension);
        if (path.isEmpty())
            return;
        asked.options.folder = toPath(path).parent_path();
        const auto write = [path, asked](const Progress& progress) mutable {
            asked.options.progress = progress;
            writeFile(path, [&](std::ostream& out) {
                asked.format.write(asked.timeline->program(), asked.options, out);
                progress(1);
            });
        };
        window_.runInBackground(
            tr("Exporting"), write, [&window = window_, path] { announceSaved(window, path); }, true);
    }

    MainWindow& window_;
    Document& document_;
    CodePane& pane_;
    QPointer<Job> job_;
    std::weak_ptr<const Timeline> shown_;
    bool isStale_ = true;
};

/// A pane that follows the document. Its exports run on another thread.
CodePane* newCodePane(MainWindow& window) {
    auto* pane = new CodePane;
    new CodeExporter(window, *pane);
    return pane;
}

void showExportDialog(MainWindow& window, std::string_view format = {}) {
    auto* dialog = window.findChild<QDialog*>("exportDialog");
    if (!dialog) {
        dialog = new QDialog(&window);
        dialog->setObjectName("exportDialog");
        dialog->setWindowTitle(MainWindow::tr("Export Code"));
        auto* layout = new QVBoxLayout(dialog);
        layout->addWidget(newCodePane(window), 1);
        layout->addWidget(look::dialogButtons(dialog, QDialogButtonBox::Close));
        dialog->resize(QSize(1100, 600).boundedTo(window.size()));
    }
    auto* pane = dialog->findChild<CodePane*>();
    if (!format.empty())
        pane->setFormat(format);
    else if (window.viewTitle() == MainWindow::tr("Design") &&
             pane->format().name == "c-array") // That holds no screens.
        pane->setFormat("c");
    look::bringUp(dialog);
}

void addPictureCommands(MainWindow& window) {
    const auto picture = [&window] { return litImage(window.player().panel(), window.player().state(), pictureScale); };
    window.addCommand(MainWindow::Menu::Edit, "copyPicture", MainWindow::tr("Copy P&icture"),
                      QKeySequence("Ctrl+Shift+C"),
                      [picture] { QApplication::clipboard()->setImage(look::imageOver(picture()).copy()); });
    window.addCommand(MainWindow::Menu::File, "savePicture", MainWindow::tr("Save &Picture…"), {}, [&window, picture] {
        const Bitmap image = picture();
        if (const QString path = window.files().askForSavePath(MainWindow::tr("Save Picture"),
                                                               MainWindow::tr("Pictures (*.png *.ppm)"), "png");
            !path.isEmpty()) {
            saveImage(image, path);
            announceSaved(window, path);
        }
    });
    window.addCommand(MainWindow::Menu::File, "recordGif", MainWindow::tr("Record &GIF…"), {}, [&window] {
        const QString path =
            window.files().askForSavePath(MainWindow::tr("Record GIF"), MainWindow::tr("Animations (*.gif)"), "gif");
        if (path.isEmpty())
            return;
        const std::shared_ptr<const Timeline> timeline = window.player().timeline();
        // Firmware may have run for hours, so its recording is of the time that leads up to the playhead.
        const bool isReceived = window.document().kind() == Document::Kind::Received;
        const Duration runOn = isReceived && !window.player().isAtEnd()
                                   ? window.player().moment().time - timeline->duration()
                                   : defaultRunOn(*timeline);
        const auto record = [=](const Progress& progress) {
            recordGif(
                *timeline, runOn,
                [&](const Controller& state) { return litImage(timeline->panel(), state, recordingScale); }, path,
                progress, isReceived ? Duration(std::chrono::seconds(30)) : Duration::max());
        };
        window.runInBackground(
            MainWindow::tr("Recording"), record, [&window, path] { announceSaved(window, path); }, true);
    });
}

} // namespace

void addExports(MainWindow& window) {
    window.addPane("code", MainWindow::tr("Code"), newCodePane(window), Qt::BottomDockWidgetArea);
    QAction* exportCode = window.addCommand(MainWindow::Menu::File, "export", MainWindow::tr("E&xport Code…"),
                                            QKeySequence("Ctrl+E"), [&window] { showExportDialog(window); });
    exportCode->setIconText(MainWindow::tr("Export…"));
    exportCode->setToolTip(MainWindow::tr("Export the init or the screens as firmware code (Ctrl+E)"));
    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    window.toolBar().addWidget(gap);
    window.toolBar().addAction(exportCode);
    QObject::connect(&window, &MainWindow::exportWanted, &window,
                     [&window](std::string_view format) { showExportDialog(window, format); });
    addPictureCommands(window);
}

} // namespace oledlab
