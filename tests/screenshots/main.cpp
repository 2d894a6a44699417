// usage: screenshots FOLDER
// Makes the manual's pictures from the real window.
#include "desk/desk.h"

#include "panel/panel_file.h"
#include "support/harness.h"
#include "widgets/code/code_pane.h"
#include "widgets/hardware/guide_dialog.h"
#include "widgets/preview/glass_view.h"

#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>
#include <QToolButton>
#include <QTreeWidget>

#include <iostream>

namespace {

using oledlab::test::Desk;

bool shoot(QWidget& widget, const QString& path) {
    QTest::qWait(500); // Layouts settle, and the checker and the export answer from their threads.
    return widget.grab().save(path);
}

bool shoot(Desk& desk, const QString& path) {
    desk.window.player().goToEnd();
    desk.window.player().pause();
    return shoot(desk.window, path);
}

void waitUntil(const char* what, const std::function<bool()>& isSo) {
    if (!QTest::qWaitFor(isSo, 20'000))
        throw std::runtime_error(std::string("gave up waiting until ") + what);
}

bool monochrome(const QString& path) {
    Desk desk;
    desk.raise("trace");
    return shoot(desk, path);
}

bool colour(const QString& path) {
    Desk desk;
    desk.trigger("example nhd-1.5-128128g");
    desk.trigger("pin");
    for (const char* section : {"Precharge", "VCOMH", "Colour balance", "Grey table"})
        desk.find<QToolButton>(QString("section ") + section)->click();
    desk.find<QSpinBox>("widest")->setValue(180);
    desk.find<QDoubleSpinBox>("gamma")->setValue(2.2);
    desk.raise("code");
    return shoot(desk, path);
}

bool design(const QString& path) {
    Desk desk;
    desk.trigger("example dashboard");
    desk.trigger("view Design");
    desk.find<QTreeWidget>("layerList")->topLevelItem(3)->setSelected(true);
    return shoot(desk, path);
}

/// The guide at its third question, which is about the rows.
bool guide(const QString& path) {
    Desk desk; // For the window's theme.
    oledlab::ConnectionGuide questions(oledlab::findPanel("ssd1306-128x64"), oledlab::BusKind::Spi);
    questions.answer(0);
    questions.answer(0);
    oledlab::GuideDialog dialog(questions, &desk.window);
    dialog.resize(880, 640);
    dialog.show();
    dialog.send();
    dialog.showSent();
    return shoot(dialog, path);
}

/// Takes the steps of docs/tutorial.md, from the driver that the page gives.
bool tutorial(const QDir& folder) {
    using namespace oledlab::test;
    const auto path = [&](const char* name) { return folder.filePath(QString("tutorial-%1.png").arg(name)); };
    const QString page = QString::fromStdString(readBytes(sourcePath("docs/tutorial.md")));
    Desk desk;
    QApplication::clipboard()->setText(page.section("file=driver.c\n", 1).section("```", 0, 0));
    desk.trigger("importPaste");
    waitUntil("the import is ready", [&] { return desk.find<QPushButton>("openImport")->isEnabled(); });
    desk.find<QPushButton>("openImport")->click();
    waitUntil("a fix is offered", [&] { return desk.window.findChild<QToolButton*>("fix com-pins") != nullptr; });
    desk.raise("problems");
    bool isSaved = shoot(desk, path("finding"));

    desk.find<QToolButton>("fix com-pins")->click();
    waitUntil("the error has gone", [&] { return desk.window.glass().notice().isEmpty(); });
    QString script = QString::fromStdString(desk.text());
    script.replace("  display on\n", "  clear\n  display on\n");
    script.replace("pattern border  # not in the source\n",
                   "screen main\n  text 20 20 \"Hello\" scale=3\nend\nshow main\n");
    desk.window.document().edit(script.toStdString());
    desk.trigger("view Design");
    waitUntil("the text is a layer", [&] { return desk.find<QTreeWidget>("layerList")->topLevelItemCount() > 0; });
    desk.find<QTreeWidget>("layerList")->topLevelItem(0)->setSelected(true);
    isSaved &= shoot(desk, path("design"));

    desk.trigger("view Preview");
    desk.trigger("pin");
    desk.raise("tune");
    auto* contrast = desk.find<QLineEdit>("typed contrast");
    contrast->selectAll();
    QTest::keyClicks(contrast, "0x20");
    QTest::keyClick(contrast, Qt::Key_Return);
    isSaved &= shoot(desk, path("tune"));

    desk.raise("hardware");
    isSaved &= shoot(desk, path("hardware"));

    desk.trigger("export");
    auto* dialog = desk.find<QDialog>("exportDialog");
    dialog->findChild<oledlab::CodePane*>()->setFormat("c-calls");
    return shoot(*dialog, path("export")) && isSaved;
}

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    const QDir folder(QApplication::arguments().value(1, "."));
    try {
        if (folder.mkpath(".") && monochrome(folder.filePath("monochrome.png")) &&
            colour(folder.filePath("colour.png")) && design(folder.filePath("design.png")) &&
            guide(folder.filePath("guide.png")) && tutorial(folder))
            return 0;
        std::cerr << "screenshots: a picture could not be written\n";
    } catch (const std::exception& error) {
        std::cerr << "screenshots: " << error.what() << '\n';
    }
    return 1;
}
