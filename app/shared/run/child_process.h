#pragma once

#include <QProcess>

#include <memory>

namespace oledlab {

/// A program that ends, with all that it has started, when this is deleted or oledlab ends in any way.
class ChildProcess : public QProcess {
public:
    ~ChildProcess() override;

    /// Throws InputError if it does not start.
    void launch(const QString& program, const QStringList& arguments);

private:
    void startOrThrow(const QString& program, const QStringList& arguments);

    std::shared_ptr<void> keeper_; ///< Letting go of it ends them all.
};

/// A program beside this one, or else on the PATH; empty if there is none.
QString findProgram(const QString& name);

} // namespace oledlab
