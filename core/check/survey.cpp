#include "check/survey.h"

#include "check/frames.h"
#include "panel/glass.h"

#include <cstring>

namespace oledlab::checking {
namespace {

constexpr std::array viewRegisters{Reg::Multiplex,     Reg::Offset,  Reg::StartLine, Reg::ScanReversed,
                                   Reg::ComInterleave, Reg::ComSwap, Reg::Zoom,      Reg::DualCom};
constexpr std::array writeRegisters{Reg::SegmentRemap, Reg::ColourSwap, Reg::NibbleRemap, Reg::AddressMode,
                                    Reg::ColourDepth};
constexpr std::chrono::milliseconds pauseBetweenFrames{10};
constexpr std::chrono::milliseconds longShowing{500};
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

class Surveyor {
public:
    Surveyor(const Subject& subject, const BurstListener& listener)
        : subject_(subject), chip_(subject.chip), listener_(listener), controller_(chip_), addressing_(subject),
          frames_(subject), registers_(chip_.resetRegisters) {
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
            show(true);
        }
        endShowing();
        survey_.atEnd = registers_;
        survey_.drawsScreenAtATime = showings_ > 1 && mostCellsInShowing_ <= subject_.frame.area();
        if (survey_.columns[registers_[Reg::SegmentRemap]].drawsWider)
            survey_.drawnColumns = drawnColumns();
        closeView(true);
        if (showsRam())
            survey_.unwrittenDots = unwrittenDots();
        survey_.hasDotsExchanged = hasDotsExchanged();
        survey_.addressing = addressing_.finish(survey_);
        survey_.frames = frames_.finish(survey_);
        return std::move(survey_);
    }

private:
    Setter& setter(Reg reg) { return setters_[static_cast<std::size_t>(reg)]; }
    bool isLit() const { return isPowered(subject_.panel, registers_); }
    bool showsRam() const { return isLit() && showing(chip_, registers_) <= Showing::Inverse; }

    void visit(const Step& step, const Registers& after) {
        if (step.kind == StepKind::Wait) {
            burst_.paused = burst_.paused || (burst_.transfers > 0 && step.time - time_ >= pauseBetweenFrames);
            if (step.time - time_ >= pauseBetweenFrames)
                frames_.pause();
            if (isLit() && step.time - time_ >= pauseBetweenFrames)
                show(step.time - time_ >= longShowing);
        } else if (step.kind == StepKind::Reset) {
            frames_.flush();
            closeBurst();
            closeView(false);
            setters_ = {};
            burst_ = {};
            registers_ = after;
            initOver_ = initEnding_ = false;
        } else if (step.kind == StepKind::Command) {
            if (chip_.framing.opensRam)
                closeBurst();
            if (step.outcome == Outcome::Applied)
                command(step, after);
        }
        time_ = step.time;
    }

    void command(const Step& step, const Registers& after) {
        const Command& command = *step.command;
        const bool moves = movesPointer(command.effect) || command.draws();
        const bool wakes = registers_[Reg::Display] == code::off && after[Reg::Display] != code::off;
        line_ = step.line;
        frames_.command(command);
        if (moves || command.topic == Topic::Orientation || after[Reg::AddressMode] != registers_[Reg::AddressMode])
            closeBurst();
        if (isLit() && !isPowered(subject_.panel, after) && everWritten_)
            show(false);
        if (viewKey(after) != viewKey(registers_))
            closeView(false);
        if (moves || wakes) {
            endInit(step.begin);
        } else if (!initOver_) {
            initEnding_ = false;
            survey_.initEnd = subject_.program.stream.endPosition();
            survey_.atInitEnd = after;
        }
        if (wakes) {
            wakeLine_ = step.line;
            endShowing();
        }
        if (command.draws()) {
            noteWrite(after, step.line, command.effect < Effect::CopyArea);
            initOver_ = everWritten_ = rowsStale_ = true;
        }

        // `clear` puts back the window that it found, which is the author's.
        if (command.topic != Topic::GreyTable && !subject_.program.isDrawing(step.line)) {
            for (const Field& field : command.fields)
                setter(field.reg) = Setter::of(step, field);
            notePointer(command.effect);
        }
        if (after[Reg::SegmentRemap] != registers_[Reg::SegmentRemap])
            cellsSinceRemap_ = 0;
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
        const std::size_t period = chip_.ram.hasPages() ? 1 : 6; // Whole cells in every format.
        if (burst_.transfers == 0) {
            endInit(event.begin);
            initOver_ = true;
            burstIsDrawing_ = isDrawing;
            burst_.begin = event.begin;
            burst_.line = line_ = event.line;
            burst_.registers = registers_;
            burst_.start = controller_.pointer();
            burst_.transfersPerCell = transfersPerCell(chip_.cellFormat(registers_, controller_.bus()));
            burst_.columnStart = setter(Reg::ColumnStart);
            burst_.columnEnd = setter(Reg::ColumnEnd);
            burst_.rowStart = setter(Reg::RowStart);
            burst_.rowEnd = setter(Reg::RowEnd);
            burst_.mode = setter(Reg::AddressMode);
            burst_.depth = setter(Reg::ColourDepth);
        }
        // A plain fill repeats its first bytes.
        for (std::size_t index = 0; index < event.bytes.size() && index < period && !burst_.hasDetail; ++index) {
            Byte& filler = fill_[(burst_.bytes.size() + index) % period];
            if (burst_.bytes.size() + index < period)
                filler = event.bytes[index];
            burst_.hasDetail = filler != event.bytes[index];
        }
        if (!burst_.hasDetail && event.bytes.size() > period)
            burst_.hasDetail = std::memcmp(event.bytes.data(), &event.bytes[period], event.bytes.size() - period) != 0;
        burst_.bytes.add(event);
        burst_.transfers += event.transfers();
        isBurstNoted_ = false;
        if (!isDrawing)
            frames_.write(event, burst_, controller_.pointer());
        const int cells = static_cast<int>(static_cast<double>(event.transfers()) / burst_.transfersPerCell);
        if (burst_.hasDetail || cellsInShowing_ > 0)
            cellsInShowing_ = std::min(cellsInShowing_ + cells, INT32_MAX / 2);
        cellsSinceRemap_ = std::min(cellsSinceRemap_ + cells, subject_.frame.area());
        everWritten_ = rowsStale_ = true;
        if (isLit())
            look();
    }

    void closeBurst() {
        if (burst_.transfers == 0)
            return;
        if (!isBurstNoted_)
            noteWrite(burst_.registers, burst_.line, burst_.hasDetail);
        if (isPowered(subject_.panel, burst_.registers))
            noteScan(false);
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
        for (const Reg reg : {Reg::SegmentRemap, Reg::ColourSwap, Reg::NibbleRemap})
            occasion.note(reg, setter(reg));
    }

    /// The scan direction acts only once a write is seen. So does segment remap, on the chips where it acts at once.
    /// A picture from before a change of remap counts only if it stays, and is not drawn over at once.
    void noteScan(bool stays) {
        for (auto& [key, unseen] : unseen_) {
            const bool isOutdated =
                !chip_.ram.remapActsAtOnce && unseen.registers[Reg::SegmentRemap] != registers_[Reg::SegmentRemap];
            if (isOutdated && cellsSinceRemap_ == subject_.frame.area())
                unseen = {};
            if (unseen.line == 0 || (isOutdated && !stays))
                continue;
            if (chip_.ram.remapActsAtOnce) {
                unseen.registers[Reg::SegmentRemap] = registers_[Reg::SegmentRemap];
                unseen.setters[Reg::SegmentRemap] = {setter(Reg::SegmentRemap)};
            }
            Occasion& seen = survey_.writes[writeKey(unseen.registers) << 1 | registers_[Reg::ScanReversed]];
            if (seen.line == 0) {
                seen.line = unseen.line;
                seen.registers = unseen.registers;
                seen.registers[Reg::ScanReversed] = registers_[Reg::ScanReversed];
            }
            if (unseen.hasDetail)
                shown_ = seen.registers;
            seen.hasDetail = seen.hasDetail || unseen.hasDetail;
            unseen.hasDetail = false;
            for (auto& [reg, setters] : unseen.setters) {
                for (const Setter& each : setters)
                    seen.note(reg, each);
                setters.clear();
            }
            seen.note(Reg::ScanReversed, setter(Reg::ScanReversed));
            unseen.line = 0;
        }
    }

    /// The driver stops to let the glass be seen.
    void show(bool isForLong) {
        if (burst_.transfers > 0 && !std::exchange(isBurstNoted_, true))
            noteWrite(burst_.registers, burst_.line, burst_.hasDetail);
        noteScan(true);
        look();
        endShowing();
        if (!isForLong || !shown_ || survey_.turned)
            return;
        Registers now = shown_->with(Reg::ScanReversed, registers_[Reg::ScanReversed]);
        if (chip_.ram.remapActsAtOnce)
            now[Reg::SegmentRemap] = registers_[Reg::SegmentRemap];
        const bool isFlipped = now[Reg::ScanReversed] != (*shown_)[Reg::ScanReversed];
        if (isFlipped != (now[Reg::SegmentRemap] != (*shown_)[Reg::SegmentRemap]))
            survey_.turned = {now, {}, setter(isFlipped ? Reg::ScanReversed : Reg::SegmentRemap).line};
    }

    void endShowing() {
        showings_ += cellsInShowing_ > 0;
        mostCellsInShowing_ = std::max(mostCellsInShowing_, std::exchange(cellsInShowing_, 0));
    }

    /// The glass is in this state for long enough to be seen.
    void look() {
        noteScan(false);
        if (looked_ && view_)
            return;
        looked_ = true;
        if (showsRam() && !everLooked_ && unwrittenDots() > 0)
            survey_.litUnwrittenLine = wakeLine_;
        everLooked_ = everLooked_ || showsRam();
        if (!view_)
            view_ = &survey_.views[viewKey(registers_)];
        if (view_->line == 0) {
            view_->line = line_;
            view_->registers = registers_;
        }
        view_->lastSeen = ++looks_;
        for (const Reg reg : viewRegisters)
            view_->note(reg, setter(reg));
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
        for (int row = 0; row < chip_.commons; ++row) {
            std::optional<RamDot> first;
            bool differs = false;
            for (int segment = 0; segment < chip_.segments && !differs; ++segment) {
                const RamDot dot = dotBehind(chip_, registers_, segment, row);
                if (ram.writer(dot) == 0)
                    continue;
                first = first.value_or(dot);
                for (int plane = 0; plane < chip_.ram.planes; ++plane)
                    differs = differs || ram.levelAt(plane, dot) != ram.levelAt(plane, *first);
            }
            written_[static_cast<std::size_t>(row)] = first.has_value();
            detailed_[static_cast<std::size_t>(row)] = differs;
        }
    }

    std::size_t unwrittenDots() const {
        const Panel& panel = subject_.panel;
        const std::vector<ScannedRow> byPin = scanRows(controller_);
        const int lowest = panel.lowestSegment();
        std::size_t count = 0;
        for (int line = 0; line < panel.lineCount(); ++line) {
            const ScannedRow& row = byPin[static_cast<std::size_t>(panel.comAt(line))];
            for (int segment = lowest; row.isDriven() && segment < lowest + panel.segmentCount(); ++segment)
                count += controller_.ram().writer(dotBehind(chip_, controller_.registers(), segment, row.ramRow)) == 0;
        }
        return count;
    }

    /// The background is what the columns beside the glass hold most of.
    Box drawnColumns() const {
        const Ram& ram = controller_.ram();
        const Box lit = subject_.panel.pictureCells(registers_);
        std::map<Cell, int> spare;
        chip_.ram.cells().forEachDot([&](int column, int row) {
            if (!lit.contains(column, lit.y) && ram.writer(registers_, {column, row}) != 0)
                ++spare[ram.cell(registers_, {column, row})];
        });
        Box drawn;
        if (spare.size() < 2)
            return drawn;
        const Cell background =
            std::ranges::max_element(spare, {}, [](const auto& each) { return each.second; })->first;
        chip_.ram.cells().forEachDot([&](int column, int row) {
            if (ram.writer(registers_, {column, row}) != 0 && ram.cell(registers_, {column, row}) != background)
                drawn = drawn | Box{column, 0, 1, 1};
        });
        return drawn;
    }

    /// Drivers put a byte's left dot in either nibble, so only the picture can tell. Neighbouring dots of a real
    /// picture are alike, and where two cells meet that holds for one order much better than for the other.
    bool hasDotsExchanged() const {
        constexpr int leastEvidence = 300; // Twenty edges between dark and full.
        const Ram& ram = controller_.ram();
        const int span = chip_.ram.dotsAcross;
        int asShown = 0, exchanged = 0;
        Box{1, 0, span > 1 ? chip_.ram.columns - 1 : 0, chip_.ram.rows}.forEachDot([&](int column, int y) {
            const int x = column * span;
            if (ram.writer({x - 1, y}) == 0 || ram.writer({x, y}) == 0)
                return;
            asShown += std::abs(ram.levelAt(0, {x - 1, y}) - ram.levelAt(0, {x, y}));
            exchanged += std::abs(ram.levelAt(0, {x - span, y}) - ram.levelAt(0, {x + span - 1, y}));
        });
        return 4 * asShown > 5 * exchanged + 4 * leastEvidence;
    }

    const Subject& subject_;
    const Chip& chip_;
    const BurstListener& listener_;
    Controller controller_;
    AddressingRules addressing_;
    FrameRules frames_;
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
    bool isBurstNoted_ = false; ///< All of it so far has been on show.
    std::array<Byte, 6> fill_{};
    std::map<int, Occasion> unseen_;
    std::optional<Registers> shown_; ///< How the latest picture was written, and first scanned.
    int cellsSinceRemap_ = 0;
    int cellsInShowing_ = 0;
    int mostCellsInShowing_ = 0;
    std::size_t showings_ = 0;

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

void Occasion::note(Reg reg, const Setter& setter) {
    if (std::vector<Setter>& known = setters[reg]; known.empty() || known.back() != setter)
        known.push_back(setter);
}

std::uint32_t Occasion::lineOf(Reg reg) const {
    const auto found = setters.find(reg);
    return found != setters.end() && found->second.front().exists() ? found->second.front().line : line;
}

int DataRun::windowWidth(const Chip& chip) const {
    return ((registers[Reg::ColumnEnd] - registers[Reg::ColumnStart]) & chip.addressing.columnMask) + 1;
}

int DataRun::windowHeight(const Chip& chip) const {
    return ((registers[Reg::RowEnd] - registers[Reg::RowStart]) & (chip.ram.rows - 1)) + 1;
}

void Survey::change(const Chip& chip, Reg reg, Byte value, const std::vector<Setter>& setters, Edits& edits) const {
    if (!chip.has(reg))
        return;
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
            edits.push_back(Edit::insert(initEnd, chip.bytesForKey(code::openExtended)));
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
