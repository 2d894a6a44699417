#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "edit/tuning.h"
#include "panel/readouts.h"
#include "script/raw.h"
#include "script/vocabulary.h"
#include "widgets/common/look.h"

#include <QMenu>
#include <QStatusBar>
#include <QToolButton>

namespace oledlab {
namespace {

double rounded(double value, int figures = 2) {
    return QString::number(value, 'g', figures).toDouble();
}

void listBuses(MainWindow& window, QMenu* menu) {
    menu->clear();
    const Chip& chip = window.player().state().chip();
    for (const auto& [name, kind] : busNames) {
        const std::uint32_t fastest = chip.limits.fastestClockHz(kind) / 100'000 * 100'000;
        for (const std::uint32_t clock :
             kind == BusKind::I2c ? std::vector{100'000U, fastest} : std::vector{1'000'000U, fastest}) {
            const Bus bus{kind, 0, clock};
            if (chip.limits.hasBus(kind))
                menu->addAction(look::text(busArguments(bus)), &window,
                                [&window, bus] { window.document().editWith(withBus, bus); })
                    ->setEnabled(window.document().isTunable());
        }
    }
}

} // namespace

void addReadouts(MainWindow& window) {
    const auto addLabel = [&](const char* name, const QString& widest, const QString& help) {
        auto* label = new QLabel;
        label->setObjectName(name);
        label->setToolTip(help);
        label->setAlignment(Qt::AlignCenter);
        label->setMinimumWidth(label->fontMetrics().horizontalAdvance(widest) + 6);
        window.statusBar()->addPermanentWidget(label);
        return label;
    };
    QLabel* rate =
        addLabel("frameRate", "000 Hz",
                 MainWindow::tr(
                     "Frame rate, by the datasheet's formula. Parts vary by 10 %. Most people see flicker below %1 Hz.")
                     .arg(flickerBelowHz));
    QLabel* luminance =
        addLabel("luminance", "≈ 000 cd/m²",
                 MainWindow::tr("Luminance of a lit dot: an estimate, scaled to the module's rated brightness."));
    QLabel* current =
        addLabel("current", "≈ 000.0 mA",
                 MainWindow::tr("Supply current for this picture: an estimate, scaled to the module's rated current. "
                                "Where real modules are known to differ, their range follows."));
    QLabel* life = addLabel(
        "life", "≈ 000,000 h life",
        MainWindow::tr(
            "Hours until the hardest-driven dots are half as bright: an estimate, from the module's rated life."));
    const QString tip = MainWindow::tr("How many whole screens the bus can carry in a second. With no clock in the "
                                       "script, the datasheet's fastest is assumed. Click to choose a bus.");
    QToolButton* updates = look::menuButton({}, tip, new QMenu(&window));
    updates->setObjectName("updates");
    updates->setAutoRaise(true);
    window.statusBar()->addPermanentWidget(updates);
    QObject::connect(updates->menu(), &QMenu::aboutToShow, &window,
                     [&window, updates] { listBuses(window, updates->menu()); });

    Player* player = &window.player();
    QObject::connect(player, &Player::moved, rate, [=] {
        const Readouts figures = readouts(player->panel(), player->state());
        const QString hertz =
            MainWindow::tr("%1 Hz").arg(figures.frameRateHz, 0, 'f', figures.frameRateHz < 10 ? 1 : 0);
        rate->setText(figures.flickers ? MainWindow::tr("<b style='color:%1'>%2: flickers</b>")
                                             .arg(look::colour(look::Ink::Warning, rate->palette()).name(), hertz)
                                       : hertz);
        luminance->setText(MainWindow::tr("≈ %1 cd/m²").arg(look::figure(figures.luminance)));
        const auto& range = figures.milliampRange;
        current->setText(
            MainWindow::tr("≈ %1 mA").arg(figures.milliamps, 0, 'f', figures.milliamps < 1 ? 3 : 1) +
            (range ? MainWindow::tr(" (%1 to %2)").arg(look::figure(range->front()), look::figure(range->back()))
                   : QString()));
        const double hours = figures.hoursToHalfBrightness.value_or(0);
        life->setText(hours == 0 ? QString()
                                 : MainWindow::tr("%1 %L2 h life")
                                       .arg(hours < longestLifeHours ? "≈" : ">")
                                       .arg(qRound(rounded(hours))));
        updates->setText(MainWindow::tr("%1 screens/s on %2 ")
                             .arg(figures.updatesPerSecond, 0, 'f', figures.updatesPerSecond < 100 ? 1 : 0)
                             .arg(look::text(busArguments(
                                 {figures.bus.kind, 0, static_cast<std::uint32_t>(rounded(figures.bus.clockHz, 3))}))));
    });
}

} // namespace oledlab
