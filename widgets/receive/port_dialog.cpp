#include "widgets/receive/port_dialog.h"

#include "widgets/common/look.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

namespace oledlab {

PortDialog::PortDialog(const QStringList& ports, const QString& lastPort, int lastBaud, QWidget* parent)
    : QDialog(parent), port_(new QComboBox), baud_(new QComboBox) {
    setWindowTitle(tr("Read a Serial Port"));
    port_->setObjectName("port");
    port_->setEditable(true);
    port_->setMinimumContentsLength(28);
    port_->addItems(ports);
    port_->lineEdit()->setPlaceholderText(tr("Plug a board in, or type a path"));
    if (ports.isEmpty() || ports.contains(lastPort))
        port_->setCurrentText(lastPort);
    baud_->setObjectName("baud");
    baud_->setEditable(true);
    for (const int rate : {9600, 57'600, 115'200, 230'400, 460'800, 921'600, 1'000'000, 2'000'000})
        baud_->addItem(QString::number(rate));
    baud_->setCurrentText(QString::number(lastBaud));

    auto* buttons = look::dialogButtons(this, QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    const auto allowOk = [this, buttons] {
        buttons->button(QDialogButtonBox::Ok)->setEnabled(!port().isEmpty() && baud() > 0);
    };
    connect(port_, &QComboBox::currentTextChanged, this, allowOk);
    connect(baud_, &QComboBox::currentTextChanged, this, allowOk);
    allowOk();

    auto* form = new QFormLayout(this);
    form->addRow(tr("&Port:"), port_);
    form->addRow(tr("&Baud rate:"), baud_);
    form->addRow(look::note(tr("The board prints lines such as “cmd AF”, with 8 data bits and no parity.")));
    form->addRow(buttons);
}

QString PortDialog::port() const {
    return port_->currentText().trimmed();
}

int PortDialog::baud() const {
    return baud_->currentText().toInt();
}

} // namespace oledlab
