#include "app/gui/run/sketch_editor.h"

#include "app/shared/files.h"
#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/resave.h"
#include "widgets/common/look.h"

#include <QApplication>
#include <QBoxLayout>
#include <QComboBox>
#include <QFileInfo>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QRegularExpression>
#include <QScrollBar>
#include <QSyntaxHighlighter>

#include <sstream>

namespace oledlab {
namespace {

constexpr qint64 largestEditedSource = 1 << 20;

class SketchHighlighter : public QSyntaxHighlighter {
public:
    using QSyntaxHighlighter::QSyntaxHighlighter;

protected:
    void highlightBlock(const QString& text) override {
        static const QRegularExpression token(
            R"((//.*|/\*.*?(?:\*/|($)))|("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b\d[\w.]*)|(^\s*#\s*\w+|\b(?:if|else|for|while|do|)"
            R"(switch|case|default|break|continue|return|const|static|struct|class|enum|void|bool|byte|char|int|long|)"
            R"(unsigned|float|double|u?int\d+_t|true|false)\b))");
        constexpr int inComment = 1;
        const int added = previousBlockState() == inComment ? 2 : 0;
        setCurrentBlockState(-1);
        for (const QRegularExpressionMatch& match : token.globalMatch((added > 0 ? "/*" : "") + text)) {
            const look::Ink ink = match.hasCaptured(1)   ? look::Ink::Comment
                                  : match.hasCaptured(3) ? look::Ink::Value
                                                         : look::Ink::Keyword;
            const int start = std::max(0, static_cast<int>(match.capturedStart()) - added);
            setFormat(start, static_cast<int>(match.capturedEnd()) - added - start,
                      look::colour(ink, QApplication::palette()));
            if (match.hasCaptured(2))
                setCurrentBlockState(inComment);
        }
    }
};

std::string bytesOnDisk(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.read(largestEditedSource + 1).toStdString() : std::string();
}

} // namespace

SketchEditor::SketchEditor(QWidget* parent)
    : QWidget(parent), chooser_(new QComboBox), place_(look::note()), edit_(new QPlainTextEdit) {
    chooser_->setObjectName("sketchFile");
    chooser_->setAccessibleName(tr("File"));
    chooser_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    place_->setWordWrap(false);
    edit_->setObjectName("sketchText");
    edit_->setAccessibleName(tr("Sketch"));
    edit_->setFont(look::monospace());
    edit_->setFrameShape(QFrame::NoFrame);
    edit_->setLineWrapMode(QPlainTextEdit::NoWrap);
    edit_->setAcceptDrops(false);
    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(4, 2, 8, 2);
    bar->setSpacing(8);
    bar->addWidget(chooser_, 1);
    bar->addWidget(place_);
    auto* layout = look::flush<QVBoxLayout>(this, 0);
    layout->addLayout(bar);
    layout->addWidget(edit_, 1);
    connect(chooser_, &QComboBox::activated, this, &SketchEditor::showChosen);
    connect(edit_, &QPlainTextEdit::cursorPositionChanged, place_,
            [this] { place_->setText(tr("Line %1").arg(edit_->textCursor().blockNumber() + 1)); });
}

void SketchEditor::showFiles(const QStringList& paths) {
    QStringList listed = paths;
    for (auto& [path, file] : files_) {
        if (file.text->isModified())
            listed << path;
        else if (bytesOnDisk(path) != file.onDisk)
            load(path, file);
    }
    listed.removeDuplicates();
    const QVariant chosen = chooser_->currentData();
    chooser_->clear();
    for (const QString& path : listed)
        chooser_->addItem(QFileInfo(path).fileName(), path);
    chooser_->setCurrentIndex(std::max(0, chooser_->findData(chosen)));
    showChosen();
}

void SketchEditor::closeFiles() {
    edit_->setDocument(nullptr);
    chooser_->clear();
    for (const auto& [path, file] : std::exchange(files_, {}))
        delete file.text;
    emit modifiedChanged();
}

void SketchEditor::load(const QString& path, File& file) {
    const int scrolled = edit_->verticalScrollBar()->value();
    file.onDisk = bytesOnDisk(path);
    file.isReadable = false;
    try {
        std::istringstream input(file.onDisk);
        file.text->setPlainText(look::text(readText(input, path.toStdString(), largestEditedSource).text));
        file.isReadable = std::ssize(file.onDisk) <= largestEditedSource;
    } catch (const InputError&) {
        file.text->setPlainText(tr("// This file is not plain text of 1 MiB or less, so it is not shown."));
    }
    file.text->setModified(false);
    edit_->verticalScrollBar()->setValue(scrolled);
}

void SketchEditor::showChosen() {
    const QString path = chooser_->currentData().toString();
    File& file = files_[path];
    if (!file.text) {
        file.text = new QTextDocument(this);
        file.text->setDocumentLayout(new QPlainTextDocumentLayout(file.text));
        file.text->setDefaultFont(look::monospace());
        new SketchHighlighter(file.text);
        load(path, file);
        connect(file.text, &QTextDocument::modificationChanged, this, &SketchEditor::modifiedChanged);
    }
    if (edit_->document() != file.text) {
        edit_->setDocument(file.text);
        edit_->setTabStopDistance(4 * edit_->fontMetrics().horizontalAdvance(' '));
    }
    edit_->setReadOnly(!file.isReadable);
}

bool SketchEditor::goTo(const QString& path, int line, int column) {
    const int index = chooser_->findData(path);
    if (index < 0)
        return false;
    chooser_->setCurrentIndex(index);
    showChosen();
    if (const QTextBlock block = edit_->document()->findBlockByNumber(line - 1); block.isValid()) {
        QTextCursor cursor(block);
        cursor.setPosition(block.position() + std::clamp(column - 1, 0, block.length() - 1));
        edit_->setTextCursor(cursor);
        edit_->centerCursor();
    }
    edit_->setFocus();
    return true;
}

QString SketchEditor::unsavedName() const {
    for (const auto& [path, file] : files_)
        if (file.text->isModified())
            return QFileInfo(path).fileName();
    return {};
}

bool SketchEditor::save() {
    for (auto& [path, file] : files_) {
        if (!file.text->isModified())
            continue;
        if (QFileInfo::exists(path) && bytesOnDisk(path) != file.onDisk) {
            QMessageBox box(QMessageBox::Warning, "oledlab",
                            tr("%1 has changed on disk since it was read. Replace it with this text?")
                                .arg(QFileInfo(path).fileName()),
                            QMessageBox::Save | QMessageBox::Cancel, this);
            box.setTextFormat(Qt::PlainText);
            if (box.exec() != QMessageBox::Save)
                return false;
        }
        const std::string bytes =
            resave(file.onDisk, file.text->toRawText().replace(QChar::ParagraphSeparator, '\n').toStdString());
        writeFile(path, bytes);
        file.onDisk = bytes;
        file.text->setModified(false);
    }
    return true;
}

} // namespace oledlab
