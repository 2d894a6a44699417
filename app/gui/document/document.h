#pragma once

#include "base/input_error.h"
#include "check/finding.h"
#include "export/export.h"
#include "timeline/timeline.h"

#include <QTextDocument>

namespace oledlab {

/// The script that is open. Every change, typed or not, is an edit of its text, so all share one undo history.
class Document : public QObject {
    Q_OBJECT

public:
    /// A longer file is run, but shown in excerpts and not edited.
    static constexpr qint64 maxEditableBytes = 2 << 20;

    enum class Kind : quint8 {
        Script,
        Capture, ///< As a script of raw statements.
        // These are read-only, and save as raw statements.
        LargeFile,
        LongCapture,
        Received,
    };

    explicit Document(QObject* parent = nullptr);

    /// Where pasted images are kept until their script is saved.
    static QString pastedImageFolder();

    QTextDocument* textDocument() { return &text_; }
    const std::string& text() const { return source_; }
    const QString& path() const { return identity_.path; }
    /// Where the paths in the text start; none until it is first saved. That is its file's folder, unless Undo has gone
    /// back past a save to another.
    const std::optional<std::filesystem::path>& folder() const { return folder_; }
    /// As the text would name a file.
    std::string nameFor(const QString& file) const;
    QString title() const;
    Kind kind() const { return identity_.kind; }
    /// Whether closing it would lose anything.
    bool isModified() const;
    bool isReadOnly() const { return identity_.kind >= Kind::LargeFile; }
    bool isStream() const { return identity_.kind > Kind::LargeFile; }
    /// The files that it came from or uses, other than its own. Nothing may be written over them.
    QStringList inputs() const;
    std::uint32_t firstLineShown() const { return firstLineShown_; }

    /// The last text that compiled; null if none has since this document was opened.
    const std::shared_ptr<const Timeline>& timeline() const { return timeline_; }
    const Program& program() const { return timeline_->program(); }
    /// What the script left the chip in when it was opened, or when it first had no errors.
    const std::optional<ExportBase>& openedState() const { return openedState_; }
    const Diagnostics& errors() const { return errors_; }
    bool isCurrent() const { return timeline_ && errors_.empty(); }
    /// Whether controls can edit the text, which they do by way of its program.
    bool isTunable() const { return isCurrent() && !isReadOnly(); }
    /// A sentence for the controls to show; empty if it is tunable.
    QString whyNotTunable() const;

    void openText(const std::string& text, const QString& title, const QStringList& origins = {});
    void openLarge(const QString& path, std::shared_ptr<const Timeline> timeline);
    /// With the `sources` of firmware that oledlab runs, it can be had again, and so is never counted as modified.
    void openReceived(std::shared_ptr<const Timeline> timeline, const QString& title, const QStringList& sources);
    /// From a logic analyser, whose edges showed `findings`. A long one has a timeline in place of a script.
    void openCapture(const QString& path, Findings findings, const std::string& script,
                     std::shared_ptr<const Timeline> timeline);
    const Findings& captureFindings() const { return identity_.captureFindings; }
    /// The same stream, grown or trimmed.
    void updateStream(std::shared_ptr<const Timeline> timeline);
    // These throw InputError.
    void openFile(const QString& path);
    void reload();
    /// Paths in the script are rewritten to start from its new folder.
    void save(const QString& path);
    bool differsOnDisk() const;
    /// While its file is gone from the disk, it counts as modified.
    void setLastCopy(bool isLast);

    /// One undo step, or more of the last one.
    void edit(const std::string& text, bool continues = false);
    /// The same by a function that takes the text and its program, and then these arguments.
    template <typename Change, typename... Arguments>
    void editWith(Change change, const Arguments&... arguments) {
        edit(change(source_, program(), arguments...));
    }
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
    struct Identity {
        Kind kind = Kind::Script;
        QString path{};
        QString title{};
        QStringList origins{};
        Findings captureFindings{};
    };

    void start(Identity identity, const std::string& text, std::shared_ptr<const Timeline> timeline = {});
    std::string textForFolder(const std::filesystem::path& folder) const;
    void editFrom(const std::filesystem::path& folder, const std::string& text);
    void noteTextChange();

    QTextDocument text_;
    std::string source_;
    Identity identity_;
    std::optional<std::filesystem::path> folder_;
    std::string onDisk_; ///< The file's bytes as last read or written.
    std::shared_ptr<const Timeline> timeline_;
    std::optional<ExportBase> openedState_;
    Diagnostics errors_;
    std::weak_ptr<const Timeline> savedStream_;
    std::optional<std::string> beforeEdit_; ///< The text before the undo step that edit() may continue.
    bool isLastCopy_ = false;
    bool replacingText_ = false;
    std::uint32_t firstLineShown_ = 1;
};

} // namespace oledlab
