#include "check/survey.h"

#include "panel/glass.h"

#include <cstring>

namespace oledlab::checking {
namespace {

constexpr std::array viewRegisters{Reg::Multiplex,     Reg::Offset,  Reg::StartLine, Reg::ScanReversed,
                                   Reg::ComInterleave, Reg::ComSwap, Reg::Zoom};
constexpr std::array writeRegisters{Reg::SegmentRemap, Reg::ColourSwap, Reg::AddressMode, Reg::ColourDepth};
constexpr std::chrono::milliseconds pauseBetweenFrames{10};
constexpr std::size_t viewsReadInFull = 64;

int viewKey(const Registers& set) {
    int key = 0;
    for (const Reg reg : viewRegisters)
        key = key << (reg == Reg::Multiplex || reg == Reg::Offset || reg == Reg::StartLine ? 7 : 1) | set[reg];
    return key;
}

int writeKey(const Registers& set) {
    int key = 0;
    for (const Reg reg : writeRegisters)
        key = key << 2 | set[reg];
    return key;
}

bool movesPointer(Effect effect) {
    return effect == Effect::ColumnLow || effect == Effect::ColumnHigh || effect == Effect::Page ||
           effect == Effect::ColumnWindow || effect == Effect::RowWindow || effect == Effect::WriteRam ||
           effect == Effect::ExitModify;
}

void addSetter(std::vector<Setter>& setters, const Setter& setter) {
    if (setters.empty() || setters.back() != setter)
        setters.push_back(setter);
}

class Surveyor {
public:
    Surveyor(const Subject& subject, const BurstListener& listener)
        : subject_(subject), chip_(subject.chip), listener_(listener), controller_(chip_), addressing_(subject),
          registers_(chip_.resetRegisters) {
        controller_.setSource(1);
        survey_.atInitEnd = registers_;
        survey_.initEnd = survey_.clearPlace = subject.program.stream.endPosition();
    }

    Survey run() {
        StepReader reader(chip_, [&](const Step& step) { visit(step, reader.decoder().registers()); });
        subject_.replay([&](const Event& event) {
            if ((event.kind == EventKind::Data || event.kind == EventKind::Words) && reader.decoder().canWriteRam())
                write(event);
            reader.feed(event);
            applyWithoutTime(controller_, event);
        });
        reader.finish();

        survey_.endsInBurst = burst_.isLast = burst_.transfers > 0;
        closeBurst();
        if (line_ != 0 && (isLit() || survey_.views.empty())) {
            if (survey_.writes.empty() && unseen_.empty())
                noteWrite(registers_, line_, false);
            look();
        }
        closeView(true);
        if (showsRam())
            survey_.unwrittenDots = unwrittenDots();
        survey_.addressing = addressing_.finish(survey_);
        return std::move(survey_);
    }

private:
    Setter& setter(Reg reg) { return setters_[static_cast<std::size_t>(reg)]; }
    bool isLit() const { return isPowered(subject_.panel, registers_); }
    bool showsRam() const {
        return isLit() && (chip_.colour ? registers_[Reg::DisplayMode] >= code::normal : !registers_[Reg::AllOn]);
    }

    void visit(const Step& step, const Registers& after) {
        if (step.kind == StepKind::Wait) {
            burst_.paused = burst_.paused || (burst_.transfers > 0 && step.time - time_ >= pauseBetweenFrames);
            if (isLit() && step.time - time_ >= pauseBetweenFrames)
                look();
        } else if (step.kind == StepKind::Reset) {
            closeBurst();
            closeView(false);
            setters_ = {};
            burst_ = {};
            registers_ = after;
            initOver_ = initEnding_ = false;
        } else if (step.kind == StepKind::Command) {
            if (chip_.colour)
                closeBurst();
            if (step.outcome == Outcome::Applied)
                command(step, after);
        }
        time_ = step.time;
    }

    void command(const Step& step, const Registers& after) {
        const Command& command = *step.command;
        const bool moves = movesPointer(command.effect);
        const bool wakes = registers_[Reg::Display] == code::off && after[Reg::Display] != code::off;
        line_ = step.line;
        if (moves || command.topic == Topic::Orientation || after[Reg::AddressMode] != registers_[Reg::AddressMode])
            closeBurst();
        if (isLit() && !isPowered(subject_.panel, after) && everWritten_)
            look();
        if (viewKey(after) != viewKey(registers_))
            closeView(false);
        if (moves || wakes) {
            endInit(step.begin);
        } else if (!initOver_) {
            initEnding_ = false;
            survey_.initEnd = subject_.program.stream.endPosition();
            survey_.atInitEnd = after;
        }
        if (wakes)
            wakeLine_ = step.line;

        // `clear` puts back the window that it found, which is the author's.
        if (command.topic != Topic::GreyTable && !subject_.program.isDrawing(step.line)) {
            for (const Field& field : command.fields)
                setter(field.reg) = Setter::of(step, field);
            notePointer(command.effect);
        }
        registers_ = after;
        looked_ = false;
        if (after[Reg::Scrolling] || command.effect == Effect::Shift) {
            survey_.scrollsSideways = true;
            survey_.scrollsUp = survey_.scrollsUp || after[Reg::ScrollSetup] == code::diagonalSetup;
        }
    }

    void endInit(Position position) {
        survey_.clearPlace = std::min(survey_.clearPlace, position);
        if (!initOver_ && !std::exchange(initEnding_, true)) {
            survey_.initEnd = position;
            survey_.atInitEnd = registers_;
        }
    }

    void notePointer(Effect effect) {
        if (effect == Effect::ColumnLow) {
            burst_.columnLow = setter(Reg::ColumnLow);
        } else if (effect == Effect::ColumnHigh) {
            burst_.columnHigh = setter(Reg::ColumnHigh);
        } else if (effect == Effect::Page) {
            burst_.page = setter(Reg::Page);
        } else if (effect == Effect::ColumnWindow) {
            burst_.columnLow = burst_.columnHigh = {};
            burst_.hasNewWindow = true;
        }
    }

    void write(const Event& event) {
        const bool isDrawing = subject_.program.isDrawing(event.line);
        if (burst_.transfers > 0 && isDrawing != burstIsDrawing_)
            closeBurst();
        const std::size_t period = chip_.colour ? 6 : 1; // Whole pixels in every format.
        if (burst_.transfers == 0) {
            endInit(event.begin);
            initOver_ = true;
            burstIsDrawing_ = isDrawing;
            burst_.begin = event.begin;
            burst_.line = line_ = event.line;
            burst_.registers = registers_;
            burst_.start = controller_.pointer();
            burst_.transfersPerCell = chip_.colour ? transfersPerPixel(pixelFormat(registers_, controller_.bus())) : 1;
            burst_.columnStart = setter(Reg::ColumnStart);
            burst_.columnEnd = setter(Reg::ColumnEnd);
            burst_.rowStart = setter(Reg::RowStart);
            burst_.rowEnd = setter(Reg::RowEnd);
            burst_.mode = setter(Reg::AddressMode);
            burst_.depth = setter(Reg::ColourDepth);
            bytesInBurst_ = 0;
        }
        // A plain fill repeats its first bytes.
        for (std::size_t index = 0; index < event.bytes.size() && index < period && !burst_.hasDetail; ++index) {
            Byte& filler = fill_[(bytesInBurst_ + index) % period];
            if (bytesInBurst_ + index < period)
                filler = event.bytes[index];
            burst_.hasDetail = filler != event.bytes[index];
        }
        if (!burst_.hasDetail && event.bytes.size() > period)
            burst_.hasDetail = std::memcmp(event.bytes.data(), &event.bytes[period], event.bytes.size() - period) != 0;
        bytesInBurst_ += event.bytes.size();
        burst_.transfers += event.transfers();
        everWritten_ = rowsStale_ = true;
        if (isLit())
            look();
    }

    void closeBurst() {
        if (burst_.transfers == 0)
            return;
        noteWrite(burst_.registers, burst_.line, burst_.hasDetail);
        if (isPowered(subject_.panel, burst_.registers))
            noteScan();
        if (!burstIsDrawing_) {
            addressing_.note(burst_, survey_);
            noteColumns(subject_, burst_, survey_);
            if (listener_)
                listener_(burst_);
        }
        burst_ = {};
    }

    void noteWrite(const Registers& registers, std::uint32_t line, bool hasDetail) {
        Occasion& occasion = unseen_[writeKey(registers)];
        if (occasion.line == 0) {
            occasion.line = line;
            occasion.registers = registers;
        }
        occasion.hasDetail = occasion.hasDetail || hasDetail;
        for (const Reg reg : {Reg::SegmentRemap, Reg::ColourSwap})
            addSetter(occasion.setters[reg], setter(reg));
    }

    /// Segment remap acts on a write, but the scan direction only once the write is seen.
    void noteScan() {
        for (auto& [key, unseen] : unseen_) {
            if (unseen.line == 0)
                continue;
            Occasion& seen = survey_.writes[key << 1 | registers_[Reg::ScanReversed]];
            if (seen.line == 0) {
                seen.line = unseen.line;
                seen.registers = unseen.registers;
                seen.registers[Reg::ScanReversed] = registers_[Reg::ScanReversed];
            }
            seen.hasDetail = std::exchange(unseen.hasDetail, false) || seen.hasDetail;
            for (auto& [reg, setters] : unseen.setters) {
                for (const Setter& each : setters)
                    addSetter(seen.setters[reg], each);
                setters.clear();
            }
            addSetter(seen.setters[Reg::ScanReversed], setter(Reg::ScanReversed));
            unseen.line = 0;
        }
    }

    /// The glass is in this state for long enough to be seen.
    void look() {
        noteScan();
        if (std::exchange(looked_, true) && view_)
            return;
        if (showsRam() && !std::exchange(everLooked_, true) && unwrittenDots() > 0)
            survey_.litUnwrittenLine = wakeLine_;
        if (!view_)
            view_ = &survey_.views[viewKey(registers_)];
        if (view_->line == 0) {
            view_->line = line_;
            view_->registers = registers_;
        }
        view_->lastSeen = ++looks_;
        for (const Reg reg : viewRegisters)
            addSetter(view_->setters[reg], setter(reg));
    }

    void closeView(bool atEnd) {
        if (!view_)
            return;
        // A stream that changes its view this often is scrolling, and a sample of its RAM will do.
        if (rowsStale_ && (atEnd || ++viewsClosed_ < viewsReadInFull || viewsClosed_ % viewsReadInFull == 0))
            readRows();
        view_->written |= written_;
        view_->detailed |= detailed_;
        view_->hasDetail = view_->detailed.any();
        view_ = nullptr;
    }

    void readRows() {
        const Ram& ram = controller_.ram();
        rowsStale_ = false;
        for (int row = 0; row < chip_.ramRows(); ++row) {
            const int planes = chip_.planes();
            const std::array cells{ram.cells(0, row), ram.cells(planes / 2, row), ram.cells(planes - 1, row)};
            int first = -1, differing = 0;
            for (int segment = 0; segment < chip_.segments && !(chip_.colour && differing != 0); ++segment) {
                if (ram.writer(row, segment) == 0)
                    continue;
                first = first < 0 ? segment : first;
                for (const Byte* plane : cells)
                    differing |= plane[segment] ^ plane[first];
            }
            const int dots = chip_.commons / chip_.ramRows();
            for (int dot = 0; dot < dots; ++dot) {
                written_[static_cast<std::size_t>(row * dots + dot)] = first >= 0;
                detailed_[static_cast<std::size_t>(row * dots + dot)] =
                    (chip_.colour ? differing : differing >> dot & 1) != 0;
            }
        }
    }

    std::size_t unwrittenDots() const {
        const Panel& panel = subject_.panel;
        const std::vector<ScannedRow> byPin = scanRows(controller_);
        const int lowest = std::min(panel.segmentAt(0), panel.segmentAt(panel.width - 1));
        std::size_t count = 0;
        for (int y = 0; y < panel.height; ++y) {
            const ScannedRow& row = byPin[static_cast<std::size_t>(panel.comAt(y))];
            for (int x = 0; row.isDriven() && x < panel.width; ++x)
                count += controller_.ram().writer(chip_.colour ? row.ramRow : row.ramRow / 8, lowest + x) == 0;
        }
        return count;
    }

    const Subject& subject_;
    const Chip& chip_;
    const BurstListener& listener_;
    Controller controller_;
    AddressingRules addressing_;
    Survey survey_;

    Registers registers_; ///< Before the step in hand.
    std::array<Setter, static_cast<std::size_t>(Reg::Count)> setters_{};
    Duration time_{};
    std::uint32_t line_ = 0;
    std::uint32_t wakeLine_ = 0;
    bool initEnding_ = false;
    bool initOver_ = false;
    bool everWritten_ = false;

    DataRun burst_;
    bool burstIsDrawing_ = false;
    std::size_t bytesInBurst_ = 0;
    std::array<Byte, 6> fill_{};
    std::map<int, Occasion> unseen_;

    View* view_ = nullptr;
    bool looked_ = false; ///< Since the last command.
    bool everLooked_ = false;
    std::size_t looks_ = 0;
    std::size_t viewsClosed_ = 0;
    bool rowsStale_ = false;
    RowSet written_;
    RowSet detailed_;
};

} // namespace

std::uint32_t Occasion::lineOf(Reg reg) const {
    const auto found = setters.find(reg);
    return found != setters.end() && found->second.front().exists() ? found->second.front().line : line;
}

int DataRun::windowWidth(const Chip& chip) const {
    return ((registers[Reg::ColumnEnd] - registers[Reg::ColumnStart]) & Pointer::columnMask(chip)) + 1;
}

int DataRun::windowHeight(const Chip& chip) const {
    return ((registers[Reg::RowEnd] - registers[Reg::RowStart]) & (chip.ramRows() - 1)) + 1;
}

void Survey::change(const Chip& chip, Reg reg, Byte value, const std::vector<Setter>& setters, Edits& edits) const {
    const Command& command = *chip.commandSetting(reg);
    const Field& field = *command.field(reg);
    for (const Setter& setter : setters) {
        if (setter.exists()) {
            // An argument that is all one field loses any surplus bits as well.
            const bool isAlone = command.fields.size() == 1 && field.bits.byte > 0;
            edits.push_back({setter.position, Edit::Kind::SetBits,
                             isAlone ? Byte{0xFF} : field.insert(0, static_cast<Byte>(field.bits.mask())),
                             field.insert(0, value)});
            continue;
        }
        Registers wanted = atInitEnd;
        wanted[reg] = value;
        if (command.extended && !wanted[Reg::ExtendedOpen])
            edits.push_back(Edit::insert(initEnd, {0xFD, code::openExtended}));
        edits.push_back(Edit::insert(initEnd, command.encode(wanted)));
    }
}

Survey surveyOf(const Subject& subject, const BurstListener& listener) {
    return Surveyor(subject, listener).run();
}

void applyWithoutTime(Controller& controller, const Event& event) {
    if (event.kind == EventKind::BusChange) {
        Stream unclocked;
        unclocked.addBus({event.bus().kind, event.bus().i2cAddress});
        controller.apply(unclocked[0]);
    } else if (event.kind != EventKind::Wait) {
        controller.apply(event);
    }
}

} // namespace oledlab::checking
