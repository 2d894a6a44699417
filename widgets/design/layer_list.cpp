#include "widgets/design/layer_list.h"

#include "chip/describe.h"
#include "widgets/common/look.h"
#include "widgets/design/tool_icons.h"

#include <QDropEvent>
#include <QHeaderView>
#include <QScopedValueRollback>

namespace oledlab {
namespace {

QString elementLabel(const Element& element) {
    const QString kind = look::text(titleOf(element.kind->name));
    if (element.value("name").length > 0)
        return look::text(element.text("name"));
    if (element.is("text"))
        return QString("%1  “%2”").arg(kind, look::text(element.text("text")).left(60).replace('\n', " ⏎ "));
    if (element.is("image") || element.is("icon"))
        return kind + "  " + look::text(element.text(element.is("icon") ? "icon" : "file")).section('/', -1);
    const Box& box = element.figure.bounds;
    return LayerList::tr("%1  %2×%3 at %4, %5").arg(kind).arg(box.width).arg(box.height).arg(box.x).arg(box.y);
}

} // namespace

LayerList::LayerList(const QList<QAction*>& actions, QWidget* parent) : QTreeWidget(parent) {
    setObjectName("layerList");
    setAccessibleName(tr("Layers, from the back to the front"));
    setColumnCount(3);
    headerItem()->setText(Label, tr("Layers, from the back"));
    headerItem()->setToolTip(Label, tr("Double-click a layer to name it, and drag it to change the order"));
    for (const auto& [column, icon, tip] :
         {std::tuple{Shown, "eye", tr("Shown")}, {Locked, "lock-locked", tr("Locked")}}) {
        headerItem()->setText(column, {});
        headerItem()->setIcon(column, builtInIcon(icon));
        headerItem()->setToolTip(column, tip);
        headerItem()->setData(column, Qt::AccessibleTextRole, tip);
        header()->setSectionResizeMode(column, QHeaderView::Fixed);
        header()->setMinimumSectionSize(26);
        header()->resizeSection(column, 26);
    }
    header()->setStretchLastSection(false);
    header()->setSectionsMovable(false);
    header()->setSectionResizeMode(Label, QHeaderView::Stretch);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setSelectionMode(ExtendedSelection);
    setDragDropMode(InternalMove);
    setEditTriggers(NoEditTriggers);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumHeight(fontMetrics().lineSpacing() * 5);

    auto* rename = new QAction(tr("Re&name"), this);
    rename->setObjectName("renameLayer");
    rename->setShortcut(Qt::Key_F2);
    rename->setShortcutContext(Qt::WidgetShortcut);
    addAction(rename);
    addActions(actions);
    connect(rename, &QAction::triggered, this, [this] { editItem(currentItem(), Label); });
    connect(this, &QTreeWidget::itemDoubleClicked, this, [this](QTreeWidgetItem* item, int column) {
        if (column == Label)
            editItem(item, Label);
    });
    connect(this, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* item, int column) {
        if (isShowing_)
            return;
        const bool isOn = (item->checkState(column) == Qt::Checked) == (column == Locked);
        emit propertySet(static_cast<std::size_t>(indexOfTopLevelItem(item)),
                         QStringList{"name", "hidden", "locked"}[column],
                         column == Label ? item->text(Label).trimmed()
                         : isOn          ? "on"
                                         : "off");
    });
    connect(this, &QTreeWidget::itemSelectionChanged, this, [this] {
        Selection selection;
        for (int row = 0; row < topLevelItemCount() && !isShowing_; ++row)
            if (topLevelItem(row)->isSelected())
                selection.push_back(static_cast<std::size_t>(row));
        if (!isShowing_)
            emit selected(selection);
    });
}

/// Keeps the rows that are there, and with them the scroll position and any drag.
void LayerList::setDraft(const Draft& draft) {
    const QScopedValueRollback showing(isShowing_, true);
    const int count = draft.screen ? static_cast<int>(draft.screen->elements.size()) : 0;
    while (topLevelItemCount() > count)
        delete takeTopLevelItem(count);
    for (int row = 0; row < count; ++row) {
        const Element& element = draft.screen->elements[static_cast<std::size_t>(row)];
        QTreeWidgetItem* item = row < topLevelItemCount() ? topLevelItem(row) : new QTreeWidgetItem(this);
        item->setFlags((item->flags() | Qt::ItemIsEditable) & ~Qt::ItemIsDropEnabled);
        item->setText(Label, elementLabel(element));
        item->setData(Label, Qt::ForegroundRole,
                      element.isShown ? QVariant() : palette().brush(QPalette::PlaceholderText));
        item->setCheckState(Shown, element.isHidden() ? Qt::Unchecked : Qt::Checked);
        item->setCheckState(Locked, element.number("locked") != 0 ? Qt::Checked : Qt::Unchecked);
        if (const bool wanted = draft.isSelected(static_cast<std::size_t>(row)); wanted != item->isSelected()) {
            item->setSelected(wanted);
            if (wanted)
                setCurrentItem(item, Label, QItemSelectionModel::NoUpdate);
        }
    }
}

/// The script is reordered, and the rows follow it.
void LayerList::dropEvent(QDropEvent* event) {
    const QModelIndex under = indexAt(event->position().toPoint());
    const int row = !under.isValid() ? topLevelItemCount()
                                     : under.row() + (event->position().y() > visualRect(under).center().y() ? 1 : 0);
    event->setDropAction(Qt::IgnoreAction);
    stopAutoScroll();
    setState(NoState);
    viewport()->update();
    emit dropped(static_cast<std::size_t>(row));
}

} // namespace oledlab
