#include "app/gui/code/import_dialog.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "panel/panel_file.h"
#include "widgets/common/look.h"

#include <QApplication>
#include <QClipboard>
#include <QFileInfo>

namespace oledlab {
namespace {

std::vector<SourceText> askForSources(MainWindow& window) {
    std::vector<SourceText> sources;
    const QString filter = FileCommands::sourceFilter();
    for (const QString& path :
         window.files().askForOpenPaths(MainWindow::tr("Choose a Driver, and Any Files with Its Constants"), filter))
        sources.push_back(readSource(toPath(path)));
    return sources;
}

/// The built-in panel on show, unless the source names only another chip.
QString likelyPanel(MainWindow& window, const std::vector<SourceText>& sources) {
    const Panel& shown = window.player().panel();
    const Panel* best = nullptr;
    const auto rank = [&](const Panel& panel) {
        qsizetype mentions = 0;
        for (const SourceText& source : sources)
            mentions += look::text(source.name + source.text).count(look::text(panel.chip->name), Qt::CaseInsensitive);
        return std::tuple(mentions, panel.id == shown.id, panel.tags.contains(PanelTag::Usual));
    };
    for (const Panel& panel : builtInPanels())
        if (!best || rank(panel) > rank(*best))
            best = &panel;
    return look::text(best->id);
}

void startImport(MainWindow& window, const std::vector<SourceText>& sources, const QString& panel = {}) {
    if (sources.empty())
        return;
    auto* dialog = new ImportDialog(sources, panel.isEmpty() ? likelyPanel(window, sources) : panel, &window);
    QObject::connect(dialog, &ImportDialog::moreFilesWanted, dialog,
                     [&window, dialog] { window.attempt([&] { dialog->addSources(askForSources(window)); }); });
    QObject::connect(dialog, &QDialog::rejected, dialog, &QObject::deleteLater);
    QObject::connect(
        dialog, &QDialog::accepted, &window,
        [&window, dialog] {
            if (!window.files().mayDiscard()) {
                dialog->open();
                return;
            }
            window.document().openText(dialog->script(), dialog->title(), dialog->sourcePaths());
            window.document().textDocument()->setModified(true);
            dialog->deleteLater();
        },
        Qt::QueuedConnection);
    dialog->open();
}

} // namespace

void addImport(MainWindow& window) {
    constexpr auto file = MainWindow::Menu::File;
    window.addCommand(file, "import", MainWindow::tr("&Import from Driver Source…"), QKeySequence("Ctrl+I"),
                      [&window] { startImport(window, askForSources(window)); });
    window.addCommand(
        file, "importPaste", MainWindow::tr("Import from the &Clipboard…"), QKeySequence("Ctrl+Shift+V"), [&window] {
            const QString text = QApplication::clipboard()->text().replace("\r\n", "\n");
            if (text.trimmed().isEmpty())
                throw ValueError(
                    MainWindow::tr("Copy an init table, a function or some hex bytes first.").toStdString());
            startImport(window, {{"pasted", text.toStdString()}});
        });
    QObject::connect(&window, &MainWindow::importWanted, &window, [&window](const QString& text) {
        startImport(window, {{"pasted", text.toStdString()}});
    });
    window.files().addOpener([&window](const QString& path, const QString& panel) {
        const bool taken = FileCommands::sourceSuffixes.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
        if (taken)
            window.attempt([&] { startImport(window, {readSource(toPath(path))}, panel); });
        return taken;
    });
}

} // namespace oledlab
