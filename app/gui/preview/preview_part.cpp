#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "panel/darkness.h"
#include "panel/difference.h"
#include "panel/light.h"
#include "widgets/common/look.h"
#include "widgets/inspect/register_table.h"
#include "widgets/preview/glass_view.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QMenu>
#include <QTabBar>
#include <QToolBar>

namespace oledlab {
namespace {

/// A lens is this, or a factor of exposure.
constexpr int differenceLens = 0;

/// The glass, and beside it the look that was pinned.
class Preview : public QWidget {
public:
    explicit Preview(MainWindow& window) : window_(window), pair_(new QBoxLayout(QBoxLayout::LeftToRight)) {
        pinnedGlass_->setObjectName("pinned");

        differences_->setObjectName("differences");
        differences_->setMaximumHeight(fontMetrics().height() * 7);
        for (GlassView* glass : {pinnedGlass_, &window.glass()}) {
            glass->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored); // So that the two are of one size.
            pair_->addWidget(glass, 1);
        }
        auto* layout = look::flush<QVBoxLayout>(this, 0);
        layout->addLayout(pair_, 1);
        layout->addWidget(differences_);
        connect(&window.player(), &Player::moved, this, &Preview::refresh);
        pinnedGlass_->moveWith(window.glass());
        setPinned(false);
    }

    void setPinned(bool pinned) {
        const Player& player = window_.player();
        pinned_ = pinned ? player.timeline() : nullptr;
        pinnedMoment_ = player.moment();
        wasPlaying_ = player.isPlaying();
        pinnedText_ = window_.document().isTunable() ? window_.document().text() : "";
        pinnedGlass_->setVisible(pinned);
        differences_->setVisible(pinned);
        window_.setPinnedState(pinned ? std::optional(ExportBase{player.panel(), player.state().registers()})
                                      : std::nullopt);
        pair_->setDirection(player.panel().height * 2 <= player.panel().width ? QBoxLayout::TopToBottom
                                                                              : QBoxLayout::LeftToRight);
        refresh();
    }

    void setLens(int lens) {
        lens_ = lens;
        refresh();
    }

    void goBackToPinned() {
        if (pinned_ && !pinnedText_.empty())
            window_.document().edit(pinnedText_);
    }

private:
    void showOn(GlassView& glass, const QString& name, const Panel& panel, const Controller& state,
                const QString& whyDark) const {
        if (lens_ <= 1) {
            glass.showState(panel, state, whyDark);
            glass.setCaption(name);
            return;
        }
        glass.showLight(panel, exposed(LightModel(panel).shine(state), static_cast<float>(lens_)),
                        whyDark.isEmpty() ? look::text(oledlab::whyDark(panel, state)) : whyDark);
        glass.setCaption((name.isEmpty() ? name : name + ". ") +
                             MainWindow::tr("Exposure ×%1: not as the eye sees it").arg(lens_),
                         true);
    }

    void showDifference(const DotMap<float>& before, const Panel& panel, const Controller& state) {
        const DotMap<float> now = LightModel(panel).shine(state);
        if (std::tie(before.width, before.height, before.planes) != std::tie(now.width, now.height, now.planes))
            return showOn(window_.glass(),
                          MainWindow::tr("B: now. Its panel is unlike A's, so no difference can be drawn"), panel,
                          state, {});
        LightChange change = lightChange(before, now);
        window_.glass().showMap(panel, std::move(change.picture));
        window_.glass().setCaption(change.largest == 0
                                       ? MainWindow::tr("B − A: no difference")
                                       : MainWindow::tr("B − A: orange is brighter, blue dimmer, up to %1 %")
                                             .arg(look::figure(100 * change.largest)),
                                   true);
    }

    void showEvent(QShowEvent* /*event*/) override { refresh(); }

    void refresh() {
        if (isHidden() && window_.isVisible()) // Another view is in front, and has its own picture to work out.
            return;
        const Player& player = window_.player();
        const Document& document = window_.document();
        QString whyDark;
        if (!document.timeline())
            whyDark = MainWindow::tr("Nothing is sent until the script's errors are corrected.");
        else if (document.kind() == Document::Kind::Received && player.timeline()->steps().empty())
            whyDark = MainWindow::tr("Nothing has been sent to the panel yet.");
        const Panel& panel = player.panel();
        if (!pinned_)
            return showOn(window_.glass(), {}, panel, player.state(), whyDark);
        // A look that scrolls keeps step with the other.
        const bool runsOn = pinnedMoment_.stepsDone == pinned_->steps().size() || (player.isAtEnd() && wasPlaying_);
        const Controller state =
            pinned_->stateAt(runsOn ? pinned_->atTime(pinned_->duration() + player.runOn()) : pinnedMoment_);
        showOn(*pinnedGlass_, MainWindow::tr("A: pinned"), pinned_->panel(), state, {});
        // Scrolls at different frame rates drift apart, so the two are compared where their scripts end.
        if (lens_ == differenceLens && runsOn && player.isAtEnd())
            showDifference(LightModel(pinned_->panel()).shine(pinned_->final()), panel, player.timeline()->final());
        else if (lens_ == differenceLens)
            showDifference(LightModel(pinned_->panel()).shine(state), panel, player.state());
        else
            showOn(window_.glass(), MainWindow::tr("B: now"), panel, player.state(), whyDark);
        differences_->compare(state.chip(), state.registers(), player.state().chip(), player.state().registers());
    }

    MainWindow& window_;
    QBoxLayout* pair_;
    GlassView* pinnedGlass_ = new GlassView;
    RegisterTable* differences_ = new RegisterTable("A", "B", true);
    std::shared_ptr<const Timeline> pinned_;
    Moment pinnedMoment_;
    bool wasPlaying_ = false;
    int lens_ = 1;
    std::string pinnedText_;
};

QComboBox* addZoom(MainWindow& window) {
    constexpr auto view = MainWindow::Menu::View;
    GlassView* glass = &window.glass();
    window
        .addCommand(view, "zoomIn", MainWindow::tr("Zoom &In"), QKeySequence::ZoomIn,
                    [glass] { glass->setZoom(glass->nextZoom(true)); })
        ->setShortcuts({QKeySequence::ZoomIn, QKeySequence("Ctrl+=")});
    window.addCommand(view, "zoomOut", MainWindow::tr("Zoom &Out"), QKeySequence::ZoomOut,
                      [glass] { glass->setZoom(glass->nextZoom(false)); });
    window.addCommand(view, "zoomFit", MainWindow::tr("&Fit"), QKeySequence("Ctrl+0"),
                      [glass] { glass->setZoom(GlassView::fit); });
    window.addCommand(view, "zoomActual", MainWindow::tr("&Actual Size"), {},
                      [glass] { glass->setZoom(GlassView::actualSize); });
    window.menu(view).addSeparator();

    auto* zoom = new QComboBox;
    zoom->setObjectName("zoom");
    zoom->setAccessibleName(MainWindow::tr("Zoom"));
    zoom->setToolTip(
        MainWindow::tr("Zoom. Actual size is accurate only if the monitor reports its own size correctly."));
    zoom->setMaxVisibleItems(20);
    zoom->addItem(MainWindow::tr("Fit"), GlassView::fit);
    zoom->addItem(MainWindow::tr("Actual size"), GlassView::actualSize);
    for (const int step : GlassView::zoomSteps)
        zoom->addItem(QString("%1×").arg(step), step);
    QObject::connect(zoom, &QComboBox::activated, glass, [=] { glass->setZoom(zoom->currentData().toInt()); });
    QObject::connect(glass, &GlassView::zoomChanged, zoom,
                     [=](int value) { zoom->setCurrentIndex(zoom->findData(value)); });
    return zoom;
}

/// Ways to see effects that are too small to show as they are.
QComboBox* addLens(MainWindow& window, Preview* preview, QAction* pin) {
    auto* lens = new QComboBox;
    lens->setObjectName("lens");
    lens->setAccessibleName(MainWindow::tr("How the preview shows the light"));
    lens->setToolTip(MainWindow::tr("A raised exposure shows ghosting and leakage. The difference shows each dot's "
                                    "change since A was pinned, as a share of the rated light."));
    lens->addItem(MainWindow::tr("As seen"), 1);
    for (const int factor : {10, 100})
        lens->addItem(MainWindow::tr("Exposure ×%1").arg(factor), factor);
    lens->addItem(MainWindow::tr("Difference"), differenceLens);
    QObject::connect(lens, &QComboBox::currentIndexChanged, preview, [&window, preview, pin, lens] {
        preview->setLens(lens->currentData().toInt());
        pin->setChecked(pin->isChecked() || lens->currentData() == differenceLens);
        window.viewTabs().setCurrentIndex(0);
    });
    QObject::connect(pin, &QAction::toggled, lens, [lens](bool pinned) {
        if (!pinned && lens->currentData() == differenceLens)
            lens->setCurrentIndex(0);
    });
    return lens;
}

} // namespace

void addPreview(MainWindow& window) {
    auto* preview = new Preview(window);
    window.toolBar().addWidget(&window.viewTabs());
    window.toolBar().addWidget(addZoom(window));

    QAction* pin = window.addCommand(MainWindow::Menu::Panel, "pin", MainWindow::tr("&Pin This Look to Compare"),
                                     QKeySequence("Ctrl+B"), [] {});
    QAction* back =
        window.addCommand(MainWindow::Menu::Panel, "backToPinned", MainWindow::tr("Go &Back to the Pinned Script"), {},
                          [preview] { preview->goBackToPinned(); });
    pin->setCheckable(true);
    pin->setIconText("A/B");
    pin->setToolTip(
        MainWindow::tr("Pin the present picture and settings as A, and compare later changes with them (Ctrl+B)"));
    const QString unpinned = MainWindow::tr("Nothing is pinned for this script. Press A/B first.");
    look::disableFor(back, unpinned);
    QObject::connect(&window.document(), &Document::opened, back, [=] { look::disableFor(back, unpinned); });
    window.toolBar().addAction(pin);
    window.toolBar().addWidget(addLens(window, preview, pin));
    QObject::connect(pin, &QAction::toggled, preview, [&window, preview, back, unpinned](bool pinned) {
        preview->setPinned(pinned);
        look::disableFor(back, pinned && window.document().isTunable() ? QString() : unpinned);
        window.viewTabs().setCurrentIndex(0);
    });
    window.addView(MainWindow::tr("Preview"), preview);
}

} // namespace oledlab
