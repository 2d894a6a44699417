#include "app/gui/document/document.h"

#include "app/shared/files.h"
#include "base/resave.h"
#include "script/compiler.h"
#include "script/excerpt.h"
#include "script/raw.h"

#include <QFileInfo>
#include <QPlainTextDocumentLayout>
#include <QScopedValueRollback>
#include <QTextCursor>

#include <sstream>

namespace oledlab {
namespace {

/// Unlike toPlainText, this keeps no-break spaces.
QString plainTextOf(const QTextDocument& document) {
    return document.toRawText().replace(QChar::ParagraphSeparator, '\n');
}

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
    return path_.isEmpty() ? title_ : QFileInfo(path_).fileName();
}

void Document::openText(const std::string& text, const QString& title) {
    onDisk_.clear();
    start(text, {}, title);
}

void Document::openFile(const QString& path) {
    const std::string bytes = bytesOf(path);
    const std::string text = decoded(bytes, path);
    onDisk_ = bytes;
    start(text, path, {});
}

void Document::start(const std::string& text, const QString& path, const QString& title) {
    isReadOnly_ = false;
    path_ = path;
    title_ = title;
    timeline_.reset();
    firstLineShown_ = 1;
    {
        const QScopedValueRollback replacing(replacingText_, true);
        text_.setPlainText(QString::fromStdString(text));
        text_.setModified(false);
    }
    source_ = plainTextOf(text_).toStdString();
    emit excerptMoved();
    captureFindings_.reset();
    emit opened();
    recompile();
    emit identityChanged();
}

void Document::openLarge(const QString& path, std::shared_ptr<const Timeline> timeline) {
    isReadOnly_ = true;
    path_ = path;
    source_.clear();
    timeline_ = std::move(timeline);
    errors_.clear();
    showExcerpt(1);
    captureFindings_.reset();
    emit opened();
    emit compiled();
    emit identityChanged();
}

void Document::openStream(const QString& title, std::shared_ptr<const Timeline> timeline) {
    title_ = title;
    openLarge({}, std::move(timeline));
}

void Document::updateStream(std::shared_ptr<const Timeline> timeline) {
    timeline_ = std::move(timeline);
    if (text_.blockCount() <= static_cast<int>(excerptLines))
        showExcerpt(firstLineShown_ + excerptLines / 2);
    emit compiled();
}

void Document::reload() {
    const std::string bytes = bytesOf(path_);
    edit(decoded(bytes, path_));
    onDisk_ = bytes;
    text_.setModified(false);
}

void Document::save(const QString& path) {
    if (isStream()) {
        writeFile(path, [&](std::ostream& out) { printRaw(timeline_->program(), out); });
        return;
    }
    const std::string bytes = resave(onDisk_, source_);
    writeFile(path, bytes);
    const bool moved = std::exchange(path_, path) != path;
    onDisk_ = bytes;
    text_.setModified(false);
    if (moved)
        recompile();
    emit identityChanged();
}

bool Document::differsOnDisk() const {
    try {
        return !path_.isEmpty() && QFileInfo::exists(path_) && (isReadOnly_ || bytesOf(path_) != onDisk_);
    } catch (const InputError&) {
        return true;
    }
}

void Document::edit(const std::string& text, bool continues) {
    if (text == source_ || isReadOnly_)
        return;
    // Replace only what differs, which leaves the cursor and the scroll position alone.
    const QString before = plainTextOf(text_);
    const QString after = QString::fromStdString(text);
    const auto head = std::mismatch(before.begin(), before.end(), after.begin(), after.end()).first - before.begin();
    const auto tail = std::mismatch(before.rbegin(), before.rend() - head, after.rbegin(), after.rend() - head).first -
                      before.rbegin();
    QTextCursor cursor(&text_);
    if (continues)
        cursor.joinPreviousEditBlock();
    else
        cursor.beginEditBlock();
    cursor.setPosition(static_cast<int>(head));
    cursor.setPosition(static_cast<int>(before.size() - tail), QTextCursor::KeepAnchor);
    cursor.insertText(after.mid(head, after.size() - tail - head));
    cursor.endEditBlock();
}

void Document::noteTextChange() {
    if (replacingText_ || isReadOnly_)
        return;
    // Highlighting also counts as a change.
    if (std::string text = plainTextOf(text_).toStdString(); text != source_) {
        source_ = std::move(text);
        recompile();
    }
}

void Document::recompile() {
    if (isReadOnly_)
        return;
    try {
        timeline_ = std::make_shared<Timeline>(
            compileText(source_, {.name = title().toStdString(), .folder = toPath(path_).parent_path()}));
        errors_.clear();
    } catch (const InputError& error) {
        errors_ = error.diagnostics();
    }
    emit compiled();
}

void Document::bringIntoExcerpt(std::uint32_t line) {
    if (isReadOnly_ && line > 0 && (line < firstLineShown_ || line >= firstLineShown_ + excerptLines))
        showExcerpt(line);
}

void Document::showExcerpt(std::uint32_t line) {
    firstLineShown_ = excerptStart(line);
    std::string excerpt;
    try {
        const Program& program = timeline_->program();
        excerpt = isStream() ? excerptOfStream(program, firstLineShown_)
                             : excerptOfFile(toPath(path_), program, firstLineShown_);
    } catch (const std::exception& error) {
        excerpt = std::string("# ") + error.what();
    }
    text_.setPlainText(QString::fromStdString(excerpt));
    emit excerptMoved();
}

} // namespace oledlab
