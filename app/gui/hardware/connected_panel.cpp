#include "app/gui/hardware/connected_panel.h"

#include "app/gui/hardware/send_worker.h"

namespace oledlab {

ConnectedPanel::ConnectedPanel(QObject* parent, Opener opener, Lister lister)
    : QObject(parent), lister_(std::move(lister)), worker_(std::make_unique<SendWorker>(*this, std::move(opener))) {
    listing_.setMaxThreadCount(1);
}

ConnectedPanel::~ConnectedPanel() {
    listing_.clear();
    listing_.waitForDone();
}

void ConnectedPanel::findBridges() {
    listing_.start([this] {
        QMetaObject::invokeMethod(
            this, [this, found = lister_()] { emit bridgesFound(found); }, Qt::QueuedConnection);
    });
}

void ConnectedPanel::scan(const BridgeOptions& options) {
    worker_->post({SendWorker::Plain, [options](SendWorker& worker) { worker.scan(options); }});
}

void ConnectedPanel::connectTo(const BridgeOptions& options, std::shared_ptr<const Program> program) {
    worker_->post({SendWorker::Urgent,
                   [options, program = std::move(program)](SendWorker& worker) { worker.start(options, program); }});
}

void ConnectedPanel::reconnect() {
    worker_->post({SendWorker::Urgent, &SendWorker::open});
}

void ConnectedPanel::disconnectPanel() {
    worker_->post({SendWorker::Urgent, &SendWorker::close});
}

void ConnectedPanel::offer(Controller target) {
    worker_->post({SendWorker::Offer, [target = std::move(target)](SendWorker& worker) { worker.follow(target); }});
}

void ConnectedPanel::confirmVcc() {
    worker_->confirmVcc();
}

void ConnectedPanel::turnOff() {
    worker_->post({SendWorker::Urgent, [](SendWorker& worker) { worker.darken(State::TurnedOff); }});
}

void ConnectedPanel::turnOn() {
    worker_->post({SendWorker::Plain, &SendWorker::showTarget});
}

void ConnectedPanel::setIdleTime(Duration time) {
    worker_->setIdleTime(time);
}

} // namespace oledlab
