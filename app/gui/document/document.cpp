#include "app/gui/document/document.h"

#include "app/shared/files.h"
#include "base/asset_file.h"
#include "base/file_writer.h"
#include "base/resave.h"
#include "script/compiler.h"
#include "script/excerpt.h"
#include "script/paths.h"
#include "script/raw.h"

#include <QFileInfo>
#include <QPlainTextDocumentLayout>
#include <QScopedValueRollback>
#include <QTextCursor>

#include <QStandardPaths>
#include <QThreadPool>
#include <sstream>

namespace oledlab {
namespace {

/// Unlike toPlainText, this keeps no-break spaces.
QString plainTextOf(const QTextDocument& document) {
    return document.toRawText().replace(QChar::ParagraphSeparator, '\n');
}

/// Undoes and redoes a change of folder along with the paths that it changed.
class FolderChange : public QAbstractUndoItem {
public:
    using Folder = std::optional<std::filesystem::path>;

    FolderChange(Folder& folder, Folder other) : folder_(folder), other_(std::move(other)) {}
    void undo() override { std::swap(folder_, other_); }
    void redo() override { undo(); }

private:
    Folder& folder_;
    Folder other_;
};

std::string bytesOf(const QString& path) {
    std::ifstream input = openInput(toPath(path));
    std::string bytes;
    std::array<char, 1 << 16> piece{};
    while (input && std::ssize(bytes) < 8 * Document::maxEditableBytes) // A device may have no end.
        bytes.append(piece.data(), static_cast<std::size_t>(input.read(piece.data(), piece.size()).gcount()));
    return bytes;
}

std::string decoded(const std::string& bytes, const QString& path) {
    std::istringstream input(bytes);
    return readText(input, path.toStdString(), 4 * Document::maxEditableBytes).text;
}

} // namespace

Document::Document(QObject* parent) : QObject(parent) {
    text_.setDocumentLayout(new QPlainTextDocumentLayout(&text_));
    connect(&text_, &QTextDocument::contentsChanged, this, &Document::noteTextChange);
    connect(&text_, &QTextDocument::modificationChanged, this, &Document::identityChanged);
}

QString Document::title() const {
    return identity_.path.isEmpty() ? identity_.title : QFileInfo(identity_.path).fileName();
}

QString Document::pastedImageFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/images";
}

bool Document::isModified() const {
    if (identity_.kind == Kind::Received)
        return identity_.origins.isEmpty() && program().stream.size() > 0 && timeline_ != savedStream_.lock();
    return isLastCopy_ || (!isReadOnly() && text_.isModified());
}

QStringList Document::inputs() const {
    QStringList paths = identity_.origins;
    if (identity_.kind == Kind::LargeFile)
        paths << identity_.path;
    for (const std::filesystem::path& file : timeline_ ? program().files : std::set<std::filesystem::path>())
        paths << QString::fromStdString(utf8FromPath(file));
    return paths;
}

QString Document::whyNotTunable() const {
    switch (identity_.kind) {
    case Kind::Received: return tr("What was received is read-only. To edit it, save it, and open the saved script.");
    case Kind::LargeFile:
    case Kind::LongCapture:
        return tr("This is over %1 MiB as a script, so it is read-only.").arg(maxEditableBytes >> 20);
    default: return isCurrent() ? QString() : tr("The script has errors. Correct them first.");
    }
}

void Document::openText(const std::string& text, const QString& title, const QStringList& origins) {
    onDisk_.clear();
    start({.title = title, .origins = origins}, text);
}

void Document::openFile(const QString& path) {
    const std::string bytes = bytesOf(path);
    const std::string text = decoded(bytes, path);
    onDisk_ = bytes;
    start({.path = path}, text);
}

void Document::openLarge(const QString& path, std::shared_ptr<const Timeline> timeline) {
    start({Kind::LargeFile, path}, {}, std::move(timeline));
}

void Document::openReceived(std::shared_ptr<const Timeline> timeline, const QString& title,
                            const QStringList& sources) {
    start({.kind = Kind::Received, .title = title, .origins = sources}, {}, std::move(timeline));
}

void Document::openCapture(const QString& path, Findings findings, const std::string& script,
                           std::shared_ptr<const Timeline> timeline) {
    const Kind kind = timeline ? Kind::LongCapture : Kind::Capture;
    onDisk_.clear();
    start({kind, {}, QFileInfo(path).completeBaseName(), {path}, std::move(findings)}, script, std::move(timeline));
}

void Document::start(Identity identity, const std::string& text, std::shared_ptr<const Timeline> timeline) {
    identity_ = std::move(identity);
    folder_ = path().isEmpty() ? std::nullopt : std::optional(toPath(path()).parent_path());
    timeline_ = std::move(timeline);
    openedState_.reset();
    errors_.clear();
    beforeEdit_.reset();
    isLastCopy_ = false;
    if (isReadOnly()) {
        source_.clear();
        showExcerpt(1);
    } else {
        const QScopedValueRollback replacing(replacingText_, true);
        firstLineShown_ = 1;
        text_.setPlainText(QString::fromStdString(text));
        text_.setModified(false);
        source_ = plainTextOf(text_).toStdString();
        emit excerptMoved();
    }
    emit opened();
    if (isReadOnly())
        emit compiled();
    recompile();
    emit identityChanged();
}

void Document::updateStream(std::shared_ptr<const Timeline> timeline) {
    const bool wasModified = isModified();
    timeline_ = std::move(timeline);
    if (isModified() != wasModified)
        emit identityChanged();
    if (text_.blockCount() <= static_cast<int>(excerptLines))
        showExcerpt(firstLineShown_ + excerptLines / 2);
    emit compiled();
}

void Document::reload() {
    const std::string bytes = bytesOf(identity_.path);
    editFrom(toPath(identity_.path).parent_path(), decoded(bytes, identity_.path));
    onDisk_ = bytes;
    text_.setModified(false);
}

std::string Document::textForFolder(const std::filesystem::path& folder) const {
    if (folder_)
        return rebased(source_, *folder_, folder);
    // Until now its paths have been whole, and its pasted images have had no home.
    std::map<std::filesystem::path, std::filesystem::path> copies;
    return withPaths(source_, [&](std::string_view written) {
        std::filesystem::path file = AssetFile::pathOf(written, {});
        if (std::error_code absent; file.parent_path() == toPath(pastedImageFolder()) && exists(file, absent)) {
            const auto [copy, isNew] =
                copies.try_emplace(file, toPath(unusedImagePath(QString::fromStdString(utf8FromPath(folder)))));
            if (isNew)
                replaceFile(copy->second, [&](std::ostream& out) { out << openInput(file).rdbuf(); });
            file = copy->second;
        }
        return pathFrom(folder, file);
    });
}

void Document::save(const QString& path) {
    for (const QString& input : inputs())
        refuseToReplace(toPath(input), toPath(path));
    const std::filesystem::path folder = toPath(path).parent_path();
    if (isReadOnly()) {
        writeFile(path, [&](std::ostream& out) { printRaw(program(), out, folder); });
        savedStream_ = timeline_;
    } else {
        const std::string text = textForFolder(folder);
        const std::string bytes = resave(onDisk_, text);
        writeFile(path, bytes);
        onDisk_ = bytes;
        const bool moved = std::exchange(identity_.path, path) != path;
        editFrom(folder, text);
        text_.setModified(false);
        if (moved)
            recompile();
    }
    isLastCopy_ = false;
    emit identityChanged();
}

void Document::setLastCopy(bool isLast) {
    if (std::exchange(isLastCopy_, isLast) != isLast)
        emit identityChanged();
}

bool Document::differsOnDisk() const {
    try {
        return !path().isEmpty() && QFileInfo::exists(path()) && (isReadOnly() || bytesOf(path()) != onDisk_);
    } catch (const InputError&) {
        return true;
    }
}

void Document::edit(const std::string& text, bool continues) {
    if (text == source_ || isReadOnly())
        return;
    continues = continues && beforeEdit_;
    if (continues && text == beforeEdit_) { // A drag that is back where it began leaves no trace.
        text_.undo();
        text_.clearUndoRedoStacks(QTextDocument::RedoStack);
        return;
    }
    const std::string stepStart = continues ? *beforeEdit_ : source_;
    // Replace only what differs, which leaves the cursor and the scroll position alone.
    const QString before = plainTextOf(text_);
    const QString after = QString::fromStdString(text);
    const auto head = std::mismatch(before.begin(), before.end(), after.begin(), after.end()).first - before.begin();
    const auto tail = std::mismatch(before.rbegin(), before.rend() - head, after.rbegin(), after.rend() - head).first -
                      before.rbegin();
    QTextCursor cursor(&text_);
    cursor.setPosition(static_cast<int>(head)); // Undo goes back to where the block began.
    if (continues)
        cursor.joinPreviousEditBlock();
    else
        cursor.beginEditBlock();
    cursor.setPosition(static_cast<int>(before.size() - tail), QTextCursor::KeepAnchor);
    cursor.insertText(after.mid(head, after.size() - tail - head));
    cursor.endEditBlock();
    beforeEdit_ = stepStart;
}

void Document::editFrom(const std::filesystem::path& folder, const std::string& text) {
    FolderChange::Folder before = std::exchange(folder_, folder);
    if (text == source_)
        return;
    QTextCursor step(&text_);
    step.beginEditBlock();
    text_.appendUndoItem(new FolderChange(folder_, std::move(before)));
    edit(text);
    step.endEditBlock();
}

std::string Document::nameFor(const QString& file) const {
    return folder_ ? pathFrom(*folder_, toPath(file)) : QFileInfo(file).absoluteFilePath().toStdString();
}

void Document::noteTextChange() {
    if (replacingText_ || isReadOnly())
        return;
    // Highlighting also counts as a change.
    if (std::string text = plainTextOf(text_).toStdString(); text != source_) {
        source_ = std::move(text);
        beforeEdit_.reset();
        recompile();
    }
}

void Document::recompile() {
    if (isReadOnly())
        return;
    std::shared_ptr<const Timeline> outdated = timeline_;
    try {
        timeline_ = std::make_shared<Timeline>(
            compileText(source_, {.name = title().toStdString(), .folder = folder_.value_or("")}));
        errors_.clear();
        if (!openedState_)
            openedState_ = {timeline_->panel(), timeline_->final().registers()};
    } catch (const InputError& error) {
        errors_ = error.diagnostics();
    } catch (const std::exception& error) {
        errors_ = {
            {title().toStdString(), 0, 0, 0, tr("The script could not be run: %1").arg(error.what()).toStdString()}};
    }
    emit compiled();
    // Freeing a thousand screens takes a tenth of the time that a keystroke has.
    if (outdated && outdated->program().screens.size() > 100)
        QThreadPool::globalInstance()->start([last = std::move(outdated)] {});
}

void Document::bringIntoExcerpt(std::uint32_t line) {
    if (isReadOnly() && line > 0 && (line < firstLineShown_ || line >= firstLineShown_ + excerptLines))
        showExcerpt(line);
}

void Document::showExcerpt(std::uint32_t line) {
    firstLineShown_ = excerptStart(line);
    std::string excerpt;
    try {
        excerpt = isStream() ? excerptOfStream(program(), firstLineShown_)
                             : excerptOfFile(toPath(path()), program(), firstLineShown_);
    } catch (const std::exception& error) {
        excerpt = std::string("# ") + error.what();
    }
    text_.setPlainText(QString::fromStdString(excerpt));
    emit excerptMoved();
}

} // namespace oledlab
