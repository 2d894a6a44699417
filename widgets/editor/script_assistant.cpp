#include "widgets/editor/script_assistant.h"

#include "base/words.h"
#include "script/tokens.h"
#include "script/vocabulary.h"
#include "widgets/common/look.h"
#include "widgets/editor/script_edit.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QStringListModel>
#include <QTextBlock>
#include <QToolTip>

namespace oledlab {
namespace {

QString htmlOf(const std::string& markdown) {
    QTextDocument document;
    document.setMarkdown(look::text(markdown).replace("<br>", "\n\n"));
    return document.toHtml();
}

} // namespace

ScriptAssistant::ScriptAssistant(ScriptEdit* editor)
    : QObject(editor), editor_(editor), words_(new QStringListModel(this)), completer_(new QCompleter(words_, this)) {
    completer_->setWidget(editor);
    completer_->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    completer_->popup()->setFont(look::monospace());
    completer_->popup()->installEventFilter(this);
    connect(completer_, qOverload<const QString&>(&QCompleter::activated), this, &ScriptAssistant::accept);
    editor->installEventFilter(this);
    editor->viewport()->installEventFilter(this);
}

bool ScriptAssistant::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::ToolTip && watched == editor_->viewport()) {
        const auto* hover = static_cast<QHelpEvent*>(event);
        QToolTip::showText(hover->globalPos(), helpAt(editor_->cursorForPosition(hover->pos())), editor_);
        return true;
    }
    if (event->type() != QEvent::KeyPress || editor_->isReadOnly())
        return false;

    const auto* key = static_cast<QKeyEvent*>(event);
    QAbstractItemView* popup = completer_->popup();
    if (watched == popup &&
        (key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter || key->key() == Qt::Key_Tab)) {
        popup->hide();
        accept(popup->currentIndex().data().toString());
        return true;
    }
    if (key->key() == Qt::Key_Space && key->modifiers().testFlag(Qt::ControlModifier)) {
        offer(true);
        return true;
    }
    const bool types = !key->text().isEmpty() && key->text()[0].isPrint();
    const bool movesInText =
        key->key() == Qt::Key_Backspace || key->key() == Qt::Key_Left || key->key() == Qt::Key_Right;
    if (types || (watched == popup && movesInText))
        QMetaObject::invokeMethod(
            this, [this] { offer(false); }, Qt::QueuedConnection); // once the key has had its effect
    return false;
}

void ScriptAssistant::offer(bool asked) {
    const QTextCursor cursor = editor_->textCursor();
    const QString line = cursor.block().text();
    const std::string before = line.left(cursor.positionInBlock()).toStdString();
    const Completions found = complete(editor_->chip(), before);
    const QString typed = look::text(std::string_view(before).substr(before.size() - found.typedBytes));
    QStringList words;
    for (const std::string& word : found.words)
        words << look::text(word);

    // Unasked, stay out of the way of a finished word, so that Return ends the line.
    const bool midWord = !cursor.atBlockEnd() && !line[cursor.positionInBlock()].isSpace();
    const bool unwanted =
        midWord || words.contains(typed, Qt::CaseInsensitive) || (typed.isEmpty() && !before.ends_with('='));
    QAbstractItemView* popup = completer_->popup();
    if (words.isEmpty() || (unwanted && !asked)) {
        popup->hide();
        return;
    }
    typedLength_ = static_cast<int>(typed.size());
    words_->setStringList(words);
    QRect place = editor_->cursorRect().translated(editor_->viewport()->pos());
    place.translate(-editor_->fontMetrics().horizontalAdvance(typed) - 4, 0);
    place.setWidth(popup->sizeHintForColumn(0) + 32);
    completer_->complete(place);
    popup->setCurrentIndex(completer_->completionModel()->index(0, 0));
}

void ScriptAssistant::accept(const QString& word) {
    QTextCursor cursor = editor_->textCursor();
    cursor.movePosition(QTextCursor::PreviousCharacter, QTextCursor::KeepAnchor, typedLength_);
    cursor.insertText(word);
    if (word.endsWith('='))
        offer(false);
}

QString ScriptAssistant::helpAt(const QTextCursor& cursor) const {
    if (const QString error = editor_->errorAt(cursor); !error.isEmpty())
        return "<p>" + error.toHtmlEscaped() + "</p>";
    const std::string line = cursor.block().text().toStdString();
    const std::vector<Token> tokens = tokensOf(line);
    if (tokens.empty() || cursor.atBlockEnd())
        return {};
    const std::string name = canonicalName(tokens[0].text);
    if (const Command* command = editor_->chip() ? editor_->chip()->commandNamed(name) : nullptr)
        return htmlOf(commandHelp(*editor_->chip(), *command));
    const Keyword* keyword = keywordNamed(name);
    if (!keyword)
        return {};
    std::string help = "`" + std::string(keyword->usage) + "`\n\n" + std::string(keyword->help);
    if (const QStringList decoded = editor_->decodedAt(cursor); !decoded.isEmpty())
        help += "\n\n- " + decoded.join("\n- ").toStdString();
    return htmlOf(help);
}

} // namespace oledlab
