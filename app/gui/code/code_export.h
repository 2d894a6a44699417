#pragma once

#include <QWidget>

namespace oledlab {

class CodePane;
class MainWindow;

/// A pane that follows the document. Its exports run on another thread.
CodePane* newCodePane(MainWindow& window);
void announceSaved(MainWindow& window, const QString& path);

} // namespace oledlab
