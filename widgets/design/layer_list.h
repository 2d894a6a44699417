#pragma once

#include "edit/draft.h"

#include <QTreeWidget>

namespace oledlab {

/// The elements of a screen, from the back to the front. Each can be named, hidden, locked and dragged.
class LayerList : public QTreeWidget {
    Q_OBJECT

public:
    enum Column : quint8 { Label, Shown, Locked };

    explicit LayerList(const QList<QAction*>& actions, QWidget* parent = nullptr);

    void setDraft(const Draft& draft);

signals:
    void selected(const oledlab::Selection& selection);
    void propertySet(std::size_t element, const QString& property, const QString& value);
    /// The selection has been dropped above this row.
    void dropped(std::size_t before);

protected:
    void dropEvent(QDropEvent* event) override;

private:
    bool isShowing_ = false;
};

} // namespace oledlab
