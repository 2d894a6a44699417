#include "widgets/code/code_pane.h"

#include "bus/names.h"
#include "widgets/common/look.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollBar>
#include <QSplitter>
#include <QStandardItemModel>
#include <QTextBrowser>

namespace oledlab {
namespace {

constexpr qsizetype mostLinesShown = 600;
constexpr std::size_t mostNotesShown = 30;

void listFormats(QComboBox* box) {
    auto* model = qobject_cast<QStandardItemModel*>(box->model());
    std::optional<ExportGroup> group;
    for (const ExportFormat& each : exportFormats()) {
        if (std::exchange(group, each.group) != each.group) {
            auto* heading = new QStandardItem(look::text(groupTitle(each.group)));
            QFont bold = box->font();
            bold.setBold(true);
            heading->setFont(bold);
            heading->setFlags(Qt::NoItemFlags);
            model->appendRow(heading);
        }
        box->addItem(look::text(each.title), look::text(each.name));
    }
    box->setCurrentIndex(1);
    box->setMaxVisibleItems(box->count());
}

} // namespace

CodePane::CodePane(QWidget* parent)
    : QWidget(parent), format_(new QComboBox), name_(new QLineEdit(look::text(ExportOptions().name))),
      bus_(new QComboBox), base_(new QComboBox), functions_(new QLineEdit), code_(look::listing(tr("Exported code"))),
      notes_(new QTextBrowser), copy_(new QPushButton(tr("Copy"))), save_(new QPushButton(tr("Save…"))),
      move_(new QPushButton(tr("Move the Settings into the Init"))) {
    code_->setFrameShape(QFrame::NoFrame);
    notes_->setObjectName("exportNotes");
    notes_->setAccessibleName(tr("Size, and what is left out"));
    notes_->setFrameShape(QFrame::NoFrame);
    notes_->setOpenLinks(false);
    copy_->setObjectName("copy");
    save_->setObjectName("save");
    move_->setObjectName("moveIntoInit");

    auto* side = new QWidget;
    auto* sideLayout = look::flush<QVBoxLayout>(side, 0);
    sideLayout->addWidget(move_);
    sideLayout->addWidget(notes_);
    move_->hide();
    auto* halves = new QSplitter;
    halves->setChildrenCollapsible(false);
    halves->addWidget(code_);
    halves->addWidget(side);
    halves->setSizes({600, 400});
    code_->setMinimumHeight(fontMetrics().height());
    notes_->setMinimumHeight(fontMetrics().height());
    auto* layout = look::flush<QVBoxLayout>(this, 0);
    layout->addLayout(makeOptions());
    layout->addWidget(halves, 1);

    connect(save_, &QPushButton::clicked, this, &CodePane::saveRequested);
    connect(copy_, &QPushButton::clicked, this, &CodePane::copyRequested);
    connect(move_, &QPushButton::clicked, this, [this] { emit moveRequested(std::vector(movable_)); });
    connect(notes_, &QTextBrowser::anchorClicked, this,
            [this](const QUrl& link) { emit lineChosen(link.path().toUInt()); });
}

QLayout* CodePane::makeOptions() {
    listFormats(format_);
    format_->setObjectName("format");
    format_->setAccessibleName(tr("Export format"));
    name_->setAccessibleName(tr("Name in the code"));
    name_->setToolTip(name_->accessibleName());
    bus_->setObjectName("exportBus");
    bus_->setAccessibleName(tr("Bus in the code"));
    bus_->addItem(tr("Script's bus"), static_cast<int>(BusKind::Unstated));
    for (const auto& [name, kind] : busNames)
        bus_->addItem(look::text(name), static_cast<int>(kind));
    base_->setObjectName("changesFrom");
    base_->setAccessibleName(tr("What the changes start from"));
    base_->addItems({tr("From the file as opened"), tr("From the pinned look (A)")});
    const BusFunctions usual = ExportOptions().functions;
    functions_->setObjectName("functions");
    functions_->setAccessibleName(tr("Your functions for a command, data, a delay in milliseconds and a reset"));
    functions_->setToolTip(functions_->accessibleName());
    functions_->setText(look::text(usual.command + ", " + usual.data + ", " + usual.delay + ", " + usual.reset));
    functions_->setCursorPosition(0);

    auto* nameLabel = new QLabel(tr("Name"));
    auto* functionsLabel = new QLabel(tr("Calls"));
    nameLabel->setBuddy(name_);
    auto* row = new QHBoxLayout;
    row->setContentsMargins(4, 3, 4, 3);
    row->setSpacing(4);
    for (const auto& [control, stretch] : std::initializer_list<std::pair<QWidget*, int>>{
             {format_, 0}, {nameLabel, 0}, {name_, 1}, {bus_, 0}, {base_, 0}, {functionsLabel, 0}, {functions_, 4}})
        row->addWidget(control, stretch);
    row->addStretch(1);
    row->addWidget(copy_);
    row->addWidget(save_);

    const auto showThoseInUse = [this, functionsLabel] {
        bus_->setVisible(format().is(ExportFormat::UsesBus));
        base_->setVisible(format().is(ExportFormat::UsesBase));
        for (QWidget* each : std::initializer_list<QWidget*>{functionsLabel, functions_})
            each->setVisible(format().is(ExportFormat::UsesFunctions));
    };
    showThoseInUse();
    connect(format_, &QComboBox::currentIndexChanged, this, showThoseInUse);
    for (const QComboBox* box : {format_, bus_, base_})
        connect(box, &QComboBox::currentIndexChanged, this, &CodePane::optionsChanged);
    for (const QLineEdit* field : {name_, functions_})
        connect(field, &QLineEdit::textChanged, this, &CodePane::optionsChanged);
    return row;
}

const ExportFormat& CodePane::format() const {
    const auto found =
        std::ranges::find(exportFormats(), format_->currentData().toString().toStdString(), &ExportFormat::name);
    return found == exportFormats().end() ? exportFormats()[0] : *found;
}

void CodePane::setFormat(std::string_view name) {
    format_->setCurrentIndex(format_->findData(look::text(name)));
}

ExportOptions CodePane::options() const {
    ExportOptions options;
    options.name = name_->text().trimmed().toStdString();
    options.bus =
        format().is(ExportFormat::UsesBus) ? static_cast<BusKind>(bus_->currentData().toInt()) : BusKind::Unstated;
    const QStringList names = functions_->text().split(',');
    const auto function = [&](int index) { return names.value(index).trimmed().toStdString(); };
    if (format().is(ExportFormat::UsesFunctions))
        options.functions = {function(0), function(1), function(2), function(3)};
    return options;
}

bool CodePane::startsFromPinned() const {
    return base_->currentIndex() == 1;
}

void CodePane::paintEvent(QPaintEvent* /*event*/) {
    emit exposed();
}

void CodePane::showCode(const QString& code) {
    if (code == code_->toPlainText())
        return;
    int scrolled = code_->verticalScrollBar()->value();
    // A low pane would show nothing but the opening comment.
    if (const qsizetype table = code.indexOf("] = {"); std::exchange(shownFormat_, &format()) != &format())
        scrolled = code_->height() < 20 * fontMetrics().height()
                       ? static_cast<int>(code.left(std::max<qsizetype>(0, table)).count('\n'))
                       : 0;
    code_->setPlainText(code);
    code_->verticalScrollBar()->setValue(scrolled);
}

void CodePane::showExport(const std::string& code, bool isCut, const ExportReport& report, bool canMove) {
    std::size_t end = 0;
    for (qsizetype lines = 0; lines < mostLinesShown && end < code.size(); ++lines)
        end = std::min(code.find('\n', end), code.size() - 1) + 1;
    const bool isWhole = !isCut && end == code.size();
    showCode(look::text(std::string_view(code).substr(0, end)) +
             (isWhole ? QString() : tr("… Copy and Save give all of it.")));
    code_->setPlaceholderText({});
    showNotes(report, canMove);
    for (QPushButton* button : {copy_, save_})
        look::disableFor(button, {});
}

void CodePane::showProblem(const QString& problem) {
    showCode({});
    code_->setPlaceholderText(problem);
    showNotes({}, false);
    for (QPushButton* button : {copy_, save_})
        look::disableFor(button, problem);
}

void CodePane::showNotes(const ExportReport& report, bool canMove) {
    movable_ = canMove ? report.linesOutsideInit : std::vector<std::uint32_t>();
    move_->setVisible(!movable_.empty());
    Diagnostics notes = report.notes;
    std::ranges::stable_sort(notes, std::greater(), &Diagnostic::severity);
    const QString warning = look::colour(look::Ink::Warning, palette()).name();
    const QString paragraph = "<p style='margin: 2px'>%1</p>";
    QString page = report.size.empty() ? QString() : paragraph.arg(look::text(report.size).toHtmlEscaped());
    for (const Diagnostic& note : std::span(notes).first(std::min(notes.size(), mostNotesShown))) {

        QString words = tr("This format %1.").arg(look::forWindow(look::text(note.message))).toHtmlEscaped();
        if (note.severity != Severity::Note)
            words = QString("<span style='color: %1'>%2</span>").arg(warning, words);
        page +=
            paragraph.arg((note.line == 0 ? QString() : tr("<a href='line:%1'>Line %1</a>: ").arg(note.line)) + words);
    }
    if (notes.size() > mostNotesShown)
        page += paragraph.arg(tr("There are %1 more.").arg(notes.size() - mostNotesShown));
    if (std::exchange(shownNotes_, page) != page)
        notes_->setHtml(page);
}

} // namespace oledlab
