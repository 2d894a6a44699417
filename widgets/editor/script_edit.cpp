#include "widgets/editor/script_edit.h"

#include "base/words.h"
#include "script/tokens.h"
#include "widgets/common/look.h"
#include "widgets/editor/script_assistant.h"
#include "widgets/editor/script_highlighter.h"

#include <QPainter>
#include <QScrollBar>
#include <QTextBlock>

namespace oledlab {

ScriptEdit::ScriptEdit(QTextDocument* text, QWidget* parent) : QPlainTextEdit(parent), gutter_(new QWidget(this)) {
    setAccessibleName(tr("Script"));
    setDocument(text);
    setFont(look::monospace());
    text->setDefaultFont(font());
    setFrameShape(QFrame::NoFrame);
    setLineWrapMode(NoWrap);
    setTabChangesFocus(true);
    setTabStopDistance(4 * fontMetrics().horizontalAdvance(' '));
    (new ScriptHighlighter(this))->setDocument(text);
    new ScriptAssistant(this);

    gutter_->setObjectName("gutter");
    gutter_->setToolTip(tr("Click a line number to see the panel just after that line"));
    gutter_->setCursor(Qt::PointingHandCursor);
    gutter_->installEventFilter(this);
    connect(this, &QPlainTextEdit::blockCountChanged, this, &ScriptEdit::layOutGutter);
    connect(this, &QPlainTextEdit::updateRequest, gutter_, [this](const QRect& area, int scrolled) {
        if (scrolled != 0 || area.width() > 2 * cursorWidth() + 16) // not for the blinking cursor
            gutter_->update();
    });
    layOutGutter();
}

void ScriptEdit::setTimeline(std::shared_ptr<const Timeline> timeline, bool current) {
    timeline_ = std::move(timeline);
    timelineIsCurrent_ = current;
    viewport()->update();
}

void ScriptEdit::setDiagnostics(const Diagnostics& diagnostics) {
    diagnostics_ = diagnostics;
    updateMarks();
}

void ScriptEdit::setFirstLine(std::uint32_t line) {
    firstLine_ = line;
    layOutGutter();
    updateMarks();
}

void ScriptEdit::setPlayheadLine(std::uint32_t line) {
    if (std::exchange(playheadLine_, line) == line)
        return;
    updateMarks();
    const int block = blockOf(line).blockNumber();
    const int top = verticalScrollBar()->value();
    const int page = verticalScrollBar()->pageStep();
    if (block >= 0 && (block < top || block >= top + page))
        verticalScrollBar()->setValue(block - page / 2);
}

void ScriptEdit::goTo(std::uint32_t line, int column) {
    const QTextBlock block = blockOf(line);
    if (!block.isValid())
        return;
    QTextCursor cursor(block);
    cursor.setPosition(block.position() + (column > 0 ? std::min(column, block.length()) - 1 : block.length() - 1));
    if (column == 0 || !cursor.atBlockEnd())
        cursor.movePosition(column == 0 ? QTextCursor::StartOfBlock : QTextCursor::EndOfWord, QTextCursor::KeepAnchor);
    setTextCursor(cursor);
    centerCursor();
    setFocus();
}

QString ScriptEdit::bytesBeside(std::uint32_t line) const {
    const std::string text = blockOf(line).text().left(200).toStdString();
    const std::vector<Token> tokens = tokensOf(text);
    if (!timelineIsCurrent_ || tokens.empty())
        return {};
    const std::string name = canonicalName(tokens[0].text);
    if (name == "cmd" || name == "i2c") {
        QStringList meanings;
        const std::size_t end = timeline_->afterLine(line).stepsDone;
        for (std::size_t index = timeline_->afterLine(line - 1).stepsDone; index < end && meanings.size() < 8; ++index)
            meanings << look::text(timeline_->captions()[timeline_->steps()[index].caption].text);
        return meanings.join("; ");
    }
    if (!timeline_->program().isDrawing(line) && !chip()->commandNamed(name))
        return {};
    const Stream& stream = timeline_->program().stream;
    std::vector<Byte> bytes;
    std::size_t count = 0;
    for (std::size_t index = stream.firstIndexFrom(line); index < stream.size() && stream[index].line == line;
         ++index) {
        count += stream[index].transfers();
        if (count <= 8)
            bytes.insert(bytes.end(), stream[index].bytes.begin(), stream[index].bytes.end());
    }
    return count > 8 ? tr("%1 bytes").arg(count) : look::text(hexBytes(bytes));
}

QString ScriptEdit::errorAt(const QTextCursor& cursor) const {
    for (const Diagnostic& diagnostic : diagnostics_)
        if (diagnostic.line == lineOf(cursor.block()))
            return look::forWindow(look::text(diagnostic.message));
    return {};
}

QStringList ScriptEdit::decodedAt(const QTextCursor& cursor) const {
    QStringList commands;
    const std::uint32_t line = lineOf(cursor.block());
    if (!timelineIsCurrent_ || timeline_->program().isDrawing(line))
        return commands;
    const std::size_t end = timeline_->afterLine(line).stepsDone;
    for (std::size_t index = timeline_->afterLine(line - 1).stepsDone; index < end && commands.size() < 32; ++index)
        if (const Caption& caption = timeline_->captions()[timeline_->steps()[index].caption];
            caption.kind == StepKind::Command)
            commands << look::text("`" + caption.bytes + "` " + caption.text);
    return commands;
}

std::uint32_t ScriptEdit::lineOf(const QTextBlock& block) const {
    return firstLine_ + static_cast<std::uint32_t>(block.blockNumber());
}

QTextBlock ScriptEdit::blockOf(std::uint32_t line) const {
    return line < firstLine_ ? QTextBlock() : document()->findBlockByNumber(static_cast<int>(line - firstLine_));
}

template <typename Visit>
void ScriptEdit::forEachVisibleBlock(Visit visit) const {
    QPointF offset = contentOffset();
    for (QTextBlock block = firstVisibleBlock(); block.isValid() && offset.y() < viewport()->height();
         block = block.next()) {
        const QRectF area = blockBoundingRect(block).translated(offset);
        visit(block, QRectF(area.topLeft(), QSizeF(area.width(), block.layout()->lineAt(0).height())));
        offset.ry() += area.height();
    }
}

void ScriptEdit::insertFromMimeData(const QMimeData* source) {
    const int start = textCursor().selectionStart();
    QPlainTextEdit::insertFromMimeData(source);
    QTextCursor text = textCursor();
    text.setPosition(start);
    text.setPosition(textCursor().position(), QTextCursor::KeepAnchor);
    text.setKeepPositionOnInsert(true);
    emit pasted(text);
}

void ScriptEdit::paintEvent(QPaintEvent* event) {
    QPlainTextEdit::paintEvent(event);
    QPainter painter(viewport());
    QColor ink = look::colour(look::Ink::Comment, palette());
    ink.setAlpha(200);
    painter.setPen(ink);
    forEachVisibleBlock([&](const QTextBlock& block, const QRectF& area) {
        if (!event->rect().intersects(QRect(0, qRound(area.top()), viewport()->width(), qRound(area.height()))))
            return;
        const double textEnd = area.left() + block.layout()->lineAt(0).naturalTextRect().right() + 8;
        const QRectF room(QPointF(textEnd, area.top()), QPointF(viewport()->width() - 4, area.bottom()));
        if (room.width() > 4 * fontMetrics().averageCharWidth() || bytesBeside(lineOf(block)).size() <= 2)
            painter.drawText(
                room, Qt::AlignRight,
                fontMetrics().elidedText(bytesBeside(lineOf(block)), Qt::ElideRight, qRound(room.width())));
    });
}

void ScriptEdit::paintGutter() {
    QPainter painter(gutter_);
    painter.fillRect(gutter_->rect(), palette().color(QPalette::Base));
    forEachVisibleBlock([&](const QTextBlock& block, const QRectF& area) {
        look::Ink ink = lineOf(block) == playheadLine_ ? look::Ink::Accent : look::Ink::Comment;
        if (!errorAt(QTextCursor(block)).isEmpty())
            ink = look::Ink::Error;
        painter.setPen(look::colour(ink, palette()));
        painter.drawText(QRectF(0, area.top(), gutter_->width() - 6, area.height()), Qt::AlignRight,
                         QString::number(lineOf(block)));
    });
}

void ScriptEdit::layOutGutter() {
    const int width =
        12 + fontMetrics().horizontalAdvance(QString::number(std::max(lineOf(document()->lastBlock()), 10U)));
    setViewportMargins(width, 0, 0, 0);
    gutter_->setGeometry(0, 0, width, viewport()->height());
}

void ScriptEdit::updateMarks() {
    QList<QTextEdit::ExtraSelection> marks;
    const auto tint = [&](const QTextBlock& block, look::Ink ink) {
        QTextEdit::ExtraSelection mark{QTextCursor(block), {}};
        QColor colour = look::colour(ink, palette());
        colour.setAlpha(40);
        mark.format.setBackground(colour);
        mark.format.setProperty(QTextFormat::FullWidthSelection, true);
        marks << mark;
    };
    if (const QTextBlock block = blockOf(playheadLine_); block.isValid())
        tint(block, look::Ink::Accent);
    for (const Diagnostic& diagnostic : diagnostics_) {
        const QTextBlock block = blockOf(diagnostic.line);
        if (!block.isValid())
            continue;
        tint(block, look::Ink::Error);
        QTextEdit::ExtraSelection underline{QTextCursor(block), {}};
        underline.cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::MoveAnchor,
                                      std::max(diagnostic.column - 1, 0));
        underline.cursor.movePosition(diagnostic.length > 0 ? QTextCursor::NextCharacter : QTextCursor::EndOfBlock,
                                      QTextCursor::KeepAnchor, std::max(diagnostic.length, 1));
        underline.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        underline.format.setUnderlineColor(look::colour(look::Ink::Error, palette()));
        marks << underline;
    }
    setExtraSelections(marks);
    gutter_->update();
}

void ScriptEdit::resizeEvent(QResizeEvent* event) {
    QPlainTextEdit::resizeEvent(event);
    layOutGutter();
}

void ScriptEdit::keyPressEvent(QKeyEvent* event) {
    if ((event->key() != Qt::Key_Return && event->key() != Qt::Key_Enter) || isReadOnly()) {
        QPlainTextEdit::keyPressEvent(event);
        return;
    }
    const QString before = textCursor().block().text().left(textCursor().positionInBlock());
    const auto firstMark = std::ranges::find_if(before, [](QChar letter) { return !letter.isSpace(); });
    insertPlainText("\n" + before.left(firstMark - before.begin()));
    ensureCursorVisible();
}

void ScriptEdit::changeEvent(QEvent* event) {
    QPlainTextEdit::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        if (auto* highlighter = findChild<QSyntaxHighlighter*>())
            highlighter->rehighlight();
        updateMarks();
    }
}

bool ScriptEdit::eventFilter(QObject* watched, QEvent* event) {
    if (watched == gutter_ && event->type() == QEvent::Paint)
        paintGutter();
    else if (watched == gutter_ && event->type() == QEvent::MouseButtonPress)
        emit lineNumberClicked(lineOf(cursorForPosition(static_cast<QMouseEvent*>(event)->pos()).block()));
    else
        return QPlainTextEdit::eventFilter(watched, event);
    return true;
}

} // namespace oledlab
