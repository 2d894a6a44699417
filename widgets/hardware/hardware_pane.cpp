#include "widgets/hardware/hardware_pane.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "bridge/hookup.h"
#include "bus/i2c.h"
#include "widgets/common/look.h"
#include "widgets/hardware/wiring_diagram.h"

#include <QCheckBox>
#include <QComboBox>
#include <QEvent>
#include <QFormLayout>
#include <QLineEdit>
#include <QMetaProperty>
#include <QRegularExpression>
#include <QSpinBox>
#include <QToolButton>

namespace oledlab {
namespace {

QWidget* sideBySide(const std::vector<QWidget*>& widgets) {
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    layout->setSpacing(4);
    for (QWidget* widget : widgets)
        layout->addWidget(widget, widget == widgets.front() ? 1 : 0);
    return row;
}

template <typename Widget>
Widget* named(const char* name, const QString& title, const QString& help) {
    auto* widget = new Widget;
    widget->setObjectName(name);
    widget->setAccessibleName(title);
    widget->setToolTip(help);
    return widget;
}

QString escaped(std::string_view text) {
    return look::text(text).toHtmlEscaped();
}

} // namespace

HardwarePane::HardwarePane(const QList<QList<QAction*>>& actions, QWidget* parent)
    : QScrollArea(parent), choices_(new QWidget), choiceForm_(new QFormLayout(choices_)),
      bridge_(named<QComboBox>("bridge", tr("Bridge"), bridgeChoices)),
      bus_(named<QComboBox>("bridgeBus", tr("Bus"), tr("A script for any bus can be sent over any other"))),
      address_(named<QComboBox>("address", tr("I2C address"),
                                tr("The address is 3C when the module's SA0 pin is low, and 3D when it is high"))),
      clock_(named<QLineEdit>("busClock", tr("Clock"), tr("As in 1MHz. By default, the fastest that is safe"))),
      overclock_(named<QCheckBox>("overclock", tr("Allow a clock past the datasheet's"),
                                  tr("A panel that is clocked too fast may fail now and then"))),
      ignoresAck_(named<QCheckBox>("ignoresAck", tr("The panel gives no acknowledge"),
                                   tr("Some I2C modules cannot send an acknowledge (ACK). With this ticked, faults on "
                                      "the bus are not detected"))),
      waitsForVcc_(named<QCheckBox>(
          "waitsForVcc", tr("Pause so that I can turn VCC on"),
          tr("Bare glass needs its own supply before the display is turned on. A breakout board makes its own"))),
      pins_(named<QLineEdit>("pins", tr("Pins"), tr("Changes to the default pins, as in dc=AD4,reset=none"))),
      baud_(named<QSpinBox>("baud", tr("Baud"), tr("The same as in the sketch"))),
      gpioChip_(named<QLineEdit>("gpioChip", tr("GPIO chip"),
                                 tr("As in /dev/gpiochip0. By default, a Raspberry Pi's header"))),
      idle_(named<QCheckBox>("idle", tr("Turn the panel off when idle"),
                             tr("Guards against burn-in. The next edit wakes the panel"))),
      idleMinutes_(named<QSpinBox>("idleMinutes", tr("Idle minutes"), {})), found_(look::note()), status_(new QLabel),
      throughput_(look::note()), wiring_(new QLabel), diagram_(new WiringDiagram), warnings_(new QLabel) {
    setAccessibleName(tr("Hardware"));
    setFrameShape(QFrame::NoFrame);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    addChoices();

    status_->setObjectName("hardwareStatus");
    status_->setTextFormat(Qt::PlainText);
    status_->setWordWrap(true);
    throughput_->setObjectName("throughput");
    throughput_->hide();
    wiring_->setObjectName("wiring");
    warnings_->setObjectName("wiringWarnings");
    for (QLabel* label : {wiring_, warnings_}) {
        label->setWordWrap(true);
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    }

    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->addWidget(choices_);
    for (const QList<QAction*>& row : actions) {
        auto* buttons = new QHBoxLayout;
        for (QAction* action : row) {
            auto* button = new QToolButton;
            button->setDefaultAction(action);
            button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
            buttons->addWidget(button);
        }
        column->addLayout(buttons);
    }
    for (QWidget* widget :
         std::initializer_list<QWidget*>{status_, throughput_, idleTimer(), wiring_, diagram_, warnings_,
                                         look::note(tr("No bridge has been tried on real hardware."))})
        column->addWidget(widget);
    column->addStretch();
    setWidget(page);
}

void HardwarePane::addChoices() {
    bridge_->setEditable(true);
    bridge_->setInsertPolicy(QComboBox::NoInsert);
    bridge_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    showBridges({});
    for (const auto& [title, kind] : {std::pair{tr("As in the script"), BusKind::Unstated},
                                      {"SPI", BusKind::Spi},
                                      {tr("3-wire SPI"), BusKind::Spi3Wire},
                                      {"I2C", BusKind::I2c}})
        bus_->addItem(title, static_cast<int>(kind));
    address_->addItem(tr("As in the script"), 0);
    for (const Byte address : panelAddresses)
        address_->addItem(look::text(hexByte(address)), int{address});
    overclock_->setText(overclock_->accessibleName());
    ignoresAck_->setText(ignoresAck_->accessibleName());
    waitsForVcc_->setText(waitsForVcc_->accessibleName());
    waitsForVcc_->setChecked(true);
    baud_->setRange(1200, 4'000'000);
    baud_->setValue(sketchBaud);
    found_->setObjectName("found");

    auto* refresh = named<QToolButton>("refresh", tr("Look for bridges"), tr("Look again for what is plugged in"));
    auto* scan =
        named<QToolButton>("scan", tr("Scan I2C"), tr("Check whether a panel answers at the I2C address 3C or 3D"));
    refresh->setText(tr("Find"));
    scan->setText(tr("Scan"));
    addressRow_ = sideBySide({address_, scan});
    choiceForm_->setContentsMargins({});
    choiceForm_->addRow(tr("Bridge"), sideBySide({bridge_, refresh}));
    choiceForm_->addRow(found_);
    choiceForm_->addRow(tr("Bus"), bus_);
    choiceForm_->addRow(tr("Address"), addressRow_);
    choiceForm_->addRow(ignoresAck_);
    choiceForm_->addRow(tr("Clock"), clock_);
    choiceForm_->addRow(overclock_);
    choiceForm_->addRow(tr("Pins"), pins_);
    choiceForm_->addRow(tr("Baud"), baud_);
    choiceForm_->addRow(tr("GPIO chip"), gpioChip_);
    choiceForm_->addRow(waitsForVcc_);

    connect(refresh, &QToolButton::clicked, this, &HardwarePane::listRequested);
    connect(scan, &QToolButton::clicked, this, &HardwarePane::scanRequested);
    for (QComboBox* box : {bridge_, bus_, address_})
        connect(box, &QComboBox::currentTextChanged, this, &HardwarePane::showWiring);
    for (QLineEdit* field : {clock_, pins_, gpioChip_})
        connect(field, &QLineEdit::textChanged, this, &HardwarePane::showWiring);
    for (QCheckBox* box : {overclock_, ignoresAck_})
        connect(box, &QCheckBox::toggled, this, &HardwarePane::showWiring);
}

QWidget* HardwarePane::idleTimer() {
    idle_->setText(tr("Off when idle for"));
    idle_->setChecked(true);
    idleMinutes_->setRange(1, 600);
    idleMinutes_->setValue(5);
    idleMinutes_->setSuffix(tr(" min"));

    connect(idle_, &QCheckBox::toggled, idleMinutes_, &QWidget::setEnabled);
    connect(idle_, &QCheckBox::toggled, this, &HardwarePane::idleTimeChanged);
    connect(idleMinutes_, &QSpinBox::valueChanged, this, &HardwarePane::idleTimeChanged);
    return sideBySide({idle_, idleMinutes_});
}

void HardwarePane::setTarget(const Panel& panel, const Bus& scriptBus) {
    if (panel_ == panel && scriptBus_ == scriptBus)
        return;
    panel_ = panel;
    scriptBus_ = scriptBus;
    showWiring();
}

void HardwarePane::showBridges(const std::vector<FoundBridge>& bridges) {
    const QString chosen = bridge_->currentText();
    QStringList descriptions;
    bridge_->clear();
    for (const FoundBridge& found : bridges) {
        bridge_->addItem(look::text(found.name));
        descriptions << look::text(found.name + ": " + found.description);
    }
    // With nothing plugged in, these still give their wiring.
    bridge_->addItems({"ftdi", "ch341", "ch347", "mcp2221"});
#ifdef Q_OS_WIN
    bridge_->addItem("serial:COM3");
#else
    bridge_->addItems({"serial:/dev/ttyACM0", "linux:/dev/spidev0.0", "linux:/dev/i2c-1"});
#endif
    if (!choices_->isEnabled() || (chosen != "ftdi" && !chosen.isEmpty())) // else offer the first that was found
        bridge_->setCurrentText(chosen);
    found_->setText(bridges.empty() ? tr("No bridge is plugged in.") : descriptions.join('\n'));
}

void HardwarePane::showAddresses(const QList<int>& addresses) {
    QStringList names;
    for (const int address : addresses)
        names << look::text(hexByte(static_cast<Byte>(address)));
    if (addresses.size() == 1)
        address_->setCurrentIndex(address_->findData(addresses.front()));
    showStatus(names.isEmpty() ? tr("Nothing answers at 3C or 3D. Check the power, the pull-ups, the BS straps that "
                                    "select I2C, and that RES# is high.")
                               : tr("Answering: %1.").arg(names.join(", ")));
}

void HardwarePane::showStatus(const QString& status) {
    status_->setText(status);
}

void HardwarePane::showThroughput(quint64 bytes, double bytesPerSecond) {
    throughput_->setText(tr("%L1 bytes sent, at %L2 kB/s").arg(bytes).arg(bytesPerSecond / 1000, 0, 'f', 1));
    throughput_->show();
}

void HardwarePane::setConnected(bool connected) {
    choices_->setEnabled(!connected);
}

BridgeOptions HardwarePane::options() const {
    const std::string clock = clock_->text().trimmed().toStdString();
    return {bridge_->currentText().trimmed().toStdString(),
            {static_cast<BusKind>(bus_->currentData().toInt()),
             static_cast<Byte>(addressRow_->isHidden() ? 0 : address_->currentData().toInt()),
             clock.empty() ? 0 : parseFrequency(clock)},
            overclock_->isChecked(),
            pins_->text().trimmed().toStdString(),
            baud_->value(),
            gpioChip_->isHidden() ? "" : gpioChip_->text().trimmed().toStdString(),
            !addressRow_->isHidden() && ignoresAck_->isChecked(),
            !waitsForVcc_->isHidden() && waitsForVcc_->isChecked()};
}

Duration HardwarePane::idleTime() const {
    return std::chrono::minutes(idle_->isChecked() ? idleMinutes_->value() : 0);
}

std::vector<QWidget*> HardwarePane::remembered() const {
    return {bridge_, bus_, address_, clock_, ignoresAck_, waitsForVcc_, pins_, baud_, gpioChip_, idle_, idleMinutes_};
}

QVariantMap HardwarePane::choices() const {
    QVariantMap choices;
    for (const QWidget* widget : remembered())
        choices[widget->objectName()] = widget->metaObject()->userProperty().read(widget);
    // Next time, the bridge may be in another USB socket.
    if (const QString bridge = bridge_->currentText(); !bridge.startsWith("serial") && !bridge.startsWith("linux"))
        choices[bridge_->objectName()] = QString(bridge).remove(QRegularExpression(R"(:\d+-[\d.]+)"));
    return choices;
}

void HardwarePane::setChoices(const QVariantMap& choices) {
    for (QWidget* widget : remembered())
        if (choices.contains(widget->objectName()))
            widget->metaObject()->userProperty().write(widget, choices[widget->objectName()]);
}

void HardwarePane::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange)
        showWiring();
    QScrollArea::changeEvent(event);
}

void HardwarePane::showEvent(QShowEvent* /*event*/) {
    emit listRequested();
}

void HardwarePane::showWiring() {
    if (!panel_)
        return;
    const auto coloured = [&](look::Ink ink, std::string_view text) {
        return QString("<p style='color:%1'>%2</p>").arg(look::colour(ink, palette()).name(), escaped(text));
    };
    const QString bridge = bridge_->currentText().trimmed().toLower();
    const auto kind = static_cast<BusKind>(bus_->currentData().toInt());
    choiceForm_->setRowVisible(addressRow_, (kind == BusKind::Unstated ? scriptBus_.kind : kind) == BusKind::I2c ||
                                                bridge.startsWith("mcp") || bridge.contains("i2c"));
    choiceForm_->setRowVisible(ignoresAck_, !addressRow_->isHidden());
    choiceForm_->setRowVisible(waitsForVcc_, panel_->limits.vccVolts > 0);
    choiceForm_->setRowVisible(baud_, bridge.startsWith("serial"));
    choiceForm_->setRowVisible(gpioChip_, bridge.startsWith("linux"));
    choiceForm_->setRowVisible(overclock_, !clock_->text().isEmpty());
    try {
        const BridgeSetup setup = settleBridge(options(), *panel_, scriptBus_);
        const Hookup hookup = hookupFor(setup, *panel_);
        clock_->setPlaceholderText(QString("%1MHz").arg(setup.bus.clockHz / 1e6));
        pins_->setPlaceholderText(look::text(printPins(setup.pins, setup.kind, setup.bus.kind)));
        // The first warning is about 5 V, and must be read before anything is wired.
        QString heading = tr("<p><b>Wiring for %1</b></p>").arg(escaped(setup.describeBus()));
        QString rest = coloured(look::Ink::Comment, hookup.source);
        for (const std::string& warning : hookup.warnings)
            (&warning == &hookup.warnings.front() ? heading : rest) +=
                coloured(look::Ink::Warning, look::forWindow(look::text(warning)).toStdString());
        wiring_->setText(heading);
        diagram_->setWires(hookup.wires);
        warnings_->setText(rest);
    } catch (const ValueError& error) {
        wiring_->setText(coloured(look::Ink::Error, error.what()));
        diagram_->setWires({});
        warnings_->clear();
    }
}

} // namespace oledlab
