#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "script/vocabulary.h"
#include "widgets/common/look.h"

#include <QMessageBox>
#include <QTextBrowser>

namespace oledlab {
namespace {

void showStatements(MainWindow& window) {
    const Chip& chip = window.player().state().chip();
    std::string page = "# Statements\n\n";
    for (const Keyword& keyword : keywords())
        page += "`" + std::string(keyword.usage) + "`: " + std::string(keyword.help) + "\n\n";
    page += "# " + std::string(chip.name) + " commands\n\n";
    for (const Command& command : chip.commands)
        page += commandHelp(chip, command) + "\n\n---\n\n";

    auto* browser = new QTextBrowser(&window);
    browser->setWindowFlag(Qt::Window);
    browser->setAttribute(Qt::WA_DeleteOnClose);
    browser->setWindowTitle(MainWindow::tr("Script Reference"));
    browser->document()->setDocumentMargin(16);
    browser->setMarkdown(look::text(page).replace("<br>", "\n\n"));
    browser->resize(720, 640);
    browser->show();
}

} // namespace

void addHelp(MainWindow& window) {
    window.addCommand(MainWindow::Menu::Help, "reference", MainWindow::tr("Script &Reference"),
                      QKeySequence::HelpContents, [&window] { showStatements(window); });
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
