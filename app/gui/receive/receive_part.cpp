#include "app/gui/receive/reception.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/serial/port.h"
#include "widgets/common/banner.h"
#include "widgets/common/look.h"
#include "widgets/receive/port_dialog.h"

#include <QDockWidget>
#include <QLocale>

#include <QSettings>

namespace oledlab {
namespace {

/// A source adds to what has been received, and takes the place of anything else.
bool mayStart(MainWindow& window, const Reception& reception) {
    return (reception.hasRecording() && !reception.isForRun()) || window.files().mayDiscard();
}

void readSerialPort(MainWindow& window, Reception& reception) {
    QStringList ports;
    for (const FoundPort& port : listSerialPorts())
        ports.insert(port.isUsb ? 0 : ports.size(), look::text(port.name));
    QSettings settings;
    PortDialog dialog(ports, settings.value("live/port").toString(),
                      settings.value("live/baud", ReceiveSource().baud).toInt(), &window);
    if (dialog.exec() != QDialog::Accepted || !mayStart(window, reception))
        return;
    settings.setValue("live/port", dialog.port());
    settings.setValue("live/baud", dialog.baud());
    reception.start({ReceiveSource::Kind::Serial, dialog.port(), dialog.baud()});
}

/// An uploader must have the port to itself, and a board that restarts must not be seized in its boot loader.
void releasePort(Reception* reception, Banner* banner) {
    const ReceiveSource source = reception->source();
    reception->stop();
    banner->present(MainWindow::tr("%1 is free for an upload. What has been received is kept.").arg(source.path),
                    {{MainWindow::tr("Read It Again"), [=] { reception->start(source); }}});
}

QList<QAction*> addReceiveCommands(MainWindow& window, Reception* reception) {
    const auto add = [&](const char* name, const QString& text, const char* shortcut, const QString& label,
                         const QString& help, const std::function<void()>& act) {
        QAction* action = window.addCommand(MainWindow::Menu::Hardware, name, text, QKeySequence(shortcut), act);
        action->setIconText(label);
        action->setToolTip(help);
        return action;
    };
    QAction* listen =
        add("listen", MainWindow::tr("L&isten for Firmware"), "Ctrl+Shift+L", MainWindow::tr("Listen"),
            MainWindow::tr("Show what a program on this computer sends (Ctrl+Shift+L)"), [&window, reception] {
                if (mayStart(window, *reception))
                    reception->start({});
            });
    QAction* serial = add("readSerial", MainWindow::tr("&Read a Serial Port…"), "", MainWindow::tr("Serial…"),
                          MainWindow::tr("Show what a board prints on a serial port"),
                          [&window, reception] { readSerialPort(window, *reception); });
    QAction* stop = add("stopReceiving", MainWindow::tr("S&top Receiving"), "", MainWindow::tr("Stop"),
                        MainWindow::tr("Stop reading, and keep what has come"), [reception] { reception->stop(); });
    Banner* released = window.addBanner("portReleased");
    QAction* release =
        add("releasePort", MainWindow::tr("Release the &Port for Flashing"), "", MainWindow::tr("Release"),
            MainWindow::tr("Let go of the serial port, so that the board can be flashed"),
            [=] { releasePort(reception, released); });
    QAction* afresh = add("clearReceived", MainWindow::tr("Cl&ear Received Bytes"), "", MainWindow::tr("Clear"),
                          MainWindow::tr("Forget what has come, and power the panel up afresh"), [&window, reception] {
                              if (window.files().mayDiscard())
                                  reception->startAfresh();
                          });

    const auto enable = [=] {
        const bool isOpen = reception->latest().isOpen;
        for (QAction* start : {listen, serial})
            look::disableFor(start, isOpen ? MainWindow::tr("Stop the present source first.") : QString());
        look::disableFor(stop, isOpen ? QString() : MainWindow::tr("Nothing is being received."));
        look::disableFor(release,
                         isOpen && !reception->isForRun() && reception->source().kind == ReceiveSource::Kind::Serial
                             ? QString()
                             : MainWindow::tr("No serial port is being read."));
        if (isOpen || !reception->hasRecording())
            released->hide();
        look::disableFor(afresh, reception->hasRecording() ? QString() : MainWindow::tr("Nothing has been received."));
    };
    enable();
    QObject::connect(reception, &Reception::changed, listen, enable);
    return {listen, serial, release, stop, afresh};
}

QString trafficOf(const ReceiveReport& report) {
    if (!report.timeline)
        return {};
    const QString size = QLocale().formattedDataSize(static_cast<qint64>(report.busBytes), 1);
    return report.hasDroppedHistory ? MainWindow::tr("%1, the oldest summarised").arg(size) : size;
}

/// A click in the trace pauses too, and the glass must not seem to have hung.
void addPausedBanner(MainWindow& window, Reception* reception) {
    Banner* banner = window.addBanner("receivePaused");
    Player* player = &window.player();
    const auto refresh = [=, seen = std::make_shared<std::weak_ptr<const Timeline>>()] {
        if (!reception->hasRecording() || reception->isForRun() || player->isFollowing()) {
            *seen = reception->latest().timeline;
            banner->hide();
            return;
        }
        const QString message =
            reception->isHolding()
                ? MainWindow::tr("The firmware has moved on. This history stays until you follow it.")
                : MainWindow::tr("More bytes have been received since this moment.");
        if (seen->lock() != reception->latest().timeline && banner->message() != message)
            banner->present(message, {{MainWindow::tr("Follow"), [player] { player->goToEnd(); }}});
    };
    QObject::connect(reception, &Reception::changed, banner, refresh);
    QObject::connect(player, &Player::moved, banner, refresh);
}

} // namespace

void addReceiving(MainWindow& window) {
    auto* reception = new Reception(window);
    auto* pane = new ReceivePane(addReceiveCommands(window, reception));
    QDockWidget* dock = window.addPane("liveInput", MainWindow::tr("Receive"), pane, Qt::BottomDockWidgetArea);
    addPausedBanner(window, reception);

    QObject::connect(reception, &Reception::logged, pane, &ReceivePane::append);
    QObject::connect(reception, &Reception::changed, pane,
                     [=] { pane->setStatus(reception->latest().status, trafficOf(reception->latest())); });
    QObject::connect(
        reception, &Reception::started, dock, [dock] { look::bringUp(dock); }, Qt::QueuedConnection);
}

} // namespace oledlab
