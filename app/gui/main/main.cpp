#include "gui/main_window.h"

#include <QApplication>
#include <QCommandLineParser>

#include <iostream>

namespace {

bool lacksDisplay() {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
    return qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
           qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#else
    return false;
#endif
}

} // namespace

int main(int argc, char** argv) {
    // Qt aborts without a display, and --help needs none.
    const bool headless = lacksDisplay();
    if (headless)
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("oledlab");
    QApplication::setApplicationName("oledlab");
    QApplication::setApplicationVersion(OLEDLAB_VERSION);

    QCommandLineParser parser;
    parser.setApplicationDescription("Shows what an OLED panel will show for a stream of bytes.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("FILE", "A script to open.", "[FILE]");
    if (!parser.parse(QApplication::arguments()) || parser.positionalArguments().size() > 1) {
        std::cerr << "oledlab: error: "
                  << (parser.errorText().isEmpty() ? "Name one file." : parser.errorText().toStdString())
                  << " See --help.\n";
        return 2;
    }
    parser.process(application);
    if (headless) {
        std::cerr << "oledlab: error: there is no display; use 'oledlab-cli render FILE -o OUT.png'\n";
        return 2;
    }

    oledlab::MainWindow window;
    window.show();
    if (!parser.positionalArguments().isEmpty())
        window.files().open(parser.positionalArguments().front());
    return QApplication::exec();
}
