#include "shared/live_panel.h"

#include "shared/live_worker.h"

namespace oledlab {

LivePanel::LivePanel(QObject* parent, Opener opener, Lister lister)
    : QObject(parent), lister_(std::move(lister)), worker_(std::make_unique<LiveWorker>(*this, std::move(opener))) {
    listing_.setMaxThreadCount(1);
}

LivePanel::~LivePanel() {
    listing_.clear();
    listing_.waitForDone();
}

void LivePanel::findBridges() {
    listing_.start([this] {
        QMetaObject::invokeMethod(
            this, [this, found = lister_()] { emit bridgesFound(found); }, Qt::QueuedConnection);
    });
}

void LivePanel::scan(const BridgeOptions& options) {
    worker_->post({LiveWorker::Plain, [options](LiveWorker& worker) { worker.scan(options); }});
}

void LivePanel::connectTo(const BridgeOptions& options, std::shared_ptr<const Program> program) {
    worker_->post({LiveWorker::Urgent,
                   [options, program = std::move(program)](LiveWorker& worker) { worker.start(options, program); }});
}

void LivePanel::reconnect() {
    worker_->post({LiveWorker::Urgent, &LiveWorker::open});
}

void LivePanel::disconnectPanel() {
    worker_->post({LiveWorker::Urgent, &LiveWorker::close});
}

void LivePanel::offer(Controller target) {
    worker_->post({LiveWorker::Offer, [target = std::move(target)](LiveWorker& worker) { worker.follow(target); }});
}

void LivePanel::turnOff() {
    worker_->post({LiveWorker::Urgent, [](LiveWorker& worker) { worker.darken(State::TurnedOff); }});
}

void LivePanel::turnOn() {
    worker_->post({LiveWorker::Plain, &LiveWorker::showTarget});
}

void LivePanel::setIdleTime(Duration time) {
    worker_->setIdleTime(time);
}

} // namespace oledlab
