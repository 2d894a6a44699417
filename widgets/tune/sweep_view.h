#pragma once

#include "chip/settings.h"
#include "timeline/timeline.h"

#include <QTimer>
#include <QWidget>

class QComboBox;
class QGridLayout;
class QToolButton;

namespace oledlab {

/// A grid of the panel across one or two settings. Each cell is the script, edited and run.
class SweepView : public QWidget {
    Q_OBJECT

public:
    explicit SweepView(QWidget* parent = nullptr);
    /// With no timeline, the grid is empty.
    void setScript(std::string text, std::shared_ptr<const Timeline> timeline);
    bool isComplete() const { return drawn_ == cells_.size(); }

signals:
    void adopted(const std::string& text);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    struct Cell {
        QToolButton* button;
        std::vector<std::pair<Setting, Byte>> values;
    };

    void listSettings();
    void layOutCells();
    void drawNextCell();
    Program compile(const std::string& text) const;
    std::string textFor(const Cell& cell) const;

    std::string text_;
    std::shared_ptr<const Timeline> timeline_;
    const Chip* chip_ = nullptr;
    std::vector<Setting> settings_;
    QComboBox* across_;
    QComboBox* down_;
    QWidget* area_;
    QGridLayout* grid_;
    std::vector<Cell> cells_;
    std::size_t drawn_ = 0;
    QTimer drawer_; ///< Draws a cell at a time, so that the window stays alive.
};

} // namespace oledlab
