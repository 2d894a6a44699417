#include "widgets/common/banner.h"

#include "widgets/common/look.h"

#include <QHBoxLayout>
#include <QPainter>
#include <QProgressBar>
#include <QPushButton>

namespace oledlab {

Banner::Banner(QWidget* parent)
    : QFrame(parent), message_(new QLabel), progress_(new QProgressBar), layout_(new QHBoxLayout(this)) {
    message_->setTextFormat(Qt::PlainText);
    message_->setWordWrap(true);
    progress_->setMaximumWidth(160);
    progress_->setAccessibleName(tr("Progress"));
    layout_->setContentsMargins(10, 4, 6, 4);
    layout_->addWidget(message_, 1);
    layout_->addWidget(progress_);
    hide();
}

void Banner::present(const QString& message, const std::vector<Button>& buttons) {
    for (QPushButton* old : findChildren<QPushButton*>()) {
        old->setParent(nullptr);
        old->deleteLater();
    }
    for (const Button& button : buttons) {
        auto* widget = new QPushButton(button.text);
        layout_->addWidget(widget);
        connect(widget, &QPushButton::clicked, this, [this, act = button.act] {
            hide();
            if (act)
                act();
        });
    }
    message_->setText(look::forWindow(message));
    progress_->hide();
    show();
}

void Banner::showProgress(double share) {
    progress_->setValue(qRound(100 * share));
    progress_->show();
}

QString Banner::message() const {
    return isHidden() ? QString() : message_->text();
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
    QColor tint = look::colour(look::Ink::Warning, palette());
    tint.setAlpha(48);
    QPainter(this).fillRect(rect(), tint);
}

} // namespace oledlab
