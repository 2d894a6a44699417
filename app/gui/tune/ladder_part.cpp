#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "chip/ram_writer.h"
#include "edit/ladder_editing.h"
#include "panel/ladder.h"
#include "script/ladder_statements.h"
#include "widgets/common/look.h"
#include "widgets/tune/look_grid.h"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QPushButton>
#include <QSpinBox>

namespace oledlab {
namespace {

/// The script's steps of brightness, side by side.
class LadderView : public QWidget {
    Q_DECLARE_TR_FUNCTIONS(LadderView)

public:
    explicit LadderView(MainWindow& window) : window_(window), document_(window.document()) {
        count_->setObjectName("ladderSteps");
        count_->setAccessibleName(tr("Steps in the ladder"));
        count_->setRange(fewestLadderSteps, mostLadderSteps);
        count_->setValue(8);
        count_->setSuffix(tr(" steps"));
        grid_->setObjectName("ladder");
        row_->addWidget(count_);
        find_ = addButton("findLadder", tr("Find"),
                          tr("Puts evenly spaced steps into the script, in place of any that it has"),
                          [this] { edit(withLadder, count_->value()); });
        row_->addStretch();
        dimmer_ = addButton("dimmer", tr("Dimmer"), tr("Goes one step down"),
                            [this] { use(present().value_or(steps()) - 1); });
        brighter_ = addButton("brighter", tr("Brighter"), tr("Goes one step up"),
                              [this] { use(present() ? *present() + 1 : 0); });
        row_->addStretch();
        remove_ = addButton("removeLadder", tr("Remove"), tr("Takes the ladder out of the script"),
                            [this] { edit(withoutLadder); });
        export_ = addButton("exportLadder", tr("Export…"),
                            tr("Export the ladder as a C table, with a function that sets the brightness"),
                            [this] { emit window_.exportWanted("ladder-c"); });
        auto* layout = new QVBoxLayout(this);
        layout->addLayout(row_);
        layout->addWidget(hint_);
        layout->addWidget(grid_, 1);
        connect(grid_, &LookGrid::chosen, this,
                [this](std::size_t step) { use(present() == step ? std::nullopt : std::optional(step)); });
        connect(&document_, &Document::compiled, this, &LadderView::refresh);
    }

private:
    QPushButton* addButton(const char* name, const QString& text, const QString& help,
                           const std::function<void()>& act) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setToolTip(help);
        button->setMinimumWidth(button->fontMetrics().horizontalAdvance(text) + 16);
        row_->addWidget(button);
        connect(button, &QPushButton::clicked, this, act);
        return button;
    }

    std::size_t steps() const { return document_.isTunable() ? document_.program().ladder.size() : 0; }
    std::optional<std::size_t> present() const {
        return steps() > 0 ? lastLadderStep(document_.program()) : std::nullopt;
    }

    template <typename Change, typename... Arguments>
    void edit(Change change, Arguments... arguments) {
        window_.attempt([&] { document_.editWith(change, arguments...); });
        window_.player().goToEnd();
    }
    void use(std::optional<std::size_t> step) { edit(withLastLadderStep, step); }

    void refresh() {
        const QString unusable = !document_.isTunable() ? document_.whyNotTunable()
                                 : steps() == 0         ? tr("The script has no ladder yet.")
                                                        : QString();
        look::disableFor(find_, document_.whyNotTunable());
        look::disableFor(remove_, unusable);
        look::disableFor(export_, unusable);
        look::disableFor(dimmer_, present() == 0U ? tr("This is the dimmest step.") : unusable);
        look::disableFor(brighter_, present() == steps() - 1 ? tr("This is the brightest step.") : unusable);
        hint_->setText(
            !document_.isTunable() ? unusable
            : steps() == 0
                ? tr("Contrast alone dims most panels very little. Find makes steps that look evenly spaced, from "
                     "contrast, precharge and VCOMH together. They are the light model's estimates.")
                : tr("Click a step to send it at the end of the script, and click it again to take it out. A connected "
                     "panel follows, and the Tune pane then adjusts that step. The figures are estimates."));
        if (steps() == 0)
            return grid_->setLooks({}, {});

        const std::shared_ptr<const Timeline> timeline = document_.timeline();
        const Chip& chip = timeline->program().chip();
        std::vector<LookGrid::Look> looks;
        for (const LadderStep& step : timeline->program().ladder) {
            const auto state = [timeline, &chip, &step] {
                Stream stream;
                for (const std::vector<Byte>& bytes : ladderCommands(chip, step.registers))
                    addCommand(stream, chip, bytes);
                return timeline->final().after(stream);
            };
            looks.push_back({tr("Step %1").arg(looks.size()), look::text(printLadderStep(chip, step.registers)),
                             present() == looks.size(), state});
        }
        grid_->setLooks(timeline->panel(), std::move(looks));
    }

    MainWindow& window_;
    Document& document_;
    QHBoxLayout* row_ = new QHBoxLayout;
    QSpinBox* count_ = new QSpinBox;
    QLabel* hint_ = look::note();
    LookGrid* grid_ = new LookGrid;
    QPushButton *find_, *dimmer_, *brighter_, *remove_, *export_;
};

} // namespace

void addLadder(MainWindow& window) {
    window.addView(MainWindow::tr("Ladder"), new LadderView(window));
}

} // namespace oledlab
