#include "widgets/tune/sweep_view.h"

#include "chip/describe.h"
#include "edit/tuning.h"

#include "script/compiler.h"
#include "widgets/common/look.h"
#include "widgets/tune/look_grid.h"

#include <QBoxLayout>
#include <QComboBox>

namespace oledlab {
namespace {

/// Up to `count` of the valid codes, evenly from first to last. The present one takes the place of its nearest.
std::vector<Byte> spreadCodes(const Chip& chip, const Setting& setting, const Registers& registers, std::size_t count) {
    std::vector<Byte> all = validCodes(chip, *setting.field, registers);
    if (all.size() <= count)
        return all;
    std::vector<Byte> some;
    for (std::size_t index = 0; index < count; ++index)
        some.push_back(all[index * (all.size() - 1) / (count - 1)]);
    const Byte now = registers[setting.field->reg];
    if (std::ranges::count(all, now) > std::ranges::count(some, now))
        *std::ranges::min_element(some.begin() + 1, some.end() - 1, {},
                                  [&](Byte code) { return std::abs(code - now); }) = now;
    return some;
}

} // namespace

SweepView::SweepView(QWidget* parent)
    : QWidget(parent), across_(new QComboBox), down_(new QComboBox), grid_(new LookGrid) {
    auto* choosers = new QHBoxLayout;
    for (const auto& [box, title] : {std::pair{across_, tr("Across")}, {down_, tr("Down")}}) {
        box->setObjectName(box == across_ ? "across" : "down");
        box->setAccessibleName(title);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        choosers->addWidget(new QLabel(title));
        choosers->addWidget(box, 1);
        connect(box, &QComboBox::activated, this, &SweepView::listCells);
    }

    auto* layout = new QVBoxLayout(this);
    layout->addLayout(choosers);
    layout->addWidget(grid_, 1);
    connect(grid_, &LookGrid::chosen, this, [this](std::size_t index) { emit adopted(textFor(cells_[index])); });
}

void SweepView::setScript(std::string text, std::shared_ptr<const Timeline> timeline) {
    text_ = std::move(text);
    timeline_ = std::move(timeline);
    if (timeline_ && std::exchange(chip_, timeline_->panel().chip) != timeline_->panel().chip)
        listSettings();
    listCells();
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

void SweepView::listCells() {
    cells_.clear();
    if (!timeline_)
        return grid_->setLooks({}, {});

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
    std::vector<LookGrid::Look> looks;
    for (const Byte downCode : downCodes) {
        for (const Byte acrossCode : acrossCodes) {
            Cell& cell = cells_.emplace_back(Cell{{across, acrossCode}});
            if (twoWay)
                cell.emplace_back(down, downCode);
            QStringList values, meanings;
            bool isPresent = true;
            for (const auto& [setting, code] : cell) {
                const QString inUnits = look::text(meaning(*chip_, *setting.field, code));
                values << (setting.field->hex ? look::text(setting.field->spelling(code)) : inUnits);
                meanings << look::text(titleOf(setting.name())) + ": " + inUnits;
                isPresent = isPresent && registers[setting.field->reg] == code;
            }
            looks.push_back({values.join(", "), tr("%1. Click to use these settings.").arg(meanings.join(". ")),
                             isPresent,
                             [this, cell] { return Controller(*chip_).after(compile(textFor(cell)).stream); }});
        }
    }
    grid_->setLooks(panel, std::move(looks), twoWay ? static_cast<int>(acrossCodes.size()) : 0);
}

Program SweepView::compile(const std::string& text) const {
    return compileText(text, {.folder = timeline_->program().folder, .givenPanel = &timeline_->panel()});
}

std::string SweepView::textFor(const Cell& cell) const {
    std::string text = text_;
    for (const auto& [setting, code] : cell) {
        const Program program = compile(text);
        text = withFields(text, program, program.stream.endPosition(), *setting.command, {{setting.field->reg, code}});
    }
    return text;
}

} // namespace oledlab
