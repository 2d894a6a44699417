#include "widgets/run/run_pane.h"

#include "run/boards.h"
#include "widgets/common/look.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QFileInfo>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QSplitter>

namespace oledlab {
namespace {

constexpr int serialLinesKept = 2000, longestSerialLine = 400;
constexpr std::size_t mostSerialAtOnce = 8000;

} // namespace

RunPane::RunPane(const QList<QAction*>& actions, QWidget* parent)
    : QWidget(parent), boards_(new QComboBox), state_(new QLabel), messages_(new QListWidget),
      serial_(look::listing(tr("Serial output"))), input_(new QLineEdit) {
    boards_->setObjectName("runBoard");
    boards_->setAccessibleName(tr("Board"));
    boards_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    state_->setObjectName("runState");
    state_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    messages_->setObjectName("runMessages");
    messages_->setAccessibleName(tr("Messages of the build and the run"));
    messages_->setWordWrap(true);
    messages_->setResizeMode(QListView::Adjust);
    messages_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    messages_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    serial_->setObjectName("serialOutput");
    serial_->setPlaceholderText(tr("Serial output"));
    serial_->setMaximumBlockCount(serialLinesKept);
    input_->setObjectName("serialInput");
    input_->setAccessibleName(tr("Serial input"));
    input_->setPlaceholderText(tr("Type a line for Serial, and press Enter"));
    for (QFrame* view : std::initializer_list<QFrame*>{messages_, serial_}) {
        view->setFrameShape(QFrame::NoFrame);
        view->setMinimumHeight(2 * fontMetrics().height());
    }

    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(4, 2, 4, 2);
    bar->setSpacing(4);
    look::addButtons(bar, actions);
    bar->insertWidget(bar->count() - 1, boards_);
    bar->addSpacing(6);
    bar->addWidget(state_, 1);
    auto* left = look::flush<QVBoxLayout>(new QWidget, 0);
    left->addLayout(bar);
    left->addWidget(messages_, 1);
    auto* right = look::flush<QVBoxLayout>(new QWidget, 0);
    right->addWidget(serial_, 1);
    right->addWidget(input_);
    auto* halves = new QSplitter;
    halves->setChildrenCollapsible(false);
    halves->addWidget(left->parentWidget());
    halves->addWidget(right->parentWidget());
    halves->setSizes({3000, 2000});
    look::flush<QVBoxLayout>(this)->addWidget(halves);

    connect(boards_, &QComboBox::activated, this, [this] { emit boardChosen(boards_->currentData().toString()); });
    const auto goTo = [this](const QListWidgetItem* item) {
        const QVariantList place = item->data(Qt::UserRole).toList();
        emit placeChosen(place[0].toString(), place[1].toInt(), place[2].toInt());
    };
    connect(messages_, &QListWidget::itemClicked, this, goTo);
    connect(messages_, &QListWidget::itemActivated, this, goTo);
    connect(input_, &QLineEdit::returnPressed, this, [this] {
        emit typed(input_->text() + '\n');
        input_->clear();
    });
}

void RunPane::showBoards(bool isSketch, const QString& chosen, bool canChoose) {
    boards_->clear();
    boards_->addItem(tr("The likeliest board"), QString());
    for (const Board& board : allBoards())
        if (isSketch || board.isAvr())
            boards_->addItem(look::text(board.title), look::text(board.name));
    boards_->setCurrentIndex(std::max(0, boards_->findData(chosen)));
    look::disableFor(boards_, canChoose ? QString() : tr("A board is chosen for a sketch or an image that is open."));
}

void RunPane::showBoardInUse(const QString& title) {
    if (boards_->currentIndex() == 0)
        boards_->setItemText(0, boards_->isEnabled() ? tr("Guessed: %1").arg(title) : title);
}

void RunPane::setState(const QString& text, bool isRunning) {
    state_->setText(text.isEmpty() ? tr("Open a sketch or a .hex") : text);
    state_->setToolTip(state_->text());
    look::disableFor(input_, isRunning ? QString() : tr("Nothing is running."));
}

void RunPane::addMessage(const Diagnostic& message) {
    constexpr int mostMessages = 100;
    if (messages_->count() == mostMessages)
        return;
    const QString file = look::text(message.file);
    const QString place = message.line > 0
                              ? tr("%1, line %2: ").arg(QFileInfo(file).fileName(), QString::number(message.line))
                              : QString();
    QString words = look::forWindow(look::text(message.message));
    if (place.isEmpty())
        words.replace(0, 1, words.left(1).toUpper());
    auto* item = new QListWidgetItem(place + words);
    constexpr std::array inks{look::Ink::Comment, look::Ink::Warning, look::Ink::Error};
    item->setForeground(look::colour(inks[static_cast<std::size_t>(message.severity)], palette()));
    item->setData(Qt::UserRole, QVariantList{file, message.line, message.column});
    // What went wrong comes before the notes.
    int row = 0;
    while (row < messages_->count() &&
           messages_->item(row)->data(Qt::UserRole + 1).toInt() >= static_cast<int>(message.severity))
        ++row;
    item->setData(Qt::UserRole + 1, static_cast<int>(message.severity));
    messages_->insertItem(row, item);
}

void RunPane::addSerial(const std::string& bytes) {
    if (bytes.empty())
        return;
    const std::size_t skipped = bytes.size() - std::min(bytes.size(), mostSerialAtOnce);
    QString text = decoder_(QByteArrayView(bytes).sliced(static_cast<qsizetype>(skipped)));
    text.removeIf([](QChar letter) { return letter < ' ' && letter != '\n' && letter != '\t'; });
    if (skipped > 0)
        text.prepend(tr("\n[More came too fast to show]\n"));
    QScrollBar* bar = serial_->verticalScrollBar();
    const bool wasAtEnd = bar->value() == bar->maximum();
    QTextCursor cursor(serial_->document());
    cursor.movePosition(QTextCursor::End);
    // A line that never ends would be laid out ever more slowly.
    if (cursor.positionInBlock() > longestSerialLine)
        text.prepend('\n');
    cursor.insertText(text);
    if (wasAtEnd)
        bar->setValue(bar->maximum());
}

void RunPane::clear() {
    messages_->clear();
    serial_->clear();
    decoder_.resetState();
}

} // namespace oledlab
