#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "chip/describe.h"
#include "edit/tuning.h"
#include "graphics/draw/patterns.h"
#include "widgets/common/look.h"
#include "widgets/tune/sweep_view.h"
#include "widgets/tune/tune_form.h"

#include <QMenu>
#include <QTabBar>
#include <QToolBar>
#include <QToolButton>

namespace oledlab {
namespace {

void tune(MainWindow& window, const Command& command, const FieldChanges& changes, bool continues) {
    Document& document = window.document();
    Player& player = window.player();
    if (!document.isTunable())
        return;
    // Only a statement that has run can be tuned in view; a new one may belong further on.
    if (!player.isAtEnd() && !player.timeline()->hasApplied(command, player.moment()))
        player.goToEnd();
    const Timeline& timeline = *player.timeline();
    document.edit(
        withFields(document.text(), timeline.program(), timeline.positionAt(player.moment()), command, changes),
        continues);
}

void addPatternMenu(MainWindow& window) {
    QMenu* menu = window.menu(MainWindow::Menu::Panel).addMenu(MainWindow::tr("&Test Pattern"));
    menu->setToolTipsVisible(true);
    Document* document = &window.document();
    QAction* none =
        menu->addAction(MainWindow::tr("None"), &window, [document] { document->editWith(withoutPatterns); });
    none->setObjectName("pattern none");
    menu->addSeparator();
    for (const Pattern& pattern : patterns()) {
        QAction* action = menu->addAction(look::text(titleOf(pattern.name)), &window, [&window, document, &pattern] {
            document->editWith(withPattern, pattern.name);
            window.player().goToEnd();
        });
        action->setObjectName("pattern " + look::text(pattern.name));
        action->setToolTip(look::text(pattern.help));
    }
    QToolButton* button = look::menuButton(MainWindow::tr("Pattern "), MainWindow::tr("Draw a test pattern"), menu);
    window.toolBar().addWidget(button);
    QObject::connect(document, &Document::compiled, menu, [=] {
        look::disableFor(menu->menuAction(), document->whyNotTunable());
        look::disableFor(button, document->whyNotTunable());
        look::disableFor(none, document->isTunable() && !document->program().patternLines.empty()
                                   ? QString()
                                   : MainWindow::tr("The script draws no pattern."));
    });
}

} // namespace

void addTuning(MainWindow& window) {
    Document* document = &window.document();
    Player* player = &window.player();
    auto* form = new TuneForm;
    auto* sweep = new SweepView;
    window.addPane("tune", MainWindow::tr("Tune"), form, Qt::RightDockWidgetArea);
    window.addView(MainWindow::tr("Sweep"), sweep);
    addPatternMenu(window);

    QObject::connect(player, &Player::moved, form,
                     [=] { form->showRegisters(player->panel(), player->state().registers()); });
    QObject::connect(form, &TuneForm::changed, &window,
                     [&window](const Command* command, const FieldChanges& changes, bool continues) {
                         window.attempt([&] { tune(window, *command, changes, continues); });
                     });
    QObject::connect(document, &Document::compiled, form, [=] {
        form->setReasonNotToEdit(document->whyNotTunable());
        sweep->setScript(document->text(), document->isTunable() ? document->timeline() : nullptr);
    });
    QObject::connect(sweep, &SweepView::adopted, document, [&window](const std::string& text) {
        window.viewTabs().setCurrentIndex(0);
        window.document().edit(text);
    });
}

} // namespace oledlab
