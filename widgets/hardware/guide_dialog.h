#pragma once

#include "bridge/guide.h"

#include <QDialog>

class QLabel;
class QScrollArea;

namespace oledlab {

/// Asks which simulated picture the real panel looks like, until its wiring is known.
class GuideDialog : public QDialog {
    Q_OBJECT

public:
    explicit GuideDialog(ConnectionGuide guide, QWidget* parent = nullptr);

    /// Asks for the present test picture to be sent.
    void send();
    /// No answer can be given until the picture has been sent.
    void showSent();
    void showFault(const QString& message);

signals:
    void sendRequested(std::shared_ptr<const oledlab::Program> program);
    void saveRequested(const oledlab::Panel& panel);

private:
    void advance(const std::function<void(ConnectionGuide&)>& step);
    QWidget* choicesPage();

    std::vector<ConnectionGuide> history_;
    QLabel *heading_, *text_, *status_;
    QScrollArea* choices_;
    QPushButton *back_, *again_, *none_, *save_;
};

} // namespace oledlab
