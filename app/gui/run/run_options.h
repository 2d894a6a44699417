#pragma once

#include "app/shared/run/builder.h"

class QWidget;

/// What the user has chosen for a sketch or an image, which is remembered for each file.
namespace oledlab {

struct RunChoices {
    static RunChoices storedFor(const QString& file);
    void store() const;

    RunPlan plan;
    QString panel; ///< An id or a file. Empty takes the likeliest.
};

/// Asks for all of a plan but its file and its board. False if the user backs out.
bool askForRunOptions(RunPlan& plan, QWidget* parent);

} // namespace oledlab
