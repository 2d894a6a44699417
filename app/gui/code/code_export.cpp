#include "app/gui/code/code_export.h"

#include "app/gui/shell/main_window.h"
#include "app/shared/files.h"
#include "edit/tuning.h"
#include "panel/painter.h"
#include "widgets/code/code_pane.h"
#include "widgets/common/look.h"

#include <QApplication>
#include <QClipboard>
#include <QPointer>
#include <QStatusBar>
#include <sstream>

namespace oledlab {
namespace {

constexpr std::streamoff longestPreview = 1 << 15;
constexpr std::streamoff longestCopy = 16 << 20;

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

} // namespace

CodePane* newCodePane(MainWindow& window) {
    auto* pane = new CodePane;
    new CodeExporter(window, *pane);
    return pane;
}

void announceSaved(MainWindow& window, const QString& path) {
    window.statusBar()->showMessage(MainWindow::tr("Saved %1").arg(path), 4000);
}

} // namespace oledlab
