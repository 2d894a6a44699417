#include "widgets/design/font_box.h"

#include "script/element_figure.h"
#include "widgets/common/look.h"

#include <QAbstractItemView>
#include <QPainter>
#include <QStyledItemDelegate>

namespace oledlab {
namespace {

constexpr int sampleWidth = 280;
constexpr int sampleScale = 2;

/// Lit on black.
QIcon sampleIn(const QString& font, Element text, const Program& program) {
    for (const auto& [name, number] : {std::pair{"x", 0}, {"y", 0}, {"align", 0}, {"scale", 1}})
        text.valueToChange(name).number = number;
    text.valueToChange("font").text = font.toStdString();
    const Troubles troubles = drawFigure(text, program, {}, {0, 0, sampleWidth, 48});
    const Mask& mask = *text.figure.mask;
    QImage image(sampleWidth, std::max(mask.box.height, 9) * sampleScale + 8, QImage::Format_RGB32);
    image.fill(Qt::black);
    QPainter painter(&image);

    if (!text.font || std::ranges::any_of(troubles, &Trouble::isError)) {
        painter.setPen(Qt::gray);
        painter.drawText(image.rect(), Qt::AlignCenter, FontBox::tr("Not installed"));
    } else {
        mask.box.forEachDot([&](int x, int y) {
            painter.fillRect(4 + x * sampleScale, 4 + (y - mask.box.y) * sampleScale, sampleScale, sampleScale,
                             QColor(255, 255, 255, mask.at(x, y)));
        });
    }
    painter.end();
    QIcon icon(QPixmap::fromImage(image));
    icon.addPixmap(QPixmap::fromImage(image), QIcon::Selected);
    return icon;
}

class SampleDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override {
        QStyledItemDelegate::initStyleOption(option, index);
        option->features |= QStyleOptionViewItem::HasDecoration;
        option->icon = index.data(Qt::UserRole).value<QIcon>();
        option->decorationSize = option->icon.availableSizes().value(0) + QSize(0, 2);
    }
};

} // namespace

void FontBox::setSample(std::shared_ptr<const Program> program, const Element& text) {
    program_ = std::move(program);
    text_ = &text;
}

void FontBox::showPopup() {
    // Into a role of their own, so that the closed box shows only a name.
    for (int row = 0; text_ && row < count(); ++row)
        setItemData(row, sampleIn(itemText(row), *text_, *program_), Qt::UserRole);
    if (!dynamic_cast<SampleDelegate*>(itemDelegate())) // Making the box editable replaces any set before.
        setItemDelegate(new SampleDelegate(this));
    view()->setMinimumWidth(sampleWidth + fontMetrics().horizontalAdvance('n') * 26);
    QComboBox::showPopup();
}

} // namespace oledlab
