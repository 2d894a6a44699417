#include "app/shared/run/running_firmware.h"

#include "app/shared/run/platform.h"
#include "base/input_error.h"
#include "base/words.h"

#include <QRegularExpression>

#include <fmt/core.h>

namespace oledlab {
namespace {

/// The innermost of the calls that is in the sketch, or else in a library.
Diagnostic placeOfCalls(const Runnable& runnable, const QString& calls) {
    Diagnostic place{runnable.source.toStdString(), 0, 0, 0, {}};
    const QString reader = findProgram("addr2line");
    QStringList arguments{"-e", runnable.program};
    // The first three are the handler's, and the next is exact. The others are where calls return to.
    for (int depth = 0; const QString& call : calls.split(' ', Qt::SkipEmptyParts))
        arguments << QString::number(call.toULongLong(nullptr, 0) - (depth++ == 3 ? 0 : 1), 16);
    if (reader.isEmpty() || calls.isEmpty())
        return place;
    ChildProcess process;
    process.launch(reader, arguments);
    process.waitForFinished(5000);
    static const QRegularExpression located(R"(^([^?].*):(\d+))", QRegularExpression::MultilineOption);
    for (const QRegularExpressionMatch& match :
         located.globalMatch(QString::fromUtf8(process.readAllStandardOutput()))) {
        const QString file = QDir::cleanPath(match.captured(1));
        const bool isOwn = runnable.paths.contains(file);
        if (isOwn || (place.line == 0 && !file.contains("/oledlab/host/") && !file.startsWith(buildCacheFolder()) &&
                      QFileInfo::exists(file)))
            place = {runnable.paths.value(file, file).toStdString(), match.captured(2).toUInt(), 0, 0, {}};
        if (isOwn)
            break;
    }
    return place;
}

} // namespace

RunningFirmware::RunningFirmware(Runnable runnable, bool keepsPace, Listener listener)
    : runnable_(std::move(runnable)), listener_(std::move(listener)) {
    const Board& board = runnable_.board;
    for (const std::string& note : runnable_.notes)
        listener_.news({RunNews::Kind::Note, note});
    if (runnable_.isEmulated) {
        const bool isPreset = std::ranges::count(allBoards(), board.name, &Board::name) > 0;
        process_.launch(findProgram("oledlab-avr"),
                        {runnable_.program, "--board", isPreset ? QString::fromStdString(board.name) : "", "--mcu",
                         QString::fromStdString(board.mcu), "--clock", QString("%1Hz").arg(board.hertz), "--pins",
                         QString::fromStdString(runnable_.pins), "--orders", keepsPace ? "paced" : "quiet"});
    } else {
        translator_.emplace(board, false, runnable_.pins, keepsPace);
        QProcessEnvironment environment; // None of the user's, which would move the stack.
        environment.insert("TZ", "UTC");
        process_.setProcessEnvironment(environment);
        process_.setWorkingDirectory(runnable_.folder->path());
        process_.launch(runnable_.program, {});
    }
    sinceOrder_.start();
    while (!wait(longestStep)) {
    }
}

void RunningFirmware::drive(std::string_view pin, int value) {
    process_.write(
        fmt::format("pin {} {}\n", PinNames(runnable_.board, runnable_.isEmulated).pinNamed(pin), value).c_str());
}

void RunningFirmware::type(std::string_view text) {
    for (const char letter : text)
        process_.write(fmt::format("type {}\n", static_cast<Byte>(letter)).c_str());
}

void RunningFirmware::runUntil(Duration time) {
    isWaiting_ = false;
    sinceOrder_.start();
    process_.write(fmt::format("until {}\n", time.count()).c_str());
}

bool RunningFirmware::wait(std::chrono::milliseconds longest) {
    constexpr int longestLook = 20; // Standard error does not end a wait, and may be flooding.
    if (isWaiting_ || failure_)
        return true;
    if (process_.bytesAvailable() == 0)
        process_.waitForReadyRead(std::min(longestLook, static_cast<int>(longest.count())));
    readOutput();
    if (isWaiting_ || failure_)
        return true;

    if (process_.state() == QProcess::NotRunning) {
        if (!emulatorErrors_.empty() && process_.exitCode() == 2)
            throw InputError(runnable_.source.toStdString(), 0, std::string(trimmed(emulatorErrors_)));
        fail(runnable_.isEmulated ? "The program crashed, and the emulator with it. Check that it is for this chip."
                                  : "The sketch ended without a word, as when it calls _exit() or is killed.");
    } else if (printed_ > mostPrinted || sinceOrder_.hasExpired(std::chrono::milliseconds(longestStep).count())) {
        stopCause_ =
            printed_ > mostPrinted
                ? fmt::format("The sketch has flooded its standard output with {} MiB.", mostPrinted >> 20)
                : fmt::format(
                      "The program has run for {} s of real time while its simulated clock hardly moved. It is waiting "
                      "in a call to this computer's system, or it computes far more than a board could.",
                      longestStep.count());
        process_.terminate(); // A sketch then sends what it still holds.
        process_.waitForFinished(1000);
        readOutput();
        fail(stopCause_);
    }
    return failure_.has_value();
}

void RunningFirmware::readOutput() {
    if (const QByteArray printed = process_.readAllStandardError(); runnable_.isEmulated)
        emulatorErrors_ += printed.left(1000).toStdString();
    else if (!printed.isEmpty() && std::exchange(printed_, printed_ + printed.size()) <= mostPrinted)
        listener_.news({RunNews::Kind::Serial, printed.toStdString()});

    const QByteArray output = process_.readAllStandardOutput();
    const std::string_view piece(output.data(), static_cast<std::size_t>(output.size()));
    if (!translator_)
        return takeText(piece);
    try {
        translator_->takeWritten(piece);
    } catch (const ValueError& error) {
        return fail(error.what());
    }
    takeText(translator_->takeText());
}

void RunningFirmware::takeText(std::string_view text) {
    std::optional<std::string> stop;
    lines_.feed(text, [&](std::string_view line, bool) {
        const std::optional<RunNews> news = line.starts_with('#') ? RunNews::parse(line) : std::nullopt;
        if (!news) {
            listener_.statement(line);
        } else if (news->kind == RunNews::Kind::Reached) {
            now_ = Duration(std::stoll(news->text));
            isWaiting_ = true;
        } else if (news->kind == RunNews::Kind::Stopped) {
            stop = news->text;
        } else {
            listener_.news(*news);
        }
    });
    if (stop) {
        const std::vector<std::string_view> parts = split(*stop, '\0');
        fail(stopCause_.empty() ? std::string(parts[0]) : stopCause_,
             parts.size() > 1 ? QString::fromStdString(std::string(parts[1])) : QString());
    }
}

void RunningFirmware::fail(const std::string& cause, const QString& calls) {
    if (failure_)
        return;
    failure_ = placeOfCalls(runnable_, calls);
    failure_->message = cause;
    if (!calls.isEmpty() && runnable_.board.isAvr() && stopCause_.empty())
        failure_->message += " To see what a real AVR does, use --emulate.";
    process_.kill();
    finish();
}

void RunningFirmware::finish() {
    if (translator_) {
        translator_->finish();
        takeText(translator_->takeText());
    } else if (!failure_) {
        process_.closeWriteChannel();
        process_.waitForFinished(static_cast<int>(std::chrono::milliseconds(longestStep).count()));
        readOutput();
    }
}

} // namespace oledlab
