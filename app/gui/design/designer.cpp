#include "app/gui/design/designer.h"

#include "chip/ram_writer.h"
#include "panel/glass.h"
#include "script/drawing_compiler.h"
#include "widgets/editor/script_edit.h"

#include <QScrollBar>
#include <QTextBlock>

namespace oledlab {
namespace {

const Screen* lastShown(const Program& program) {
    if (program.screens.empty())
        return nullptr;
    return &program.screens[program.shows.empty() ? 0 : program.shows.rbegin()->second.screen];
}

/// After a `show` and the settings that follow it, but before anything is drawn over it or has had time to scroll.
Moment momentOfShow(const Timeline& timeline, std::uint32_t line) {
    std::size_t done = timeline.afterLine(line).stepsDone;
    for (; done < timeline.steps().size(); ++done) {
        const TraceStep& next = timeline.steps()[done];
        const StepKind kind = timeline.captions()[next.caption].kind;
        if (timeline.program().isDrawing(next.line) || kind == StepKind::RamWrite || kind == StepKind::Reset ||
            (kind == StepKind::Wait &&
             isPowered(timeline.panel(), timeline.stateAt(timeline.afterSteps(done)).registers())))
            break;
    }
    return timeline.afterSteps(done);
}

} // namespace

Designer::Designer(MainWindow& window) : QObject(&window), window_(window) {
    connect(&window.document(), &Document::opened, this, [this] {
        screenName_.clear();
        screenIndex_.reset();
        selection_.clear();
        wasRunning_ = true;
    });
    // The script pane scrolls to the playhead's line, which here is not the line being worked on.
    QScrollBar* scroll = window.editor().verticalScrollBar();
    connect(window.document().textDocument(), &QTextDocument::contentsChange, this,
            [this, scroll] { scrollBeforeEdit_ = scroll->value(); });
    connect(&window.document(), &Document::compiled, this, [this, scroll] {
        if (const std::optional<int> before = std::exchange(scrollBeforeEdit_, {}); before && isActive_)
            scroll->setValue(*before);
        refresh();
        followCursor();
    });
    connect(&window.editor(), &ScriptEdit::cursorPositionChanged, this, &Designer::followCursor);
}

void Designer::setActive(bool active) {
    if (std::exchange(isActive_, active) == active)
        return;
    Player& player = window_.player();
    if (active) {
        wasRunning_ = !player.isPaused();
        refresh();
        moveCursor();
    } else if (wasRunning_ && player.isPaused() && player.moment() == held_) {
        player.goToEnd();
    }
}

void Designer::refresh() {
    const Document& document = window_.document();
    draft_ = {};
    if (document.isTunable()) {
        draft_.text = document.text();
        draft_.program = {document.timeline(), &document.program()};
        const std::vector<Screen>& screens = draft_.program->screens;
        draft_.screen = screenNamed(*draft_.program, screenName_);
        if (!draft_.screen && !screens.empty()) // It has been renamed or removed.
            draft_.screen =
                screenIndex_ ? &screens[std::min(*screenIndex_, screens.size() - 1)] : lastShown(*draft_.program);
    }
    if (draft_.screen && isActive_) {
        screenName_ = draft_.screen->name();
        screenIndex_ = static_cast<std::size_t>(draft_.screen - draft_.program->screens.data());
        std::ranges::copy_if(selection_, std::back_inserter(draft_.selection),
                             [&](std::size_t index) { return index < draft_.screen->elements.size(); });
    }
    showOnGlass();
    emit changed();
}

void Designer::showOnGlass() {
    if (!isActive_ || !draft_.screen)
        return;
    Player& player = window_.player();
    const Timeline& timeline = *player.timeline();
    held_ = draft_.screen->showLines.empty()
                ? timeline.end()
                : momentOfShow(timeline, showLineToDesign(*draft_.program, *draft_.screen));
    if (player.moment() == held_ && player.isPaused())
        return;
    QScrollBar* scroll = window_.editor().verticalScrollBar();
    const int before = scroll->value();
    player.seek(held_);
    scroll->setValue(before);
}

bool Designer::isOnGlass() const {
    return !draft_.screen || window_.player().moment() == held_;
}

Controller Designer::state() const {
    const Controller& state = window_.player().state();
    if (!draft_.screen || !draft_.screen->showLines.empty() || !isOnGlass())
        return state;
    const Panel& panel = draft_.program->panel;
    Stream stream;
    showBitmap({stream, state.chip(), state.registers(), state.bus()}, panel, panel.pictureDots(state.registers()),
               drawScreen(*draft_.program, *draft_.screen, state.chip().depth(state.registers())));
    return state.after(stream);
}

void Designer::chooseScreen(std::size_t index) {
    screenName_ = draft_.program->screens[index].name();
    selection_.clear();
    refresh();
    moveCursor();
}

void Designer::select(const Selection& selection) {
    if (selection == draft_.selection)
        return;
    selection_ = selection;
    refresh();
    moveCursor();
}

void Designer::apply(const Revision& revision, bool continues) {
    Document& document = window_.document();
    screenName_ = revision.screen;
    selection_ = revision.selection;
    if (revision.text == document.text())
        refresh();
    const bool follows = std::exchange(lastApplied_, revision.text) == document.text();
    document.edit(revision.text, continues && follows);
    if (!continues)
        moveCursor();
}

void Designer::revise(const std::function<Revision(const Draft&)>& make, bool continues) {
    if (draft_.program && !window_.attempt([&] { apply(make(Draft(draft_)), continues); }))
        refresh();
}

void Designer::followCursor() {
    if (!isActive_ || !draft_.program || !window_.editor().hasFocus())
        return;
    const std::uint32_t line = window_.editor().cursorLine();
    for (const Screen& screen : draft_.program->screens) {
        if ((line < screen.header.line || line > screen.endLine) &&
            !std::binary_search(screen.showLines.begin(), screen.showLines.end(), line))
            continue;
        Selection there;
        for (std::size_t index = 0; index < screen.elements.size(); ++index)
            if (screen.elements[index].line == line)
                there = {index};
        if (&screen != draft_.screen || there != draft_.selection) {
            screenName_ = screen.name();
            selection_ = there;
            refresh();
        }
        return;
    }
}

void Designer::moveCursor() {
    ScriptEdit& editor = window_.editor();
    if (!draft_.screen || editor.hasFocus())
        return;
    const Element& element = draft_.selection.empty() ? draft_.screen->header : *draft_.selected().back();
    QTextCursor cursor(editor.document()->findBlockByNumber(static_cast<int>(element.line) - 1));
    cursor.movePosition(QTextCursor::EndOfBlock);
    cursor.movePosition(QTextCursor::StartOfBlock,
                        draft_.selection.empty() ? QTextCursor::MoveAnchor : QTextCursor::KeepAnchor);
    editor.setTextCursor(cursor);
}

} // namespace oledlab
