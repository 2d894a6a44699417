#pragma once

#include "chip/controller.h"
#include "panel/panel.h"

#include <QTimer>
#include <QWidget>

class QGridLayout;
class QToolButton;

namespace oledlab {

/// Small pictures of one panel under several settings, each with its luminance and current.
class LookGrid : public QWidget {
    Q_OBJECT

public:
    struct Look {
        QString caption;
        QString help;
        bool isPresent = false;
        std::function<Controller()> state; ///< Called only once the grid is on show. It may throw.
    };

    explicit LookGrid(QWidget* parent = nullptr);
    /// With 0 columns, as many as make the pictures largest.
    void setLooks(const Panel& panel, std::vector<Look> looks, int columns = 0);
    bool isComplete() const { return drawn_ == looks_.size(); }

signals:
    void chosen(std::size_t index);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    QSize pictureSize(int columns) const;
    void layOut();
    void drawNext();

    Panel panel_;
    std::vector<Look> looks_;
    int columns_ = 0;
    QGridLayout* grid_;
    std::vector<QToolButton*> buttons_; ///< Those past the looks are hidden.
    std::size_t drawn_ = 0;
    QTimer drawer_; ///< Draws a look at a time, so that the window stays alive.
};

} // namespace oledlab
