#pragma once

#include "base/bitmap.h"

#include <QDialogButtonBox>
#include <QIcon>
#include <QLabel>
#include <QToolButton>

#include <chrono>
#include <functional>

class QBoxLayout;
class QPlainTextEdit;

/// Colours, fonts and icons that suit both a light and a dark palette.
namespace oledlab::look {

enum class Ink : quint8 { Keyword, Command, Value, Comment, Error, Warning, Accent };
QColor colour(Ink ink, const QPalette& palette);

QFont monospace();

/// Draws in a square from -8 to 8, with the pen set.
using IconStrokes = std::function<void(QPainter&)>;
/// Drawn in the palette of the moment, at any size.
QIcon drawnIcon(IconStrokes strokes);

enum class Symbol : quint8 { Start, Back, Play, Pause, Forward, End, Loop };
QIcon icon(Symbol symbol);

/// Small, quiet, wrapping text that is never read as markup.
QLabel* note(const QString& text = {});
/// Lines to read, in the fixed font and never wrapped.
QPlainTextEdit* listing(const QString& accessibleName);

/// A layout that reaches its owner's edges. A spacing of -1 is the style's.
template <typename Layout>
Layout* flush(QWidget* owner, int spacing = -1) {
    auto* layout = new Layout(owner);
    layout->setContentsMargins({});
    layout->setSpacing(spacing);
    return layout;
}

/// A button that does nothing but open a menu.
QToolButton* menuButton(const QString& text, const QString& tip, QMenu* menu);
/// A button for each action. A flat one has a frame only under the mouse.
void addButtons(QBoxLayout* row, const QList<QAction*>& actions, bool areFlat = false);

/// Shows a pane or a dialog in front of its neighbours.
inline void bringUp(QWidget* widget) {
    widget->show();
    widget->raise();
}

/// Buttons that accept or reject the dialog, by their roles.
QDialogButtonBox* dialogButtons(QDialog* dialog, QDialogButtonBox::StandardButtons which);

inline QString text(std::string_view utf8) {
    return QString::fromUtf8(utf8.data(), static_cast<qsizetype>(utf8.size()));
}

/// A message from core, with the window's controls in place of the command line's flags.
QString forWindow(QString message);

/// Disables a control while there is a reason, which its tool tip then gives.
void disableFor(QAction* action, const QString& reason);
void disableFor(QWidget* widget, const QString& reason);

/// It shares the bitmap's pixels.
QImage imageOver(const Bitmap& bitmap);

/// An estimate, with no more digits than it deserves: 0.42, 4.2 or 42.
QString figure(double value);
QString seconds(std::chrono::nanoseconds time, int decimals);

} // namespace oledlab::look
