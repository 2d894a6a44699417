#pragma once

#include "edit/draft.h"

#include <QWidget>

class QListWidget;

namespace oledlab {

/// The script's screens, and the elements of the chosen one in the order of their lines.
class ScreenLists : public QWidget {
    Q_OBJECT

public:
    /// Each list has its actions as buttons or in its context menu.
    ScreenLists(const QList<QAction*>& screenActions, const QList<QAction*>& elementActions, QWidget* parent = nullptr);

    void setDraft(const Draft& draft);

signals:
    void screenChosen(std::size_t index);
    void selected(const oledlab::Selection& selection);

private:
    QListWidget* screens_;
    QListWidget* elements_;
    bool isShowing_ = false;
};

} // namespace oledlab
