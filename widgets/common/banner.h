#pragma once

#include <QFrame>

#include <functional>

class QHBoxLayout;
class QLabel;
class QProgressBar;

namespace oledlab {

/// A line of news that does not interrupt, with any buttons that answer it.
class Banner : public QFrame {
    Q_OBJECT

public:
    struct Button {
        QString text;
        std::function<void()> act;
    };

    explicit Banner(QWidget* parent = nullptr);
    /// A click on any button hides the banner.
    void present(const QString& message, const std::vector<Button>& buttons = {});
    void showProgress(double share);
    QString message() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QLabel* message_;
    QProgressBar* progress_;
    QHBoxLayout* layout_;
};

} // namespace oledlab
