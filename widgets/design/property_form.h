#pragma once

#include "edit/draft.h"

#include <QScrollArea>

namespace oledlab {

/// The properties of the selected elements or, with none, of the screen. It is built from the table of elements.
class PropertyForm : public QScrollArea {
    Q_OBJECT

public:
    explicit PropertyForm(QWidget* parent = nullptr);

    void setDraft(const Draft& draft);
    /// Selects what a text element says, ready to be typed over.
    void editText();

signals:
    /// `continues` while a text is being typed.
    void changed(const QString& property, const QString& value, bool continues);
    /// For a file or a font.
    void browseWanted(const QString& property);
    /// Escape was pressed.
    void finished();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Row {
        const Property* property;
        QWidget* control;
    };

    void build(const QString& title, bool colourGlass);
    QWidget* newControl(const Property& property);
    QWidget* withButton(const Property& property, QWidget* control);
    void propose(const Property& property, const QString& value, bool continues = false);
    static void showValue(const Row& row, const Element::Value& value);

    const ElementKind* kind_ = nullptr;
    QString title_;
    bool colourGlass_ = false;
    std::vector<Row> rows_;
    std::map<std::string_view, Element::Value> shown_;
    bool isShowing_ = false;
    bool isTyping_ = false;
};

} // namespace oledlab
