#pragma once

#include "timeline/timeline.h"

#include <QWidget>

class QLabel;
class QSlider;

namespace oledlab {

/// Buttons for the actions that it is given, a scrubber and the time.
class TransportBar : public QWidget {
    Q_OBJECT

public:
    explicit TransportBar(const QList<QAction*>& actions, QWidget* parent = nullptr);
    void showMoment(std::shared_ptr<const Timeline> timeline, const Moment& moment);

signals:
    void scrubbed(const oledlab::Moment& moment);

private:
    Duration span() const;
    double placeOf(const Moment& moment) const;
    Moment momentAt(double place) const;

    std::shared_ptr<const Timeline> timeline_;
    QSlider* slider_;
    QLabel* time_;
};

} // namespace oledlab
