#pragma once

#include "edit/draft.h"

#include <QWidget>

class QListView;
class QSpinBox;

namespace oledlab {

/// The script's screens side by side, each with its picture and how long it is shown.
class ScreenStrip : public QWidget {
    Q_OBJECT

public:
    explicit ScreenStrip(const QList<QAction*>& actions, QWidget* parent = nullptr);

    void setDraft(const Draft& draft);

signals:
    void screenChosen(std::size_t index);
    void timeChosen(oledlab::Duration time);

private:
    class Screens;

    Screens* screens_;
    QListView* list_;
    QSpinBox* time_;
    bool isShowing_ = false;
};

} // namespace oledlab
