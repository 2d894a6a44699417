#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "script/raw.h"
#include "widgets/common/banner.h"
#include "widgets/common/look.h"
#include "widgets/inspect/capture_dialog.h"

#include <QCoreApplication>
#include <QFileInfo>

#include <sstream>

namespace oledlab {
namespace {

/// Opens logic-analyser files: as a script of raw statements, or read-only if that would be too long.
class CaptureOpener : public QObject {
    Q_DECLARE_TR_FUNCTIONS(CaptureOpener)

public:
    explicit CaptureOpener(MainWindow& window)
        : QObject(&window), window_(window), banner_(window.addBanner("capture")) {
        window.files().addOpener([this](const QString& path, const QString& panel) {
            const bool taken = isCaptureFile(toPath(path));
            if (taken)
                read(path, {panel.toStdString()});
            return taken;
        });
        connect(&window.document(), &Document::opened, this, [this] {
            banner_->hide();
            shown_.reset();
        });
        connect(&window, &MainWindow::streamPanelChosen, this, [this](const QString& panel) {
            if (shown_) {
                shown_->second.panel = panel.toStdString();
                read(shown_->first, shown_->second);
            }
        });
    }

private:
    struct Decoding {
        Capture capture;
        std::string script;
        std::shared_ptr<const Timeline> timeline; ///< In place of a script that is too long.
        QString question;
    };

    void read(const QString& path, const CaptureOptions& options) {
        const auto reading = std::make_shared<Decoding>();
        const auto work = [reading, path, options](const Progress& progress) {
            CaptureOptions reporting = options;
            reporting.progress = progress;
            try {
                reading->capture = readCaptureFile(toPath(path), reporting);
            } catch (const AmbiguousCapture& doubt) {
                reading->question =
                    tr("The bus or the channels of %1 could not be identified from its channel names and signals.")
                        .arg(QFileInfo(path).fileName());
                reading->capture.channels = doubt.channels;
                reading->capture.probes = doubt.candidates.empty() ? Probes() : doubt.candidates.front();
                return;
            }
            if (const Program& program = reading->capture.program;
                3 * qint64{program.stream.endPosition()} + 6 * qint64{program.lineCount} > Document::maxEditableBytes) {
                reading->timeline =
                    std::make_shared<Timeline>(std::move(reading->capture.program), [&](double) { progress(1); });
            } else {
                std::ostringstream script;
                printRaw(program, script);
                reading->script = script.str();
            }
        };
        window_.files().load(path, work, [=, this] {
            if (reading->question.isEmpty())
                open(path, options, *reading);
            else
                ask(path, options, reading->question, reading->capture.channels, reading->capture.probes);
        });
    }

    void open(const QString& path, const CaptureOptions& options, const Decoding& reading) {
        window_.document().openCapture(path, reading.capture.findings, reading.script, reading.timeline);
        window_.files().remember(path);
        shown_ = {path, options};

        const Probes& probes = reading.capture.probes;
        const QString how =
            look::text(busArguments({probes.bus}) + " " + probes.text(reading.capture.channels)).trimmed();
        const auto change = [=, this, channels = reading.capture.channels] {
            if (window_.files().mayDiscard())
                ask(path, options, tr("Choose how to read %1.").arg(QFileInfo(path).fileName()), channels, probes);
        };
        banner_->present(tr("Read as %1. A capture does not name its panel: check that it is the right one.").arg(how),
                         {{tr("Change…"), change}, {tr("OK"), {}}});
    }

    void ask(const QString& path, const CaptureOptions& options, const QString& question,
             const std::vector<std::string>& channels, const Probes& guess) {
        auto* dialog = new CaptureDialog(question, channels, guess, options, &window_);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        connect(dialog, &QDialog::accepted, this, [=, this] { read(path, dialog->options()); });
        dialog->open();
    }

    MainWindow& window_;
    Banner* banner_;
    std::optional<std::pair<QString, CaptureOptions>> shown_;
};

} // namespace

void addCaptures(MainWindow& window) {
    new CaptureOpener(window);
}

} // namespace oledlab
