#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "panel/light.h"
#include "timeline/wear.h"
#include "widgets/common/look.h"
#include "widgets/preview/glass_view.h"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QPointer>
#include <QSpinBox>

namespace oledlab {
namespace {

/// The picture, and a white fill, on glass that has shown the script's screens for a long time.
class BurnInView : public QWidget {
    Q_DECLARE_TR_FUNCTIONS(BurnInView)

public:
    explicit BurnInView(Document& document) : document_(document) {
        hours_->setObjectName("agedHours");
        hours_->setAccessibleName(tr("Hours of use"));
        hours_->setRange(0, static_cast<int>(longestAgeing.count()));
        hours_->setSingleStep(1000);
        hours_->setValue(5000);
        hours_->setPrefix(tr("After "));
        hours_->setSuffix(tr(" hours"));
        summary_->setObjectName("wear");
        picture_->setObjectName("agedPicture");
        fill_->setObjectName("agedFill");
        picture_->setCaption(tr("The picture, aged: an estimate"), true);
        fill_->setCaption(tr("A white fill, aged: an estimate"), true);
        picture_->moveWith(*fill_);
        auto* row = new QHBoxLayout;
        row->setContentsMargins(6, 6, 6, 6);
        row->setSpacing(8);
        row->addWidget(hours_);
        row->addWidget(summary_, 1);
        for (GlassView* glass : {picture_, fill_}) {
            glass->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
            glass->setMinimumHeight(1);
            pair_->addWidget(glass, 1);
        }
        auto* layout = look::flush<QVBoxLayout>(this, 0);
        layout->addLayout(row);
        layout->addLayout(pair_, 1);
        connect(hours_, &QSpinBox::valueChanged, this, &BurnInView::showWear);
        connect(&document, &Document::compiled, this, &BurnInView::measure);
    }

protected:
    void showEvent(QShowEvent* /*event*/) override { measure(); }

private:
    void measure() {
        if (!isVisible() || job_ || document_.timeline() == measured_)
            return;
        const std::shared_ptr<const Timeline> timeline = document_.timeline();
        const auto found = std::make_shared<std::optional<Wear>>();
        job_ = new Job(
            [found, timeline](const Progress& progress) {
                if (timeline)
                    found->emplace(timeline->program(), progress);
            },
            this);
        const auto finish = [this, found, timeline] {
            std::exchange(job_, nullptr)->deleteLater();
            measured_ = timeline;
            wear_ = std::move(*found);
            showWear();
            measure();
        };
        connect(job_, &Job::succeeded, this, finish);
        connect(job_, &Job::failed, this, finish);
    }

    void showWear() {
        picture_->setVisible(wear_.has_value());
        fill_->setVisible(wear_.has_value());
        if (!wear_)
            return summary_->setText(tr("The script could not be run."));
        const Panel& panel = measured_->panel();
        const double hours = hours_->value();
        pair_->setDirection(panel.height * 2 <= panel.width ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight);
        picture_->showLight(panel, wear_->aged(LightModel(panel).shine(measured_->final()), hours));
        fill_->showLight(panel, wear_->aged(flatFill(panel, measured_->final().registers()), hours));
        summary_->setText(tr("The most worn dot keeps about %1 % of its light, by the module's rated life. %2")
                              .arg(100 * wear_->leastKept(hours), 0, 'f', 0)
                              .arg(look::text(wear_->assumption())));
    }

    Document& document_;
    QSpinBox* hours_ = new QSpinBox;
    QLabel* summary_ = look::note();
    QBoxLayout* pair_ = new QBoxLayout(QBoxLayout::LeftToRight);
    GlassView* picture_ = new GlassView;
    GlassView* fill_ = new GlassView;
    QPointer<Job> job_;
    std::shared_ptr<const Timeline> measured_;
    std::optional<Wear> wear_;
};

} // namespace

void addBurnIn(MainWindow& window) {
    window.addView(MainWindow::tr("Burn-in"), new BurnInView(window.document()));
}

} // namespace oledlab
