#pragma once

#include <QStringList>
#include <string>

namespace oledlab {

/// The text of a file in resources/examples, by its name less ".oled". Each built-in panel has one under its id.
std::string exampleText(const QString& name);
/// Those that are not a panel's.
QStringList projectExamples();
QString exampleTitle(const QString& name);

} // namespace oledlab
