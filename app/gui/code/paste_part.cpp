#include "app/gui/shell/main_window.h"
#include "app/gui/shell/parts.h"
#include "base/line_reader.h"
#include "import/import.h"
#include "widgets/common/banner.h"
#include "widgets/editor/script_edit.h"

#include <QCoreApplication>
#include <QPointer>
#include <QRegularExpression>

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
        const Panel& panel = window_.player().panel();
        const auto found = std::make_shared<std::vector<Sequence>>();
        const auto search = [found, text = source_.toStdString(),
                             name =
                                 panel.file.empty() ? panel.id : utf8FromPath(panel.file)](const Progress& progress) {
            *found = findSequences({{"pasted", text}}, {.panel = name, .progress = progress});
        };
        job_ = new Job(search, this);
        connect(job_, &Job::succeeded, this,
                [this, found] { offer(found->size() == 1 ? &found->front() : chooseSequence(*found, {})); });
        connect(job_, &Job::failed, this, [this] {
            if (!dataStatements().isEmpty())
                offer(nullptr);
        });
    }

    /// A picture's array, as statements; or nothing, where there is more than hex between its braces.
    QString dataStatements() const {
        constexpr int fewestBytes = 8, bytesPerLine = 16;
        QString list = source_.contains('{') ? source_.section('{', 1).section('}', 0, 0) : source_;
        list.remove(QRegularExpression(R"(//[^\n]*|/\*[\s\S]*?\*/)"));
        const QStringList bytes = list.split(QRegularExpression(R"([\s,]+)"), Qt::SkipEmptyParts);
        if (source_.count('{') > 1 || bytes.size() < fewestBytes ||
            bytes.filter(QRegularExpression("^0[xX][0-9a-fA-F]{1,2}$")).size() != bytes.size())
            return {};
        QString statements;
        for (qsizetype index = 0; index < bytes.size(); ++index)
            statements +=
                (index % bytesPerLine == 0 ? "\ndata " : " ") + bytes[index].mid(2).toUpper().rightJustified(2, '0');
        return statements;
    }

    void offer(const Sequence* sequence) {
        std::vector<Banner::Button> buttons;
        QString message = tr("What you pasted looks like a driver's source.");
        if (const QString data = dataStatements(); !data.isEmpty()) {
            message = tr("What you pasted looks like the bytes of a picture.");
            buttons.push_back({tr("Turn into Data"), [this, data] { replaceWith(data); }});
        }
        if (sequence && sequence->missing.empty()) {
            message = tr("What you pasted looks like %1 bytes for the %2.")
                          .arg(sequence->byteCount)
                          .arg(QString::fromStdString(std::string(window_.player().state().chip().name)));
            buttons.insert(buttons.begin(), {tr("Turn into Statements"), [this, chosen = *sequence] {
                                                 replaceWith(QString::fromStdString(chosen.statements),
                                                             QString::fromStdString(chosen.script));
                                             }});
        }
        buttons.push_back({tr("Import…"), [this] { emit window_.importWanted(source_); }});
        buttons.push_back({tr("Keep the Text"), {}});
        banner_->present(message, buttons);
    }

    /// `script` takes the place of a paste that is the whole document.
    void replaceWith(const QString& statements, const QString& script = {}) {
        const bool isAll = !script.isEmpty() && QString::fromStdString(document_.text()).trimmed() == source_.trimmed();
        QTextCursor start(document_.textDocument());
        start.setPosition(place_.selectionStart());
        const QString before = start.block().text().left(start.positionInBlock());
        QStringList lines = statements.split('\n', Qt::SkipEmptyParts);
        for (QString& line : lines)
            line = line.trimmed();
        const QString indent = before.trimmed().isEmpty() ? before : QString();
        start.setPosition(place_.selectionEnd(), QTextCursor::KeepAnchor);
        start.insertText(isAll ? script : (indent == before ? "" : "\n") + lines.join('\n' + indent) + '\n');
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
