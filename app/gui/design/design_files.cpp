#include "app/gui/design/design_files.h"

#include "app/shared/files.h"
#include "widgets/design/design_canvas.h"
#include "widgets/design/icon_dialog.h"

#include <QApplication>
#include <QBuffer>
#include <QClipboard>
#include <QDir>
#include <QDropEvent>
#include <QMimeData>
#include <QStatusBar>

#include <fmt/core.h>

namespace oledlab {
namespace {

const QStringList imageEndings(ImageFile::endings.begin(), ImageFile::endings.end());

QString imageFilter() {
    return DesignFiles::tr("Images (*%1)").arg(imageEndings.join(" *"));
}

QString imageFileIn(const QMimeData& data) {
    const QString path = data.urls().value(0).toLocalFile();
    return imageEndings.contains('.' + QFileInfo(path).suffix(), Qt::CaseInsensitive) ? path : QString();
}

/// Puts the whole picture on the glass, as near to `centre` as it fits.
std::string imageStatement(const Program& program, const std::string& file, const Box& picture,
                           std::optional<DotPlace> centre) {
    const Box glass = program.glassBox();
    PlacedImage image;
    image.crop = picture;
    image.settleSize(glass);
    const DotPlace middle = centre.value_or(DotPlace{glass.width / 2, glass.height / 2});
    return fmt::format("image {} {} {}{}", std::clamp(middle.x - image.width / 2, 0, glass.width - image.width),
                       std::clamp(middle.y - image.height / 2, 0, glass.height - image.height),
                       elementKindNamed("image")->property("file")->spelling(file),
                       program.chip().ram.hasColour()   ? " gamma=on"
                       : program.chip().ram.hasShades() ? " gamma=on dither=floyd-steinberg"
                                                        : " dither=floyd-steinberg");
}

} // namespace

DesignFiles::DesignFiles(MainWindow& window, Designer& designer, DesignCanvas& canvas)
    : QObject(&window), window_(window), designer_(designer), canvas_(canvas) {
    window.installEventFilter(this);
}

std::string DesignFiles::written(const QString& path) const {
    return window_.document().nameFor(path);
}

void DesignFiles::chooseImage() {
    if (const QString path = window_.files().askForOpenPath(tr("Add an Image"), imageFilter()); !path.isEmpty())
        addImage(path);
}

void DesignFiles::addIcon() {
    IconDialog dialog({}, true, &window_);
    if (dialog.exec() != QDialog::Accepted)
        return;
    designer_.revise([&](const Draft& draft) {
        const Box glass = draft.program->glassBox().shrunk(dialog.isLarge() ? 8 : 4);
        return draft.withAdded({fmt::format("icon {} {} {}{}", glass.width / 2, glass.height / 2,
                                            dialog.name().toStdString(), dialog.isLarge() ? " size=16" : "")});
    });
}

void DesignFiles::changeIcon() {
    const Element& first = *designer_.draft().selected().at(0);
    IconDialog dialog(QString::fromStdString(first.text("icon")), first.number("size") != 0, &window_);
    if (dialog.exec() != QDialog::Accepted)
        return;
    designer_.revise([&](const Draft& draft) {
        ScreenEditor editor = draft.editor();
        for (const Element* element : draft.selected()) {
            editor.set(*element, "icon", dialog.name().toStdString());
            editor.set(*element, "size", dialog.isLarge() ? "16" : "8");
        }
        return draft.revision(editor);
    });
}

void DesignFiles::browseFor(const QString& property) {
    if (property == "icon")
        return changeIcon();
    const QString path = property == "font"
                             ? window_.files().askForOpenPath(tr("Choose a Font"),
                                                              tr("Fonts (*.bdf *.pcf *.gz *.ttf *.otf *.ttc *.otb)"))
                             : window_.files().askForOpenPath(tr("Choose an Image"), imageFilter());
    if (!path.isEmpty())
        designer_.revise([&](const Draft& draft) { return draft.withProperty(property.toStdString(), written(path)); });
}

void DesignFiles::chooseRomDump() {
    const QString path =
        window_.files().askForOpenPath(tr("Load a ROM Dump"), tr("Dumps (*.bin *.rom);;All files (*)"));
    if (path.isEmpty())
        return;
    designer_.revise([&](const Draft& draft) {
        [[maybe_unused]] const FontRom checked(AssetFile(written(path), draft.program->folder));
        ScreenEditor editor = draft.editor();
        editor.setRomDump(written(path));
        return draft.revision(editor);
    });
}

void DesignFiles::addImage(const QString& path, std::optional<DotPlace> centre) {
    emit viewWanted();
    designer_.revise([&](const Draft& draft) {
        const auto picture = loadImageFile({AssetFile(written(path), draft.program->folder)});
        const std::string statement = imageStatement(*draft.program, written(path), picture->box(), centre);
        if (picture->frames.size() == 1)
            return draft.withAdded({statement});
        ScreenEditor editor = draft.editor();
        const std::string first =
            editor.addAnimation(QFileInfo(path).completeBaseName().toStdString(), statement, *picture);
        return Revision{editor.text(), first, {0}};
    });
}

void DesignFiles::addImage(const QImage& image, std::optional<DotPlace> centre) {
    const QString& script = window_.document().path();
    const QDir folder = script.isEmpty() ? QDir(Document::pastedImageFolder()) : QFileInfo(script).absoluteDir();
    const QString path = unusedImagePath(folder.path());
    QBuffer png;
    image.save(&png, "PNG");
    folder.mkpath(".");
    if (window_.attempt([&] { writeFile(path, png.data().toStdString()); })) {
        addImage(path, centre);
        window_.statusBar()->showMessage(tr("Saved the image as %1").arg(path), 6000);
    }
}

void DesignFiles::paste() {
    const QMimeData* data = QApplication::clipboard()->mimeData();
    if (!data)
        return;
    if (const QString path = imageFileIn(*data); !path.isEmpty())
        addImage(path);
    else if (data->hasImage())
        addImage(data->imageData().value<QImage>());
    else
        designer_.revise([&](const Draft& draft) { return draft.withPasted(data->text().toStdString()); });
}

bool DesignFiles::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::DragMove && event->type() != QEvent::Drop)
        return false;
    auto* drop = static_cast<QDropEvent*>(event);
    const QString path = imageFileIn(*drop->mimeData());
    if (path.isEmpty() && !drop->mimeData()->hasImage())
        return false;
    drop->setDropAction(Qt::CopyAction);
    drop->setAccepted(designer_.draft().program != nullptr);
    if (event->type() == QEvent::Drop && drop->isAccepted()) {
        const QPoint at = canvas_.viewport()->mapFrom(&window_, drop->position().toPoint());
        const auto centre =
            canvas_.isVisible() && canvas_.glassRect().contains(at) ? std::optional(canvas_.placeAt(at)) : std::nullopt;
        // Any message waits until the drag is over.
        const auto add = [this, path, centre, image = drop->mimeData()->imageData().value<QImage>()] {
            path.isEmpty() ? addImage(image, centre) : addImage(path, centre);
        };
        QMetaObject::invokeMethod(this, add, Qt::QueuedConnection);
    }
    return true;
}

} // namespace oledlab
