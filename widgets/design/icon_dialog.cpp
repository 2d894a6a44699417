#include "widgets/design/icon_dialog.h"

#include "graphics/draw/icons.h"
#include "widgets/common/look.h"
#include "widgets/design/tool_icons.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>

namespace oledlab {

IconDialog::IconDialog(const QString& current, bool isLarge, QWidget* parent)
    : QDialog(parent), list_(new QListWidget), isLarge_(isLarge) {
    setWindowTitle(tr("Choose an Icon"));
    resize(660, 480);
    auto* search = new QLineEdit;
    search->setPlaceholderText(tr("Search %1 icons").arg(icons().size()));
    search->setAccessibleName(tr("Search"));
    search->setClearButtonEnabled(true);
    auto* size = new QComboBox;
    size->setAccessibleName(tr("Size"));
    size->addItems({tr("8 dots"), tr("16 dots")});
    size->setCurrentIndex(isLarge ? 1 : 0);
    list_->setAccessibleName(tr("Icons"));
    list_->setViewMode(QListView::IconMode);
    list_->setMovement(QListView::Static);
    list_->setResizeMode(QListView::Adjust);
    list_->setIconSize({32, 32});
    for (const Icon& icon : icons()) {
        auto* item = new QListWidgetItem(look::text(icon.name), list_);
        item->setToolTip(item->text());
        item->setSizeHint({102, 42 + fontMetrics().height()});
        if (item->text() == current || list_->count() == 1)
            list_->setCurrentItem(item);
    }
    auto* buttons = look::dialogButtons(this, QDialogButtonBox::Ok | QDialogButtonBox::Cancel);

    auto* top = new QHBoxLayout;
    top->addWidget(search, 1);
    top->addWidget(size);
    auto* bottom = new QHBoxLayout;
    bottom->addWidget(look::note(tr("Open Iconic, © 2014 Waybury, under the MIT licence")), 1);
    bottom->addWidget(buttons);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(top);
    layout->addWidget(list_);
    layout->addLayout(bottom);

    const auto refresh = [=, this] {
        isLarge_ = size->currentIndex() == 1;
        QListWidgetItem* first = nullptr;
        for (int row = list_->count(); row-- > 0;) {
            const Icon& icon = icons()[static_cast<std::size_t>(row)];
            list_->item(row)->setIcon(dotsIcon(icon.mask(0, 0, isLarge_)));
            list_->item(row)->setHidden(!icon.matches(search->text().toStdString()));
            first = list_->item(row)->isHidden() ? first : list_->item(row);
        }
        if (!list_->currentItem() || list_->currentItem()->isHidden())
            list_->setCurrentItem(first);
        look::disableFor(buttons->button(QDialogButtonBox::Ok), first ? QString() : tr("No icon matches the search."));
    };
    refresh();
    connect(search, &QLineEdit::textChanged, this, refresh);
    connect(size, &QComboBox::currentIndexChanged, this, refresh);
    connect(list_, &QListWidget::itemDoubleClicked, this, &QDialog::accept);
}

QString IconDialog::name() const {
    return list_->currentItem()->text();
}

} // namespace oledlab
