#include "app/gui/hardware/connected_panel.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "app/shared/files.h"
#include "panel/panel_file.h"
#include "widgets/common/banner.h"
#include "widgets/common/look.h"
#include "widgets/hardware/guide_dialog.h"
#include "widgets/hardware/hardware_pane.h"

#include <QApplication>
#include <QDockWidget>
#include <QFileDialog>
#include <QMenu>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>
#include <QToolBar>

#include <fmt/core.h>

namespace oledlab {
namespace {

/// Keeps a real panel in step with the preview, once the user asks.
class HardwareLink : public QObject {
    Q_DECLARE_TR_FUNCTIONS(HardwareLink)

public:
    explicit HardwareLink(MainWindow& window)
        : QObject(&window), window_(window), fault_(window.addBanner("hardwareFault")),
          unsent_(window.addBanner("unsent")) {
        addCommands();
        pane_ = new HardwarePane({{connect_, sendEdits_, off_}, {guide_}});
        dock_ = window.addPane("hardware", tr("Hardware"), pane_, Qt::RightDockWidgetArea);

        connect(pane_, &HardwarePane::listRequested, &panel_, &ConnectedPanel::findBridges);
        connect(pane_, &HardwarePane::scanRequested, this,
                [this] { window_.attempt([this] { panel_.scan(pane_->options()); }); });
        connect(pane_, &HardwarePane::idleTimeChanged, this, [this] { panel_.setIdleTime(pane_->idleTime()); });
        connect(&panel_, &ConnectedPanel::bridgesFound, pane_, &HardwarePane::showBridges);
        connect(&panel_, &ConnectedPanel::scanned, pane_, &HardwarePane::showAddresses);
        connect(&panel_, &ConnectedPanel::throughputChanged, pane_, &HardwarePane::showThroughput);
        connect(&panel_, &ConnectedPanel::stateChanged, this, &HardwareLink::showState);
        connect(&panel_, &ConnectedPanel::faulted, this, &HardwareLink::showFault);
        connect(&panel_, &ConnectedPanel::vccWanted, this, &HardwareLink::askForVcc);
        connect(&window.player(), &Player::moved, this, &HardwareLink::follow);
        connect(&window.document(), &Document::opened, this, &HardwareLink::holdBack);
        pane_->setChoices(QSettings().value("hardware/choices").toMap());
        panel_.setIdleTime(pane_->idleTime());
        showState(panel_.state());
    }

private:
    using State = ConnectedPanel::State;

    void addCommands() {
        constexpr auto menu = MainWindow::Menu::Hardware;
        connect_ = window_.addCommand(menu, "connect", {}, QKeySequence("Ctrl+K"),
                                      [this] { isOpen() ? panel_.disconnectPanel() : open(); });
        sendEdits_ = window_.addCommand(menu, "sendEdits", tr("Send &Edits"), {}, [this] { follow(); });
        off_ = window_.addCommand(menu, "panelOff", {}, {},
                                  [this] { panel_.state() == State::Connected ? panel_.turnOff() : panel_.turnOn(); });
        forward_ =
            window_.addCommand(menu, "forward", tr("&Forward Received Bytes to the Panel"), {}, [this] { follow(); });
        guide_ = window_.addCommand(menu, "firstConnection", tr("&Guide a First Connection…"), {}, [this] { guide(); });
        guide_->setToolTip(tr("Send test pictures, and work out the panel's wiring from what you see"));
        addSetUpFiles();
        window_.menu(menu).addSeparator();
        connect_->setToolTip(tr("Reset the real panel and send it the script (Ctrl+K)"));
        sendEdits_->setToolTip(tr("Send each edit to the real panel as you make it"));
        sendEdits_->setCheckable(true);
        sendEdits_->setChecked(true);
        forward_->setCheckable(true);
        window_.toolBar().addSeparator();
        window_.toolBar().addAction(connect_);
        afterConnect_ = window_.toolBar().addSeparator();
    }

    void addSetUpFiles() {
        QMenu* menu = window_.menu(MainWindow::Menu::Hardware).addMenu(tr("Save a Set-&up File"));
        const auto add = [&](const QString& title, const QString& name, const std::string& text) {
            menu->addAction(title, this, [=, this] {
                if (const QString path = QFileDialog::getSaveFileName(&window_, title, name); !path.isEmpty())
                    window_.attempt([&] { writeFile(path, text); });
            });
        };
        add(tr("The &Sketch for an Arduino Bridge…"), "oledlab_bridge.ino", std::string(bridgeSketch()));
        add(tr("The &udev Rule…"), "60-oledlab.rules", std::string(udevRule()));
    }

    /// A file that is opened reaches the panel only when the user says so.
    void holdBack() {
        forward_->setChecked(false);
        isHeld_ = panel_.state() != State::Disconnected && window_.document().kind() != Document::Kind::Received;
        unsent_->hide();
        if (isHeld_ && isOpen())
            unsent_->present(tr("%1 has not been sent to the real panel.").arg(window_.document().title()),
                             {{tr("Send It"), [this] { window_.attempt([this] { open(); }); }},
                              {tr("Disconnect"), [this] { panel_.disconnectPanel(); }}});
    }

    bool isOpen() const { return panel_.state() != State::Disconnected && panel_.state() != State::Faulted; }
    /// Bytes from another program never reach hardware unasked.
    bool maySend() const {
        return window_.document().isCurrent() &&
               (window_.document().kind() != Document::Kind::Received || forward_->isChecked());
    }

    void open() {
        if (!maySend())
            throw ValueError((window_.document().isCurrent()
                                  ? tr("Turn on Hardware > Forward Received Bytes to the Panel first.")
                                  : tr("Correct the script's errors first."))
                                 .toStdString());
        const std::shared_ptr<const Timeline> timeline = window_.document().timeline();
        isHeld_ = false;
        unsent_->hide();
        panel_.connectTo(pane_->options(), {timeline, &timeline->program()});
    }

    void guide() {
        const std::shared_ptr<const Timeline> timeline = window_.player().timeline();
        BridgeOptions options = pane_->options();
        const Bus bus = settleBridge(options, timeline->panel(), timeline->final().bus()).bus;
        options.bus.kind = bus.kind; // The test pictures name no bus.
        options.bus.i2cAddress = bus.i2cAddress;

        GuideDialog dialog(ConnectionGuide(timeline->panel(), bus.kind), &window_);
        QString saved;
        connect(&dialog, &GuideDialog::sendRequested, &dialog,
                [&](std::shared_ptr<const Program> program) { panel_.connectTo(options, std::move(program)); });
        connect(&panel_, &ConnectedPanel::played, &dialog, &GuideDialog::showSent);
        connect(&panel_, &ConnectedPanel::faulted, &dialog,
                [&](Fault, const QString& message) { dialog.showFault(message); });
        connect(&dialog, &GuideDialog::saveRequested, &dialog, [&](Panel found) {
            const QString path = window_.files().askForSavePath(tr("Save Panel File"), tr("Panel files (*.json)"),
                                                                "json", false, "my-panel");
            if (std::exchange(found.file, toPath(path)).empty())
                found.connector = found.connector.handedOnFrom(found.id);
            found.id = QFileInfo(path).completeBaseName().toStdString();
            found.name = fmt::format("{} ({} {}x{})", found.id, found.chip->name, found.width, found.height);
            if (!path.isEmpty() && window_.attempt([&] { writeFile(path, printPanel(found)); })) {
                saved = path;
                dialog.accept();
            }
        });
        isHeld_ = isGuiding_ = true;
        unsent_->hide();
        dialog.send();
        dialog.exec();
        isGuiding_ = false;
        panel_.disconnectPanel();
        if (!saved.isEmpty())
            emit window_.panelWanted(saved);
    }

    void askForVcc() {
        auto* box = new QMessageBox(
            QMessageBox::Information, tr("Turn VCC On"),
            tr("The panel has been reset, and its display is still off. Turn its VCC supply on now."),
            QMessageBox::Ok | QMessageBox::Cancel, isGuiding_ ? QApplication::activeModalWidget() : &window_);
        box->setAttribute(Qt::WA_DeleteOnClose);
        box->button(QMessageBox::Ok)->setText(tr("VCC Is &On"));
        box->button(QMessageBox::Cancel)->setText(tr("Disconnect"));
        connect(box, &QDialog::finished, this,
                [this](int answer) { answer == QMessageBox::Ok ? panel_.confirmVcc() : panel_.disconnectPanel(); });
        box->open();
    }

    void follow() {
        const Player& player = window_.player();
        pane_->setTarget(player.timeline()->panel(), player.timeline()->final().bus());
        if (panel_.state() != State::Disconnected && sendEdits_->isChecked() && maySend() && !isHeld_)
            panel_.offer(player.state());
    }

    void showState(State state) {
        const std::map<State, QString> words{
            {State::Disconnected, tr("Not connected.")},
            {State::Connecting, tr("Connecting…")},
            {State::Connected, tr("Connected.")},
            {State::TurnedOff, tr("The panel is off until the next edit.")},
            {State::Idle, tr("The panel is off to prevent burn-in. The next edit turns it on again.")},
            {State::Faulted, tr("Not connected.")}};
        const bool powersDown = state == State::Disconnected && std::exchange(wasOpen_, false) &&
                                window_.player().timeline()->panel().limits.vccVolts > 0;
        wasOpen_ = wasOpen_ || state == State::Connected;
        pane_->showStatus(
            powersDown
                ? tr("Not connected, and the display is off. Turn VCC off first, and the logic supply 100 ms later.")
                : words.at(state));
        pane_->setConnected(isOpen());
        connect_->setText(isOpen() ? tr("Dis&connect") : tr("&Connect"));
        off_->setText(state == State::TurnedOff || state == State::Idle ? tr("Panel &On") : tr("Panel &Off"));
        look::disableFor(off_, isOpen() ? QString() : tr("No panel is connected."));
        window_.toolBar().removeAction(sendEdits_);
        if (isOpen())
            window_.toolBar().insertAction(afterConnect_, sendEdits_);
        else
            unsent_->hide();
        if (state == State::Connecting) {
            fault_->hide();
            QSettings().setValue("hardware/choices", pane_->choices());
        }
        if (std::exchange(last_, state) == State::Connecting && state == State::Connected)
            follow(); // The playhead may not be at the end, and edits may have been made meanwhile.
    }

    void showFault(Fault fault, const QString& message) {
        if (isGuiding_)
            return;
        const QString sentence = look::forWindow(message.left(1).toUpper() + message.mid(1));
        std::vector<Banner::Button> buttons{{tr("Dismiss"), {}}};
        // Any other fault may call for other choices, which only a fresh connection reads.
        const auto again = [this, fault] {
            window_.attempt([&] { fault == Fault::Unplugged && !isHeld_ ? panel_.reconnect() : open(); });
        };
        if (panel_.state() == State::Faulted)
            buttons.insert(buttons.begin(), {fault == Fault::Unplugged ? tr("Reconnect") : tr("Try Again"), again});
        fault_->present(sentence, buttons);
        dock_->show();
        dock_->raise();
    }

    MainWindow& window_;
    ConnectedPanel panel_;
    State last_ = State::Disconnected;
    Banner* fault_;
    Banner* unsent_;
    bool isHeld_ = false, isGuiding_ = false;
    QAction* afterConnect_ = nullptr;
    HardwarePane* pane_ = nullptr;
    QDockWidget* dock_ = nullptr;
    bool wasOpen_ = false;
    QAction* connect_ = nullptr;
    QAction* sendEdits_ = nullptr;
    QAction* off_ = nullptr;
    QAction* forward_ = nullptr;
    QAction* guide_ = nullptr;
};

} // namespace

void addHardware(MainWindow& window) {
    new HardwareLink(window);
}

} // namespace oledlab
