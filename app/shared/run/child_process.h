#pragma once

#include <QProcess>

namespace oledlab {

/// A program that ends, with all that it has started, when this is deleted or oledlab ends in any way.
class ChildProcess : public QProcess {
public:
    ~ChildProcess() override;

    /// Throws InputError if it does not start.
    void launch(const QString& program, const QStringList& arguments);

private:
    QProcess keeper_;
};

/// A program beside this one, or else on the PATH; empty if there is none.
QString findProgram(const QString& name);

} // namespace oledlab
