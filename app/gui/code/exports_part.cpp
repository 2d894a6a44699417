#include "app/gui/code/code_export.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "app/shared/gif.h"
#include "app/shared/image_files.h"
#include "panel/painter.h"
#include "widgets/code/code_pane.h"
#include "widgets/common/look.h"

#include <QApplication>
#include <QClipboard>
#include <QDialog>
#include <QToolBar>
#include <QVBoxLayout>

#include <QDialogButtonBox>

namespace oledlab {
namespace {

constexpr int pictureScale = 8;
constexpr int recordingScale = 4;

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
    dialog->show();
    dialog->raise();
}

void addPictureCommands(MainWindow& window) {
    const auto picture = [&window] { return litImage(window.player().panel(), window.player().state(), pictureScale); };
    window.addCommand(MainWindow::Menu::Edit, "copyPicture", MainWindow::tr("Copy P&icture"),
                      QKeySequence("Ctrl+Shift+C"),
                      [picture] { QApplication::clipboard()->setImage(toQImage(picture())); });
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
