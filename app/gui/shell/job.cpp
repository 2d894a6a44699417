#include "app/gui/shell/job.h"

#include <QCoreApplication>

namespace oledlab {

#ifdef __MINGW32__
// Qt's compiled regular expressions keep a thread_local stack, and MinGW frees such storage before its destructor runs.
[[maybe_unused]] static const bool isInterpreting = qputenv("QT_ENABLE_REGEXP_JIT", "0");
#endif

Job::Job(Work work, QObject* parent)
    : QObject(parent), thread_(QThread::create([this, work = std::move(work)] { run(work); })) {
    thread_->setStackSize(8 << 20); // What Linux gives.
    thread_->start();
}

Job::~Job() {
    cancel();
    thread_->wait();
}

void Job::abandon() {
    cancel();
    disconnect();
    setParent(QCoreApplication::instance());
    isAbandoned_ = true;
    if (hasEnded_)
        deleteLater();
}

void Job::run(const Work& work) {
    // Signals go out from the window's event loop, so none is missed before it is connected.
    const auto post = [this](auto action) { QMetaObject::invokeMethod(this, action, Qt::QueuedConnection); };
    try {
        double reported = 0;
        work([&](double share) {
            if (cancelled_)
                throw Cancelled();
            if (share >= reported + 0.01)
                post([this, share = reported = share] { emit progressed(share); });
        });
        post([this] { emit cancelled_ ? wasCancelled() : succeeded(); });
    } catch (const Cancelled&) {
        post([this] { emit wasCancelled(); });
    } catch (const std::exception& error) {
        post([this, reason = QString::fromUtf8(error.what())] { emit failed(reason); });
    }
    post([this] {
        hasEnded_ = true;
        if (isAbandoned_)
            deleteLater();
    });
}

} // namespace oledlab
