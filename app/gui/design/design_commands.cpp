#include "app/gui/design/design_commands.h"

#include "widgets/common/look.h"
#include "widgets/design/tool_icons.h"

#include <QAction>

#include <numeric>

namespace oledlab {
namespace {

using DraftAction = std::function<Revision(const Draft&)>;
using DraftTest = bool (*)(const Draft&);

QAction* newDesignCommand(Designer& designer, const char* name, const QString& text, const char* shortcut,
                          DraftTest isPossible, const DraftAction& make) {
    auto* action = new QAction(text, &designer);
    action->setObjectName(name);
    action->setShortcut(QKeySequence(shortcut));
    action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    action->setShortcutVisibleInContextMenu(true);
    QObject::connect(action, &QAction::triggered, &designer, [&designer, make] { designer.revise(make); });
    QObject::connect(&designer, &Designer::changed, action, [&designer, action, isPossible] {
        look::disableFor(action, isPossible(designer.draft()) ? QString()
                                 : designer.draft().screen    ? Designer::tr("Select an element first.")
                                                              : Designer::tr("The script has no screen to work on."));
    });
    return action;
}

bool draftHasScreen(const Draft& draft) {
    return draft.screen != nullptr;
}

} // namespace

QList<QAction*> newElementCommands(Designer& designer) {
    using Edge = Draft::Edge;
    using Order = Draft::Order;
    QList<QAction*> all;
    const auto add = [&](const char* name, const QString& text, const char* shortcut, const DraftAction& make) {
        all << newDesignCommand(
            designer, name, text, shortcut, [](const Draft& draft) { return !draft.selection.empty(); }, make);
    };
    const auto separate = [&] { all.emplace_back(new QAction(&designer))->setSeparator(true); };
    const auto order = [](Order how) { return [how](const Draft& draft) { return draft.ordered(how); }; };
    const auto align = [](Edge edge) { return [edge](const Draft& draft) { return draft.aligned(edge); }; };

    all << newDesignCommand(
        designer, "selectElements", Designer::tr("Select &All"), "Ctrl+A", draftHasScreen, [](const Draft& draft) {
            Revision same{draft.text, draft.screen->name(), Selection(draft.screen->elements.size())};
            std::iota(same.selection.begin(), same.selection.end(), 0);
            return same;
        });
    add("duplicateElements", Designer::tr("&Duplicate"), "Ctrl+D", &Draft::duplicated);
    add("deleteElements", Designer::tr("D&elete"), "", &Draft::withoutSelection);
    all.back()->setShortcuts({Qt::Key_Delete, Qt::Key_Backspace});
    separate();
    add("bringToFront", Designer::tr("Bring to &Front"), "Home", order(Order::Front));
    add("bringForward", Designer::tr("Bring F&orward"), "Ctrl+]", order(Order::Forward));
    add("sendBackward", Designer::tr("Send Back&ward"), "Ctrl+[", order(Order::Backward));
    add("sendToBack", Designer::tr("Send to Bac&k"), "End", order(Order::Back));
    separate();
    add("alignLeft", Designer::tr("Align &Left"), "", align(Edge::Left));
    add("alignCentre", Designer::tr("Align &Centre"), "", align(Edge::Centre));
    add("alignRight", Designer::tr("Align &Right"), "", align(Edge::Right));
    add("alignTop", Designer::tr("Align &Top"), "", align(Edge::Top));
    add("alignMiddle", Designer::tr("Align &Middle"), "", align(Edge::Middle));
    add("alignBottom", Designer::tr("Align &Bottom"), "", align(Edge::Bottom));
    add("distributeAcross", Designer::tr("Distribute Acro&ss"), "",
        [](const Draft& draft) { return draft.distributed(true); });
    add("distributeDown", Designer::tr("Distrib&ute Down"), "",
        [](const Draft& draft) { return draft.distributed(false); });
    return all;
}

QList<QAction*> newScreenCommands(Designer& designer) {
    // `change` gives the name of the screen to go to.
    const auto editing = [](auto change) {
        return [change](const Draft& draft) {
            ScreenEditor editor = draft.editor();
            const std::string name = change(editor, draft);
            return Revision{editor.text(), name, {}};
        };
    };
    const auto added = [](ScreenEditor& editor, const Draft& draft) {
        return editor.addScreen(draft.screen ? "screen" : "main", {});
    };
    const auto copied = [](ScreenEditor& editor, const Draft& draft) { return editor.duplicateScreen(*draft.screen); };
    const auto removed = [](ScreenEditor& editor, const Draft& draft) {
        editor.removeScreen(*draft.screen);
        return std::string();
    };
    QList<QAction*> all{newDesignCommand(
                            designer, "newScreen", Designer::tr("New Screen"), "",
                            [](const Draft& draft) { return draft.program != nullptr; }, editing(added)),
                        newDesignCommand(designer, "duplicateScreen", Designer::tr("Duplicate Screen"), "",
                                         draftHasScreen, editing(copied)),
                        newDesignCommand(designer, "deleteScreen", Designer::tr("Delete Screen"), "", draftHasScreen,
                                         editing(removed))};
    for (qsizetype index = 0; const char* icon : {"plus", "layers", "trash"})
        all[index++]->setIcon(builtInIcon(icon));
    return all;
}

} // namespace oledlab
