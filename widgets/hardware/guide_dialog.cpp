#include "widgets/hardware/guide_dialog.h"

#include "panel/painter.h"
#include "widgets/common/look.h"

#include <QDialogButtonBox>
#include <QGridLayout>
#include <QPainter>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QToolButton>

namespace oledlab {

GuideDialog::GuideDialog(ConnectionGuide guide, QWidget* parent)
    : QDialog(parent), history_{std::move(guide)}, heading_(new QLabel), text_(new QLabel), status_(look::note()),
      choices_(new QScrollArea) {
    setWindowTitle(tr("First Connection"));
    QFont large = font();
    large.setBold(true);
    large.setPointSizeF(large.pointSizeF() * 1.2);
    heading_->setFont(large);
    text_->setObjectName("guideText");
    text_->setTextFormat(Qt::PlainText);
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    text_->setWordWrap(true);
    status_->setObjectName("guideStatus");
    choices_->setFrameShape(QFrame::NoFrame);
    choices_->setWidgetResizable(true);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    const auto add = [&](const char* name, const QString& text, const std::function<void()>& act) {
        QPushButton* button = buttons->addButton(text, QDialogButtonBox::ActionRole);
        button->setObjectName(name);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, act);
        return button;
    };
    back_ = add("guideBack", tr("&Back"), [this] {
        history_.pop_back();
        send();
    });
    again_ = add("guideAgain", tr("Send &Again"), [this] { send(); });
    none_ = add("guideNone", tr("&None of These"), [this] { advance(&ConnectionGuide::giveUp); });
    save_ = add("guideSave", tr("&Save as a Panel File…"), [this] { emit saveRequested(*history_.back().found()); });
    buttons->button(QDialogButtonBox::Close)->setAutoDefault(false);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* layout = new QVBoxLayout(this);
    for (QWidget* widget : std::initializer_list<QWidget*>{heading_, text_, choices_, status_, buttons})
        layout->addWidget(widget, widget == choices_ ? 1 : 0);
    resize(QSize(880, 640).boundedTo(screen()->availableSize() * 0.9));
}

void GuideDialog::send() {
    const ConnectionGuide& guide = history_.back();
    back_->setEnabled(history_.size() > 1);
    again_->setVisible(!guide.isOver());
    none_->setVisible(!guide.isOver());
    save_->setVisible(guide.found().has_value());
    (guide.found() ? save_ : again_)->setDefault(true);
    if (QWidget* old = choices_->takeWidget()) // One of its buttons may be what has called this.
        old->deleteLater();
    choices_->setWidget(choicesPage());
    if (guide.isOver()) {
        QStringList sentences;
        for (const std::string& each : guide.conclusions())
            sentences << look::text(each);
        heading_->setText(guide.found() ? tr("The panel works") : tr("A fault must be corrected first"));
        text_->setText(sentences.join("\n\n"));
        status_->setText(guide.found()
                             ? tr("A panel file keeps this wiring and its init, for the preview and for exports.")
                             : tr("Then go Back, to send the picture again."));
        return;
    }
    heading_->setText(tr("Which of these does the panel look like?"));
    text_->setText(look::text(guide.question()));
    status_->setText(tr("Sending the test picture…"));
    choices_->setEnabled(false);
    none_->setEnabled(false);
    emit sendRequested(guide.testPicture());
}

void GuideDialog::showSent() {
    if (history_.back().isOver())
        return;
    status_->setText(tr("The picture has been sent. Noise differs from panel to panel, and so does the colour."));
    choices_->setEnabled(true);
    none_->setEnabled(true);
}

void GuideDialog::showFault(const QString& message) {
    heading_->setText(tr("The test picture could not be sent"));
    text_->setText(look::forWindow(message.left(1).toUpper() + message.mid(1)) + '.');
    status_->setText(tr("When you have corrected that, press Send Again."));
}

void GuideDialog::advance(const std::function<void(ConnectionGuide&)>& step) {
    history_.push_back(history_.back());
    step(history_.back());
    send();
}

QWidget* GuideDialog::choicesPage() {
    constexpr int widest = 256;
    const int columns = std::max(1, width() / (widest + 32));
    auto* page = new QWidget;
    auto* grid = new QGridLayout(page);
    grid->setAlignment(Qt::AlignTop | Qt::AlignLeft);
    grid->setContentsMargins({});
    for (int index = 0; const ConnectionGuide::Choice& choice : history_.back().choices()) {
        const Box& box = choice.picture.box;
        const Bitmap picture = enlarged(choice.picture, std::max(1, widest / std::max(box.width, box.height)));
        // A frame, so that a stripe at the very edge can be seen.
        QPixmap framed(picture.box.width + 8, picture.box.height + 8);
        framed.fill(QColor(24, 48, 96));
        QPainter(&framed).drawImage(4, 4, look::imageOver(picture));
        auto* button = new QToolButton;
        button->setObjectName(QString("guideChoice%1").arg(index));
        button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
        button->setIcon(framed);
        button->setIconSize(framed.size());
        button->setText(look::text(choice.caption));
        connect(button, &QToolButton::clicked, this, [this, index] {
            advance([index](ConnectionGuide& guide) { guide.answer(static_cast<std::size_t>(index)); });
        });
        grid->addWidget(button, index / columns, index % columns);
        ++index;
    }
    return page;
}

} // namespace oledlab
