#include "app/shared/run/placeholders.h"

#include <QRegularExpression>

namespace oledlab {
namespace {

constexpr qsizetype mostPlaceholders = 60;

QString placeholderFor(const QString& name) {
    static const QRegularExpression number("port$|interval|offset|ch(annel)?_?(id|number)$|pin$",
                                           QRegularExpression::CaseInsensitiveOption);
    if (name.contains(number))
        return QString("static const int %1 = 1;\n").arg(name);
    // Only a macro can fill an array, and one in small letters would clash with other people's names.
    return QString(name == name.toUpper() ? "#define %1 \"placeholder\"\n" : "static char %1[] = \"placeholder\";\n")
        .arg(name);
}

/// A function that is missing is no setting, and its own error says more.
bool isCalled(const QString& name, const Sketch& sketch) {
    const QRegularExpression call(QString(R"(\b%1\()").arg(name));
    return std::ranges::any_of(
        sketch.sources, [&](const Sketch::Source& source) { return QString::fromLatin1(source.text).contains(call); });
}

} // namespace

bool Placeholders::supply(Sketch& sketch, const Diagnostics& errors) {
    static const QRegularExpression header(R"(^([\w-]*(secret|credential|password|private)[\w.-]*) is missing)",
                                           QRegularExpression::CaseInsensitiveOption),
        undeclared(R"(^.(\w+). was not declared in this scope)");
    const qsizetype before = headers_.size() + names_.size();
    for (const Diagnostic& error : errors) {
        if (!sketch.originals().contains(QString::fromStdString(error.file)) || names_.size() == mostPlaceholders)
            continue;
        const QString message = QString::fromStdString(error.message);
        if (const QString file = header.match(message).captured(1); !file.isEmpty() && !headers_.contains(file)) {
            headers_ << file;
            sketch.sources[file] = {sketch.mainFile, "#pragma once\n"};
        } else if (const QString name = undeclared.match(message).captured(1);
                   !name.isEmpty() && !headers_.isEmpty() && !names_.contains(name) && !isCalled(name, sketch)) {
            names_ << name;
            sketch.sources[headers_.front()].text += placeholderFor(name).toUtf8();
        }
    }
    return headers_.size() + names_.size() > before;
}

std::string Placeholders::note() const {
    if (headers_.isEmpty())
        return {};
    return QString("%1 is missing. It looks like a file of private settings, so oledlab has made up %2. Write the file "
                   "yourself if the picture depends on it.")
        .arg(headers_.join(" and "), names_.isEmpty() ? "an empty one" : "values for " + names_.join(", "))
        .toStdString();
}

} // namespace oledlab
