#include "app/gui/receive/reception.h"
#include "app/gui/run/upload.h"
#include "app/gui/shell/main_window.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QFontDatabase>
#include <QFontInfo>
#include <QIcon>
#include <QMessageBox>

#include <iostream>

#ifdef Q_OS_WIN
#include <windows.h>
#endif

namespace {

bool lacksDisplay() {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
    return qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
           qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#else
    return false;
#endif
}

/// Gives the exit status. On Windows, a program with a window usually has no standard error.
int refuse(const std::string& message) {
    std::cerr << message << '\n';
#ifdef Q_OS_WIN
    if (GetFileType(GetStdHandle(STD_ERROR_HANDLE)) == FILE_TYPE_UNKNOWN) {
        QMessageBox box(QMessageBox::Critical, "oledlab", QString::fromStdString(message));
        box.setTextFormat(Qt::PlainText);
        box.exec();
    }
#endif
    return 2;
}

/// A bare system may have no fonts at all. Wine may lack the usual one, and Qt would then take any other.
void ensureReadableFont() {
    const QString folder = QApplication::applicationDirPath() + "/../share/oledlab/fonts/";
    const QString family = QFontInfo(QApplication::font()).family();
#ifdef Q_OS_WIN
    const bool isMissing = family != QApplication::font().family();
#else
    const bool isMissing = family.isEmpty();
#endif
    if (!isMissing)
        return;
    QFont::insertSubstitution(QApplication::font().family(), "DejaVu Sans"); // Menus keep the system's font.
    QFont::insertSubstitution(QFontDatabase::systemFont(QFontDatabase::FixedFont).family(), "DejaVu Sans Mono");
    for (const char* file : {"DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSansMono.ttf"})
        QFontDatabase::addApplicationFont(folder + file);

    QApplication::setFont(QFont("DejaVu Sans", QApplication::font().pointSize()));
}

/// Whatever an event throws becomes a message, so that unsaved work outlives a fault.
class GuardedApplication : public QApplication {
public:
    using QApplication::QApplication;

    bool notify(QObject* receiver, QEvent* event) override {
        try {
            return QApplication::notify(receiver, event);
        } catch (const std::exception& error) {
            if (!isReporting_.exchange(true))
                QMetaObject::invokeMethod(
                    this, [this, reason = QString::fromUtf8(error.what())] { report(reason); }, Qt::QueuedConnection);
            return true;
        }
    }

private:
    void report(const QString& reason) {
        QMessageBox box(QMessageBox::Warning, "oledlab",
                        tr("Something went wrong inside oledlab: %1. Save your work.").arg(reason), QMessageBox::Ok,
                        activeWindow());
        box.setTextFormat(Qt::PlainText);
        box.exec();
        isReporting_ = false;
    }

    std::atomic<bool> isReporting_ = false;
};

/// Throws ValueError for options that do not go together.
std::optional<oledlab::ReceiveSource> receiveSourceOf(const QCommandLineParser& parser) {
    using oledlab::ReceiveSource;
    using oledlab::ValueError;
    const QStringList files = parser.positionalArguments();
    const bool listens = parser.isSet("listen") || parser.isSet("socket");
    if (files.size() > 1)
        throw ValueError("Only one file can be opened at a time.");
    if (files.size() + (listens ? 1 : 0) + (parser.isSet("serial") ? 1 : 0) > 1)
        throw ValueError("Give one of FILE, --listen and --serial.");
    if (parser.isSet("baud") && (!parser.isSet("serial") || parser.value("baud").toInt() <= 0))
        throw ValueError("--baud takes a whole number, and goes with --serial.");
    if ((parser.isSet("run") || parser.isSet("upload")) && (files.isEmpty() || files.contains("-")))
        throw ValueError("Name the sketch or the image to run.");
    if (listens)
        return ReceiveSource{ReceiveSource::Kind::Socket, parser.value("socket")};
    if (parser.isSet("serial"))
        return ReceiveSource{ReceiveSource::Kind::Serial, parser.value("serial"), parser.value("baud").toInt()};
    if (files.contains("-"))
        return ReceiveSource{ReceiveSource::Kind::StandardInput};
    if (parser.isSet("panel"))
        throw ValueError("--panel is for receiving, so it goes with --listen, --serial or -.");
    return std::nullopt;
}

} // namespace

int main(int argc, char** argv) {
    // Qt aborts without a display, and --help needs none.
    const bool headless = lacksDisplay();
    if (headless)
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const GuardedApplication application(argc, argv);
    QApplication::setOrganizationName("oledlab");
    QApplication::setApplicationName("oledlab");
    QApplication::setApplicationVersion(OLEDLAB_VERSION);
    QApplication::setDesktopFileName("oledlab");
    QApplication::setWindowIcon(QIcon(":/icons/oledlab.png"));

    ensureReadableFont();

    QCommandLineParser parser;
    parser.setApplicationDescription("Shows what an OLED panel will show for a stream of bytes.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addOptions({
        {"listen", "Receive from a local socket that only you can open."},
        {"socket", "Listen at this path, in place of the usual one.", "PATH"},
        {"serial", "Receive from a serial port.", "PORT"},
        {"baud", "The port's speed; by default 115200.", "RATE", "115200"},
        {"run", "Run FILE, a sketch or an AVR image, as soon as it is open."},
        {"upload", "For the Arduino IDE: show FILE, which it has built, in a window, and return at once."},
        {"panel",
         "Show received bytes on this panel, even if the firmware names another. Give a panel's id, with any wiring "
         "options, or a panel file.",
         "ID"},
    });
    parser.addPositionalArgument(
        "FILE", "A script, capture, sketch or image to open, or - to receive from standard input.", "[FILE]");
    std::optional<oledlab::ReceiveSource> reception;
    try {
        if (!parser.parse(QApplication::arguments()))
            throw oledlab::ValueError(parser.errorText().toStdString());
        reception = receiveSourceOf(parser);
    } catch (const oledlab::ValueError& error) {
        return refuse(std::string("oledlab: error: ") + error.what() + " See --help.");
    }
    parser.process(application);
    if (headless)
        return refuse("oledlab: error: there is no display; use 'oledlab-cli render FILE -o OUT.png'");

    if (parser.isSet("upload")) {
        try {
            oledlab::showUpload(parser.positionalArguments().front());
            return 0;
        } catch (const oledlab::InputError& error) {
            return refuse(error.what());
        }
    }

    oledlab::MainWindow window;

    try {
        if (reception)
            window.findChild<oledlab::Reception*>()->start(*reception, parser.value("panel").toStdString());
    } catch (const oledlab::InputError& error) {
        return refuse(error.what());
    }
    window.show();
    if (parser.isSet("run"))
        emit window.runWanted(parser.positionalArguments().front());
    else if (!reception && !parser.positionalArguments().isEmpty())
        window.files().open(parser.positionalArguments().front());
    return QApplication::exec();
}
