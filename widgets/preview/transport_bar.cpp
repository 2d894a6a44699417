#include "widgets/preview/transport_bar.h"

#include "widgets/common/look.h"

#include <QHBoxLayout>
#include <QSlider>

namespace oledlab {
namespace {

constexpr int scrubberSteps = 100'000;
constexpr std::chrono::seconds scrubbableRunOn{10};

} // namespace

TransportBar::TransportBar(const QList<QAction*>& actions, QWidget* parent)
    : QWidget(parent), slider_(new QSlider(Qt::Horizontal)), time_(new QLabel) {
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(4, 2, 8, 2);
    layout->setSpacing(2);
    look::addButtons(layout, actions, true);
    slider_->setObjectName("scrubber");
    slider_->setAccessibleName(tr("Playhead"));
    slider_->setRange(0, scrubberSteps);
    slider_->setSingleStep(scrubberSteps / 200);
    slider_->setPageStep(scrubberSteps / 20);
    time_->setObjectName("time");
    time_->setFont(look::monospace());
    time_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    time_->setFixedWidth(time_->fontMetrics().horizontalAdvance("00000.000 s"));
    layout->addSpacing(6);
    layout->addWidget(slider_, 1);
    layout->addWidget(time_);
    connect(slider_, &QSlider::valueChanged, this, [this](int value) {
        if (timeline_)
            emit scrubbed(momentAt(1.0 * value / scrubberSteps));
    });
}

void TransportBar::showMoment(std::shared_ptr<const Timeline> timeline, const Moment& moment) {
    timeline_ = std::move(timeline);
    time_->setText(look::seconds(moment.time, 3));
    const QSignalBlocker quiet(slider_);
    if (!slider_->isSliderDown() &&
        !(slider_->hasFocus() && momentAt(1.0 * slider_->value() / scrubberSteps) == moment))
        slider_->setValue(qRound(std::min(1.0, placeOf(moment)) * scrubberSteps));
}

Duration TransportBar::span() const {
    return timeline_->duration() + (timeline_->final().untilChange() ? scrubbableRunOn : Duration::zero());
}

/// Steps and time each get half of the scrubber, so that a burst of commands that takes no time and a
/// long wait can both be reached.
double TransportBar::placeOf(const Moment& moment) const {
    const double bySteps = timeline_->steps().empty()
                               ? 1
                               : static_cast<double>(moment.stepsDone) / static_cast<double>(timeline_->steps().size());
    return span() == Duration::zero() ? bySteps : (bySteps + 1.0 * moment.time / span()) / 2;
}

Moment TransportBar::momentAt(double place) const {
    std::size_t low = 0;
    for (std::size_t high = timeline_->steps().size(); low < high;) {
        const std::size_t middle = (low + high + 1) / 2;
        if (placeOf(timeline_->afterSteps(middle)) <= place)
            low = middle;
        else
            high = middle - 1;
    }
    Moment moment = timeline_->afterSteps(low);
    const Duration latest =
        low < timeline_->steps().size() ? timeline_->afterSteps(low + 1).time - Duration(1) : span();
    const auto further = std::chrono::duration_cast<Duration>(2 * (place - placeOf(moment)) * span());
    moment.time = std::max(moment.time, std::min(moment.time + further, latest));
    return moment;
}

} // namespace oledlab
