#include "widgets/design/glyph_browser.h"

#include "base/input_error.h"
#include "graphics/font/characters.h"
#include "graphics/rom/glyph_report.h"
#include "widgets/common/look.h"

#include <QComboBox>
#include <QGridLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QTableView>

namespace oledlab {
namespace {

constexpr int glyphsInRow = 16;
constexpr int glyphCellPixels = 32;

QImage glyphImage(const GlyphReport& report, int side, QColor ink, QColor ground) {
    const RomLayout& layout = report.table->layout;
    QImage image(layout.columns, layout.height, QImage::Format_ARGB32);
    image.fill(ground);
    const Glyph glyph = unpackRomGlyph(layout, report.bytes);
    for (int y = 0; y < glyph.height; ++y)
        for (int x = 0; x < glyph.width; ++x)
            if (glyph.at(x, y) != 0)
                image.setPixelColor(x, y, ink);
    const int scale = side / layout.height;
    return image.scaled(image.size() * scale);
}

} // namespace

class GlyphModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void show(const FontRom& rom, const RomTable& table, const QColor& ink) {
        beginResetModel();
        rom_ = rom;
        table_ = &table;
        ink_ = ink;
        endResetModel();
    }

    const RomTable& table() const { return *table_; }
    QModelIndex indexOf(std::size_t place) const {
        return index(static_cast<int>(place) / glyphsInRow, static_cast<int>(place) % glyphsInRow);
    }
    /// Throws ValueError.
    GlyphReport report(const QModelIndex& cell) const { return {rom_, *table_, placeOf(cell)}; }

    int rowCount(const QModelIndex& /*parent*/) const override {
        return (static_cast<int>(table_->codes().size()) + glyphsInRow - 1) / glyphsInRow;
    }
    int columnCount(const QModelIndex& /*parent*/) const override { return glyphsInRow; }
    Qt::ItemFlags flags(const QModelIndex& cell) const override {
        return placeOf(cell) < table_->codes().size() ? Qt::ItemIsEnabled | Qt::ItemIsSelectable : Qt::NoItemFlags;
    }
    QVariant headerData(int section, Qt::Orientation /*orientation*/, int role) const override {
        const std::uint32_t address = table_->addressAt(static_cast<std::size_t>(section) * glyphsInRow);
        return role == Qt::DisplayRole ? QString("%1").arg(address, 6, 16, QChar('0')).toUpper() : QVariant();
    }

    QVariant data(const QModelIndex& cell, int role) const override {
        if (flags(cell) == Qt::NoItemFlags)
            return {};
        try {
            if (role == Qt::ToolTipRole || role == Qt::AccessibleTextRole)
                return look::text(report(cell).character());
            return role == Qt::DecorationRole ? glyphImage(report(cell), glyphCellPixels, ink_, Qt::transparent)
                                              : QVariant();
        } catch (const ValueError&) { // The details say why.
            return {};
        }
    }

private:
    static std::size_t placeOf(const QModelIndex& cell) {
        return static_cast<std::size_t>(cell.row()) * glyphsInRow + static_cast<std::size_t>(cell.column());
    }

    FontRom rom_;
    const RomTable* table_ = &romTable(1);
    QColor ink_;
};

GlyphBrowser::GlyphBrowser(QWidget* parent)
    : QWidget(parent), model_(new GlyphModel(this)), tables_(new QComboBox), sought_(new QLineEdit),
      grid_(new QTableView), picture_(new QLabel), details_(new QPlainTextEdit), remark_(look::note()) {
    for (const RomTable& table : romTables())
        tables_->addItem(QString("%1  %2%3")
                             .arg(table.row)
                             .arg(look::text(table.name),
                                  table.certainty == RomCertainty::Uncertain ? tr("  (uncertain)") : QString()));
    tables_->setObjectName("romTable");
    tables_->setAccessibleName(tr("Font table"));
    tables_->setMaxVisibleItems(tables_->count());
    sought_->setObjectName("soughtGlyph");
    sought_->setAccessibleName(tr("Character to find"));
    sought_->setPlaceholderText(tr("Find a character, or U+0416"));
    sought_->setClearButtonEnabled(true);
    grid_->setAccessibleName(tr("Glyphs"));
    grid_->setModel(model_);
    grid_->setSelectionMode(QAbstractItemView::SingleSelection);
    grid_->setTabKeyNavigation(false);
    grid_->horizontalHeader()->hide();
    grid_->verticalHeader()->setFont(look::monospace());
    for (QHeaderView* header : {grid_->horizontalHeader(), grid_->verticalHeader()}) {
        header->setSectionResizeMode(QHeaderView::Fixed);
        header->setDefaultSectionSize(glyphCellPixels + 7);
    }
    grid_->setMinimumWidth(glyphsInRow * (glyphCellPixels + 7) + fontMetrics().averageCharWidth() * 13);
    picture_->setAccessibleName(tr("The glyph, enlarged"));
    picture_->setAlignment(Qt::AlignCenter);
    picture_->setFixedHeight(4 * glyphCellPixels + 8);
    details_->setObjectName("glyphDetails");
    details_->setAccessibleName(tr("Address and bytes"));
    details_->setReadOnly(true);
    details_->setFont(look::monospace());
    details_->setMinimumWidth(details_->fontMetrics().averageCharWidth() * 42);
    remark_->setObjectName("glyphRemark");

    auto* layout = look::flush<QGridLayout>(this);
    layout->addWidget(tables_, 0, 0);
    layout->addWidget(sought_, 0, 1);
    layout->addWidget(grid_, 1, 0, 2, 1);
    layout->addWidget(picture_, 1, 1);
    layout->addWidget(details_, 2, 1);
    layout->addWidget(remark_, 3, 0, 1, 2);
    layout->setColumnStretch(1, 1);

    connect(tables_, &QComboBox::currentIndexChanged, this, &GlyphBrowser::showTable);
    connect(sought_, &QLineEdit::textChanged, this, &GlyphBrowser::find);
    connect(grid_->selectionModel(), &QItemSelectionModel::currentChanged, this, &GlyphBrowser::showGlyph);
    showTable();
}

void GlyphBrowser::setRom(const FontRom& rom) {
    if (rom == rom_)
        return;
    rom_ = rom;
    showTable();
}

void GlyphBrowser::showTable() {
    const RomTable& table = romTable(tables_->currentIndex() + 1);
    model_->show(rom_, table, palette().color(QPalette::Text));
    remark_->setText(look::text(romShapesNote(rom_)));
    const std::u32string typed = sought_->text().toStdU32String();
    const std::size_t place = table.codes().find(typed.size() == 1 ? typed[0] : U'A');
    grid_->setCurrentIndex(model_->indexOf(place == std::u32string::npos ? 1 : place));
}

void GlyphBrowser::showGlyph() {
    picture_->clear();
    details_->clear();
    try {
        if (grid_->currentIndex().isValid()) {
            const GlyphReport report = model_->report(grid_->currentIndex());
            picture_->setPixmap(
                QPixmap::fromImage(glyphImage(report, 4 * glyphCellPixels, QColor(0x60, 0xC8, 0xFF), Qt::black)));
            details_->setPlainText(look::text(report.text()));
        }
    } catch (const ValueError& error) {
        details_->setPlainText(error.what());
    }
}

void GlyphBrowser::find(const QString& typed) {
    const std::u32string codes = charactersNamed(typed.toStdString());
    if (codes.empty())
        return;
    const auto holds = [&](const RomTable& table) { return table.addressOf(codes.back()).has_value(); };
    const auto other = std::ranges::find_if(romTables(), holds);
    if (other == romTables().end()) {
        picture_->clear();
        details_->setPlainText(tr("No table has %1.").arg(look::text(codeName(codes.back()))));
        return;
    }
    if (!holds(model_->table()))
        tables_->setCurrentIndex(other->row - 1);
    grid_->setCurrentIndex(model_->indexOf(model_->table().codes().find(codes.back())));
    showGlyph();
}

} // namespace oledlab
