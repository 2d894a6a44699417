#include "app/gui/document/examples.h"

#include "panel/panel_file.h"
#include "widgets/common/look.h"

namespace oledlab {

/// Generated from resources/examples.
std::vector<std::pair<std::string_view, std::string_view>> embeddedExamples();

std::string exampleText(const QString& name) {
    for (const auto& [fileName, text] : embeddedExamples())
        if (look::text(fileName) == name + ".oled")
            return std::string(text);
    return {};
}

QStringList projectExamples() {
    QStringList names;
    for (const auto& example : embeddedExamples())
        if (const QString name = look::text(example.first).chopped(5);
            std::ranges::count(builtInPanels(), name.toStdString(), &Panel::id) == 0)
            names << name;
    return names;
}

QString exampleTitle(const QString& name) {
    return name.left(1).toUpper() + name.mid(1).replace('-', ' ');
}

} // namespace oledlab
