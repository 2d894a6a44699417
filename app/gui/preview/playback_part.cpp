#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "widgets/common/look.h"
#include "widgets/editor/script_edit.h"
#include "widgets/preview/transport_bar.h"

#include <QAction>
#include <QVBoxLayout>

namespace oledlab {

void addPlayback(MainWindow& window) {
    using look::Symbol;
    Player* player = &window.player();
    const auto add = [&](const char* name, Symbol symbol, const QString& text, const char* shortcut,
                         const std::function<void()>& act) {
        QAction* action = window.addCommand(MainWindow::Menu::Playback, name, text, QKeySequence(shortcut), act);
        action->setIcon(look::icon(symbol));
        action->setToolTip(
            QString("%1 (%2)").arg(action->iconText(), action->shortcut().toString(QKeySequence::NativeText)));
        return action;
    };
    QAction* start =
        add("toStart", Symbol::Start, MainWindow::tr("To the &Start"), "Shift+F7", [player] { player->seek({}); });
    QAction* back = add("stepBack", Symbol::Back, MainWindow::tr("Step &Back"), "F7", [player] { player->step(-1); });
    QAction* play = add("play", Symbol::Play, MainWindow::tr("&Play or Pause"), "F5",
                        [player] { player->isPlaying() ? player->pause() : player->play(); });
    QAction* forward =
        add("stepForward", Symbol::Forward, MainWindow::tr("Step &Forward"), "F8", [player] { player->step(1); });
    QAction* end =
        add("toEnd", Symbol::End, MainWindow::tr("To the &End"), "Shift+F8", [player] { player->goToEnd(); });
    QAction* loop = add("loop", Symbol::Loop, MainWindow::tr("&Loop"), "Shift+F5", [] {});
    loop->setCheckable(true);
    QObject::connect(loop, &QAction::toggled, player, &Player::setLooping);
    window.addCommand(MainWindow::Menu::Playback, "toCursor", MainWindow::tr("To the &Cursor's Line"),
                      QKeySequence("F4"),
                      [&window, player] { player->seek(player->timeline()->afterLine(window.editor().cursorLine())); });

    auto* bar = new TransportBar({start, back, play, forward, end, loop});
    window.centre().addWidget(bar);
    QObject::connect(bar, &TransportBar::scrubbed, player, &Player::seek);
    QObject::connect(player, &Player::moved, bar, [=, wasPlaying = false]() mutable {
        bar->showMoment(player->timeline(), player->moment());
        if (std::exchange(wasPlaying, player->isPlaying()) != player->isPlaying())
            play->setIcon(look::icon(player->isPlaying() ? Symbol::Pause : Symbol::Play));
    });
}

} // namespace oledlab
