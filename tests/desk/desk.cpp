#include "desk/desk.h"

#include "app/gui/document/new_dialog.h"
#include "panel/glass.h"
#include "widgets/editor/script_edit.h"
#include "widgets/preview/glass_view.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QDockWidget>
#include <QFileDialog>
#include <QLineEdit>
#include <QSettings>
#include <QSlider>
#include <QTest>

#include <QListWidget>

#include <QRadioButton>

#include <QPointer>

namespace oledlab::test {

ScratchSettings::ScratchSettings() {
    // On Windows, only the name keeps one test's files from another's.
    QCoreApplication::setOrganizationName("oledlab-tests-" + QDir(folder.path()).dirName());
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QSettings::setDefaultFormat(QSettings::IniFormat);
    QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, folder.path());
    qputenv("XDG_DATA_HOME", folder.path().toLocal8Bit());
}

Desk::Desk(const std::string& script) {
    window.resize(1366, 768);
    find<QAction>("resetLayout")->trigger();
    window.show();
    window.activateWindow();
    if (!QTest::qWaitForWindowActive(&window))
        throw std::runtime_error("the window did not come up");
    // A question that no test answers would otherwise hold it for ever.
    auto* watchdog = new QTimer(&window);
    watchdog->callOnTimeout([seen = QPointer<QWidget>()]() mutable {
        QWidget* open = QApplication::activeModalWidget();
        const auto* box = qobject_cast<QMessageBox*>(open);
        if (std::exchange(seen, open) == open && (box || qobject_cast<QFileDialog*>(open)))
            qFatal("nothing answered: %s", qPrintable(box ? box->text() : open->windowTitle()));
    });
    watchdog->start(8000);
    if (!script.empty())
        window.document().openText(script, "test");
    QCoreApplication::processEvents();
}

QColor Desk::dot(int x, int y) {
    QCoreApplication::processEvents();
    const QPointF centre = window.glass().centreOf(x, y);
    return window.glass().viewport()->grab().toImage().pixelColor(static_cast<int>(centre.x()),
                                                                  static_cast<int>(centre.y()));
}

void Desk::type(const QString& keys) {
    window.editor().setFocus();
    window.editor().moveCursor(QTextCursor::End);
    for (const QChar key : keys) {
        QWidget* target = QApplication::activePopupWidget() ? QApplication::activePopupWidget() : &window.editor();
        if (key == '\n')
            QTest::keyClick(target, Qt::Key_Return);
        else
            QTest::keyClicks(target, key);
        QCoreApplication::processEvents();
    }
}

void Desk::trigger(const QString& command) const {
    auto* action = find<QAction>(command);
    if (!action->isEnabled())
        throw std::runtime_error(command.toStdString() + " is disabled");
    action->trigger();
    QCoreApplication::processEvents();
}

void Desk::raise(const QString& pane) const {
    find<QDockWidget>(pane)->show();
    find<QDockWidget>(pane)->raise();
    QCoreApplication::processEvents();
}

void Desk::choose(const QString& comboBox, const QString& item) const {
    auto* box = find<QComboBox>(comboBox);
    const int exact = box->findText(item), index = exact >= 0 ? exact : box->findText(item, Qt::MatchStartsWith);
    if (index < 0)
        throw std::runtime_error(comboBox.toStdString() + " does not offer " + item.toStdString());
    box->setCurrentIndex(index);
    emit box->activated(index);
    QCoreApplication::processEvents();
}

void Desk::drag(QSlider* slider, const std::vector<double>& shares) {
    const auto at = [slider](double share) {
        return QPoint(qRound(share * (slider->width() - 1)), slider->height() / 2);
    };
    QTest::mousePress(slider, Qt::LeftButton, {}, at(shares.front()) + QPoint(1, 0));
    for (const double share : shares)
        moveMouse(slider, at(share), Qt::LeftButton);
    QTest::mouseRelease(slider, Qt::LeftButton, {}, at(shares.back()) + QPoint(1, 0));
}

void Desk::moveMouse(QWidget* widget, QPointF position, Qt::MouseButtons held) {
    QMouseEvent move(QEvent::MouseMove, position, widget->mapToGlobal(position), Qt::NoButton, held, {});
    QCoreApplication::sendEvent(widget, &move);
}

template <typename Dialog, typename Answer>
void Desk::whenShown(Answer answer) {
    auto* poll = new QTimer(&window);
    QObject::connect(poll, &QTimer::timeout, poll, [poll, answer] {
        if (auto* dialog = qobject_cast<Dialog*>(QApplication::activeModalWidget())) {
            poll->stop();
            answer(dialog);
        }
    });
    poll->start(5);
}

void Desk::answerFileDialog(const QString& filePath) {
    whenShown<QFileDialog>([filePath](QFileDialog* dialog) {
        for (QAbstractItemView* view :
             dialog->findChildren<QAbstractItemView*>(QRegularExpression("^(list|tree)View$")))
            view->clearSelection();
        dialog->findChild<QLineEdit*>("fileNameEdit")->setText(filePath);
        static_cast<QDialog*>(dialog)->accept();
    });
}

void Desk::answerNewDialog(const QString& panel, const QString& start) {
    whenShown<NewDialog>([panel, start](NewDialog* dialog) {
        auto* panels = dialog->findChild<QListWidget*>();
        panels->setCurrentItem(panels->findItems(panel, Qt::MatchStartsWith).value(0));
        for (QRadioButton* button : dialog->findChildren<QRadioButton*>())
            if (button->text().remove('&').contains(start))
                button->click();
        dialog->accept();
    });
}

void Desk::clickInBanner(const QString& banner, const QString& button) const {
    const auto click = [&] {
        for (QAbstractButton* each : find<QWidget>(banner)->findChildren<QAbstractButton*>()) {
            if (each->isVisible() && each->text() == button) {
                each->click();
                return true;
            }
        }
        return false;
    };
    bool clicked = false;
    if (!QTest::qWaitFor([&] { return clicked = clicked || click(); }, 20'000))
        throw std::runtime_error(banner.toStdString() + " does not offer " + button.toStdString());
}

Bitmap Desk::picture() {
    return idealImage(window.player().timeline()->panel(), window.player().state());
}

void Desk::answerMessage(QMessageBox::StandardButton button) {
    whenShown<QMessageBox>([this, button](QMessageBox* box) {
        lastMessage = box->text();
        box->button(button)->click();
    });
}

} // namespace oledlab::test
