#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"

#include <QActionGroup>
#include <QApplication>
#include <QMenu>
#include <QPainter>
#include <QProxyStyle>
#include <QSettings>
#include <QStyleOption>
#include <QToolTip>

namespace oledlab {
namespace {

/// Fusion, with sliders that go straight to a click.
class BenchStyle : public QProxyStyle {
public:
    BenchStyle() : QProxyStyle("Fusion") {}

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* data) const override {
        if (hint == SH_Slider_AbsoluteSetButtons)
            return Qt::LeftButton;
        return hint == SH_EtchDisabledText ? 0 : QProxyStyle::styleHint(hint, option, widget, data);
    }

    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
        QProxyStyle::drawControl(element, option, painter, widget);
        if (element == CE_TabBarTabShape && option->state.testFlag(State_Selected))
            painter->fillRect(option->rect.adjusted(1, option->rect.height() - 2, -1, 0),
                              option->palette.color(QPalette::Highlight));
    }

    /// Fusion's own outlines vanish on a dark palette.
    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element == PE_PanelMenu || element == PE_FrameMenu) {
            painter->save();
            painter->setPen(option->palette.color(QPalette::Disabled, QPalette::Text));
            painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
            painter->restore();
        }
        const bool isOn = element == PE_PanelButtonTool && option->state.testFlag(State_On);
        if (!isOn && element != PE_IndicatorCheckBox && element != PE_IndicatorRadioButton)
            return;
        const double radius = element == PE_IndicatorRadioButton ? option->rect.height() / 2.0 : 2;
        QColor fill = option->palette.color(QPalette::Highlight);
        fill.setAlpha(isOn ? 90 : 0);
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(option->palette.color(isOn ? QPalette::Highlight : QPalette::PlaceholderText));
        painter->setBrush(fill);
        painter->drawRoundedRect(QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5), radius, radius);
        painter->restore();
    }
};

void applyTheme(bool dark) {
    const auto pick = [dark](QRgb onDark, QRgb onLight) { return QColor(dark ? onDark : onLight); };
    QPalette palette(pick(0x30353C, 0xF4F5F7), pick(0x22262B, 0xEDEFF2));
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, pick(0xDDE2E8, 0x1C2026));
        palette.setColor(QPalette::Disabled, role, pick(0x6E7680, 0x9AA1AA));
    }
    palette.setColor(QPalette::Base, pick(0x181B1F, 0xFFFFFF));
    palette.setColor(QPalette::AlternateBase, pick(0x1E2227, 0xF5F6F8));
    palette.setColor(QPalette::ToolTipBase, pick(0x30353C, 0xFFFFFF));
    palette.setColor(QPalette::Mid, pick(0x363C44, 0xD5D9DE));
    palette.setColor(QPalette::PlaceholderText, pick(0x98A1AC, 0x565F69));
    palette.setColor(QPalette::Highlight, pick(0x1F76A8, 0x1679BD));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, pick(0x6CC4F5, 0x0B62B8));
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
    // A style sheet keeps the palette that it was set with.
    for (QWidget* widget : QApplication::allWidgets())
        if (!widget->styleSheet().isEmpty())
            widget->setStyleSheet(widget->styleSheet());
}

} // namespace

void addThemes(MainWindow& window) {
    if (!dynamic_cast<BenchStyle*>(QApplication::style()))
        QApplication::setStyle(new BenchStyle);
    const QString chosen = QSettings().value("view/theme", "dark").toString();
    applyTheme(chosen != "light");

    QMenu* menu = window.menu(MainWindow::Menu::View).addMenu(MainWindow::tr("&Theme"));
    window.menu(MainWindow::Menu::View).addSeparator();
    auto* group = new QActionGroup(menu);
    for (const auto& [key, title] :
         {std::pair{QString("dark"), MainWindow::tr("&Dark")}, {"light", MainWindow::tr("&Light")}}) {
        QAction* action = menu->addAction(title, menu, [name = key] {
            QSettings().setValue("view/theme", name);
            applyTheme(name == "dark");
        });
        action->setObjectName(key + "Theme");
        action->setCheckable(true);
        action->setChecked(key == chosen);
        group->addAction(action);
    }
}

} // namespace oledlab
