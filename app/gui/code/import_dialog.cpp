#include "app/gui/code/import_dialog.h"

#include "panel/panel_file.h"
#include "script/compiler.h"
#include "timeline/timeline.h"
#include "widgets/common/look.h"
#include "widgets/editor/script_highlighter.h"
#include "widgets/preview/glass_view.h"
#include "widgets/preview/panel_chooser.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollArea>

namespace oledlab {

ImportDialog::ImportDialog(const std::vector<SourceText>& sources, const QString& panel, QWidget* parent)
    : QDialog(parent), files_(look::note()), panel_(new PanelChooser), dialect_(new QComboBox),
      arguments_(new QComboBox), commandFunction_(new QLineEdit), dataFunction_(new QLineEdit), list_(new QListWidget),
      values_(new QFormLayout), pattern_(new QCheckBox(tr("Draw a &test pattern after it"))), glass_(new GlassView),
      text_(look::listing(tr("Imported script"))), message_(new QLabel) {
    setWindowTitle(tr("Import from Driver Source"));
    (new ScriptHighlighter(text_))->setDocument(text_->document());
    message_->setObjectName("importMessage");
    message_->setTextFormat(Qt::PlainText);
    message_->setWordWrap(true);
    pattern_->setObjectName("importPattern");
    pattern_->setToolTip(tr("An init draws nothing, so the panel would show the random RAM that it has at power-on. "
                            "The pattern adds bytes that are not in the source."));
    pattern_->setChecked(true);

    auto* buttons = look::dialogButtons(this, QDialogButtonBox::Cancel);
    open_ = buttons->addButton(tr("&Open as a Script"), QDialogButtonBox::AcceptRole);
    open_->setObjectName("openImport");
    open_->setEnabled(false);
    connect(buttons->addButton(tr("&Add Files…"), QDialogButtonBox::ResetRole), &QPushButton::clicked, this,
            &ImportDialog::moreFilesWanted);

    auto* grid = new QGridLayout(this);
    grid->addWidget(makeChoices(panel), 0, 0, 4, 1);
    grid->addWidget(glass_, 0, 1);
    grid->addWidget(pattern_, 1, 1);
    grid->addWidget(text_, 2, 1);
    grid->addWidget(message_, 3, 1);
    grid->addWidget(buttons, 4, 0, 1, 2);
    grid->setColumnStretch(0, 2);
    grid->setColumnStretch(1, 3);
    grid->setRowStretch(0, 4);
    grid->setRowStretch(2, 5);
    resize(QSize(980, 620).boundedTo(parent->size()));

    pause_.setSingleShot(true);
    pause_.setInterval(200);
    connect(&pause_, &QTimer::timeout, this, &ImportDialog::search);
    connect(list_, &QListWidget::currentRowChanged, this, [this](int row) {
        showChosen();
        if (row >= 0 && !sequences_[static_cast<std::size_t>(row)].missing.empty())
            search(); // The chosen one is given longer to work out.
    });
    connect(pattern_, &QCheckBox::toggled, this, &ImportDialog::showChosen);
    addSources(sources);
}

ImportDialog::~ImportDialog() {
    if (job_)
        job_->abandon();
}

QWidget* ImportDialog::makeChoices(const QString& panel) {
    panel_->setObjectName("importPanel");
    if (panel_->findData(panel) < 0)
        panel_->addItem(QFileInfo(panel).fileName(), panel);
    panel_->setCurrentIndex(panel_->findData(panel));
    dialect_->addItem(tr("Automatic"));
    for (const std::string& dialect : tableDialects())
        dialect_->addItem(look::text(dialect));
    arguments_->addItems({tr("As the chip needs"), tr("Low"), tr("High")});
    arguments_->setToolTip(tr("The level of the D/C pin for a command's arguments. It is used only where the source "
                              "does not show the level."));
    list_->setObjectName("sequences");
    list_->setAccessibleName(tr("Sequences"));

    auto* page = new QWidget;
    auto* form = look::flush<QFormLayout>(page);
    form->addRow(files_);
    form->addRow(tr("&Panel"), panel_);
    form->addRow(list_);
    form->addRow(values_);
    form->addRow(tr("Table &dialect"), dialect_);
    form->addRow(tr("A&rguments' D/C"), arguments_);
    form->addRow(tr("&Command function"), commandFunction_);
    form->addRow(tr("Data &function"), dataFunction_);
    for (QComboBox* box : {panel_, dialect_, arguments_})
        connect(box, &QComboBox::currentIndexChanged, this, &ImportDialog::search);
    for (QLineEdit* field : {commandFunction_, dataFunction_}) {
        field->setPlaceholderText(tr("Automatic"));
        connect(field, &QLineEdit::textChanged, &pause_, qOverload<>(&QTimer::start));
    }
    auto* scroller = new QScrollArea;
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setWidgetResizable(true);
    scroller->setWidget(page);
    return scroller;
}

void ImportDialog::addSources(const std::vector<SourceText>& sources) {
    sources_.insert(sources_.end(), sources.begin(), sources.end());
    QStringList names;
    for (const SourceText& source : sources_)
        names << QFileInfo(look::text(source.name)).fileName();
    files_->setText(tr("The source (%1) is read, and never run.").arg(names.join(", ")));
    search();
}

QStringList ImportDialog::sourcePaths() const {
    QStringList paths;
    for (const SourceText& source : sources_)
        paths << look::text(source.name);
    return paths;
}

QString ImportDialog::title() const {
    return QFileInfo(look::text(sources_.front().name)).completeBaseName();
}

ImportOptions ImportDialog::options() const {
    ImportOptions options{
        .panel = panel_->currentData().toString().toStdString(),
        .functions = {commandFunction_->text().trimmed().toStdString(), dataFunction_->text().trimmed().toStdString()}};
    for (const auto& [name, field] : fields_)
        if (!field->text().trimmed().isEmpty())
            options.defines[name] = field->text().toStdString();
    options.symbol = list_->currentIndex().data(Qt::UserRole).toString().toStdString();
    if (dialect_->currentIndex() > 0)
        options.dialect = dialect_->currentText().toStdString();
    if (arguments_->currentIndex() > 0)
        options.argumentsHigh = arguments_->currentIndex() == 2;
    return options;
}

void ImportDialog::search() {
    open_->setEnabled(false);
    if (job_) {
        pause_.start();
        return;
    }
    const auto found = std::make_shared<std::vector<Sequence>>();
    job_ = new Job(
        [found, sources = sources_, how = options()](const Progress& progress) mutable {
            how.progress = progress;
            *found = findSequences(sources, how);
        },
        this);
    connect(job_, &Job::succeeded, this, [this, found] {
        std::exchange(job_, nullptr)->deleteLater();
        sequences_ = std::move(*found);
        showSequences();
    });
    connect(job_, &Job::failed, this, [this](const QString& reason) {
        std::exchange(job_, nullptr)->deleteLater();
        sequences_.clear();
        showSequences();
        preview({}, reason);
    });
}

void ImportDialog::showSequences() {
    const QVariant chosen = list_->currentIndex().data(Qt::UserRole);
    {
        const QSignalBlocker quiet(list_);
        list_->clear();
        for (const Sequence& sequence : sequences_) {
            const QString size = sequence.missing.empty() ? tr("%1 bytes").arg(sequence.byteCount) : tr("needs values");
            auto* item = new QListWidgetItem(tr("%1\n    %2 at line %3, %4")
                                                 .arg(look::text(sequence.name), look::text(sequence.form))
                                                 .arg(sequence.line)
                                                 .arg(size),
                                             list_);
            item->setData(Qt::UserRole, look::text(sequence.name));
            if (list_->count() == 1 || item->data(Qt::UserRole) == chosen)
                list_->setCurrentItem(item);
        }
    }
    showChosen();
}

void ImportDialog::showChosen() {
    if (list_->currentRow() < 0 || list_->currentRow() >= std::ssize(sequences_))
        return;
    const Sequence& sequence = sequences_[static_cast<std::size_t>(list_->currentRow())];
    QStringList lines;
    for (const MissingValue& value : sequence.missing) {
        askFor(value);
        lines << look::text(Diagnostic{utf8FromPath(pathFromUtf8(value.file).filename()), value.line, 0, 0,
                                       value.name.empty() ? value.why : value.name + " is not known, and " + value.why}
                                .text());
    }
    if (!lines.isEmpty())
        preview({}, lines.mid(0, 4).join('\n') + tr("\nGive each value on the left, or add the file that defines it."));
    else
        preview(sequence.script + (pattern_->isChecked() ? "\npattern border  # not in the source\n" : ""), {});
}

void ImportDialog::askFor(const MissingValue& value) {
    if (value.name.empty() || fields_.contains(value.name))
        return;
    auto* field = fields_[value.name] = new QLineEdit;
    field->setObjectName("value " + look::text(value.name));
    field->setAccessibleName(look::text(value.name));
    field->setPlaceholderText(tr("From line %1").arg(value.line));
    auto* label = new QLabel(look::text(value.name));
    label->setTextFormat(Qt::PlainText);
    values_->addRow(label, field);
    connect(field, &QLineEdit::textChanged, &pause_, qOverload<>(&QTimer::start));
    if (!value.suggestion.empty()) {
        field->setToolTip(tr("This value was filled in from the chosen panel"));
        field->setText(look::text(value.suggestion));
    }
}

void ImportDialog::preview(const std::string& script, const QString& message) {
    script_ = script;
    text_->setPlainText(look::text(script));
    message_->setText(look::forWindow(message));
    open_->setEnabled(!script.empty() && !pause_.isActive());
    try {
        const Timeline timeline(compileText(script, {.panel = options().panel}));
        glass_->showState(timeline.panel(), timeline.final());
    } catch (const InputError& error) {
        message_->setText(look::forWindow(error.what()));
    }
    message_->setVisible(!message_->text().isEmpty());
}

} // namespace oledlab
