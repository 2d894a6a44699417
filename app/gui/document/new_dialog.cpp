#include "app/gui/document/new_dialog.h"

#include "app/gui/document/examples.h"
#include "edit/panel_change.h"
#include "panel/painter.h"
#include "panel/panel_file.h"
#include "script/compiler.h"
#include "widgets/common/look.h"

#include <QButtonGroup>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QHBoxLayout>
#include <QListWidget>
#include <QPainter>
#include <QPushButton>
#include <QRadioButton>
#include <QTimer>

namespace oledlab {
namespace {

constexpr QSize panelPictureSize(144, 72);

} // namespace

NewDialog::NewDialog(const Panel& chosen, QWidget* parent)
    : QDialog(parent), panels_(new QListWidget), starts_(new QButtonGroup(this)), example_(new QComboBox) {
    setObjectName("newDialog");
    setWindowTitle(tr("New Script"));
    panels_->setObjectName("newPanels");
    panels_->setAccessibleName(tr("Panels"));
    panels_->setViewMode(QListView::IconMode);
    panels_->setMovement(QListView::Static);
    panels_->setResizeMode(QListView::Adjust);
    panels_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    panels_->setWordWrap(true);
    panels_->setIconSize(panelPictureSize);
    const QSize cell = panelPictureSize + QSize(24, 2 * fontMetrics().height() + 12);
    panels_->setGridSize(cell);
    for (const Panel& each : builtInPanels()) {
        auto* item = new QListWidgetItem(look::text(each.name), panels_);
        item->setSizeHint(cell - QSize(4, 4));
        if (&each == &chosen)
            panels_->setCurrentItem(item);
    }
    drawPicture(0);

    example_->setObjectName("newExample");
    example_->setAccessibleName(tr("Example"));
    example_->addItem(tr("The panel's own"));
    for (const QString& name : projectExamples())
        example_->addItem(exampleTitle(name), name);
    auto* choices = new QHBoxLayout;
    choices->addWidget(new QLabel(tr("Start from")));
    for (const auto& [start, text] : {std::pair{Start::Blank, tr("A &blank screen")},
                                      {Start::Example, tr("An &example")},
                                      {Start::Driver, tr("A &driver's source…")},
                                      {Start::Capture, tr("A c&apture…")},
                                      {Start::Sketch, tr("A s&ketch for an SSD1306…")}}) {
        auto* button = new QRadioButton(text);
        starts_->addButton(button, static_cast<int>(start));
        choices->addWidget(button);
        if (start == Start::Example)
            choices->addWidget(example_);
    }
    choices->addStretch();
    starts_->button(0)->setChecked(true);
    QAbstractButton* sketch = starts_->button(static_cast<int>(Start::Sketch));
    sketch->setToolTip(tr("An example that needs no library. It is for a 128x64 SSD1306."));
    connect(sketch, &QAbstractButton::toggled, panels_, &QWidget::setDisabled);
    connect(example_, &QComboBox::activated, this,
            [this] { starts_->button(static_cast<int>(Start::Example))->setChecked(true); });

    auto* buttons = look::dialogButtons(this, QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Ok)->setText(tr("Start"));
    connect(panels_, &QListWidget::itemDoubleClicked, this, &QDialog::accept);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(
        new QLabel(tr("Which panel do you have? A 1.3\" module that was sold as an SSD1306 is often an SH1106.")));
    layout->addWidget(panels_, 1);
    layout->addLayout(choices);
    layout->addWidget(buttons);
    resize(QSize(5 * cell.width() + 50, 4 * cell.height() + 130).boundedTo(parent->size()));
}

/// One at a time, so that the dialog opens at once.
void NewDialog::drawPicture(int row) {
    const Program program = compileText(exampleText(look::text(builtInPanels()[static_cast<std::size_t>(row)].id)));
    const QImage glass =
        look::imageOver(litImage(program.panel, Controller(program.chip()).after(program.stream), 2)).copy();
    QPixmap picture(panelPictureSize * 2);
    picture.fill(Qt::transparent);
    const QImage fitted =
        glass.scaled(glass.size().scaled(picture.size(), Qt::KeepAspectRatio).boundedTo(glass.size() * 1.5),
                     Qt::KeepAspectRatio, Qt::SmoothTransformation);
    QPainter(&picture).drawImage((picture.width() - fitted.width()) / 2, (picture.height() - fitted.height()) / 2,
                                 fitted);
    QIcon icon(picture);
    icon.addPixmap(picture, QIcon::Selected);
    panels_->item(row)->setIcon(icon);
    if (row + 1 < panels_->count())
        QTimer::singleShot(1, this, [this, row] { drawPicture(row + 1); });
}

const Panel& NewDialog::panel() const {
    return builtInPanels()[static_cast<std::size_t>(std::max(0, panels_->currentRow()))];
}

NewDialog::Start NewDialog::start() const {
    return static_cast<Start>(starts_->checkedId());
}

std::string NewDialog::script() const {
    if (start() == Start::Blank)
        return starterScript(panel());
    if (example_->currentIndex() == 0)
        return exampleText(look::text(panel().id));
    const std::string text = exampleText(example_->currentData().toString());
    return compileText(text).panel.id == panel().id ? text : withInitOf(text, panel(), panel().id);
}

} // namespace oledlab
