#include "widgets/design/screen_strip.h"

#include "base/numbers.h"
#include "panel/shades.h"
#include "widgets/common/look.h"

#include <QBoxLayout>
#include <QListView>
#include <QPixmapCache>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <QSpinBox>

namespace oledlab {
namespace {

constexpr QSize largestThumbnail(96, 40);

QSize thumbnailSize(const Panel& panel) {
    return QSize(panel.width, panel.height).scaled(largestThumbnail, Qt::KeepAspectRatio);
}

} // namespace

/// A picture is drawn only when it comes into view.
class ScreenStrip::Screens : public QAbstractListModel {
public:
    using QAbstractListModel::QAbstractListModel;

    void setProgram(std::shared_ptr<const Program> program) {
        const bool resets = !program_ || program->screens.size() != program_->screens.size() ||
                            program->glassBox() != program_->glassBox();
        if (resets)
            beginResetModel();
        program_ = std::move(program);
        if (resets)
            endResetModel();
    }

    int rowCount(const QModelIndex& /*parent*/) const override {
        return program_ ? static_cast<int>(program_->screens.size()) : 0;
    }

    QVariant data(const QModelIndex& index, int role) const override {
        const Screen& screen = program_->screens[static_cast<std::size_t>(index.row())];
        if (role == Qt::DisplayRole || role == Qt::ToolTipRole) {
            const Duration time =
                screen.showLines.empty() ? Duration::zero() : program_->timeShown(showLineToDesign(*program_, screen));
            const QString label =
                look::text(screen.name() + (time > Duration::zero() ? " · " + formatDuration(time) : ""));
            return role == Qt::DisplayRole ? label : "<p>" + label.toHtmlEscaped() + "</p>";
        }
        if (role == Qt::SizeHintRole)
            return cell;
        return role == Qt::DecorationRole ? thumbnail(screen) : QVariant();
    }

    QSize cell;

private:
    QIcon thumbnail(const Screen& screen) const {
        const Panel& panel = program_->panel;
        const QString key = QString("screen %1 %2 %3 %4")
                                .arg(screen.fingerprint)
                                .arg(look::text(panel.chip->name))
                                .arg(panel.width)
                                .arg(panel.height);
        QPixmap picture;
        if (!QPixmapCache::find(key, &picture)) {
            const Registers registers = registersFor(*program_, screen);
            const Bitmap dots =
                Shades(panel, registers).seen(drawScreen(*program_, screen, panel.chip->depth(registers)));
            picture = QPixmap::fromImage(look::imageOver(dots).copy().scaled(
                thumbnailSize(panel), Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
            QPixmapCache::insert(key, picture);
        }
        QIcon icon(picture);
        icon.addPixmap(picture, QIcon::Selected);
        return icon;
    }

    std::shared_ptr<const Program> program_;
};

ScreenStrip::ScreenStrip(const QList<QAction*>& actions, QWidget* parent)
    : QWidget(parent), screens_(new Screens(this)), list_(new QListView), time_(new QSpinBox) {
    list_->setObjectName("screenList");
    list_->setAccessibleName(tr("Screens"));
    list_->setModel(screens_);
    list_->setViewMode(QListView::IconMode);
    list_->setMovement(QListView::Static);
    list_->setWrapping(false);
    list_->setUniformItemSizes(true);
    list_->setTextElideMode(Qt::ElideMiddle);
    list_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    list_->setContextMenuPolicy(Qt::ActionsContextMenu);
    list_->addActions(actions);
    time_->setObjectName("timeShown");
    time_->setAccessibleName(tr("Time shown"));
    time_->setToolTip(tr("How long the screen is shown. This sets the wait after its show statement."));
    time_->setRange(0, 3'600'000);
    time_->setSingleStep(50);
    time_->setSuffix(tr(" ms"));
    time_->setSpecialValueText(tr("No wait"));
    time_->setKeyboardTracking(false);

    auto* buttons = new QHBoxLayout;
    buttons->setSpacing(0);
    look::addButtons(buttons, actions, true);
    auto* side = new QVBoxLayout;
    side->addLayout(buttons);
    side->addWidget(time_);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 2, 4, 0);
    layout->addWidget(list_, 1);
    layout->addLayout(side);

    const auto choose = [this](const QModelIndex& index) {
        if (!isShowing_ && index.isValid())
            emit screenChosen(static_cast<std::size_t>(index.row()));
    };
    connect(list_->selectionModel(), &QItemSelectionModel::currentChanged, this, choose);
    connect(list_, &QListView::clicked, this, choose);
    connect(time_, &QSpinBox::valueChanged, this, [this](int time) {
        if (!isShowing_)
            emit timeChosen(std::chrono::milliseconds(time));
    });
}

void ScreenStrip::setDraft(const Draft& draft) {
    const QScopedValueRollback showing(isShowing_, true);
    screens_->setProgram(draft.program);
    const QSize picture = thumbnailSize(draft.program->panel);
    if (const QSize cell(std::max(picture.width() + 10, 104), picture.height() + fontMetrics().height() + 8);
        cell != list_->gridSize()) {
        list_->setIconSize(picture);
        list_->setGridSize(screens_->cell = cell);
        list_->setFixedHeight(cell.height() + list_->horizontalScrollBar()->sizeHint().height() + 4);
    }
    list_->viewport()->update();
    const bool isShown = draft.screen && !draft.screen->showLines.empty();
    if (draft.screen)
        list_->setCurrentIndex(screens_->index(static_cast<int>(draft.screen - draft.program->screens.data())));
    look::disableFor(time_, isShown ? QString() : tr("The script does not show this screen."));
    const Duration time =
        isShown ? draft.program->timeShown(showLineToDesign(*draft.program, *draft.screen)) : Duration::zero();
    time_->setValue(static_cast<int>(
        std::min<std::int64_t>(time_->maximum(), std::chrono::ceil<std::chrono::milliseconds>(time).count())));
}

} // namespace oledlab
