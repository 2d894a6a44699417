#include "widgets/design/screen_lists.h"

#include "chip/describe.h"
#include "widgets/common/look.h"

#include <QBoxLayout>
#include <QListWidget>
#include <QScopedValueRollback>
#include <QToolButton>

namespace oledlab {
namespace {

QString elementLabel(const Element& element) {
    const QString kind = look::text(titleOf(element.kind->name));
    if (element.is("text"))
        return QString("%1  “%2”").arg(kind, look::text(element.text("text")).left(60).replace('\n', " ⏎ "));
    if (element.is("image"))
        return kind + "  " + look::text(element.text("file")).section('/', -1);
    const Box& box = element.figure.bounds;
    return ScreenLists::tr("%1  %2×%3 at %4, %5").arg(kind).arg(box.width).arg(box.height).arg(box.x).arg(box.y);
}

/// Keeps the rows that are there, and with them the scroll position and any drag.
void setLabels(QListWidget& list, const QStringList& labels) {
    while (list.count() > labels.size())
        delete list.takeItem(list.count() - 1);
    for (int row = 0; row < labels.size(); ++row) {
        if (row == list.count())
            list.addItem(labels[row]);
        else if (list.item(row)->text() != labels[row])
            list.item(row)->setText(labels[row]);
    }
}

} // namespace

ScreenLists::ScreenLists(const QList<QAction*>& screenActions, const QList<QAction*>& elementActions, QWidget* parent)
    : QWidget(parent), screens_(new QListWidget), elements_(new QListWidget) {
    screens_->setObjectName("screenList");
    screens_->setAccessibleName(tr("Screens"));
    screens_->setMaximumHeight(fontMetrics().lineSpacing() * 4 + 8);
    screens_->addActions(screenActions);
    elements_->setObjectName("elementList");
    elements_->setAccessibleName(tr("Elements, from the back to the front"));
    elements_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    elements_->addActions(elementActions);
    for (QListWidget* list : {screens_, elements_}) {
        list->setContextMenuPolicy(Qt::ActionsContextMenu);
        list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        list->setUniformItemSizes(true);
        list->setMinimumHeight(fontMetrics().lineSpacing() * 3);
    }

    auto* heading = new QHBoxLayout;
    heading->setSpacing(0);
    heading->addWidget(new QLabel(tr("<b>Screens</b>")), 1);
    for (QAction* action : screenActions) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setAutoRaise(true);
        heading->addWidget(button);
    }
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(2, 2, 4, 2);
    layout->setSpacing(3);
    layout->addLayout(heading);
    layout->addWidget(screens_);
    layout->addWidget(new QLabel(tr("<b>Elements</b>")));
    layout->addWidget(elements_, 1);

    const auto chooseScreen = [this] {
        if (!isShowing_ && screens_->currentRow() >= 0)
            emit screenChosen(static_cast<std::size_t>(screens_->currentRow()));
    };
    connect(screens_, &QListWidget::currentRowChanged, this, chooseScreen);
    connect(screens_, &QListWidget::itemClicked, this, chooseScreen);
    connect(elements_, &QListWidget::itemSelectionChanged, this, [this] {
        Selection selection;
        for (int row = 0; row < elements_->count() && !isShowing_; ++row)
            if (elements_->item(row)->isSelected())
                selection.push_back(static_cast<std::size_t>(row));
        if (!isShowing_)
            emit selected(selection);
    });
}

void ScreenLists::setDraft(const Draft& draft) {
    const QScopedValueRollback showing(isShowing_, true);
    QStringList screens;
    QStringList elements;
    if (draft.screen) {
        for (const Screen& screen : draft.program->screens)
            screens << look::text(screen.name());
        for (const Element& element : draft.screen->elements)
            elements << elementLabel(element);
    }
    setLabels(*screens_, screens);
    setLabels(*elements_, elements);
    screens_->setCurrentRow(draft.screen ? static_cast<int>(draft.screen - draft.program->screens.data()) : -1);
    for (int row = 0; row < elements_->count(); ++row) {
        QListWidgetItem* item = elements_->item(row);
        if (const bool wanted = draft.isSelected(static_cast<std::size_t>(row)); wanted != item->isSelected()) {
            item->setSelected(wanted);
            if (wanted)
                elements_->setCurrentItem(item, QItemSelectionModel::NoUpdate);
        }
    }
}

} // namespace oledlab
