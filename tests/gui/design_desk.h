#pragma once

#include "desk/desk.h"
#include "widgets/design/design_canvas.h"

#include <QApplication>
#include <QListView>
#include <QTest>

namespace oledlab::test {

/// The window in its Design view, with these elements on a screen.
struct DesignDesk : Desk {
    static std::string script(const std::string& elements) {
        return "panel ssd1306-128x64\ncmd 8D 14 A1 C8 AF\nscreen s\n" + elements + "end\nshow s\n";
    }

    explicit DesignDesk(const std::string& elements) : Desk(script(elements)) { trigger("view Design"); }

    /// Presses at the first place, and lets go at the last.
    void stroke(const std::vector<QPointF>& places, Qt::MouseButton button = Qt::LeftButton,
                Qt::KeyboardModifiers keys = {}) const {
        QTest::mousePress(canvas->viewport(), button, keys, places.front().toPoint());
        for (const QPointF place : places)
            moveMouse(canvas->viewport(), place.toPoint(), button);
        QTest::mouseRelease(canvas->viewport(), button, keys, places.back().toPoint());
        QCoreApplication::processEvents();
    }
    QPointF at(int x, int y) const { return canvas->centreOf(x, y); }
    bool looksLit(int x, int y) const {
        return canvas->viewport()->grab().toImage().pixelColor(at(x, y).toPoint()).value() > 128;
    }
    void chooseScreen(int row) const {
        auto* list = find<QListView>("screenList");
        list->setCurrentIndex(list->model()->index(row, 0));
    }
    static void press(Qt::Key key, Qt::KeyboardModifiers keys = {}) {
        QTest::keyClick(QApplication::focusWidget(), key, keys);
        QCoreApplication::processEvents();
    }

    DesignCanvas* canvas = find<DesignCanvas>();
};

} // namespace oledlab::test
