#include "widgets/receive/receive_pane.h"

#include "widgets/common/look.h"

#include <QAction>
#include <QBoxLayout>
#include <QPlainTextEdit>
#include <QScrollBar>

namespace oledlab {

ReceivePane::ReceivePane(const QList<QAction*>& actions, QWidget* parent)
    : QWidget(parent), log_(look::listing(tr("Log of received lines"))), source_(new QLabel), traffic_(look::note()) {
    log_->setObjectName("receiveLog");
    log_->setFrameShape(QFrame::NoFrame);
    log_->setMaximumBlockCount(linesKept);
    log_->setMinimumHeight(2 * fontMetrics().height());
    log_->setPlaceholderText(tr("Run your own firmware against this panel: a program on this computer, or a board on a "
                                "serial port. Lines that are not for the panel show here."));
    source_->setObjectName("receiveSource");
    source_->setTextFormat(Qt::PlainText);
    source_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    source_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    traffic_->setObjectName("receiveTraffic");
    traffic_->setWordWrap(false);

    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(4, 2, 8, 2);
    bar->setSpacing(4);
    look::addButtons(bar, actions);
    bar->addSpacing(6);
    bar->addWidget(source_, 1);
    bar->addWidget(traffic_);
    auto* layout = look::flush<QVBoxLayout>(this, 0);
    layout->addLayout(bar);
    layout->addWidget(log_, 1);
}

void ReceivePane::setStatus(const QString& source, const QString& traffic) {
    source_->setText(source);
    traffic_->setText(traffic);
}

void ReceivePane::append(const QList<LogLine>& lines) {
    if (lines.isEmpty())
        return;
    QScrollBar* bar = log_->verticalScrollBar();
    const bool wasAtEnd = bar->value() == bar->maximum();
    QTextCursor cursor(log_->document());
    cursor.movePosition(QTextCursor::End);
    cursor.beginEditBlock();
    for (const LogLine& line : lines) {
        QTextCharFormat format;
        if (line.kind != LogLine::Kind::Output)
            format.setForeground(
                look::colour(line.kind == LogLine::Kind::Refusal ? look::Ink::Error : look::Ink::Comment, palette()));
        if (!cursor.atStart())
            cursor.insertBlock();
        cursor.insertText(line.text, format);
    }
    cursor.endEditBlock();
    if (wasAtEnd)
        bar->setValue(bar->maximum());
}

} // namespace oledlab
