// usage: screenshots FOLDER
// Makes the manual's pictures from the real window.
#include "desk/desk.h"

#include <QApplication>
#include <QDir>
#include <QSpinBox>
#include <QToolButton>
#include <QTreeWidget>

namespace {

using oledlab::test::Desk;

bool shoot(Desk& desk, const QString& path) {
    desk.window.player().goToEnd();
    desk.window.player().pause();
    for (int round = 0; round < 5; ++round) // Nested layouts settle a level at a time.
        QCoreApplication::processEvents();
    return desk.window.grab().save(path);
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

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    const QDir folder(QApplication::arguments().value(1, "."));
    return folder.mkpath(".") && monochrome(folder.filePath("monochrome.png")) &&
                   colour(folder.filePath("colour.png")) && design(folder.filePath("design.png"))
               ? 0
               : 1;
}
