#include "desk/desk.h"
#include "support/harness.h"

#include <QAbstractButton>
#include <QAbstractSlider>
#include <QAbstractSpinBox>

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QScrollBar>
#include <QTabBar>
#include <QToolButton>

namespace oledlab::test {

class AccessTest : public QObject {
    Q_OBJECT

    /// Qt's own parts of a control, and the frames' buttons, are reached through their owners.
    static bool isPartOfAnother(const QWidget* widget) {
        const QWidget* owner = widget->parentWidget();
        return widget->objectName().startsWith("qt_") || qobject_cast<const QScrollBar*>(widget) ||
               widget->inherits("QTableCornerButton") || qobject_cast<const QComboBox*>(owner) ||
               qobject_cast<const QLineEdit*>(owner) || qobject_cast<const QTabBar*>(owner) ||
               widget->window()->windowType() == Qt::Popup;
    }

    static bool hasName(const QWidget* widget) {
        const auto* button = qobject_cast<const QAbstractButton*>(widget);
        const QList<QLabel*> labels = widget->parentWidget()->findChildren<QLabel*>();
        return !widget->accessibleName().isEmpty() || (button && !button->text().isEmpty()) ||
               std::any_of(labels.begin(), labels.end(), [&](const QLabel* label) { return label->buddy() == widget; });
    }

    static bool isInAMenu(const QWidget* widget) {
        const auto* button = qobject_cast<const QToolButton*>(widget);
        return button && button->defaultAction() &&
               (!button->defaultAction()->shortcut().isEmpty() ||
                button->defaultAction()->associatedObjects().size() > 2);
    }

private slots:
    void everyControlHasANameAndTakesTheKeyboard_data() {
        QTest::addColumn<QString>("example");
        QTest::newRow("monochrome") << "ticker";
        QTest::newRow("colour") << "watch";
    }

    void everyControlHasANameAndTakesTheKeyboard() {
        QFETCH(QString, example);
        Desk desk;
        for (const QString& command : QStringList{"example " + example, "view Design", "export", "fit"})
            desk.trigger(command);
        QStringList faults;
        int controls = 0;
        for (QWidget* widget : desk.window.findChildren<QWidget*>()) {
            const bool isControl = qobject_cast<QAbstractButton*>(widget) || qobject_cast<QAbstractSlider*>(widget) ||
                                   qobject_cast<QAbstractSpinBox*>(widget) || qobject_cast<QComboBox*>(widget) ||
                                   qobject_cast<QLineEdit*>(widget);
            if (!isControl || isPartOfAnother(widget))
                continue;
            ++controls;
            const QString which = QString("%1 '%2' in %3")
                                      .arg(widget->metaObject()->className(), widget->objectName(),
                                           widget->parent()->metaObject()->className());
            if (!hasName(widget))
                faults << which + " has no name";
            if (!(widget->focusPolicy() & Qt::TabFocus) && !isInAMenu(widget))
                faults << which + " cannot be reached";
        }
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
        QVERIFY(controls > 80);
    }
};

OLEDLAB_SUITE(AccessTest)

} // namespace oledlab::test

#include "access_test.moc"
