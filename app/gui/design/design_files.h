#pragma once

#include "app/gui/design/designer.h"

namespace oledlab {

class DesignCanvas;

/// Brings images, fonts and ROM dumps into the script: by a dialog, a drop on the window, or the clipboard.
class DesignFiles : public QObject {
    Q_OBJECT

public:
    DesignFiles(MainWindow& window, Designer& designer, DesignCanvas& canvas);

    void chooseImage();
    void addIcon();
    /// For the selected element's `file` or `font`.
    void browseFor(const QString& property);
    void chooseRomDump();
    /// Elements, an image or an image file.
    void paste();

signals:
    /// Something is about to be put on a screen.
    void viewWanted();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void changeIcon();
    /// From the script's folder; whole while the script has none.
    std::string written(const QString& path) const;
    /// An animated GIF becomes a screen for each frame.
    void addImage(const QString& path, std::optional<DotPlace> centre = {});
    /// Saves it as a new file, since a script can only name one.
    void addImage(const QImage& image, std::optional<DotPlace> centre = {});

    MainWindow& window_;
    Designer& designer_;
    DesignCanvas& canvas_;
};

} // namespace oledlab
