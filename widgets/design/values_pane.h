#pragma once

#include "script/program.h"

#include <QScrollArea>

class QGridLayout;

namespace oledlab {

/// A control for each of the script's values.
class ValuesPane : public QScrollArea {
    Q_OBJECT

public:
    ValuesPane();

    /// `states` has one for each value.
    void showValues(const ScreenValues& values, const std::vector<ValueState>& states);

signals:
    /// `continues` for each but the first change of a drag, or of typing.
    void changed(std::size_t value, const oledlab::ValueState& state, bool continues);
    /// With the sample and range that a new one of its type starts with.
    void newValueWanted(const QString& arguments);

protected:
    void resizeEvent(QResizeEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Control {
        QWidget* widget;
        std::function<void(const ValueState&)> show;
    };

    void build(const ScreenValues& values);
    Control newNumberControl(const ScreenValue& value, std::size_t index);
    Control newControl(const ScreenValue& value, std::size_t index);
    QWidget* newAddButton();
    void propose(std::size_t index, const ValueState& state, bool mayContinue);
    void arrange();

    QGridLayout* grid_ = nullptr;
    std::vector<Control> controls_;
    std::vector<std::pair<QWidget*, QWidget*>> cells_; ///< A label, and what it labels.
    std::optional<std::string> shape_;                 ///< All that the controls were built from.
    std::optional<std::size_t> inHand_;
    bool isPressed_ = false;
    bool isShowing_ = false;
};

} // namespace oledlab
