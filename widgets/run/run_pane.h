#pragma once

#include "base/diagnostic.h"

#include <QStringDecoder>
#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;
class QListWidget;
class QPlainTextEdit;

namespace oledlab {

/// The controls of a run, with its messages and its serial port.
class RunPane : public QWidget {
    Q_OBJECT

public:
    explicit RunPane(const QList<QAction*>& actions, QWidget* parent = nullptr);

    /// `chosen` is a board's name, or empty for the likeliest.
    void showBoards(bool isSketch, const QString& chosen, bool canChoose);
    void showBoardInUse(const QString& title);
    void setState(const QString& text, bool isRunning);
    void addMessage(const Diagnostic& message);
    void addSerial(const std::string& bytes);
    void clear();

signals:
    void boardChosen(const QString& name);
    void placeChosen(const QString& file, int line, int column);
    /// With its line end.
    void typed(const QString& text);

private:
    QComboBox* boards_;
    QLabel* state_;
    QListWidget* messages_;
    QPlainTextEdit* serial_;
    QLineEdit* input_;
    QStringDecoder decoder_{QStringDecoder::Utf8};
};

} // namespace oledlab
