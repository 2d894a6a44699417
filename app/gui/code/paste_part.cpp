#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "base/line_reader.h"
#include "import/import.h"
#include "widgets/common/banner.h"
#include "widgets/editor/script_edit.h"

#include <QCoreApplication>
#include <QPointer>

namespace oledlab {
namespace {

/// Offers to turn hex or C that was pasted into the script into statements.
class PasteOffer : public QObject {
    Q_DECLARE_TR_FUNCTIONS(PasteOffer)

public:
    explicit PasteOffer(MainWindow& window)
        : QObject(&window), window_(window), document_(window.document()), banner_(window.addBanner("pasted")) {
        connect(&window.editor(), &ScriptEdit::pasted, this, &PasteOffer::consider);
        connect(&document_, &Document::compiled, this, [this] {
            if (!isStillWrong())
                withdraw();
        });
    }

private:
    QString pastedText() const { return place_.selectedText().replace(QChar::ParagraphSeparator, '\n'); }

    bool isStillWrong() const {
        const auto lineAt = [&](int position) {
            return static_cast<std::uint32_t>(document_.textDocument()->findBlock(position).blockNumber() + 1);
        };
        return !source_.isEmpty() && pastedText() == source_ &&
               std::ranges::any_of(document_.errors(), [&](const Diagnostic& error) {
                   return error.line >= lineAt(place_.selectionStart()) && error.line <= lineAt(place_.selectionEnd());
               });
    }

    void withdraw() {
        source_.clear();
        banner_->hide();
        if (job_)
            std::exchange(job_, nullptr)->abandon();
    }

    void consider(const QTextCursor& place) {
        withdraw();
        place_ = place;
        source_ = pastedText();
        if (!isStillWrong())
            return;
        const Panel& panel = window_.player().timeline()->panel();
        const auto found = std::make_shared<std::vector<Sequence>>();
        const auto search = [found, text = source_.toStdString(),
                             name =
                                 panel.file.empty() ? panel.id : utf8FromPath(panel.file)](const Progress& progress) {
            *found = findSequences({{"pasted", text}}, {.panel = name, .progress = progress});
        };
        job_ = new Job(search, this);
        connect(job_, &Job::succeeded, this,
                [this, found] { offer(found->size() == 1 ? &found->front() : chooseSequence(*found, {})); });
    }

    void offer(const Sequence* sequence) {
        const Banner::Button import{tr("Import…"), [this] { emit window_.importWanted(source_); }},
            keep{tr("Keep the Text"), {}};
        if (!sequence || !sequence->missing.empty())
            banner_->present(tr("What you pasted looks like a driver's source."), {import, keep});
        else
            banner_->present(
                tr("What you pasted looks like %1 bytes for the %2.")
                    .arg(sequence->byteCount)
                    .arg(QString::fromStdString(std::string(window_.player().state().chip().name))),
                {{tr("Turn into Statements"), [this, chosen = *sequence] { convert(chosen); }}, import, keep});
    }

    void convert(const Sequence& sequence) {
        const bool isAll = QString::fromStdString(document_.text()).trimmed() == source_.trimmed();
        QTextCursor start(document_.textDocument());
        start.setPosition(place_.selectionStart());
        const QString before = start.block().text().left(start.positionInBlock());
        QStringList lines = QString::fromStdString(sequence.statements).split('\n', Qt::SkipEmptyParts);
        for (QString& line : lines)
            line = line.trimmed();
        const QString indent = before.trimmed().isEmpty() ? before : QString();
        start.setPosition(place_.selectionEnd(), QTextCursor::KeepAnchor);
        start.insertText(isAll ? QString::fromStdString(sequence.script)
                               : (indent == before ? "" : "\n") + lines.join('\n' + indent) + '\n');
    }

    MainWindow& window_;
    Document& document_;
    Banner* banner_;
    QTextCursor place_;
    QString source_;
    QPointer<Job> job_;
};

} // namespace

void addPasteOffer(MainWindow& window) {
    new PasteOffer(window);
}

} // namespace oledlab
