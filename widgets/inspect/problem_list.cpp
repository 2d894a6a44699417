#include "widgets/inspect/problem_list.h"

#include "widgets/common/look.h"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>
#include <QToolButton>

namespace oledlab {
namespace {

enum ProblemColumn : quint8 { Place, Words, Remedy, ProblemColumns };

QString wordsOf(const Finding& finding) {
    const QString times = finding.count > 1 ? ProblemList::tr(" (%L1 times)").arg(finding.count) : QString();
    return look::forWindow(look::text(finding.message)) + times +
           (finding.rule.empty() ? QString() : "  [" + look::text(finding.rule) + "]");
}

} // namespace

ProblemList::ProblemList(QWidget* parent)
    : QWidget(parent), table_(new QTableWidget(0, ProblemColumns)), fixAll_(new QPushButton(tr("Fix All"))),
      buttons_(new QVBoxLayout), none_(look::note(tr("No problems found."))) {
    table_->setObjectName("problemList");
    table_->setAccessibleName(tr("Problems"));
    table_->setFrameShape(QFrame::NoFrame);
    table_->setShowGrid(false);
    table_->setStyleSheet("QTableView::item { padding: 3px; }");
    table_->setAlternatingRowColors(true);
    table_->setTabKeyNavigation(false);
    table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table_->setSelectionBehavior(QAbstractItemView::SelectRows);
    table_->setSelectionMode(QAbstractItemView::SingleSelection);
    table_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->horizontalHeader()->hide();
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->horizontalHeader()->setSectionResizeMode(Words, QHeaderView::Stretch);
    fixAll_->setObjectName("fixAll");
    fixAll_->setToolTip(tr("Make every fix that the simulator confirms, as one undo step"));
    none_->setAlignment(Qt::AlignCenter);
    (new QHBoxLayout(table_->viewport()))->addWidget(none_);

    auto* layout = look::flush<QHBoxLayout>(this);
    layout->addWidget(table_, 1);
    layout->addLayout(buttons_);
    buttons_->addWidget(fixAll_);
    buttons_->addStretch();
    fixAll_->hide();
    connect(fixAll_, &QPushButton::clicked, this, &ProblemList::fixAllChosen);
    const auto goToRow = [this](int row) {
        emit lineChosen(table_->item(row, Place)->data(Qt::UserRole).toUInt(), static_cast<std::size_t>(row));
    };
    connect(table_, &QTableWidget::cellClicked, this, goToRow);
    connect(table_, &QTableWidget::cellActivated, this, goToRow);
}

void ProblemList::addButton(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    buttons_->insertWidget(0, button);
}

void ProblemList::showFindings(const Findings& findings, bool canFix) {
    QStringList summary{canFix ? "fixable" : "", palette().color(QPalette::Base).name()};
    for (const Finding& finding : findings)
        summary << look::text(finding.textIn("")) + QString::number(finding.count);
    if (std::exchange(shown_, summary) == summary)
        return;

    table_->setRowCount(0);
    table_->setRowCount(static_cast<int>(findings.size()));
    bool anyFix = false;
    for (int row = 0; row < table_->rowCount(); ++row) {
        const Finding& finding = findings[static_cast<std::size_t>(row)];
        const QString severity = look::text(severityName(finding.severity));
        auto* place =
            new QTableWidgetItem(finding.line == 0 ? severity : tr("%1, line %2").arg(severity).arg(finding.line));
        constexpr std::array inks{look::Ink::Comment, look::Ink::Warning, look::Ink::Error};
        place->setForeground(look::colour(inks[static_cast<std::size_t>(finding.severity)], palette()));
        place->setData(Qt::UserRole, finding.line);
        table_->setItem(row, Place, place);
        table_->setItem(row, Words, new QTableWidgetItem(wordsOf(finding)));
        if (canFix && finding.hasFix()) {
            auto* fix = new QToolButton;
            fix->setObjectName("fix " + look::text(finding.rule));
            fix->setText(tr("Fix"));
            fix->setAccessibleName(tr("Fix %1").arg(look::text(finding.rule)));
            connect(
                fix, &QToolButton::clicked, this, [this, row] { emit fixChosen(static_cast<std::size_t>(row)); },
                Qt::QueuedConnection);
            table_->setCellWidget(row, Remedy, fix);
            anyFix = true;
        }
    }
    fixAll_->setVisible(anyFix);
    none_->setVisible(findings.empty());
}

} // namespace oledlab
