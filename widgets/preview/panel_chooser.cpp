#include "widgets/preview/panel_chooser.h"

#include "panel/panel_file.h"
#include "widgets/common/look.h"

#include <QApplication>
#include <QKeyEvent>
#include <QLineEdit>
#include <QListWidget>
#include <QScreen>
#include <QVBoxLayout>

namespace oledlab {
namespace {

constexpr int panelIdRole = Qt::UserRole;

QString groupOf(const Panel& panel) {
    return panel.tags.contains(PanelTag::Datasheet) ? PanelChooser::tr("Modules with a datasheet")
                                                    : look::text(panel.chip->name);
}

bool matches(const Panel& panel, const QString& search) {
    const RamLayout& ram = panel.chip->ram;
    const QString kind = ram.hasColour() ? "colour color rgb" : ram.hasShades() ? "grey gray" : "monochrome";
    const QString words = look::text(panel.name + " " + panel.id + " " + std::string(panel.chip->name) + " ") + kind;
    const QStringList sought = QString(search).replace(QChar(0xD7), 'x').split(' ', Qt::SkipEmptyParts);
    return std::ranges::all_of(sought, [&](const QString& word) { return words.contains(word, Qt::CaseInsensitive); });
}

class PanelPopup : public QFrame {
public:
    explicit PanelPopup(PanelChooser& chooser)
        : QFrame(&chooser, Qt::Popup), chooser_(chooser), search_(new QLineEdit), list_(new QListWidget) {
        setAttribute(Qt::WA_DeleteOnClose);
        setFrameShape(QFrame::StyledPanel);
        search_->setObjectName("panelSearch");
        search_->setAccessibleName(PanelChooser::tr("Search the panels"));
        search_->setPlaceholderText(PanelChooser::tr("Search by chip, size or maker"));
        search_->installEventFilter(this);
        list_->setObjectName("panelList");
        list_->setAccessibleName(PanelChooser::tr("Panels"));
        list_->setFocusPolicy(Qt::NoFocus);
        auto* layout = new QVBoxLayout(this);
        layout->setContentsMargins(4, 4, 4, 4);
        layout->addWidget(search_);
        layout->addWidget(list_);
        connect(search_, &QLineEdit::textChanged, this, [this] { fill(); });
        connect(search_, &QLineEdit::returnPressed, this, [this] { choose(list_->currentItem()); });
        connect(list_, &QListWidget::itemClicked, this, [this](const QListWidgetItem* item) { choose(item); });
        fill();
        search_->setFocus();
    }

    QSize sizeHint() const override {
        return {list_->sizeHintForColumn(0) + 48,
                list_->count() * list_->sizeHintForRow(0) + search_->sizeHint().height() + 28};
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
        const bool moves = key == Qt::Key_Up || key == Qt::Key_Down || key == Qt::Key_PageUp || key == Qt::Key_PageDown;
        return moves && QApplication::sendEvent(list_, event);
    }

private:
    void addHeading(const QString& title) {
        auto* heading = new QListWidgetItem(title, list_);
        QFont bold = font();
        bold.setBold(true);
        heading->setFont(bold);
        heading->setFlags(Qt::NoItemFlags);
    }

    void fill() {
        list_->clear();
        QString group;
        for (const auto& panel : builtInPanels()) {
            if (!matches(panel, search_->text()))
                continue;
            if (group != groupOf(panel))
                addHeading(group = groupOf(panel));
            auto* item = new QListWidgetItem("    " + look::text(panel.name), list_);
            item->setData(panelIdRole, look::text(panel.id));
            if (!list_->currentItem() || item->data(panelIdRole) == chooser_.currentData())
                list_->setCurrentItem(item);
        }
        if (list_->count() == 0)
            addHeading(PanelChooser::tr("No panel matches."));
    }

    void choose(const QListWidgetItem* item) {
        const int index = item ? chooser_.findData(item->data(panelIdRole)) : -1;
        if (index < 0)
            return;
        close();
        chooser_.setCurrentIndex(index);
        emit chooser_.activated(index);
    }

    PanelChooser& chooser_;
    QLineEdit* search_;
    QListWidget* list_;
};

} // namespace

PanelChooser::PanelChooser(QWidget* parent) : QComboBox(parent) {
    for (const Panel& panel : builtInPanels())
        addItem(look::text(panel.name), look::text(panel.id));
}

void PanelChooser::showPopup() {
    auto* popup = new PanelPopup(*this);
    const QRect room = screen()->availableGeometry();
    QRect place(mapToGlobal(rect().bottomLeft()), popup->sizeHint().expandedTo(size()));
    place.setBottom(std::min(place.bottom(), std::max(room.bottom(), place.top() + 200)));
    place.moveBottom(std::min(place.bottom(), room.bottom()));
    popup->setGeometry(place);
    popup->show();
}

} // namespace oledlab
