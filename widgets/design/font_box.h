#pragma once

#include "edit/draft.h"

#include <QComboBox>

namespace oledlab {

/// A list of fonts, which shows a text in each of them once it is opened.
class FontBox : public QComboBox {
    Q_OBJECT

public:
    /// `text` is an element of the program.
    void setSample(std::shared_ptr<const Program> program, const Element& text);
    void showPopup() override;

private:
    std::shared_ptr<const Program> program_;
    const Element* text_ = nullptr;
};

} // namespace oledlab
