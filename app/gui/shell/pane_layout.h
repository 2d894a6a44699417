#pragma once

#include <QMainWindow>
#include <map>

namespace oledlab {

/// Where the panes start out, and how they share the window's width as it changes.
class PaneLayout : public QObject {
public:
    explicit PaneLayout(QMainWindow& window);

    QDockWidget* add(const char* name, const QString& title, QWidget* widget, Qt::DockWidgetArea area);
    /// As on the first start.
    void reset();
    void restore();
    void store() const;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QList<QDockWidget*> shownIn(Qt::DockWidgetArea area) const;
    void noteShares();
    void applyShares();

    QMainWindow& window_;
    std::vector<std::pair<QDockWidget*, Qt::DockWidgetArea>> panes_;
    std::map<Qt::DockWidgetArea, double> shares_; ///< Of the window's width or height, as the user last left them.
};

} // namespace oledlab
