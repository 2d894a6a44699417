#include "widgets/tune/look_grid.h"

#include "panel/painter.h"
#include "panel/readouts.h"
#include "widgets/common/look.h"

#include <QGridLayout>
#include <QToolButton>

namespace oledlab {

LookGrid::LookGrid(QWidget* parent) : QWidget(parent), grid_(look::flush<QGridLayout>(this, 2)) {
    grid_->setSizeConstraint(QLayout::SetNoConstraint);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    connect(&drawer_, &QTimer::timeout, this, &LookGrid::drawNext);
}

void LookGrid::setLooks(const Panel& panel, std::vector<Look> looks, int columns) {
    panel_ = panel;
    looks_ = std::move(looks);
    columns_ = columns;
    layOut();
}

QSize LookGrid::pictureSize(int columns) const {
    const int rows = (static_cast<int>(looks_.size()) + columns - 1) / columns;
    const QSize room(width() / columns - 14, height() / std::max(rows, 1) - 2 * fontMetrics().height() - 18);
    return QSize(panel_.width, panel_.height).scaled(room.expandedTo({4, 4}), Qt::KeepAspectRatio).expandedTo({1, 1});
}

void LookGrid::layOut() {
    drawn_ = 0;
    drawer_.stop();
    if (!isVisible())
        return;
    while (buttons_.size() < looks_.size()) {
        QToolButton* button = buttons_.emplace_back(new QToolButton(this));
        button->setCheckable(true);
        button->setAutoRaise(true);
        button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
        button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        connect(button, &QToolButton::clicked, this, [this, button, index = buttons_.size() - 1] {
            button->setChecked(looks_[index].isPresent);
            emit chosen(index);
        });
    }
    int columns = std::max(columns_, 1);
    const int mostColumns = width() / fontMetrics().horizontalAdvance("00.0 cd/m², 00.0 mA") * 9 / 10;
    for (int each = 2; columns_ == 0 && each <= mostColumns; ++each)
        columns = pictureSize(each).width() >= pictureSize(columns).width() ? each : columns;
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        QToolButton* button = buttons_[index];
        grid_->removeWidget(button);
        button->setVisible(index < looks_.size());
        if (index >= looks_.size())
            continue;
        button->setChecked(looks_[index].isPresent);
        button->setIconSize(pictureSize(columns));
        grid_->addWidget(button, static_cast<int>(index) / columns, static_cast<int>(index) % columns);
    }
    drawer_.start();
}

void LookGrid::drawNext() {
    if (isComplete()) {
        drawer_.stop();
        return;
    }
    const Look& each = looks_[drawn_];
    QToolButton* button = buttons_[drawn_++];
    const QString caption = each.isPresent ? tr("%1 (now)").arg(each.caption) : each.caption;
    try {
        const Controller state = each.state();
        const QSize size = button->iconSize() * devicePixelRatioF();
        const Bitmap dots = paintGlass(panel_, LightModel(panel_).shine(state),
                                       {size.width(), size.height(), 0, 0, 1.0 * size.width() / panel_.width,
                                        1.0 * size.height() / panel_.height});
        const Readouts figures = readouts(panel_, state);
        button->setIcon(QPixmap::fromImage(look::imageOver(dots).copy()));
        button->setText(
            tr("%1\n%2 cd/m², %3 mA").arg(caption, look::figure(figures.luminance), look::figure(figures.milliamps)));
        button->setToolTip(tr("%1\n%2 Hz. The luminance and the current are estimates.")
                               .arg(each.help, look::figure(figures.frameRateHz)));
        button->setEnabled(true);
    } catch (const std::exception& error) {
        button->setIcon({});
        button->setText(caption);
        button->setToolTip(QString::fromUtf8(error.what()));
        button->setEnabled(false);
    }
}

void LookGrid::resizeEvent(QResizeEvent* /*event*/) {
    layOut();
}

void LookGrid::showEvent(QShowEvent* /*event*/) {
    layOut();
}

} // namespace oledlab
