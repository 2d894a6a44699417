#pragma once

#include "run/boards.h"

#include <QScrollArea>

#include <map>

class QBoxLayout;
class QPushButton;
class QSlider;

namespace oledlab {

/// A button or a slider for each pin that a running program reads. It is hidden while there is none.
class PinStrip : public QScrollArea {
    Q_OBJECT

public:
    explicit PinStrip(QWidget* parent = nullptr);

    /// Sliders keep their places, as a board's knobs would, and drive the new run.
    void startRun(const Board& board);
    void setRunning(bool isRunning);
    void add(const QString& pin, bool isSlider);
    void remove(const QString& pin);
    void clear();

signals:
    /// An analogue reading, `pressed` or `released`.
    void driven(const QString& pin, int value, bool isButton);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Button {
        QPushButton* widget = nullptr;
        QKeySequence key;
        bool restsLow = false;
    };

    void addButton(const QString& pin);
    void addSlider(const QString& pin);
    void drive(const QString& pin, bool isPressed);
    void fit();

    QBoxLayout* row_;
    Board board_;
    std::map<QString, Button> buttons_;
    std::map<QString, QSlider*> sliders_;
    bool isRunning_ = false;
};

} // namespace oledlab
