#include "app/gui/design/glyph_dialog.h"

#include "widgets/common/look.h"
#include "widgets/design/glyph_browser.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QPushButton>
#include <QVBoxLayout>

namespace oledlab {
namespace {

QDialog* newGlyphDialog(MainWindow& window, DesignFiles& files) {
    auto* dialog = new QDialog(&window);
    dialog->setObjectName("glyphDialog");
    dialog->setWindowTitle(MainWindow::tr("Font ROM Glyphs"));
    auto* browser = new GlyphBrowser;
    auto* buttons = look::dialogButtons(dialog, QDialogButtonBox::Close);
    QPushButton* load = buttons->addButton(MainWindow::tr("&Load a ROM Dump…"), QDialogButtonBox::ActionRole);
    load->setObjectName("loadDump");
    load->setToolTip(MainWindow::tr("Adds a font-rom line to the script"));
    load->setAutoDefault(false);
    buttons->button(QDialogButtonBox::Close)->setAutoDefault(false);
    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(browser);
    layout->addWidget(buttons);
    dialog->resize(dialog->minimumSizeHint().width(), 520);

    const auto refresh = [&window, browser, load] {
        browser->setRom(window.player().timeline()->program().fontRom);
        load->setEnabled(window.document().isTunable());
    };
    refresh();
    QObject::connect(&window.document(), &Document::compiled, browser, refresh);
    QObject::connect(load, &QPushButton::clicked, &files, &DesignFiles::chooseRomDump);
    return dialog;
}

} // namespace

void addGlyphBrowser(MainWindow& window, DesignFiles& files) {
    window.addCommand(MainWindow::Menu::Panel, "glyphs", MainWindow::tr("Font ROM &Glyphs…"), {}, [&window, &files] {
        auto* dialog = window.findChild<QDialog*>("glyphDialog");
        dialog = dialog ? dialog : newGlyphDialog(window, files);
        look::bringUp(dialog);
    });
}

} // namespace oledlab
