#include "widgets/inspect/capture_dialog.h"

#include "bus/i2c.h"
#include "script/vocabulary.h"
#include "widgets/common/look.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QScrollArea>

namespace oledlab {

CaptureDialog::CaptureDialog(const QString& question, std::vector<std::string> channels, const Probes& guess,
                             const CaptureOptions& options, QWidget* parent)
    : QDialog(parent), channels_(std::move(channels)), guess_(guess), options_(options), bus_(new QComboBox),
      address_(new QComboBox),
      assumeInit_(new QCheckBox(tr("The capture starts after the init, so assume that the vendor's init was sent"))),
      columns_(new QLineEdit(look::text(options.channels))), pins_(new QFormLayout(new QWidget)) {
    setWindowTitle(tr("Read a Capture"));
    bus_->setObjectName("captureBus");
    for (const auto& [name, kind] : busNames)
        bus_->addItem(look::text(name), static_cast<int>(kind));
    bus_->setCurrentIndex(std::max(0, bus_->findData(static_cast<int>(guess.bus))));
    address_->addItem(tr("Whichever is in use"), 0);
    for (const Byte address : panelAddresses)
        address_->addItem(look::text(hexByte(address)), int{address});
    address_->setCurrentIndex(address_->findData(int{options.i2cAddress}));
    assumeInit_->setObjectName("assumeInit");
    assumeInit_->setChecked(options.assumeInit);
    columns_->setPlaceholderText(tr("As in dc=MISO"));

    auto* scroller = new QScrollArea;
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setWidgetResizable(true);
    scroller->setWidget(pins_->parentWidget());
    scroller->setMinimumHeight(200);

    auto* form = new QFormLayout(this);
    form->addRow(look::note(question));
    form->addRow(tr("&Bus"), bus_);
    form->addRow(tr("&Address"), address_);
    form->addRow(tr("&Columns"), columns_);
    form->addRow(scroller);
    form->addRow(assumeInit_);
    form->addRow(look::dialogButtons(this, QDialogButtonBox::Ok | QDialogButtonBox::Cancel));
    form->setRowVisible(columns_, channels_.empty());
    form->setRowVisible(scroller, !channels_.empty());
    const auto followBus = [this, form] {
        form->setRowVisible(address_, bus_->currentData() == static_cast<int>(BusKind::I2c));
        listPins();
    };
    connect(bus_, &QComboBox::currentIndexChanged, this, followBus);
    followBus();
    setMinimumWidth(460);
}

void CaptureDialog::listPins() {
    while (pins_->rowCount() > 0)
        pins_->removeRow(0);
    choices_.clear();
    const auto bus = static_cast<BusKind>(bus_->currentData().toInt());
    for (const Role role : channels_.empty() ? std::vector<Role>{} : rolesOf(bus)) {
        auto* choice = new QComboBox;
        choice->setObjectName("pin " + look::text(roleName(role)));
        choice->addItem(tr("Automatic"), "");
        if (!isNeeded(bus, role))
            choice->addItem(tr("Not recorded"), "none");
        for (int channel = 0; channel < std::ssize(channels_); ++channel) {
            if (const std::string& name = channels_[static_cast<std::size_t>(channel)]; !name.empty())
                choice->addItem(look::text(name), name.find_first_of(",=") == std::string::npos
                                                      ? look::text(name)
                                                      : QString::number(channel));
            if (bus == guess_.bus && guess_[role] == channel)
                choice->setCurrentIndex(choice->count() - 1);
        }
        pins_->addRow(look::text(roleName(role)).toUpper(), choice);
        choices_.emplace_back(role, choice);
    }
}

CaptureOptions CaptureDialog::options() const {
    CaptureOptions options = options_;
    options.bus = static_cast<BusKind>(bus_->currentData().toInt());
    options.i2cAddress = static_cast<Byte>(options.bus == BusKind::I2c ? address_->currentData().toInt() : 0);
    options.assumeInit = assumeInit_->isChecked();
    QStringList pins;
    for (const auto& [role, choice] : choices_)
        if (!choice->currentData().toString().isEmpty())
            pins << look::text(roleName(role)) + "=" + choice->currentData().toString();
    options.channels = (channels_.empty() ? columns_->text() : pins.join(',')).toStdString();
    return options;
}

} // namespace oledlab
