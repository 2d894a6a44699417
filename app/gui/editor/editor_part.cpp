#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "widgets/common/banner.h"
#include "widgets/common/look.h"
#include "widgets/editor/script_edit.h"

#include <QInputDialog>
#include <QMenu>
#include <QScrollBar>

#include <QDialogButtonBox>

#include <QFormLayout>

#include <QStatusBar>

namespace oledlab {
namespace {

void replaceAll(MainWindow& window, QString& sought) {
    Document& document = window.document();
    if (document.isReadOnly())
        throw ValueError(document.whyNotTunable().toStdString());
    QDialog dialog(&window);
    dialog.setWindowTitle(MainWindow::tr("Replace"));
    auto* form = new QFormLayout(&dialog);
    auto* before = new QLineEdit(sought);
    auto* after = new QLineEdit;
    auto* buttons = look::dialogButtons(&dialog, QDialogButtonBox::Cancel);
    buttons->addButton(MainWindow::tr("Replace All"), QDialogButtonBox::AcceptRole);
    form->addRow(MainWindow::tr("&Find"), before);
    form->addRow(MainWindow::tr("Replace &with"), after);
    form->addRow(buttons);
    if (dialog.exec() != QDialog::Accepted || before->text().isEmpty())
        return;
    QString text = QString::fromStdString(document.text());
    sought = before->text();
    window.statusBar()->showMessage(MainWindow::tr("Places replaced: %1").arg(text.count(sought, Qt::CaseInsensitive)),
                                    4000);
    document.edit(text.replace(sought, after->text(), Qt::CaseInsensitive).toStdString());
}

void addEditCommands(MainWindow& window) {
    constexpr auto edit = MainWindow::Menu::Edit;
    ScriptEdit* editor = &window.editor();
    QAction* undo =
        window.addCommand(edit, "undo", MainWindow::tr("&Undo"), QKeySequence::Undo, [editor] { editor->undo(); });
    QAction* redo =
        window.addCommand(edit, "redo", MainWindow::tr("&Redo"), QKeySequence::Redo, [editor] { editor->redo(); });
    redo->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
    undo->setEnabled(false);
    redo->setEnabled(false);
    QObject::connect(editor, &ScriptEdit::undoAvailable, undo, &QAction::setEnabled);
    QObject::connect(editor, &ScriptEdit::redoAvailable, redo, &QAction::setEnabled);
    window.menu(edit).addSeparator();
    window.addCommand(edit, "cut", MainWindow::tr("Cu&t"), QKeySequence::Cut, [editor] { editor->cut(); });
    window.addCommand(edit, "copy", MainWindow::tr("&Copy"), QKeySequence::Copy, [editor] { editor->copy(); });
    window.addCommand(edit, "paste", MainWindow::tr("&Paste"), QKeySequence::Paste, [editor] { editor->paste(); });
    window.menu(edit).addSeparator();

    const auto sought = std::make_shared<QString>();
    const auto findNext = [editor, sought] {
        const QTextCursor after = editor->document()->find(*sought, editor->textCursor());
        if (const QTextCursor found = after.isNull() ? editor->document()->find(*sought) : after; !found.isNull())
            editor->setTextCursor(found);
    };
    window.addCommand(edit, "find", MainWindow::tr("&Find…"), QKeySequence::Find, [&window, sought, findNext] {
        *sought = QInputDialog::getText(&window, MainWindow::tr("Find"), MainWindow::tr("Find in the script:"),
                                        QLineEdit::Normal, *sought);
        findNext();
    });
    window.addCommand(edit, "findNext", MainWindow::tr("Find &Next"), QKeySequence::FindNext, findNext);
    window.addCommand(edit, "replace", MainWindow::tr("R&eplace…"), QKeySequence("Ctrl+H"),
                      [&window, sought] { replaceAll(window, *sought); });
    window.addCommand(edit, "goToLine", MainWindow::tr("&Go to Line…"), QKeySequence("Ctrl+L"), [&window, editor] {
        const int lines =
            std::max(editor->blockCount(), static_cast<int>(window.player().timeline()->program().lineCount));
        bool chosen = false;
        const int line = QInputDialog::getInt(&window, MainWindow::tr("Go to Line"), MainWindow::tr("Line:"),
                                              static_cast<int>(editor->cursorLine()), 1, lines, 1, &chosen);
        if (chosen)
            window.goToLine(static_cast<std::uint32_t>(line));
    });
    window.menu(edit).addSeparator();
}

} // namespace

void addEditor(MainWindow& window) {
    Document* document = &window.document();
    Player* player = &window.player();
    ScriptEdit* editor = &window.editor();
    window.addPane("script", MainWindow::tr("Script"), editor, Qt::LeftDockWidgetArea);
    addEditCommands(window);

    Banner* largeBanner = window.addBanner("large");
    QObject::connect(document, &Document::opened, editor, [=] {
        editor->setReadOnly(document->isReadOnly());
        editor->moveCursor(QTextCursor::Start);
        largeBanner->hide();
        if (document->kind() == Document::Kind::LargeFile)
            largeBanner->present(MainWindow::tr("This file is over %1 MiB, so it is read-only, and the script pane "
                                                "shows the lines near the playhead.")
                                     .arg(Document::maxEditableBytes >> 20),
                                 {{MainWindow::tr("OK"), {}}});
    });
    // Scrolling to the edge of an excerpt brings in the lines beyond it.
    QScrollBar* bar = editor->verticalScrollBar();
    QObject::connect(
        bar, &QScrollBar::actionTriggered, editor,
        [=] {
            const bool atEdge = bar->value() == bar->maximum() || (bar->value() == 0 && document->firstLineShown() > 1);
            if (!document->isReadOnly() || !atEdge || bar->isSliderDown())
                return;
            const std::uint32_t top = document->firstLineShown() + static_cast<std::uint32_t>(bar->value());
            document->showExcerpt(top);
            bar->setValue(static_cast<int>(top - document->firstLineShown()));
        },
        Qt::QueuedConnection);
    QObject::connect(document, &Document::excerptMoved, editor,
                     [=] { editor->setFirstLine(document->firstLineShown()); });
    QObject::connect(document, &Document::compiled, editor, [=] {
        Diagnostics own = document->errors();
        std::erase_if(own, [&](const Diagnostic& error) { return error.file != document->title().toStdString(); });
        editor->setTimeline(document->timeline(), document->isCurrent());
        editor->setDiagnostics(own);
    });
    QObject::connect(player, &Player::moved, editor, [=] {
        const std::size_t done = player->moment().stepsDone;
        const bool runningOn = player->isAtEnd() && !player->isPaused();
        const std::uint32_t line = done == 0 || runningOn ? 0 : player->timeline()->steps()[done - 1].line;
        if (line != editor->playheadLine())
            document->bringIntoExcerpt(line);
        editor->setPlayheadLine(line);
    });
    QObject::connect(editor, &ScriptEdit::lineNumberClicked, player,
                     [=](std::uint32_t line) { player->seek(player->timeline()->afterLine(line)); });
}

} // namespace oledlab
