// Nothing is clipped, covered or crushed.
#include "bridge/bridge.h"
#include "desk/desk.h"
#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/common/look.h"
#include "widgets/preview/glass_view.h"

#include <QDockWidget>
#include <QScrollArea>
#include <QScrollBar>
#include <QTabBar>
#include <QToolButton>
#include <QWheelEvent>

#include <QScreen>

namespace oledlab::test {

class LayoutTest : public QObject {
    Q_OBJECT

private slots:

    void tuneFitsItsPaneWithEverySectionOpen() {
        Desk desk;
        for (const Chip* chip : allChips()) {
            desk.window.document().openText(initScript(usualPanel(*chip).id), "test");
            const auto* form = desk.find<QDockWidget>("tune")->findChild<QScrollArea*>();
            for (QToolButton* header : form->widget()->findChildren<QToolButton*>())
                if (header->arrowType() == Qt::RightArrow)
                    header->click();
            QCoreApplication::processEvents();
            QVERIFY2(form->widget()->minimumSizeHint().width() <= form->viewport()->width(),
                     qPrintable(QString("%1 needs %2 of %3")
                                    .arg(chip->name.data())
                                    .arg(form->widget()->minimumSizeHint().width())
                                    .arg(form->viewport()->width())));
        }
    }

    void itFitsAFullHdScreenAtAScaleOfTwo() {
        Desk desk;
        desk.trigger("view Design");
        desk.raise("code");
        desk.choose("format", "C calls");
        QVERIFY2(desk.window.minimumSizeHint().width() <= 960 && desk.window.minimumSizeHint().height() <= 480,
                 qPrintable(QString("%1x%2")
                                .arg(desk.window.minimumSizeHint().width())
                                .arg(desk.window.minimumSizeHint().height())));
    }

    void aNewWindowFitsTheScreen() {
        const ScratchSettings settings;
        MainWindow window;
        window.show();
        QCoreApplication::processEvents();
        QVERIFY(window.width() <= std::max(window.screen()->availableSize().width(), window.minimumSizeHint().width()));
    }

    void panesComeBackAfterNarrowing() {
        Desk desk;
        const int before = desk.find<QDockWidget>("script")->width();
        for (const int width : {683, 1366}) {
            desk.window.resize(width, 768);
            QTest::qWait(30);
        }
        QVERIFY(std::abs(desk.find<QDockWidget>("script")->width() - before) <= 4);
    }

    void resetLayoutGivesTheFirstOrder() {
        Desk desk;
        const auto order = [&] {
            QStringList titles;
            for (const QTabBar* bar : desk.window.findChildren<QTabBar*>(Qt::FindDirectChildrenOnly))
                for (int index = 0; bar->isVisible() && index < bar->count(); ++index)
                    titles << QString::number(index) + bar->tabText(index);
            titles.sort();
            return titles;
        };
        const QStringList first = order();
        QVERIFY(first.contains("0Tune"));
        desk.raise("registers");
        desk.raise("hardware");
        desk.trigger("resetLayout");
        QCOMPARE(order(), first);
    }

    void aNoticeLeavesTheGlassInView() {
        Desk desk(readBytes(sourcePath("tests/data/faults/ssd1351-never-unlocked.oled")));
        GlassView& glass = desk.window.glass();
        QTRY_VERIFY(!glass.notice().isEmpty());
        const QRect words = glass.fontMetrics().boundingRect(glass.rect(), Qt::TextWordWrap, glass.notice());
        QVERIFY(words.height() > glass.fontMetrics().height() && glass.glassRect().top() > words.height() + 12);
        QVERIFY(glass.glassRect().bottom() < glass.height());
    }

    void theWheelZoomsAboutThePointer() {
        Desk desk(initScript("nhd-1.5-128128g"));
        GlassView& glass = desk.window.glass();
        glass.setZoom(12);
        const QPointF at = glass.centreOf(50, 55);
        QWheelEvent wheel(at, at, {}, {0, 120}, Qt::NoButton, Qt::ControlModifier, Qt::NoScrollPhase, false);
        QCoreApplication::sendEvent(glass.viewport(), &wheel);
        QCOMPARE(glass.zoom(), 16);
        QVERIFY((glass.centreOf(50, 55) - at).manhattanLength() < 3);
    }

    void whatIsDisabledSaysWhy() {
        for (const char* script : {"panel ssd1306-128x64\n", "nonsense\n"}) {
            const Desk desk(script);
            for (const QAction* action : desk.window.findChildren<QAction*>())
                if (!action->isEnabled() && !action->objectName().isEmpty() &&
                    !QStringList{"undo", "redo"}.contains(action->objectName()))
                    QVERIFY2(!action->statusTip().isEmpty(), qPrintable(action->objectName()));
        }
    }

    void messagesNameControlsAndNotFlags() {
        std::vector<std::string> messages{errorsOf("cmd AF"), errorsOf("panel ssd1306-128x64\nzzzzzz")};
        for (const Fault fault : {Fault::NoDevice, Fault::NoPermission})
            messages.emplace_back(BridgeError::of(fault, "the FT232H").what());
        for (const std::string& message : messages) {
            QVERIFY2(look::text(message).contains(QRegularExpression("oledlab-cli| --")), message.c_str());
            QVERIFY2(!look::forWindow(look::text(message)).contains(QRegularExpression("oledlab-cli| --|error:")),
                     message.c_str());
        }
    }
};

OLEDLAB_SUITE(LayoutTest)

} // namespace oledlab::test

#include "layout_test.moc"
