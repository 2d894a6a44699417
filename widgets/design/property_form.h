#pragma once

#include "edit/draft.h"
#include "panel/shades.h"

#include <QScrollArea>

class QToolButton;

namespace oledlab {

/// The properties that the selected elements share or, with none, of the screen. It is built from the table of
/// elements.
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
    /// For a file, a font or an icon.
    void browseWanted(const QString& property);
    /// It no longer wants the focus.
    void finished();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Row {
        const Property* property;
        QWidget* control;
        QToolButton* button = nullptr;
    };

    void build(const QString& title, const std::vector<const Property*>& properties);
    QWidget* newControl(const Property& property);
    QWidget* withButton(Row& row);
    void browse(const Property& property);
    void propose(const Property& property, const QString& value, bool continues = false);
    /// `isMixed` where the selected elements differ in it.
    static void showValue(const Row& row, const Element::Value& value, bool isMixed);
    /// Nothing where a colour is not one of the glass's shades.
    std::optional<Shades> shadesFor(const Property& property) const;

    Draft draft_;
    QString title_;
    std::vector<const Property*> properties_;
    std::vector<Row> rows_;
    std::map<std::string_view, Element::Value> shown_;
    bool isShowing_ = false;
    bool isTyping_ = false;
};

} // namespace oledlab
