#pragma once

#include "base/diagnostic.h"

#include <QMap>
#include <QString>

namespace oledlab {

/// From the paths that a compiler saw to the user's own.
using SourcePaths = QMap<QString, QString>;

/// The errors in what a builder printed, each with its file and line. A missing header names its library, where that
/// is a known one. There is always at least one, which is put down to `sketch` if it has no place.
Diagnostics compilerErrors(const QString& output, const SourcePaths& paths, const QString& sketch);

} // namespace oledlab
