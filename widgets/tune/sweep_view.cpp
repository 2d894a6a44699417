#include "widgets/tune/sweep_view.h"

#include "chip/describe.h"
#include "edit/tuning.h"
#include "panel/light.h"
#include "panel/painter.h"
#include "panel/readouts.h"
#include "script/compiler.h"
#include "widgets/common/look.h"

#include <QComboBox>
#include <QGridLayout>
#include <QToolButton>

namespace oledlab {
namespace {

/// Up to `count` of the valid codes, evenly from first to last.
std::vector<Byte> spreadCodes(const Chip& chip, const Setting& setting, const Registers& registers, std::size_t count) {
    std::vector<Byte> all = validCodes(chip, *setting.field, registers);
    if (all.size() <= count)
        return all;
    std::vector<Byte> some;
    for (std::size_t index = 0; index < count; ++index)
        some.push_back(all[index * (all.size() - 1) / (count - 1)]);
    return some;
}

} // namespace

SweepView::SweepView(QWidget* parent)
    : QWidget(parent), across_(new QComboBox), down_(new QComboBox), area_(new QWidget), grid_(new QGridLayout(area_)) {
    auto* choosers = new QHBoxLayout;
    for (const auto& [box, title] : {std::pair{across_, tr("Across")}, {down_, tr("Down")}}) {
        box->setObjectName(box == across_ ? "across" : "down");
        box->setAccessibleName(title);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        choosers->addWidget(new QLabel(title));
        choosers->addWidget(box, 1);
        connect(box, &QComboBox::activated, this, &SweepView::layOutCells);
    }
    grid_->setContentsMargins({});
    grid_->setSpacing(0);
    grid_->setSizeConstraint(QLayout::SetNoConstraint);
    area_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(choosers);
    layout->addWidget(area_, 1);
    connect(&drawer_, &QTimer::timeout, this, &SweepView::drawNextCell);
}

void SweepView::setScript(std::string text, std::shared_ptr<const Timeline> timeline) {
    text_ = std::move(text);
    timeline_ = std::move(timeline);
    if (timeline_ && std::exchange(chip_, timeline_->panel().chip) != timeline_->panel().chip)
        listSettings();
    layOutCells();
}

void SweepView::listSettings() {
    settings_ = settingsOf(*chip_);
    std::erase_if(settings_, [](const Setting& each) {
        return each.command->isTable() || each.command->topic == Topic::Scrolling ||
               each.command->topic >= Topic::Effects;
    });
    across_->clear();
    down_->clear();
    down_->addItem(tr("Nothing"));
    for (const Setting& setting : settings_)
        for (QComboBox* box : {across_, down_})
            box->addItem(look::text(titleOf(setting.name())));
}

void SweepView::layOutCells() {
    for (const Cell& cell : cells_) {
        cell.button->hide();
        grid_->removeWidget(cell.button);
        cell.button->deleteLater(); // Its click may be what led here.
    }
    cells_.clear();
    drawn_ = 0;
    drawer_.stop();
    if (!timeline_ || !isVisible())
        return;

    const Panel& panel = timeline_->panel();
    const Registers& registers = timeline_->final().registers();
    const Setting across = settings_[static_cast<std::size_t>(across_->currentIndex())];
    const Setting down =
        down_->currentIndex() > 0 ? settings_[static_cast<std::size_t>(down_->currentIndex() - 1)] : across;
    const bool isTall = 2 * panel.height > panel.width;
    const bool twoWay = down != across;
    const std::vector<Byte> acrossCodes = spreadCodes(*chip_, across, registers, twoWay ? 4 : 12);
    const std::vector<Byte> downCodes =
        twoWay ? spreadCodes(*chip_, down, registers, isTall ? 3 : 4) : std::vector<Byte>{0};
    const int count = static_cast<int>(acrossCodes.size() * downCodes.size());
    const int columns = std::min(static_cast<int>(acrossCodes.size()), twoWay || isTall ? 4 : 3);
    const int rows = (count + columns - 1) / std::max(columns, 1);

    for (const Byte downCode : downCodes) {
        for (const Byte acrossCode : acrossCodes) {
            const auto index = static_cast<int>(cells_.size());
            Cell cell{new QToolButton, {{across, acrossCode}}};
            if (twoWay)
                cell.values.emplace_back(down, downCode);
            QStringList values;
            for (const auto& [setting, code] : cell.values)
                values << look::text(setting.field->hex && twoWay
                                         ? setting.field->spelling(code)
                                         : (setting.field->hex ? setting.field->spelling(code) + ": " : "") +
                                               meaning(*chip_, *setting.field, code));
            const QSize room(area_->width() / columns - 12, area_->height() / rows - fontMetrics().height() - 16);
            cell.button->setIconSize(QSize(panel.width, panel.height)
                                         .scaled(room.expandedTo({16, 16}), Qt::KeepAspectRatio)
                                         .expandedTo({1, 1}));
            cell.button->setText(values.join(", "));
            cell.button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
            cell.button->setAutoRaise(true);
            cell.button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
            grid_->addWidget(cell.button, index / columns, index % columns);
            connect(cell.button, &QToolButton::clicked, this, [this, cell] { emit adopted(textFor(cell)); });
            cells_.push_back(cell);
        }
    }
    drawer_.start();
}

Program SweepView::compile(const std::string& text) const {
    return compileText(text, {.folder = timeline_->program().folder, .givenPanel = &timeline_->panel()});
}

std::string SweepView::textFor(const Cell& cell) const {
    std::string text = text_;
    for (const auto& [setting, code] : cell.values) {
        const Program program = compile(text);
        text = withFields(text, program, program.stream.endPosition(), *setting.command, {{setting.field->reg, code}});
    }
    return text;
}

void SweepView::drawNextCell() {
    if (isComplete()) {
        drawer_.stop();
        return;
    }
    const Cell& cell = cells_[drawn_++];
    const Panel& panel = timeline_->panel();
    Controller controller(*chip_);
    try {
        for (const Event event : compile(textFor(cell)).stream)
            controller.apply(event);
    } catch (const std::exception& error) {
        look::disableFor(cell.button, QString::fromUtf8(error.what()));
        return;
    }

    const QSize size = cell.button->iconSize() * devicePixelRatioF();
    const Bitmap dots = paintGlass(
        panel, LightModel(panel).shine(controller),
        {size.width(), size.height(), 0, 0, 1.0 * size.width() / panel.width, 1.0 * size.height() / panel.height});
    cell.button->setIcon(QPixmap::fromImage(QImage(reinterpret_cast<const uchar*>(dots.values.data()), dots.box.width,
                                                   dots.box.height, QImage::Format_RGB32)
                                                .copy()));
    const Readouts figures = readouts(panel, controller);
    cell.button->setToolTip(tr("%1: %2 cd/m², %3 Hz, %4 mA. Click to adopt.")
                                .arg(cell.button->text())
                                .arg(figures.luminance, 0, 'f', 0)
                                .arg(figures.frameRateHz, 0, 'f', 0)
                                .arg(figures.milliamps, 0, 'f', 1));
}

void SweepView::resizeEvent(QResizeEvent* /*event*/) {
    layOutCells();
}

void SweepView::showEvent(QShowEvent* /*event*/) {
    layOutCells();
}

} // namespace oledlab
