#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "edit/tuning.h"
#include "panel/panel_file.h"
#include "widgets/common/look.h"
#include "widgets/preview/panel_chooser.h"
#include "widgets/tune/fit_dialog.h"

#include <QDir>
#include <QMenu>
#include <QMessageBox>
#include <QToolBar>

namespace oledlab {
namespace {

void choosePanel(MainWindow& window, const QString& name) {
    Document& document = window.document();
    if (document.isStream())
        emit window.streamPanelChosen(name);
    else if (document.isReadOnly())
        window.files().openLarge(document.path(), name.toStdString());
    else
        document.edit(withPanel(document.text(), name.toStdString()));
}

void usePanelFile(MainWindow& window, const QString& path) {
    const Document& document = window.document();
    const bool relative = !document.path().isEmpty() && !document.isReadOnly();
    choosePanel(window, relative ? QFileInfo(document.path()).dir().relativeFilePath(path) : path);
    window.document().recompile();
}

void showSources(MainWindow& window) {
    const Panel& panel = window.player().timeline()->panel();
    QString text = QString("<h3>%1</h3><table cellspacing=6>").arg(look::text(panel.name).toHtmlEscaped());
    for (const auto& [part, source] : panel.sources)
        text += QString("<tr><td><b>%1</b></td><td>%2</td></tr>")
                    .arg(look::text(part).toHtmlEscaped(), look::text(source).toHtmlEscaped());
    QMessageBox::information(&window, MainWindow::tr("Where This Panel's Figures Come From"), text + "</table>");
}

void fitToMeasurements(MainWindow& window) {
    // A dialog that was closed keeps what was typed into it.
    const Panel& panel = window.player().timeline()->panel();
    const QString name = "fit " + look::text(panel.id);
    auto* dialog = window.findChild<FitDialog*>(name);
    if (!dialog) {
        dialog = new FitDialog(panel, &window);
        dialog->setObjectName(name);
        QObject::connect(dialog, &FitDialog::saveRequested, &window, [&window, dialog](Panel fitted) {
            const QString path = window.files().askForSavePath(MainWindow::tr("Save Panel File"),
                                                               MainWindow::tr("Panel files (*.json)"), "json");
            fitted.id = QFileInfo(path).completeBaseName().toStdString();
            if (!path.isEmpty() && window.attempt([&] { writeFile(path, printPanel(fitted)); })) {
                usePanelFile(window, path);
                dialog->accept();
            }
        });
    }
    dialog->show();
    dialog->raise();
}

} // namespace

void addPanelChooser(MainWindow& window) {
    auto* chooser = new PanelChooser;
    chooser->setObjectName("panel");
    chooser->setAccessibleName(MainWindow::tr("Panel"));
    chooser->setToolTip(MainWindow::tr("The panel that the script is sent to. An example that you have not changed "
                                       "gives way to the new panel's own."));
    window.toolBar().addWidget(chooser);

    const auto showPanel = [&window, chooser] {
        const Panel& panel = window.player().timeline()->panel();
        chooser->setPlaceholderText(window.document().timeline() ? look::text(panel.name)
                                                                 : MainWindow::tr("Choose a panel"));
        chooser->setCurrentIndex(window.document().timeline() ? chooser->findData(look::text(panel.id)) : -1);
    };
    QObject::connect(&window.document(), &Document::compiled, chooser, [&window, showPanel] {
        if (window.document().isCurrent() || !window.document().timeline())
            showPanel();
    });
    QObject::connect(chooser, &QComboBox::activated, &window, [&window, chooser] {
        const QString id = chooser->currentData().toString();
        if (window.document().isCurrent() && id == look::text(window.document().timeline()->panel().id))
            return;
        if (window.files().showsUntouchedExample())
            window.files().openExample(id);
        else
            choosePanel(window, id);
    });

    constexpr auto menu = MainWindow::Menu::Panel;
    window.addCommand(menu, "panelFile", MainWindow::tr("Use a Panel &File…"), {}, [&window] {
        if (const QString path = window.files().askForOpenPath(MainWindow::tr("Use a Panel File"),
                                                               MainWindow::tr("Panel files (*.json)"));
            !path.isEmpty())
            usePanelFile(window, path);
    });
    window.addCommand(menu, "fit", MainWindow::tr("Fit to &Measurements…"), {},
                      [&window] { fitToMeasurements(window); });
    window.addCommand(menu, "sources", MainWindow::tr("&Where Its Figures Come From"), {},
                      [&window] { showSources(window); });
    window.menu(menu).addSeparator();
}

} // namespace oledlab
