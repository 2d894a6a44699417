#include "app/gui/design/design_commands.h"
#include "app/gui/design/design_files.h"
#include "app/gui/design/glyph_dialog.h"
#include "app/gui/shell/parts.h"
#include "widgets/common/look.h"
#include "widgets/design/design_canvas.h"
#include "widgets/design/layer_list.h"
#include "widgets/design/property_form.h"
#include "widgets/design/screen_strip.h"
#include "widgets/design/tool_icons.h"

#include <QActionGroup>
#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>

#include <QDockWidget>
#include <QHideEvent>
#include <QMenu>
#include <QShowEvent>
#include <QSplitter>
#include <QTabBar>
#include <QToolBar>

namespace oledlab {
namespace {

/// Whether a screen is shown, or lies under another.
bool isSeen(const Program& program, const Screen& screen) {
    return !screen.showLines.empty() || std::ranges::any_of(program.screens, [&](const Screen& other) {
        return other.base && &program.screens[*other.base] == &screen;
    });
}

/// The tools, the canvas and the strip of screens. The layers and the form are in a pane, which comes forward with it.
class DesignView : public QWidget {
public:
    explicit DesignView(MainWindow& window)
        : window_(window), designer_(*new Designer(window)), files_(*new DesignFiles(window, designer_, *canvas_)),
          elementCommands_(newElementCommands(designer_)), layers_(new LayerList(elementCommands_)),
          strip_(new ScreenStrip(newScreenCommands(designer_))) {
        addTools();
        addArrangeMenu();
        addViewMenu();
        auto* layout = look::flush<QVBoxLayout>(this, 0);
        layout->addWidget(bar_);
        layout->addWidget(canvas_, 1);
        layout->addWidget(strip_);
        connectCanvas();
        connectSide();

        connect(&designer_, &Designer::changed, this, &DesignView::showDraft);
        connect(&window.player(), &Player::moved, this, [this] {
            if (!window_.document().isTunable() ||
                designer_.draft().program.get() == &window_.player().timeline()->program())
                showGlass();
        });
        connect(&files_, &DesignFiles::viewWanted, this, &DesignView::comeForward);
        // Added once the other parts have theirs, so that Tune stays the pane that a new window shows.
        connect(&window.document(), &Document::opened, this, &DesignView::addSidePane, Qt::SingleShotConnection);
    }

    DesignFiles& files() { return files_; }

protected:
    void showEvent(QShowEvent* event) override {
        if (event->spontaneous())
            return;
        designer_.setActive(true);
        look::bringUp(pane_);
        canvas_->setFocus();
    }

    void hideEvent(QHideEvent* event) override {
        if (event->spontaneous() || !window_.isVisible())
            return;
        designer_.setActive(false);
        if (const QList<QDockWidget*> others = window_.tabifiedDockWidgets(pane_);
            !others.isEmpty() && !pane_->visibleRegion().isEmpty())
            others.first()->raise();
    }

private:
    void comeForward() { window_.viewTabs().setCurrentIndex(viewIndex_); }

    void addTools() {
        const auto addTool = [&](const char* name, const QIcon& icon, const QString& text, const char* key,
                                 const QString& hint) {
            QAction* action = bar_->addAction(icon, text);
            action->setObjectName(QString("tool ") + name);
            action->setShortcut(QKeySequence(key));
            action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
            action->setToolTip(QString("%1 (%2). %3").arg(text, key, hint));
            addAction(action);
            return action;
        };
        const auto add = [&](DrawingTool tool, const char* name, const QString& text, const char* key,
                             const QString& hint) {
            QAction* action = tools_->addAction(addTool(name, toolIcon(tool), text, key, hint));
            action->setCheckable(true);
            action->setData(hint);
            connect(action, &QAction::toggled, this, [this, tool](bool chosen) {
                if (chosen)
                    canvas_->setTool(tool);
                if (chosen && isVisible())
                    canvas_->setFocus();
                showCaption();
            });
        };
        using enum DrawingTool;
        const QString boxHint = MainWindow::tr("Drag from corner to corner; Shift makes a square.");
        add(Select, "select", MainWindow::tr("Select"), "V",
            MainWindow::tr("Drag to move or resize; arrows nudge; Shift adds to the selection."));
        add(Text, "text", MainWindow::tr("Text"), "T", MainWindow::tr("Click where it starts, then type."));
        add(Line, "line", MainWindow::tr("Line"), "L",
            MainWindow::tr("Drag from end to end; Shift keeps it straight."));
        add(Rectangle, "rect", MainWindow::tr("Rectangle"), "R", boxHint);
        add(RoundedRectangle, "rounded", MainWindow::tr("Rounded Rectangle"), "U", boxHint);
        add(Circle, "circle", MainWindow::tr("Circle"), "C", MainWindow::tr("Drag out from the centre."));
        add(Ellipse, "ellipse", MainWindow::tr("Ellipse"), "E", MainWindow::tr("Drag from corner to corner."));
        add(Arc, "arc", MainWindow::tr("Arc"), "A", MainWindow::tr("Drag from the centre to where it ends."));
        add(Polygon, "polygon", MainWindow::tr("Polygon"), "G",
            MainWindow::tr("Click each corner; double-click or Enter closes it."));
        add(Bar, "bar", MainWindow::tr("Progress Bar"), "B", MainWindow::tr("Drag from corner to corner."));
        add(Pencil, "pencil", MainWindow::tr("Pencil"), "P",
            MainWindow::tr("The left button draws dots, and the right rubs them out."));
        add(Fill, "fill", MainWindow::tr("Flood Fill"), "F", MainWindow::tr("Click inside an outline."));
        connect(addTool("icon", builtInIcon("star"), MainWindow::tr("Icon…"), "K",
                        MainWindow::tr("Search the built-in icons.")),
                &QAction::triggered, &files_, &DesignFiles::addIcon);
        connect(addTool("image", imageIcon(), MainWindow::tr("Image…"), "I", MainWindow::tr("Or drop or paste one.")),
                &QAction::triggered, &files_, &DesignFiles::chooseImage);
        tools_->actions().constFirst()->setChecked(true);
        bar_->setAccessibleName(MainWindow::tr("Drawing tools"));
        bar_->setIconSize({16, 16});
        bar_->layout()->setSpacing(0);
        bar_->addSeparator();
    }

    void addArrangeMenu() {
        auto* menu = new QMenu(this);
        menu->addActions(elementCommands_);
        canvas_->addActions(elementCommands_);
        connect(canvas_, &QWidget::customContextMenuRequested, menu,
                [this, menu](QPoint at) { menu->popup(canvas_->viewport()->mapToGlobal(at)); });
        const QString tip =
            MainWindow::tr("Duplicate, order, align and distribute. One element aligns with the glass.");
        bar_->addWidget(look::menuButton(MainWindow::tr("Arrange "), tip, menu));
    }

    void addViewMenu() {
        auto* menu = new QMenu(this);
        flat_ = menu->addAction(MainWindow::tr("&Flat Dots"));
        flat_->setObjectName("flatDots");
        flat_->setToolTip(MainWindow::tr("Each dot as a plain square, with no glow or stripes"));
        flat_->setCheckable(true);
        connect(flat_, &QAction::toggled, this, &DesignView::showGlass);
        menu->addSeparator();
        menu->setToolTipsVisible(true);
        auto* grids = new QActionGroup(menu);
        for (const int spacing : {1, 2, 4, 8, 16}) {
            QAction* grid = grids->addAction(menu->addAction(
                spacing == 1 ? MainWindow::tr("No Grid") : MainWindow::tr("Snap to a Grid of %1").arg(spacing), canvas_,
                [this, spacing] { canvas_->setGrid(spacing); }));
            grid->setObjectName(QString("grid %1").arg(spacing));
            grid->setCheckable(true);
            grid->setChecked(spacing == 1);
        }
        const QString tip =
            MainWindow::tr("Show plain square dots, or snap to a grid. Drag from a ruler to add a guide.");
        bar_->addWidget(look::menuButton(MainWindow::tr("Grid "), tip, menu));
    }

    void connectCanvas() {
        canvas_->setObjectName("canvas");
        connect(canvas_, &DesignCanvas::revised, &designer_, &Designer::apply);
        connect(canvas_, &DesignCanvas::selected, &designer_, &Designer::select);
        connect(canvas_, &DesignCanvas::pressed, &designer_, [this] {
            canvas_->setFocus();
            designer_.showOnGlass();
        });
        connect(canvas_, &DesignCanvas::toolFinished, this,
                [this] { tools_->actions().constFirst()->setChecked(true); });
        connect(canvas_, &DesignCanvas::pasteWanted, &files_, &DesignFiles::paste);
        connect(canvas_, &DesignCanvas::copyWanted, this,
                [this] { QApplication::clipboard()->setText(look::text(designer_.draft().selectedStatements())); });
        connect(canvas_, &DesignCanvas::textEditWanted, this, [this] {
            look::bringUp(pane_);
            form_->editText();
        });
        GlassView* preview = &window_.glass();
        connect(preview, &GlassView::zoomChanged, canvas_, &GlassView::setZoom);
        connect(canvas_, &GlassView::zoomChanged, preview, &GlassView::setZoom);
        connect(canvas_, &GlassView::hovered, preview, &GlassView::hovered);
    }

    void connectSide() {
        connect(strip_, &ScreenStrip::screenChosen, &designer_, &Designer::chooseScreen);
        connect(strip_, &ScreenStrip::timeChosen, this, [this](Duration time) {
            designer_.revise([&](const Draft& draft) {
                ScreenEditor editor = draft.editor();
                editor.setTimeShown(showLineToDesign(*draft.program, *draft.screen), time);
                return draft.revision(editor);
            });
        });
        connect(layers_, &LayerList::selected, this, [this](const Selection& selection) {
            comeForward();
            designer_.select(selection);
        });
        connect(layers_, &LayerList::dropped, this, [this](std::size_t before) {
            designer_.revise([&](const Draft& draft) { return draft.placedBefore(before); });
        });
        connect(layers_, &LayerList::propertySet, this,
                [this](std::size_t element, const QString& name, const QString& value) {
                    designer_.revise([&](Draft draft) {
                        const Selection selection = std::exchange(draft.selection, {element});
                        Revision revision = draft.withProperty(name.toStdString(), value.toStdString());
                        revision.selection = selection;
                        return revision;
                    });
                });
        connect(form_, &PropertyForm::changed, this, [this](const QString& name, const QString& value, bool continues) {
            designer_.revise(
                [&](const Draft& draft) { return draft.withProperty(name.toStdString(), value.toStdString()); },
                continues);
        });
        connect(form_, &PropertyForm::browseWanted, &files_, &DesignFiles::browseFor);
        connect(form_, &PropertyForm::finished, canvas_, qOverload<>(&QWidget::setFocus));
    }

    void addSidePane() {
        auto* side = new QSplitter(Qt::Vertical);
        side->setChildrenCollapsible(false);
        side->addWidget(layers_);
        side->addWidget(form_);
        side->setSizes({400, 600});
        pane_ = window_.addPane("design", MainWindow::tr("Layers"), side, Qt::RightDockWidgetArea);
    }

    void showDraft() {
        const Draft& draft = designer_.draft();
        canvas_->setDraft(draft);
        for (QWidget* each : std::initializer_list<QWidget*>{bar_, strip_, layers_, form_})
            look::disableFor(each, window_.document().whyNotTunable());
        if (draft.program) {
            strip_->setDraft(draft);
            layers_->setDraft(draft);
            form_->setDraft(draft);
        }
        canvas_->setNotice(notice());
        showCaption();
        showGlass();
    }

    QString notice() const {
        const Document& document = window_.document();
        const auto at = [](const Diagnostic& each) {
            return MainWindow::tr("Line %1: %2").arg(each.line).arg(look::text(each.message));
        };
        if (!document.errors().empty())
            return at(document.errors()[0]);
        if (document.isReadOnly())
            return document.whyNotTunable();
        if (const Screen* screen = designer_.draft().screen)
            for (const Diagnostic& problem : designer_.draft().program->problems)
                if (problem.line > screen->header.line && problem.line < screen->endLine)
                    return at(problem);
        return {};
    }

    void showCaption() {
        const Screen* screen = designer_.draft().screen;
        const bool selects = tools_->checkedAction() == tools_->actions().constFirst();
        QString caption = tools_->checkedAction() ? tools_->checkedAction()->data().toString() : QString();
        if (selects && (!screen || (screen->elements.empty() && !screen->base)))
            caption = MainWindow::tr("Choose a tool and draw on the panel, or drop an image here.");
        else if (selects && !isSeen(*designer_.draft().program, *screen))
            caption = MainWindow::tr("This screen is never sent to the panel. Add “show %1” to the script to send it.")
                          .arg(look::text(screen->name()));
        else if (selects && screen->base && designer_.draft().selection.empty())
            caption = MainWindow::tr("This is drawn over “%1”. Double-click a part of that to edit it.")
                          .arg(look::text(screen->header.text("base")));
        canvas_->setCaption(caption);
    }

    void showGlass() {
        if (!designer_.isActive())
            return;
        const Panel& panel = window_.player().panel();
        const Controller state = designer_.state();
        canvas_->setFlat(flat_->isChecked());
        if (flat_->isChecked())
            canvas_->showMap(panel, Shades(panel, state.registers()).seen(idealImage(panel, state)));
        else
            canvas_->showState(panel, state);
        canvas_->setHandlesShown(designer_.isOnGlass());
    }

    MainWindow& window_;
    const int viewIndex_ = window_.viewTabs().count();
    QToolBar* bar_ = new QToolBar;
    QActionGroup* tools_ = new QActionGroup(this);
    DesignCanvas* canvas_ = new DesignCanvas;
    PropertyForm* form_ = new PropertyForm;
    Designer& designer_;
    DesignFiles& files_;
    QList<QAction*> elementCommands_;
    LayerList* layers_;
    ScreenStrip* strip_;
    QAction* flat_ = nullptr;
    QDockWidget* pane_ = nullptr;
};

} // namespace

void addDesign(MainWindow& window) {
    auto* view = new DesignView(window);
    window.addView(MainWindow::tr("Design"), view);
    addGlyphBrowser(window, view->files());
}

} // namespace oledlab
