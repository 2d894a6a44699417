#include "widgets/code/code_pane.h"

#include "base/input_error.h"
#include "script/vocabulary.h"
#include "widgets/common/look.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QFormLayout>
#include <QGridLayout>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollBar>

#include <sstream>

namespace oledlab {
namespace {

constexpr Position longestPreviewed = 1 << 20;

QString hexDump(const std::string& bytes) {
    QStringList lines;
    for (std::size_t start = 0; start < bytes.size(); start += 16)
        lines << QByteArray::fromStdString(bytes.substr(start, 16)).toHex(' ').toUpper();
    return lines.join('\n');
}

} // namespace

CodePane::CodePane(QWidget* parent)
    : QWidget(parent), format_(new QComboBox), name_(new QLineEdit(look::text(ExportOptions().name))),
      bus_(new QComboBox), functions_(new QLineEdit), code_(new QPlainTextEdit), copy_(new QPushButton(tr("Copy"))),
      save_(new QPushButton(tr("Save…"))), remark_(look::note()) {
    for (const ExportFormat& each : exportFormats())
        format_->addItem(look::text(each.title), look::text(each.name));
    format_->setAccessibleName(tr("Export format"));
    format_->setMaxVisibleItems(20);
    name_->setAccessibleName(tr("Name in the code"));
    name_->setToolTip(name_->accessibleName());
    format_->setObjectName("format");
    bus_->setObjectName("exportBus");
    bus_->setAccessibleName(tr("Bus in the code"));
    bus_->addItem(tr("Script's bus"), static_cast<int>(BusKind::Unstated));
    for (const auto& [name, kind] : busNames)
        bus_->addItem(look::text(name), static_cast<int>(kind));
    const BusFunctions usual = ExportOptions().functions;
    functions_->setObjectName("functions");
    functions_->setAccessibleName(tr("Your functions for a command, data, a delay in milliseconds and a reset"));
    functions_->setToolTip(functions_->accessibleName());
    functions_->setText(look::text(usual.command + ", " + usual.data + ", " + usual.delay + ", " + usual.reset));
    functions_->setCursorPosition(0);
    code_->setAccessibleName(tr("Exported code"));
    code_->setReadOnly(true);
    code_->setFont(look::monospace());
    code_->setFrameShape(QFrame::NoFrame);
    code_->setLineWrapMode(QPlainTextEdit::NoWrap);
    copy_->setObjectName("copy");
    save_->setObjectName("save");
    remark_->setAlignment(Qt::AlignTop);
    remark_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);

    auto* side = new QWidget;
    side->setFixedWidth(fontMetrics().averageCharWidth() * 44);
    auto* grid = new QGridLayout(side);
    grid->setContentsMargins(4, 4, 4, 4);
    grid->setSpacing(4);
    grid->addWidget(format_, 0, 0, 1, 2);
    auto* choices = new QHBoxLayout;
    auto* nameLabel = new QLabel(tr("Name"));
    nameLabel->setBuddy(name_);
    choices->addWidget(nameLabel);
    choices->addWidget(name_, 1);
    choices->addWidget(bus_, 1);
    grid->addLayout(choices, 1, 0, 1, 2);
    grid->addWidget(copy_, 2, 0);
    grid->addWidget(save_, 2, 1);
    grid->addWidget(remark_, 3, 0, 1, 2);
    auto* functionsRow = new QWidget;
    auto* functionsForm = new QFormLayout(functionsRow);
    functionsForm->setContentsMargins(4, 4, 4, 4);
    functionsForm->addRow(tr("Command, data, delay, reset"), functions_);
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(functionsRow, 0, 0);
    layout->addWidget(code_, 1, 0);
    layout->addWidget(side, 0, 1, 2, 1);
    layout->setRowStretch(1, 1);

    connect(format_, &QComboBox::currentIndexChanged, this, &CodePane::refresh);
    connect(name_, &QLineEdit::textChanged, this, &CodePane::refresh);
    connect(bus_, &QComboBox::currentIndexChanged, this, &CodePane::refresh);
    connect(functions_, &QLineEdit::textChanged, this, &CodePane::refresh);
    connect(save_, &QPushButton::clicked, this, &CodePane::saveRequested);
    connect(copy_, &QPushButton::clicked, this, [this] {
        QApplication::clipboard()->setText(code_->toPlainText());
        remark_->setText(tr("Copied."));
    });
}

void CodePane::setProgram(std::shared_ptr<const Program> program) {
    program_ = std::move(program);
    refresh();
}

const ExportFormat& CodePane::format() const {
    return exportFormats()[static_cast<std::size_t>(format_->currentIndex())];
}

ExportOptions CodePane::options() const {
    ExportOptions options;
    options.name = name_->text().trimmed().toStdString();
    options.bus = format().usesBus ? static_cast<BusKind>(bus_->currentData().toInt()) : BusKind::Unstated;
    const QStringList names = functions_->text().split(',');
    const auto function = [&](int index) { return names.value(index).trimmed().toStdString(); };
    if (format().usesFunctions)
        options.functions = {function(0), function(1), function(2), function(3)};
    return options;
}

void CodePane::paintEvent(QPaintEvent* /*event*/) {
    if (stale_)
        QMetaObject::invokeMethod(this, &CodePane::refresh, Qt::QueuedConnection);
}

void CodePane::refresh() {
    stale_ = visibleRegion().isEmpty(); // A pane behind another tab still counts as visible.
    if (stale_)
        return;
    bus_->setVisible(format().usesBus);
    functions_->parentWidget()->setVisible(format().usesFunctions);
    std::ostringstream code;
    QString problem;
    remark_->clear();
    save_->setEnabled(program_ != nullptr);
    if (!program_) {
        problem = tr("The script has errors. Put them right to see the code.");
    } else if (program_->stream.endPosition() > longestPreviewed) {
        problem = tr("This stream is too long to show here. Save writes all of it.");
    } else {
        try {
            if (const std::size_t omitted = format().write(*program_, options(), code).size(); omitted > 0)
                remark_->setText(tr("Steps that this format cannot say: %1. Comments mark them.").arg(omitted));
        } catch (const ValueError& error) {
            problem = look::text(error.what());
            save_->setEnabled(false);
        }
    }
    const int scrolled = code_->verticalScrollBar()->value();
    code_->setPlaceholderText(problem);
    code_->setPlainText(format().binary ? hexDump(code.str()) : look::text(code.str()));
    code_->verticalScrollBar()->setValue(scrolled);
    copy_->setEnabled(problem.isEmpty());
}

} // namespace oledlab
