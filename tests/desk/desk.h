#pragma once

#include "app/gui/shell/main_window.h"

#include <QMessageBox>
#include <QTemporaryDir>

class QSlider;

namespace oledlab::test {

/// Gives each test settings of its own.
struct ScratchSettings {
    ScratchSettings();
    QTemporaryDir folder;
};

/// The real window, on show at 1366x768, and what a user does to it.
class Desk : ScratchSettings {
public:
    /// With no script, the window's own first example.
    explicit Desk(const std::string& script = {});

    template <typename Widget>
    Widget* find(const QString& name = {}) const {
        auto* found = window.findChild<Widget*>(name);
        if (!found)
            throw std::runtime_error("the window has no " + std::string(Widget::staticMetaObject.className()) + " " +
                                     name.toStdString());
        return found;
    }

    QString path(const QString& name) const { return folder.filePath(name); }
    const std::string& text() { return window.document().text(); }
    Byte reg(Reg which) { return window.player().state().registers()[which]; }
    /// The colour on the screen at the middle of a dot.
    QColor dot(int x, int y);

    /// At the end of the script, key by key.
    void type(const QString& keys);
    void trigger(const QString& command) const;
    void raise(const QString& pane) const;
    void choose(const QString& comboBox, const QString& item) const;
    /// Presses the slider, moves through these shares of its length, and lets go.
    static void drag(QSlider* slider, const std::vector<double>& shares);
    static void moveMouse(QWidget* widget, QPointF position, Qt::MouseButtons held = Qt::NoButton);

    // These answer the next such dialog when it comes up.
    void answerFileDialog(const QString& filePath);
    void answerMessage(QMessageBox::StandardButton button);
    /// The panel by the start of its name, and what to start from by a word of its button.
    void answerNewDialog(const QString& panel, const QString& start);
    /// Waits for the banner to offer this button.
    void clickInBanner(const QString& banner, const QString& button) const;
    /// What the preview shows, one pixel a dot.
    Bitmap picture();

    MainWindow window;
    QString lastMessage;

private:
    template <typename Dialog, typename Answer>
    void whenShown(Answer answer);
};

} // namespace oledlab::test
