#pragma once

#include "chip/settings.h"
#include "timeline/timeline.h"

#include <QWidget>

class QComboBox;

namespace oledlab {

class LookGrid;

/// A grid of the panel across one or two settings. Each cell is the script, edited and run.
class SweepView : public QWidget {
    Q_OBJECT

public:
    explicit SweepView(QWidget* parent = nullptr);
    /// With no timeline, the grid is empty.
    void setScript(std::string text, std::shared_ptr<const Timeline> timeline);

signals:
    void adopted(const std::string& text);

private:
    using Cell = std::vector<std::pair<Setting, Byte>>;

    void listSettings();
    void listCells();
    Program compile(const std::string& text) const;
    std::string textFor(const Cell& cell) const;

    std::string text_;
    std::shared_ptr<const Timeline> timeline_;
    const Chip* chip_ = nullptr;
    std::vector<Setting> settings_;
    QComboBox* across_;
    QComboBox* down_;
    LookGrid* grid_;
    std::vector<Cell> cells_;
};

} // namespace oledlab
