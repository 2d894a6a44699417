#include "app/gui/receive/receive_worker.h"

#include "base/words.h"
#include "widgets/common/look.h"

namespace oledlab {
namespace {

constexpr qsizetype logLinesPerReport = 200;

} // namespace

ReceiveWorker::ReceiveWorker(const Program& panel, bool isFixed) : receiver_(panel, isFixed) {
    clock_.start();
}

void ReceiveWorker::open(const ReceiveSource& source) {
    close();
    source_ = OpenSource::open(source, *this);
    expectsOutput_ = source.kind != ReceiveSource::Kind::Socket;
}

void ReceiveWorker::open(const OpenSource::Maker& make) {
    close();
    source_ = make(*this);
}

void ReceiveWorker::close() {
    source_.reset();
}

ReceiveReport ReceiveWorker::report() {
    const Recording& recording = receiver_.recording();
    if (!last_.timeline || last_.generation != receiver_.generation() ||
        last_.timeline->program().lineCount != recording.program().lineCount)
        last_.timeline = recording.timeline();
    last_.generation = receiver_.generation();
    last_.busBytes = receiver_.busBytes();
    last_.hasDroppedHistory = recording.hasDroppedHistory();
    last_.isOpen = source_ && source_->isOpen();
    last_.status = source_ ? source_->status() : tr("Stopped");

    ReceiveReport result = last_;
    result.log = std::exchange(log_, {});
    if (const std::uint64_t count = std::exchange(linesUnlogged_, 0); count > 0)
        result.log.append({LogLine::Kind::Notice, tr("More lines came too fast to show: %L1.").arg(count)});
    hasChanged_ = isWatched_ = false;
    return result;
}

void ReceiveWorker::watch() {
    isWatched_ = true;
    if (hasChanged_)
        noteChange();
}

void ReceiveWorker::noteChange() {
    hasChanged_ = true;
    if (isWatched_)
        emit changed(report());
}

void ReceiveWorker::receive(std::string_view text, LineSplitter& lines) {
    if (!source_ || !source_->keepsOwnTime())
        receiver_.noteArrival(Duration(clock_.nsecsElapsed()));
    lines.feed(text, [this](std::string_view line, bool tooLong) { takeLine(line, tooLong); });
    noteChange();
}

void ReceiveWorker::takeLine(std::string_view line, bool tooLong) {
    try {
        if (tooLong)
            log(LogLine::Kind::Refusal, line,
                tr("a line may have %1 MiB; split it").arg(LineSplitter::maxLineBytes >> 20));
        else if (receiver_.take(line))
            return;
        else if (expectsOutput_ || tokensOf(line).empty())
            log(LogLine::Kind::Output, line);
        else
            log(LogLine::Kind::Refusal, line, tr("this is not a raw statement; start a line for the log with #"));
    } catch (const ValueError& error) {
        log(LogLine::Kind::Refusal, line, look::text(printable(error.what())));
    }
}

void ReceiveWorker::senderLeft(LineSplitter& lines) {
    if (const std::string rest = lines.takeUnfinished(); !trimmed(printable(rest)).empty())
        log(LogLine::Kind::Refusal, rest, tr("the line was never ended, so it may have been cut short"));
}

void ReceiveWorker::announce(const QString& news) {
    log(LogLine::Kind::Notice, news.toStdString());
    noteChange();
}

void ReceiveWorker::log(LogLine::Kind kind, std::string_view line, const QString& cause) {
    if (log_.size() == logLinesPerReport) {
        ++linesUnlogged_;
        return;
    }
    const QString text = look::text(printable(line));
    log_.append({kind, kind == LogLine::Kind::Refusal ? tr("Ignored: %1\n    %2").arg(text, cause) : text});
}

} // namespace oledlab
