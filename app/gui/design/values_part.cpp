#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "drivers/source_text.h"
#include "edit/value_editing.h"
#include "widgets/common/look.h"
#include "widgets/design/values_pane.h"

#include <QDockWidget>
#include <QInputDialog>

namespace oledlab {
namespace {

/// Of the last `show` that the playhead has reached, or 0.
std::uint32_t showLineAt(const Player& player) {
    const Timeline& timeline = *player.timeline();
    const std::size_t done = player.moment().stepsDone;
    const auto later = timeline.program().shows.upper_bound(done == 0 ? 0 : timeline.steps()[done - 1].line);
    return later == timeline.program().shows.begin() ? 0 : std::prev(later)->first;
}

} // namespace

void addValues(MainWindow& window) {
    Document* document = &window.document();
    Player* player = &window.player();
    auto* pane = new ValuesPane;
    QDockWidget* dock = window.addPane("values", MainWindow::tr("Values"), pane, Qt::BottomDockWidgetArea);

    QObject::connect(player, &Player::moved, pane, [=] {
        const Program& program = player->timeline()->program();
        std::vector<ValueState> states(program.values.size());
        for (std::size_t index = 0; index < states.size(); ++index)
            states[index] = stateShown(program, index, showLineAt(*player));
        pane->showValues(program.values, states);
    });
    QObject::connect(document, &Document::compiled, pane, [=] { look::disableFor(pane, document->whyNotTunable()); });
    QObject::connect(document, &Document::opened, pane, [=] {
        QObject::connect(
            document, &Document::compiled, pane,
            [=] {
                if (document->isTunable() && !document->program().values.empty())
                    dock->raise();
            },
            Qt::SingleShotConnection);
    });
    QObject::connect(pane, &ValuesPane::changed, &window,
                     [=, &window](std::size_t value, const ValueState& state, bool continues) {
                         if (document->isTunable())
                             window.attempt([&] {
                                 document->edit(withValueState(document->text(), document->program(), value, state,
                                                               showLineAt(*player)),
                                                continues);
                             });
                     });
    QObject::connect(pane, &ValuesPane::newValueWanted, &window, [=, &window](const QString& arguments) {
        const QString name =
            QInputDialog::getText(&window, MainWindow::tr("Add a Value"),
                                  MainWindow::tr("Name the value. Exported code will use the same name:"))
                .simplified()
                .replace(' ', '_');
        if (!name.isEmpty() && document->isTunable())
            window.attempt([&] {
                requireIdentifier(QString(name).replace('-', '_').toStdString());
                document->editWith(withNewValue, (name + " " + arguments).toStdString());
            });
    });
}

} // namespace oledlab
