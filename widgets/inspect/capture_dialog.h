#pragma once

#include "capture/capture.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLineEdit;

namespace oledlab {

/// Asks which bus a capture holds, and which channel is on which pin.
class CaptureDialog : public QDialog {
    Q_OBJECT

public:
    CaptureDialog(const QString& question, std::vector<std::string> channels, const Probes& guess,
                  const CaptureOptions& options, QWidget* parent = nullptr);
    CaptureOptions options() const;

private:
    void listPins();

    std::vector<std::string> channels_;
    Probes guess_;
    CaptureOptions options_;
    QComboBox* bus_;
    QComboBox* address_;
    QCheckBox* assumeInit_;
    QLineEdit* columns_; ///< For an analyser's export, which has no channels.
    QFormLayout* pins_;
    std::vector<std::pair<Role, QComboBox*>> choices_;
};

} // namespace oledlab
