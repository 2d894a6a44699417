#pragma once

#include "timeline/timeline.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;
class QTableView;

namespace oledlab {

class TraceModel;

/// The stream's steps in plain words, with a filter and a search.
class TraceView : public QWidget {
    Q_OBJECT

public:
    explicit TraceView(QWidget* parent = nullptr);
    void showSteps(const std::shared_ptr<const Timeline>& timeline, std::size_t stepsDone);

signals:
    void stepChosen(std::size_t stepsDone);

private:
    void refilter();
    void selectCurrent();

    std::shared_ptr<const Timeline> timeline_;
    std::size_t stepsDone_ = 0;
    bool following_ = false;
    TraceModel* model_;
    QTableView* table_;
    QComboBox* filter_;
    QLineEdit* search_;
    QLabel* count_;
};

} // namespace oledlab
