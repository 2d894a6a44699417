#pragma once

#include "graphics/rom/font_rom.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;
class QPlainTextEdit;
class QTableView;

namespace oledlab {

class GlyphModel;

/// The font ROM's tables, with the address and the bytes of any glyph.
class GlyphBrowser : public QWidget {
    Q_OBJECT

public:
    explicit GlyphBrowser(QWidget* parent = nullptr);

    void setRom(const FontRom& rom);

private:
    void showTable();
    void showGlyph();
    void find(const QString& typed);

    FontRom rom_;
    GlyphModel* model_;
    QComboBox* tables_;
    QLineEdit* sought_;
    QTableView* grid_;
    QLabel* picture_;
    QPlainTextEdit* details_;
    QLabel* remark_;
};

} // namespace oledlab
