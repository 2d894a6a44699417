#pragma once

#include "bridge/devices.h"

#include <QScrollArea>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace oledlab {

class WiringDiagram;

/// The choice of bridge and bus, how to wire it, and how the connection is doing.
class HardwarePane : public QScrollArea {
    Q_OBJECT

public:
    using Panel = oledlab::Panel; // and not QFrame's

    /// The actions become its rows of buttons.
    explicit HardwarePane(const QList<QList<QAction*>>& actions, QWidget* parent = nullptr);

    void setTarget(const Panel& panel, const Bus& scriptBus);
    void showBridges(const std::vector<FoundBridge>& bridges);
    void showAddresses(const QList<int>& addresses);
    void showStatus(const QString& status);
    void showThroughput(quint64 bytes, double bytesPerSecond);
    /// The choices cannot change under an open connection.
    void setConnected(bool connected);

    /// Throws ValueError.
    BridgeOptions options() const;
    Duration idleTime() const;
    /// What has been chosen, to keep for the next start.
    QVariantMap choices() const;
    void setChoices(const QVariantMap& choices);

signals:
    void listRequested();
    void scanRequested();
    void idleTimeChanged();

protected:
    void showEvent(QShowEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    std::vector<QWidget*> remembered() const;
    void addChoices();
    QWidget* idleTimer();
    void showWiring();

    std::optional<Panel> panel_;
    Bus scriptBus_;
    QWidget* choices_;
    QFormLayout* choiceForm_;
    QComboBox* bridge_;
    QComboBox* bus_;
    QComboBox* address_;
    QWidget* addressRow_ = nullptr;
    QLineEdit* clock_;
    QCheckBox* overclock_;
    QCheckBox* ignoresAck_;
    QCheckBox* waitsForVcc_;
    QLineEdit* pins_;
    QSpinBox* baud_;
    QLineEdit* gpioChip_;
    QCheckBox* idle_;
    QSpinBox* idleMinutes_;
    QLabel* found_;
    QLabel* status_;
    QLabel* throughput_;
    QLabel* wiring_;
    WiringDiagram* diagram_;
    QLabel* warnings_;
};

} // namespace oledlab
