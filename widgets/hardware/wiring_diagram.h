#pragma once

#include "bridge/hookup.h"

#include <QWidget>

namespace oledlab {

/// The bridge on the left, the module on the right, and the wires between them.
class WiringDiagram : public QWidget {
    Q_OBJECT

public:
    explicit WiringDiagram(QWidget* parent = nullptr);

    void setWires(std::vector<Wire> wires);

    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    /// Where each wire's two names go.
    struct Row {
        QRect bridge, module;
    };
    std::vector<Row> rowsFor(int width) const;

    std::vector<Wire> wires_;
};

} // namespace oledlab
