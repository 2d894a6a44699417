#pragma once

#include "base/progress.h"

#include <QThread>

#include <atomic>
#include <memory>

namespace oledlab {

/// Long work on another thread. Deleting the job cancels it and waits for it.
class Job : public QObject {
    Q_OBJECT

public:
    using Work = std::function<void(const Progress&)>;

    Job(Work work, QObject* parent);
    ~Job() override;
    void cancel() { cancelled_ = true; }
    /// In place of deleting it, where waiting would hold the window. It says no more, and deletes itself.
    void abandon();
    bool hasEnded() const { return hasEnded_; }

signals:
    void progressed(double share);
    // One of these three comes last.
    void succeeded();
    void failed(const QString& reason);
    void wasCancelled();

private:
    void run(const Work& work);

    std::atomic<bool> cancelled_ = false;
    bool hasEnded_ = false;
    bool isAbandoned_ = false;
    std::unique_ptr<QThread> thread_;
};

} // namespace oledlab
