#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "script/vocabulary.h"
#include "widgets/common/look.h"

#include <QMessageBox>
#include <QTextBrowser>

#include <QAction>

#include <QRegularExpression>

namespace oledlab {

/// Generated from docs.
std::vector<std::pair<std::string_view, std::string_view>> embeddedManual();

namespace {

QTextBrowser* showPage(MainWindow& window, const QString& title, const QString& markdown) {
    auto* browser = new QTextBrowser(&window);
    browser->setObjectName("helpPage");
    browser->setWindowFlag(Qt::Window);
    browser->setAttribute(Qt::WA_DeleteOnClose);
    browser->setWindowTitle(title);
    browser->document()->setDocumentMargin(16);
    browser->setMarkdown(markdown);
    browser->resize(QSize(720, 640).boundedTo(window.size()));
    browser->show();
    return browser;
}

void showManual(MainWindow& window) {
    const auto pageNamed = [](const QString& wanted) {
        QString contents, page;
        for (const auto& [name, text] : embeddedManual()) {
            contents += QString("[%1](%2) · ").arg(look::text(text.substr(2, text.find('\n') - 2)), look::text(name));
            page = look::text(name) == wanted ? look::text(text) : page;
        }
        return contents.chopped(3) + "\n\n---\n\n" + page.remove(QRegularExpression(R"(!\[.*\]\(.*\))"));
    };
    QTextBrowser* browser = showPage(window, MainWindow::tr("Manual"), pageNamed("window.md"));
    browser->setOpenLinks(false);
    QObject::connect(browser, &QTextBrowser::anchorClicked, browser, [=](const QUrl& link) {
        if (link.path().endsWith(".md"))
            browser->setMarkdown(pageNamed(link.fileName()));
    });
}

void showShortcuts(MainWindow& window) {
    QString page = MainWindow::tr("| Key | Does |\n|---|---|\n");
    for (const QAction* action : window.findChildren<QAction*>())
        if (!action->shortcut().isEmpty() && !action->text().isEmpty())
            page += QString("| `%1` | %2 |\n")
                        .arg(action->shortcut().toString(QKeySequence::NativeText), action->text().remove('&'));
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
                      [&window] { showManual(window); });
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
