#pragma once

#include <QDialog>

class QComboBox;

namespace oledlab {

/// Asks for a serial port and its speed.
class PortDialog : public QDialog {
    Q_OBJECT

public:
    PortDialog(const QStringList& ports, const QString& lastPort, int lastBaud, QWidget* parent);
    QString port() const;
    int baud() const;

private:
    QComboBox* port_;
    QComboBox* baud_;
};

} // namespace oledlab
