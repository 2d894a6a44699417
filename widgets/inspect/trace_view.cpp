#include "widgets/inspect/trace_view.h"

#include "widgets/common/look.h"

#include <QApplication>
#include <QComboBox>
#include <QGridLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QScopedValueRollback>
#include <QTableView>

namespace oledlab {

class TraceModel : public QAbstractTableModel {
public:
    enum Column : quint8 { Time, Line, Hex, Meaning, Count };
    using QAbstractTableModel::QAbstractTableModel;

    /// `wanted` is by caption.
    void show(std::shared_ptr<const Timeline> timeline, const std::vector<bool>& wanted) {
        beginResetModel();
        timeline_ = std::move(timeline);
        rows_.clear();
        std::uint32_t index = 0;
        for (const TraceStep& step : timeline_->steps()) {
            if (wanted[step.caption])
                rows_.push_back(index);
            ++index;
        }
        endResetModel();
    }

    std::size_t stepAt(int row) const { return rows_[static_cast<std::size_t>(row)]; }
    /// The last row among the first `stepsDone` steps, or -1.
    int rowAfter(std::size_t stepsDone) const {
        return static_cast<int>(std::lower_bound(rows_.begin(), rows_.end(), stepsDone) - rows_.begin()) - 1;
    }

    int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(rows_.size());
    }
    int columnCount(const QModelIndex& /*parent*/) const override { return Count; }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        const QStringList titles{TraceView::tr("Time"), TraceView::tr("Line"), TraceView::tr("Bytes"),
                                 TraceView::tr("Meaning")};
        return orientation == Qt::Horizontal && role == Qt::DisplayRole ? titles[section] : QVariant();
    }

    QVariant data(const QModelIndex& index, int role) const override {
        const TraceStep& step = timeline_->steps()[stepAt(index.row())];
        const Caption& caption = timeline_->captions()[step.caption];
        if (role == Qt::FontRole && index.column() != Meaning)
            return font_;
        if (role == Qt::ForegroundRole && caption.isIgnored())
            return look::colour(look::Ink::Warning, QApplication::palette());
        if (role != Qt::DisplayRole && role != Qt::ToolTipRole)
            return {};
        switch (index.column()) {
        case Time: return look::seconds(step.time, 6);
        case Line: return step.line;
        case Hex: return look::text(caption.bytes);
        default: return look::text(caption.text);
        }
    }

private:
    std::shared_ptr<const Timeline> timeline_;
    std::vector<std::uint32_t> rows_;
    QFont font_ = look::monospace();
};

namespace {

struct TraceFilter {
    const char* title;
    bool (*accepts)(const Caption&);
};

const std::array traceFilters{
    TraceFilter{QT_TRANSLATE_NOOP("oledlab::TraceView", "Everything"), [](const Caption&) { return true; }},
    TraceFilter{QT_TRANSLATE_NOOP("oledlab::TraceView", "Commands"),
                [](const Caption& caption) { return caption.kind == StepKind::Command; }},
    TraceFilter{
        QT_TRANSLATE_NOOP("oledlab::TraceView", "Settings"),
        [](const Caption& caption) { return caption.command != nullptr && caption.command->topic < Topic::Interface; }},
    TraceFilter{QT_TRANSLATE_NOOP("oledlab::TraceView", "RAM writes"),
                [](const Caption& caption) { return caption.kind == StepKind::RamWrite; }},
    TraceFilter{QT_TRANSLATE_NOOP("oledlab::TraceView", "Ignored"),
                [](const Caption& caption) { return caption.isIgnored(); }},
};

} // namespace

TraceView::TraceView(QWidget* parent)
    : QWidget(parent), model_(new TraceModel(this)), table_(new QTableView), filter_(new QComboBox),
      search_(new QLineEdit), count_(look::note()) {
    for (const TraceFilter& filter : traceFilters)
        filter_->addItem(tr(filter.title));
    filter_->setAccessibleName(tr("Trace filter"));
    search_->setAccessibleName(tr("Search the trace"));
    search_->setPlaceholderText(tr("Search"));
    search_->setClearButtonEnabled(true);

    table_->setAccessibleName(tr("Trace"));
    table_->setModel(model_);
    table_->setFrameShape(QFrame::NoFrame);
    table_->setSelectionBehavior(QAbstractItemView::SelectRows);
    table_->setSelectionMode(QAbstractItemView::SingleSelection);
    table_->setShowGrid(false);
    table_->setWordWrap(false);
    table_->setTabKeyNavigation(false);
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setMinimumSectionSize(1);
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 3);
    QHeaderView* header = table_->horizontalHeader();
    header->setStretchLastSection(true);
    header->setHighlightSections(false);
    header->setDefaultAlignment(Qt::AlignLeft);
    const int digit = QFontMetrics(look::monospace()).horizontalAdvance('0');
    header->resizeSection(TraceModel::Time, 14 * digit);
    header->resizeSection(TraceModel::Line, 9 * digit);
    header->resizeSection(TraceModel::Hex, 17 * digit);

    auto* side = new QVBoxLayout;
    side->setContentsMargins(4, 4, 4, 4);
    search_->setMaximumWidth(26 * digit);
    for (QWidget* widget : std::array<QWidget*, 3>{search_, filter_, count_})
        side->addWidget(widget);
    side->addStretch();
    auto* layout = look::flush<QHBoxLayout>(this, 0);
    layout->addWidget(table_, 1);
    layout->addLayout(side);

    connect(filter_, &QComboBox::currentIndexChanged, this, &TraceView::refilter);
    connect(search_, &QLineEdit::textChanged, this, &TraceView::refilter);
    connect(table_->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            [this](const QItemSelection& selected) {
                if (!following_ && !selected.isEmpty())
                    emit stepChosen(model_->stepAt(selected.front().top()) + 1);
            });
}

void TraceView::showSteps(const std::shared_ptr<const Timeline>& timeline, std::size_t stepsDone) {
    const bool moved = std::exchange(stepsDone_, stepsDone) != stepsDone;
    if (std::exchange(timeline_, timeline) != timeline)
        refilter();
    else if (moved)
        selectCurrent();
}

void TraceView::refilter() {
    if (!timeline_)
        return;
    const TraceFilter& filter = traceFilters[static_cast<std::size_t>(filter_->currentIndex())];
    const QString sought = search_->text().trimmed();
    std::vector<bool> wanted;
    for (const Caption& caption : timeline_->captions())
        wanted.push_back(
            filter.accepts(caption) &&
            (sought.isEmpty() || look::text(caption.bytes + " " + caption.text).contains(sought, Qt::CaseInsensitive)));
    model_->show(timeline_, wanted);
    count_->setText(tr("%L1 of %L2 steps").arg(model_->rowCount({})).arg(timeline_->steps().size()));
    selectCurrent();
}

void TraceView::selectCurrent() {
    const QScopedValueRollback following(following_, true);
    const QModelIndex row = model_->index(model_->rowAfter(stepsDone_), 0);
    table_->selectionModel()->setCurrentIndex(row, QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
    table_->scrollTo(row.isValid() ? row : model_->index(0, 0));
}

} // namespace oledlab
