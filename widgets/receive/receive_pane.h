#pragma once

#include <QWidget>

class QLabel;
class QPlainTextEdit;

namespace oledlab {

struct LogLine {
    enum class Kind : quint8 {
        Output,  ///< The firmware's own words.
        Refusal, ///< A statement that could not be used, and why.
        Notice,  ///< From the window, such as that a program has connected.
    };
    Kind kind = Kind::Output;
    QString text;
};

/// Where the bytes come from, how much has come, and the lines that were not for the panel.
class ReceivePane : public QWidget {
    Q_OBJECT

public:
    static constexpr int linesKept = 2000;

    explicit ReceivePane(const QList<QAction*>& actions, QWidget* parent = nullptr);
    void setStatus(const QString& source, const QString& traffic);
    void append(const QList<LogLine>& lines);

private:
    QPlainTextEdit* log_;
    QLabel* source_;
    QLabel* traffic_;
};

} // namespace oledlab
