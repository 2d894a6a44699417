#pragma once

#include <QDialog>

class QListWidget;

namespace oledlab {

/// The built-in icons, with a search.
class IconDialog : public QDialog {
    Q_OBJECT

public:
    IconDialog(const QString& current, bool isLarge, QWidget* parent);

    QString name() const;
    bool isLarge() const { return isLarge_; }

private:
    QListWidget* list_;
    bool isLarge_;
};

} // namespace oledlab
