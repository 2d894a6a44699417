#include "app/shared/run/builder.h"

#include "app/shared/files.h"
#include "app/shared/run/child_process.h"
#include "app/shared/run/placeholders.h"
#include "app/shared/run/platform.h"
#include "app/shared/run/sketch.h"
#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/numbers.h"
#include "run/avr_image.h"
#include "run/panel_pins.h"

#include <QCryptographicHash>
#include <QDeadlineTimer>
#include <QDirIterator>
#include <QLockFile>
#include <QRegularExpression>

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::chrono::minutes longestBuild{10};
constexpr qsizetype mostBuilderOutput = 4 << 20;
constexpr int daysKept = 30;
// Where Debian puts them.
constexpr const char *builderSettings = "/usr/share/arduino-builder", *systemHardware = "/usr/share/arduino/hardware";

#ifdef Q_OS_WIN
const std::string toGetBuilder = "Install Arduino CLI, as with 'winget install ArduinoSA.CLI', and start oledlab again",
                  toGetCompiler = "Install a 64-bit MinGW-w64 GCC, such as that of WinLibs or MSYS2, put its bin "
                                  "folder on the PATH, and start oledlab again";
#else
const std::string toGetBuilder = "On Debian, run: sudo apt-get install arduino-builder",
                  toGetCompiler = "On Debian, run: sudo apt-get install g++";
#endif

/// The later in the list, the more a library is preferred.
QStringList libraryFolders(const RunPlan& plan) {
    QStringList folders{userSketchbook() + "/libraries"};
    const QFileInfo file(plan.file);
    const QString own = QDir::cleanPath(file.isDir() ? file.absoluteFilePath() : file.absolutePath());
    // An example of a library is built with that library and its neighbours.
    if (const qsizetype at = own.lastIndexOf("/examples/", -1, Qt::CaseInsensitive);
        at > 0 && QFileInfo::exists(own.left(at) + "/library.properties"))
        folders << QFileInfo(own.left(at)).path();
    folders << own + "/../libraries" << own + "/../lib" << own + "/libraries" << own + "/lib";
    folders.removeIf([](const QString& folder) { return !QFileInfo(folder).isDir(); });
    for (const QString& given : plan.libraries) {
        if (!QFileInfo(given).isDir())
            throw InputError(given.toStdString(), 0, "there is no such folder of libraries");
        // A library's own folder stands for the one that holds it.
        folders << given + (QFileInfo::exists(given + "/library.properties") ? "/.." : "");
    }
    for (QString& folder : folders)
        folder = QFileInfo(folder).canonicalFilePath();
    folders.removeDuplicates();
    return folders;
}

QStringList includeFolders(const QStringList& libraries) {
    QStringList folders{":/arduino/oledlab/host/cores/host", ":/arduino/oledlab/host/variants/standins"};
    for (const QString& folder : libraries)
        for (const QFileInfo& library : QDir(folder).entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot))
            folders << library.filePath() + (QFileInfo(library.filePath() + "/src").isDir() ? "/src" : "");
    return folders;
}

std::string lackForEmulation() {
    if (findProgram("oledlab-avr").isEmpty())
        return "this needs oledlab-avr, which is not installed. It is built with oledlab where simavr is there; on "
               "Debian, that is the package libsimavr-dev";
    return {};
}

std::string lackForBuild(bool isEmulated) {
    const bool hasBuilder = !findProgram("arduino-builder").isEmpty();
    if (!hasBuilder && findProgram("arduino-cli").isEmpty())
        return "a sketch is built by arduino-builder or arduino-cli, and neither is on the PATH. " + toGetBuilder;
    if (!isEmulated && (findProgram("g++").isEmpty() || findProgram("gcc").isEmpty()))
        return "a sketch is compiled by g++, which is not on the PATH. " + toGetCompiler;
    if (isEmulated && hasBuilder && (findProgram("avr-g++").isEmpty() || !QDir(systemHardware).exists("arduino/avr")))
        return "this sketch must be built for an AVR, and the compiler or the core for that is missing. On Debian, "
               "run: sudo apt-get install arduino-core-avr";
    return isEmulated ? lackForEmulation() : "";
}

void forgetOldBuilds() {
    for (const QFileInfo& each : QDir(buildCacheFolder()).entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot)) {
        const QFileInfo mark(each.filePath() + "/used");
        if ((mark.exists() ? mark : each).lastModified().daysTo(QDateTime::currentDateTime()) > daysKept)
            QDir(each.filePath()).removeRecursively();
    }
}

void keepCopy(Runnable& runnable, const QString& built) {
    QDir().mkpath(buildCacheFolder());
    runnable.folder = std::make_shared<QTemporaryDir>(buildCacheFolder() + "/run-XXXXXX");
    runnable.program = runnable.folder->filePath("sketch." + QFileInfo(built).suffix());
    if (!runnable.folder->isValid() || !QFile::copy(built, runnable.program))
        throw InputError(built.toStdString(), 0, "cannot copy it into " + buildCacheFolder().toStdString());
    QFile::setPermissions(runnable.program, QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
}

class SketchBuilder {
public:
    SketchBuilder(const RunPlan& plan, const Progress& progress)
        : plan_(plan), progress_(progress), libraries_(libraryFolders(plan)),
          sketch_(Sketch::read(plan.file, includeFolders(libraries_))) {}

    Runnable run() {
        Runnable runnable{sketch_.mainFile, {}, chosenBoard(), false, plan_.pins};
        const Board& board = runnable.board;
        runnable.isEmulated = plan_.emulates || !plan_.mcu.empty() || !plan_.clock.empty() || board.hostBoard.empty();
        if (runnable.isEmulated && board.avrBoard.empty())
            throw ValueError(fmt::format("a sketch for the {} cannot be emulated; choose the board uno, nano, mega, "
                                         "leonardo, arduboy or attiny85",
                                         board.title));
        if (plan_.board.empty() && plan_.mcu.empty())
            runnable.notes.push_back(fmt::format(
                "The sketch is taken to be for the {}. If it is not, choose its board with --board.", board.title));
        if (const QFileInfo given(plan_.file); given.isFile() && given != QFileInfo(sketch_.mainFile))
            runnable.notes.push_back(fmt::format("This file has no setup(), so it is taken as a part of {}.",
                                                 QFileInfo(sketch_.mainFile).fileName().toStdString()));
        PanelPins::parse(plan_.pins, PinNames(board, runnable.isEmulated));

        // Builds share the core's objects, so they take turns.
        QDir().mkpath(buildCacheFolder());
        QLockFile lock(buildCacheFolder() + "/lock");
        lock.setStaleLockTime(0);
        while (!lock.tryLock(50)) {
            if (lock.error() != QLockFile::LockFailedError)
                throw InputError(buildCacheFolder().toStdString(), 0,
                                 "cannot write in this folder, where sketches are built; check its permissions, or on "
                                 "Linux set XDG_CACHE_HOME to another");
            keepGoing();
        }
        Diagnostics errors = build(runnable);
        Placeholders placeholders;
        while (placeholders.supply(sketch_, errors))
            errors = build(runnable);
        const auto onRegister = std::ranges::find_if(errors, usesRegisters);
        if (!errors.empty() && !runnable.isEmulated && board.isAvr() &&
            (onRegister != errors.end() || needsRealChip(errors[0]))) {
            const Diagnostic why = onRegister != errors.end() ? *onRegister : errors[0];
            runnable.isEmulated = true;
            if (const std::string lack = lackForBuild(true); !lack.empty())
                errors.push_back(Diagnostic::note(why.file, why.line, lack));
            else if (const Diagnostics onAvr = build(runnable); onAvr.empty() || usesRegisters(why))
                errors = onAvr;
            runnable.notes.push_back(fmt::format("The sketch needs a real AVR ({}:{}), so it is emulated.",
                                                 utf8FromPath(pathFromUtf8(why.file).filename()), why.line));
        }
        if (const std::string note = placeholders.note(); !note.empty() && errors.empty())
            runnable.notes.push_back(note);
        else if (!note.empty())
            errors.push_back(Diagnostic::note(sketch_.mainFile.toStdString(), 0, note));
        forgetOldBuilds();
        const auto isUnknownName = [](const Diagnostic& error) {
            return QString::fromStdString(error.message)
                .contains(QRegularExpression("not declared|no member named|does not name a type"));
        };
        if (!board.isAvr() && std::ranges::any_of(errors, isUnknownName))
            errors.push_back(Diagnostic::note(sketch_.mainFile.toStdString(), 0,
                                              "If the real board knows such a name, oledlab has no stand-in for it. "
                                              "Leave it out with #ifndef OLEDLAB_HOST."));
        if (!errors.empty())
            throw InputError(errors);
        if (board.isAvr() && !runnable.isEmulated)
            runnable.notes.emplace_back("It runs on this computer, where an int has 32 bits and not 16. For the AVR's "
                                        "own arithmetic, use --emulate.");
        return runnable;
    }

private:
    Board chosenBoard() const {
        Board board = !plan_.board.empty() ? boardNamed(plan_.board)
                      : !plan_.mcu.empty() ? boardWith(plan_.mcu)
                                           : sketch_.likeliestBoard();
        if (!plan_.clock.empty())
            board.hertz = parseChipClock(plan_.clock);
        return board;
    }

    static bool usesRegisters(const Diagnostic& error) {
        static const QRegularExpression avr(
            R"(^(avr|util|compat)/|\W((PORT|DDR|PIN)[A-L]|T(CCR|CNT|IMSK|IFR|W[BCSD]R)\w*|OCR\d\w*|ICR\d|ADC(SR[AB]|[LH])?|ADMUX|)"
            R"(SP[CSD]R|SREG|MCU[CS]R|WDTCSR|EI(CRA|MSK|FR)|PCI[CF]R|PCMSK\d|U(CSR|DR|BRR)\w+|ACSR|CLKPR|DIDR\d|ISR|\w+_vect|)"
            R"(port\w+Register|digitalPinTo\w+|eeprom_\w+|wdt_\w+|__(brkval|heap_start))\W|no such instruction|before .\(. token)");
        return QString::fromStdString(error.message).contains(avr);
    }

    /// A slip in the sketch is not worth a second build.
    bool needsRealChip(const Diagnostic& error) const {
        return !sketch_.originals().contains(QString::fromStdString(error.file)) &&
               error.message.find(" is missing") == std::string::npos;
    }

    void keepGoing() const {
        if (progress_)
            progress_(0);
    }

    /// Only what has changed is written, so that only that is compiled.
    void stage(const QDir& work, Runnable& runnable) const {
        const QDir staged(work.filePath("sketch"));
        for (QDirIterator each(staged.path(), QDir::Files, QDirIterator::Subdirectories); each.hasNext();) {
            if (const QString path = each.next(); !sketch_.sources.contains(staged.relativeFilePath(path))) {
                QFile::remove(path);
                QDir(work.filePath("build/sketch")).removeRecursively();
            }
        }
        for (const auto& [name, source] : sketch_.sources.asKeyValueRange()) {
            updateFile(staged.filePath(name), source.text);
            runnable.paths[staged.filePath(name)] = runnable.paths[work.filePath("build/sketch/" + name)] =
                source.original;
        }
        work.mkpath("build");
    }

    std::pair<QString, QStringList> command(const QString& platform, const QDir& work, const Runnable& runnable) const {
        const Board& board = runnable.board;
        const QString builder = findProgram("arduino-builder");
        const bool isCli = builder.isEmpty();
        QStringList arguments =
            isCli ? QStringList{"compile", "--no-color"}
                  : QStringList{"-compile",          "-hardware", builderSettings, "-tools", platform + "/hardware",
                                "-core-api-version", "10819"};
        // Go's flags take one dash or two.
        arguments << "--fqbn"
                  << QString::fromStdString(runnable.isEmulated ? "arduino:avr:" + board.avrBoard
                                                                : "oledlab:host:" + board.hostBoard)
                  << "--build-path" << work.filePath("build");
        if (!isCli) {
            QDir(platform).mkpath("cores");
            arguments << "-hardware" << (runnable.isEmulated ? systemHardware : platform + "/hardware")
                      << "-build-cache" << platform + "/cores";
        }
        for (const QString& folder : libraries_)
            arguments << "--libraries" << folder;
        // Debian's AVR core needs DECIMAL_DIG, which its compiler's headers lack. The Gemma's limit is its boot
        // loader's.
        if (runnable.isEmulated)
            for (const QString& setting :
                 {QString("compiler.cpp.extra_flags=-DDECIMAL_DIG=9"), QString("build.f_cpu=%1L").arg(board.hertz),
                  QString("upload.maximum_size=262144")})
                arguments << (isCli ? "--build-property" : "-prefs") << setting;
        return {isCli ? findProgram("arduino-cli") : builder,
                arguments << work.filePath(QString("sketch/") + Sketch::mainName)};
    }

    Diagnostics build(Runnable& runnable) const {
        if (const std::string lack = lackForBuild(runnable.isEmulated); !lack.empty())
            throw ValueError(lack);
        const QString platform = unpackedPlatform();
        const QString identity = sketch_.mainFile + platform + QString::fromStdString(runnable.board.name) +
                                 QString::number(runnable.isEmulated ? runnable.board.hertz : 0);
        const QDir work(buildCacheFolder() + "/sketch-" +
                        QCryptographicHash::hash(identity.toUtf8(), QCryptographicHash::Sha1).toHex().left(12));
        stage(work, runnable);
        for (const QString& used : {platform, work.path()})
            updateFile(used + "/used", QDate::currentDate().toString(Qt::ISODate).toUtf8());

        ChildProcess builder;
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("LC_ALL", "C"); // The compiler's messages are read.
        environment.insert("ARDUINO_DIRECTORIES_USER", platform);
        builder.setProcessEnvironment(environment);
        builder.setProcessChannelMode(QProcess::MergedChannels);
        builder.setStandardInputFile(QProcess::nullDevice());
        const auto [program, arguments] = command(platform, work, runnable);
        builder.launch(program, arguments);
        QByteArray output;
        for (const QDeadlineTimer deadline(longestBuild); builder.state() != QProcess::NotRunning; keepGoing()) {
            builder.waitForFinished(20);
            output += builder.readAll().left(mostBuilderOutput - output.size());
            if (deadline.hasExpired())
                throw ValueError(fmt::format("the build has taken {} minutes, and is given up", longestBuild.count()));
        }
        if (runnable.isEmulated && builder.exitCode() != 0 && output.contains("'arduino:avr' not found"))
            throw ValueError("this sketch must be built for an AVR, and arduino-cli lacks the core for that. Run: "
                             "arduino-cli core install arduino:avr");
        if (builder.exitStatus() != QProcess::NormalExit || builder.exitCode() != 0)
            return compilerErrors(QString::fromUtf8(output), runnable.paths, sketch_.mainFile);
        keepCopy(runnable,
                 work.filePath(QString("build/") + Sketch::mainName + (runnable.isEmulated ? ".elf" : ".oledrun")));
        return {};
    }

    const RunPlan& plan_;
    const Progress& progress_;
    QStringList libraries_;
    Sketch sketch_;
};

Runnable prepareImage(const RunPlan& plan) {
    const auto [board, guess] = boardFor(readAvrImage(toPath(plan.file)), plan.board, plan.mcu, plan.clock);
    if (const std::string lack = lackForEmulation(); !lack.empty())
        throw ValueError(lack);
    PanelPins::parse(plan.pins, PinNames(board, true));
    return {plan.file, QFileInfo(plan.file).absoluteFilePath(),
            board,     true,
            plan.pins, guess.empty() ? std::vector<std::string>() : std::vector{guess}};
}

/// The program holds its board's name, after a mark.
Runnable prepareUpload(const RunPlan& plan) {
    std::ifstream input = openInput(toPath(plan.file));
    const std::string bytes(std::istreambuf_iterator<char>(input), {});
    const std::size_t mark = bytes.find(OLEDLAB_BOARD_MARK);
    if (mark == std::string::npos)
        throw ValueError("this is not a sketch that was built for one of oledlab's boards");
    Runnable runnable{
        plan.file, {}, boardNamed(bytes.c_str() + mark + std::strlen(OLEDLAB_BOARD_MARK)), false, plan.pins};
    PanelPins::parse(plan.pins, PinNames(runnable.board, false));
    keepCopy(runnable, plan.file);
    return runnable;
}

} // namespace

FirmwareKind firmwareKindOf(const QString& path) {
    const QString suffix = QFileInfo(path).suffix().toLower();
    if (!sketchFileAt(path).isEmpty())
        return FirmwareKind::Sketch;
    if (suffix == "hex" || suffix == "ihex" || suffix == "elf")
        return FirmwareKind::Image;
    return suffix == "oledrun" ? FirmwareKind::Upload : FirmwareKind::None;
}

QStringList sourcesOf(const RunPlan& plan) {
    try {
        if (firmwareKindOf(plan.file) <= FirmwareKind::Sketch)
            return Sketch::read(plan.file, {}).originals();
    } catch (const InputError&) {
        // A build says what is wrong.
    }
    return {plan.file};
}

Runnable prepareRun(const RunPlan& plan, const Progress& progress) {
    try {
        const FirmwareKind kind = firmwareKindOf(plan.file);
        if (kind == FirmwareKind::None && !plan.file.endsWith(".cpp") && !QFileInfo(plan.file).isDir())
            throw ValueError(
                "only a sketch (.ino, or a .cpp with setup and loop) or an AVR image (.hex or .elf) can be run");
        return kind == FirmwareKind::Image    ? prepareImage(plan)
               : kind == FirmwareKind::Upload ? prepareUpload(plan)
                                              : SketchBuilder(plan, progress).run();
    } catch (const ValueError& error) {
        throw InputError(plan.file.toStdString(), 0, error.what());
    }
}

} // namespace oledlab
