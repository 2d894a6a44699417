#pragma once

#include "base/input_error.h"
#include "check/finding.h"
#include "timeline/timeline.h"

#include <QTextDocument>

namespace oledlab {

/// The script that is open. Every change, typed or not, is an edit of its text, so all share one undo history.
class Document : public QObject {
    Q_OBJECT

public:
    /// A longer file is run, but shown in excerpts and not edited.
    static constexpr qint64 maxEditableBytes = 2 << 20;

    explicit Document(QObject* parent = nullptr);

    QTextDocument* textDocument() { return &text_; }
    const std::string& text() const { return source_; }
    const QString& path() const { return path_; }
    QString title() const;
    bool isModified() const { return !isReadOnly_ && text_.isModified(); }
    bool isReadOnly() const { return isReadOnly_; }
    bool isStream() const { return isReadOnly_ && path_.isEmpty(); }
    std::uint32_t firstLineShown() const { return firstLineShown_; }

    /// The last text that compiled; null if none has since this document was opened.
    const std::shared_ptr<const Timeline>& timeline() const { return timeline_; }
    const Diagnostics& errors() const { return errors_; }
    bool isCurrent() const { return timeline_ && errors_.empty(); }
    /// Whether controls can edit the text, which they do by way of its program.
    bool isTunable() const { return isCurrent() && !isReadOnly_; }

    void openText(const std::string& text, const QString& title);
    void openLarge(const QString& path, std::shared_ptr<const Timeline> timeline);
    /// A stream with no script behind it, such as one received. It is read-only, and saves as raw statements.
    void openStream(const QString& title, std::shared_ptr<const Timeline> timeline);
    /// What was just opened came from a logic analyser, whose edges showed `findings`.
    void markAsCapture(Findings findings) { captureFindings_ = std::move(findings); }
    const std::optional<Findings>& captureFindings() const { return captureFindings_; }
    /// The same stream, grown or trimmed.
    void updateStream(std::shared_ptr<const Timeline> timeline);
    // These throw InputError.
    void openFile(const QString& path);
    void reload();
    void save(const QString& path);
    bool differsOnDisk() const;

    /// One undo step, or more of the last one.
    void edit(const std::string& text, bool continues = false);
    /// For when a file that the script names may have changed.
    void recompile();
    /// Moves the excerpt of a large file, if need be.
    void bringIntoExcerpt(std::uint32_t line);
    void showExcerpt(std::uint32_t line);

signals:
    /// Comes before the first compiled() of another script.
    void opened();
    void compiled();
    /// The title or the modified mark.
    void identityChanged();
    void excerptMoved();

private:
    void start(const std::string& text, const QString& path, const QString& title);
    void noteTextChange();

    QTextDocument text_;
    std::string source_;
    QString path_;
    QString title_;
    std::string onDisk_; ///< The file's bytes as last read or written.
    std::shared_ptr<const Timeline> timeline_;
    Diagnostics errors_;
    std::optional<Findings> captureFindings_;
    bool isReadOnly_ = false;
    bool replacingText_ = false;
    std::uint32_t firstLineShown_ = 1;
};

} // namespace oledlab
