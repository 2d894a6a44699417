#include "gui/live_input.h"
#include "gui/main_window.h"
#include "gui/parts.h"
#include "widgets/banner.h"
#include "widgets/port_dialog.h"

#include <QDockWidget>
#include <QLocale>
#include <QSerialPortInfo>
#include <QSettings>

namespace oledlab {
namespace {

void readSerialPort(MainWindow& window, LiveInput& live) {
    QStringList ports;
    for (const QSerialPortInfo& port : QSerialPortInfo::availablePorts())
        ports.insert(port.hasVendorIdentifier() ? 0 : ports.size(), port.systemLocation());
    QSettings settings;
    PortDialog dialog(ports, settings.value("live/port").toString(),
                      settings.value("live/baud", LiveSource().baud).toInt(), &window);
    if (dialog.exec() != QDialog::Accepted || !window.files().mayDiscard())
        return;
    settings.setValue("live/port", dialog.port());
    settings.setValue("live/baud", dialog.baud());
    live.start({LiveSource::Kind::Serial, dialog.port(), dialog.baud()});
}

QList<QAction*> addLiveCommands(MainWindow& window, LiveInput* live) {
    const auto add = [&](const char* name, const QString& text, const char* shortcut, const QString& label,
                         const QString& help, const std::function<void()>& act) {
        QAction* action = window.addCommand(MainWindow::Menu::Hardware, name, text, QKeySequence(shortcut), act);
        action->setIconText(label);
        action->setToolTip(help);
        return action;
    };
    QAction* listen = add("listen", MainWindow::tr("L&isten for Firmware"), "Ctrl+Shift+L", MainWindow::tr("Listen"),
                          MainWindow::tr("Show what a program on this computer sends (Ctrl+Shift+L)"), [&window, live] {
                              if (window.files().mayDiscard())
                                  live->start({});
                          });
    QAction* serial = add("readSerial", MainWindow::tr("&Read a Serial Port…"), "", MainWindow::tr("Serial…"),
                          MainWindow::tr("Show what a board prints on a serial port"),
                          [&window, live] { readSerialPort(window, *live); });
    QAction* stop = add("stopLive", MainWindow::tr("S&top Live Input"), "", MainWindow::tr("Stop"),
                        MainWindow::tr("Stop reading, and keep what has come"), [live] { live->stop(); });
    QAction* afresh =
        add("clearLive", MainWindow::tr("Cl&ear Live Input"), "", MainWindow::tr("Clear"),
            MainWindow::tr("Forget what has come, and power the panel up afresh"), [live] { live->startAfresh(); });

    const auto enable = [=] {
        listen->setEnabled(!live->latest().isOpen);
        serial->setEnabled(!live->latest().isOpen);
        stop->setEnabled(live->latest().isOpen);
        afresh->setEnabled(live->hasRecording());
    };
    enable();
    QObject::connect(live, &LiveInput::changed, listen, enable);
    return {listen, serial, stop, afresh};
}

QString trafficOf(const LiveReport& report) {
    if (!report.timeline)
        return {};
    const QString size = QLocale().formattedDataSize(static_cast<qint64>(report.busBytes), 1);
    return report.hasDroppedHistory ? MainWindow::tr("%1, the oldest summarised").arg(size) : size;
}

/// A click in the trace pauses too, and the glass must not seem to have hung.
void addPausedBanner(MainWindow& window, LiveInput* live) {
    Banner* banner = window.addBanner("livePaused");
    Player* player = &window.player();
    const auto refresh = [=, seen = std::make_shared<std::weak_ptr<const Timeline>>()] {
        if (!live->hasRecording() || player->isFollowing()) {
            *seen = live->latest().timeline;
            banner->hide();
            return;
        }
        const QString message = live->isHolding()
                                    ? MainWindow::tr("Live input has moved on. This history stays until you follow it.")
                                    : MainWindow::tr("More live input has come since this moment.");
        if (seen->lock() != live->latest().timeline && banner->message() != message)
            banner->present(message, {{MainWindow::tr("Follow"), [player] { player->goToEnd(); }}});
    };
    QObject::connect(live, &LiveInput::changed, banner, refresh);
    QObject::connect(player, &Player::moved, banner, refresh);
}

} // namespace

void addLiveInput(MainWindow& window) {
    auto* live = new LiveInput(window);
    auto* pane = new InputPane(addLiveCommands(window, live));
    QDockWidget* dock = window.addPane("liveInput", MainWindow::tr("Live Input"), pane, Qt::BottomDockWidgetArea);
    addPausedBanner(window, live);

    QObject::connect(live, &LiveInput::logged, pane, &InputPane::append);
    QObject::connect(live, &LiveInput::changed, pane,
                     [=] { pane->setStatus(live->latest().status, trafficOf(live->latest())); });
    QObject::connect(
        live, &LiveInput::started, dock,
        [dock] {
            dock->show();
            dock->raise();
        },
        Qt::QueuedConnection);
}

} // namespace oledlab
