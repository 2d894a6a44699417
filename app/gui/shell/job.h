#pragma once

#include "base/progress.h"

#include <QObject>

#include <atomic>
#include <thread>

namespace oledlab {

/// Long work on another thread. Deleting the job cancels it and waits for it.
class Job : public QObject {
    Q_OBJECT

public:
    using Work = std::function<void(const Progress&)>;

    Job(Work work, QObject* parent);
    ~Job() override;
    void cancel() { cancelled_ = true; }

signals:
    void progressed(double share);
    // One of these three comes last.
    void succeeded();
    void failed(const QString& reason);
    void wasCancelled();

private:
    void run(const Work& work);

    std::atomic<bool> cancelled_ = false;
    std::thread thread_;
};

} // namespace oledlab
