#pragma once

#include "base/input_error.h"
#include "timeline/timeline.h"

#include <QPlainTextEdit>
#include <QTextBlock>

namespace oledlab {

/// The script, with line numbers, the bytes beside each named line, and mistakes underlined.
class ScriptEdit : public QPlainTextEdit {
    Q_OBJECT

public:
    explicit ScriptEdit(QTextDocument* text, QWidget* parent = nullptr);

    /// The last script that compiled; `current` if it is this very text.
    void setTimeline(std::shared_ptr<const Timeline> timeline, bool current);
    void setDiagnostics(const Diagnostics& diagnostics);
    /// The text may be an excerpt of a longer file.
    void setFirstLine(std::uint32_t line);
    /// Marks the line that ran last, and scrolls to it; 0 for none.
    void setPlayheadLine(std::uint32_t line);
    void goTo(std::uint32_t line, int column = 0);

    const Chip* chip() const { return timeline_ ? timeline_->panel().chip : nullptr; }
    std::uint32_t playheadLine() const { return playheadLine_; }
    std::uint32_t cursorLine() const { return lineOf(textCursor().block()); }
    /// The bytes of a named line, or the meaning of a raw one.
    QString bytesBeside(std::uint32_t line) const;
    QString errorAt(const QTextCursor& cursor) const;
    /// The first few commands that start on a line, in plain words.
    QStringList decodedAt(const QTextCursor& cursor) const;

signals:
    void lineNumberClicked(std::uint32_t line);
    /// The cursor selects what was pasted, and follows later edits.
    void pasted(const QTextCursor& text);

protected:
    void insertFromMimeData(const QMimeData* source) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void changeEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    std::uint32_t lineOf(const QTextBlock& block) const;
    QTextBlock blockOf(std::uint32_t line) const;
    template <typename Visit>
    void forEachVisibleBlock(Visit visit) const;
    void layOutGutter();
    void paintGutter();
    void updateMarks();

    QWidget* gutter_;
    std::shared_ptr<const Timeline> timeline_;
    bool timelineIsCurrent_ = false;
    Diagnostics diagnostics_;
    std::uint32_t firstLine_ = 1;
    std::uint32_t playheadLine_ = 0;
};

} // namespace oledlab
