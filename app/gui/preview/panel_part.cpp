#include "app/gui/document/examples.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "edit/editor.h"
#include "edit/panel_change.h"
#include "panel/panel_file.h"
#include "script/compiler.h"
#include "widgets/common/look.h"
#include "widgets/preview/panel_chooser.h"
#include "widgets/tune/fit_dialog.h"

#include <QFileInfo>
#include <QMenu>
#include <QMessageBox>
#include <QPushButton>
#include <QToolBar>

namespace oledlab {
namespace {

bool compilesOn(const Document& document, const Panel& panel) {
    try {
        compileText(document.text(), {.folder = document.folder().value_or(""), .givenPanel = &panel});
        return true;
    } catch (const InputError&) {
        return false;
    }
}

/// Whether the script has an init of its own making, which the other panel may not take.
bool isWrittenForAnother(const Document& document, const Panel& panel) {
    if (!document.isCurrent())
        return !compilesOn(document, panel);
    const Program& program = document.program();
    const ScriptEditor lines(document.text(), program);
    bool isAuthored = program.initLine != 0 || !program.drawingLines.empty();
    for (std::uint32_t line = 1; line <= program.lineCount && !isAuthored; ++line)
        isAuthored = lines.isNamed(line);
    return isAuthored && document.kind() != Document::Kind::Capture &&
           (panel.chip != &program.chip() || panel.init != program.panel.init);
}

QMessageBox::StandardButton askAboutInit(MainWindow& window, const Panel& panel) {
    QMessageBox box(
        QMessageBox::Question, "oledlab",
        MainWindow::tr("This script's init was not written for the panel “%1”.").arg(look::text(panel.name)),
        QMessageBox::Yes | QMessageBox::No | QMessageBox::Cancel, &window);
    box.setTextFormat(Qt::PlainText);
    const bool hasBytes = window.document().isCurrent();
    box.setInformativeText(
        MainWindow::tr("Use Its Init puts that panel's init in place of this one, with any commands and raw bytes "
                       "after it. Your screens are kept. ") +
        (hasBytes ? MainWindow::tr(
                        "Or keep your present bytes, and see what they do on that panel. Either choice can be undone.")
                  : MainWindow::tr("Or change the panel line alone, and correct the errors yourself.")));
    box.button(QMessageBox::Yes)->setText(MainWindow::tr("Use Its &Init"));
    box.button(QMessageBox::No)->setText(hasBytes ? MainWindow::tr("Keep My &Bytes") : MainWindow::tr("Keep My &Text"));
    box.setDefaultButton(QMessageBox::Yes);
    if (const Panel& old = window.player().timeline()->panel();
        hasBytes && old.chip == panel.chip && old.width == panel.width && old.height == panel.height &&
        old.wiring != panel.wiring) {
        box.setInformativeText(
            MainWindow::tr("Adjust My Init changes only the settings that depend on the wiring.\n\n") +
            box.informativeText());
        box.addButton(QMessageBox::Apply)->setText(MainWindow::tr("&Adjust My Init"));
        box.setDefaultButton(QMessageBox::Apply);
    }
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

/// `name` is a built-in id, or the whole path of a panel file.
void choosePanel(MainWindow& window, const QString& name) {
    Document& document = window.document();
    if (document.isStream()) {
        emit window.streamPanelChosen(name);
        return;
    }
    if (document.isReadOnly()) {
        window.files().openLarge(document.path(), name.toStdString());
        return;
    }
    const Panel panel = findPanel(name.toStdString());
    const std::string written = panel.file.empty() ? panel.id : document.nameFor(name);
    const auto answer = isWrittenForAnother(document, panel) ? askAboutInit(window, panel) : QMessageBox::No;
    const bool isPlainExample = document.path().isEmpty() && !document.isModified() && document.isCurrent() &&
                                panel.file.empty() &&
                                (document.text() == exampleText("welcome") ||
                                 document.text() == exampleText(look::text(document.timeline()->panel().id)));
    if (answer == QMessageBox::Yes && isPlainExample) { // Its comments are about the old panel too.
        document.edit(exampleText(name));
        document.textDocument()->setModified(false);
    } else if (answer == QMessageBox::Yes) {
        document.edit(withInitOf(document.text(), panel, written));
    } else if (answer == QMessageBox::Apply) {
        document.edit(
            withWiringOf(document.text(), document.program(), document.folder().value_or(""), panel, written));
    } else if (answer == QMessageBox::No) {
        const std::string text = document.isCurrent() ? withBytesOn(document.text(), document.program(), panel, written)
                                                      : withPanel(document.text(), written);
        if (std::ssize(text) > Document::maxEditableBytes)
            throw ValueError(
                MainWindow::tr(
                    "As raw bytes this script would be too long to edit. Use the panel's init, or show fewer screens.")
                    .toStdString());
        document.edit(text);
    }
    document.recompile(); // Its panel file may be new, and the chooser must follow even a Cancel.
}

void showSources(MainWindow& window) {
    const Panel& panel = window.player().panel();
    QString text = QString("<h3>%1</h3><table cellspacing=6>").arg(look::text(panel.name).toHtmlEscaped());
    for (const auto& [part, source] : panel.sources)
        text += QString("<tr><td><b>%1</b></td><td>%2</td></tr>")
                    .arg(look::text(part).toHtmlEscaped(), look::text(source).toHtmlEscaped());
    QMessageBox::information(&window, MainWindow::tr("Sources of This Panel's Figures"), text + "</table>");
}

void fitToMeasurements(MainWindow& window) {
    // A dialog that was closed keeps what was typed into it.
    const Panel& panel = window.player().panel();
    const QString name = "fit " + look::text(panel.id);
    auto* dialog = window.findChild<FitDialog*>(name);
    if (!dialog) {
        dialog = new FitDialog(panel, &window);
        dialog->setObjectName(name);
        QObject::connect(dialog, &FitDialog::saveRequested, &window, [&window, dialog](Panel fitted) {
            const QString path = window.files().askForSavePath(MainWindow::tr("Save Panel File"),
                                                               MainWindow::tr("Panel files (*.json)"), "json");
            fitted.id = QFileInfo(path).completeBaseName().toStdString();
            if (!path.isEmpty() && window.attempt([&] {
                    writeFile(path, printPanel(fitted));
                    choosePanel(window, path);
                }))
                dialog->accept();
        });
    }
    look::bringUp(dialog);
}

} // namespace

void addPanelChooser(MainWindow& window) {
    auto* chooser = new PanelChooser;
    chooser->setObjectName("panel");
    chooser->setAccessibleName(MainWindow::tr("Panel"));
    chooser->setToolTip(MainWindow::tr("The panel that the script is sent to"));
    window.toolBar().addWidget(chooser);

    const auto showPanel = [&window, chooser] {
        const Panel& panel = window.player().panel();
        chooser->setPlaceholderText(window.document().timeline() ? look::text(panel.name)
                                                                 : MainWindow::tr("Choose a panel"));
        chooser->setCurrentIndex(window.document().timeline() ? chooser->findData(look::text(panel.id)) : -1);
    };
    QObject::connect(&window.document(), &Document::compiled, chooser, showPanel);
    QObject::connect(chooser, &QComboBox::activated, &window, [&window, chooser] {
        window.finishTyping();
        const QString id = chooser->currentData().toString();
        if (window.document().isCurrent() && id == look::text(window.document().timeline()->panel().id))
            return;
        if (!window.attempt([&] { choosePanel(window, id); }))
            window.document().recompile();
    });

    QObject::connect(&window, &MainWindow::panelWanted, &window,
                     [&window](const QString& panel) { window.attempt([&] { choosePanel(window, panel); }); });

    constexpr auto menu = MainWindow::Menu::Panel;
    window.addCommand(menu, "panelFile", MainWindow::tr("Use a Panel &File…"), {}, [&window] {
        if (const QString path = window.files().askForOpenPath(MainWindow::tr("Use a Panel File"),
                                                               MainWindow::tr("Panel files (*.json)"));
            !path.isEmpty())
            choosePanel(window, path);
    });
    window.addCommand(menu, "fit", MainWindow::tr("Fit to &Measurements…"), {},
                      [&window] { fitToMeasurements(window); });
    window.addCommand(menu, "sources", MainWindow::tr("&Sources of This Panel's Figures"), {},
                      [&window] { showSources(window); });
    window.menu(menu).addSeparator();
}

} // namespace oledlab
