#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "panel/origin.h"
#include "widgets/common/look.h"
#include "widgets/inspect/ram_view.h"
#include "widgets/inspect/register_table.h"
#include "widgets/inspect/trace_view.h"
#include "widgets/preview/glass_view.h"

#include <QDockWidget>
#include <QStatusBar>
#include <QTabBar>

namespace oledlab {
namespace {

/// Hovering over a view says where a dot comes from, and a click goes there.
template <typename View, typename OriginAt>
void showOrigins(MainWindow& window, View* view, OriginAt originAt) {
    QObject::connect(view, &View::hovered, &window, [&window, originAt](int x, int y) {
        window.statusBar()->showMessage(x < 0 ? QString() : look::text(originAt(x, y).text));
    });
    QObject::connect(view, &View::clicked, &window, [&window, originAt](int x, int y) {
        if (const std::uint32_t line = originAt(x, y).line; line != 0)
            window.goToLine(line);
    });
}

} // namespace

void addInspectors(MainWindow& window) {
    Player* player = &window.player();
    auto* ram = new RamView;
    auto* trace = new TraceView;
    auto* registers = new RegisterTable(MainWindow::tr("At the playhead"), MainWindow::tr("After reset"), false);
    window.addView(MainWindow::tr("RAM"), ram);
    window.addPane("trace", MainWindow::tr("Trace"), trace, Qt::BottomDockWidgetArea);
    window.addPane("registers", MainWindow::tr("Registers"), registers, Qt::BottomDockWidgetArea);

    const auto showRam = [=] {
        if (ram->isVisible())
            ram->showState(player->panel(), player->state());
    };
    QObject::connect(&window.viewTabs(), &QTabBar::currentChanged, ram, showRam);
    QObject::connect(player, &Player::moved, ram, showRam);
    QObject::connect(player, &Player::moved, trace, [=, &document = window.document()] {
        const Controller& state = player->state();
        // Received bytes reach the document a few times a second, which is as fast as a trace can be read.
        if (!document.isStream() || !player->isFollowing() || player->timeline() == document.timeline())
            trace->showSteps(player->timeline(), player->moment().stepsDone);
        registers->compare(state.chip(), state.registers(), state.chip(), state.chip().resetRegisters);
    });
    QObject::connect(trace, &TraceView::stepChosen, player,
                     [=](std::size_t done) { player->seek(player->timeline()->afterSteps(done)); });

    showOrigins(window, &window.glass(),
                [player](int x, int y) { return originOfDot(player->panel(), player->state(), x, y); });
    showOrigins(window, ram, [player](int column, int row) { return originOfRam(player->state(), column, row); });
}

} // namespace oledlab
