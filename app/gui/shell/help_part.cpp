#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "script/vocabulary.h"
#include "widgets/common/look.h"

#include "widgets/common/manual_view.h"

#include <QAction>
#include <QMessageBox>
#include <QScreen>
#include <QShortcut>
#include <QTextBrowser>

namespace oledlab {

namespace {

void showPage(MainWindow& window, const QString& title, const QString& markdown) {
    auto* browser = new QTextBrowser(&window);
    browser->setObjectName("helpPage");
    browser->setWindowFlag(Qt::Window);
    browser->setAttribute(Qt::WA_DeleteOnClose);
    browser->setWindowTitle(title);
    browser->document()->setDocumentMargin(16);
    browser->setMarkdown(markdown);
    new QShortcut(QKeySequence::Cancel, browser, browser, &QWidget::close);
    browser->resize(QSize(720, 640).boundedTo(window.size()));
    browser->show();
}

void showManual(MainWindow& window, const QString& page) {
    auto* manual = window.findChild<ManualView*>();
    if (!manual) {
        manual = new ManualView(":/manual", &window);
        manual->resize(QSize(1080, 760).boundedTo(window.screen()->availableSize()));
    }
    manual->open(page);
    manual->show();
    manual->activateWindow();
}

void showShortcuts(MainWindow& window) {
    QString page = MainWindow::tr("| Key | What it does |\n|---|---|\n");
    QStringList rows;
    for (const QAction* action : window.findChildren<QAction*>())
        if (!action->shortcut().isEmpty() && !action->text().isEmpty())
            rows << QString("| `%1` | %2 |\n")
                        .arg(QKeySequence::listToString(action->shortcuts(), QKeySequence::NativeText)
                                 .replace("; ", "`, `"),
                             action->text().remove('&'));
    rows.removeDuplicates();
    std::ranges::sort(rows, {}, [](const QString& row) { return row.section("` | ", 1); });
    // These keys belong to no menu.
    page += rows.join("") + MainWindow::tr("| `Ctrl+Space` | Complete the word in the script |\n"
                                           "| Arrow keys | Move the selection in the Design view |\n"
                                           "| `Enter` | Finish a shape of several corners in the Design view |\n"
                                           "| `Esc` | Cancel the drag, or the shape that is being drawn |\n");
    showPage(window, MainWindow::tr("Keyboard Shortcuts"), page);
}

void showStatements(MainWindow& window) {
    const Chip& chip = window.player().state().chip();
    std::string page = "# Statements\n\n";
    for (const Keyword& keyword : keywords())
        page += "`" + std::string(keyword.usage) + "`: " + std::string(keyword.help) + "\n\n";
    page += "# " + std::string(chip.name) + " commands\n\n";
    for (const Command& command : chip.commands)
        page += commandHelp(chip, command) + "\n\n---\n\n";

    showPage(window, MainWindow::tr("Script Reference"), look::text(page).replace("<br>", "\n\n"));
}

} // namespace

void addHelp(MainWindow& window) {
    window.addCommand(MainWindow::Menu::Help, "manual", MainWindow::tr("&Manual"), {},
                      [&window] { showManual(window, "README.md"); });
    window.addCommand(MainWindow::Menu::Help, "tutorial", MainWindow::tr("&Tutorial"), {},
                      [&window] { showManual(window, "tutorial.md"); });
    window.addCommand(MainWindow::Menu::Help, "symptoms", MainWindow::tr("From &Symptom to Cause"), {},
                      [&window] { showManual(window, "symptoms.md"); });
    window.addCommand(MainWindow::Menu::Help, "reference", MainWindow::tr("Script &Reference"),
                      QKeySequence::HelpContents, [&window] { showStatements(window); });
    window.addCommand(MainWindow::Menu::Help, "shortcuts", MainWindow::tr("&Keyboard Shortcuts"), {},
                      [&window] { showShortcuts(window); });
    window.addCommand(MainWindow::Menu::Help, "about", MainWindow::tr("&About oledlab"), {}, [&window] {
        QMessageBox::about(
            &window, MainWindow::tr("About oledlab"),
            MainWindow::tr("<h3>oledlab %1</h3><p>Shows what an OLED panel will show for a stream of bytes.</p>"
                           "<p>The model follows datasheets and recordings of real drivers. It has not been checked "
                           "against real glass, "
                           "and figures marked ≈ are estimates.</p><p>MIT licence. Built with Qt.</p>")
                .arg(OLEDLAB_VERSION));
    });
}

} // namespace oledlab
