// Events, time and commands. RAM access is in ram_access.cpp, and drawing in drawing.cpp.
#include "chip/controller.h"

#include "bus/i2c.h"

namespace oledlab {

void Controller::apply(const Event& event, std::vector<Word>* replies) {
    switch (event.kind) {
    case EventKind::Command:
    case EventKind::Data: transfer(event.kind, event.bytes); break;
    case EventKind::I2c: transferI2c(event); break;
    case EventKind::Words:
        for (std::size_t index = 0; index < event.transfers(); ++index) {
            advance(bus_.transferTime());
            word(event.word(index));
        }
        break;
    case EventKind::ReadStatus:
    case EventKind::ReadData:
        for (std::size_t index = 0; index < event.transfers(); ++index) {
            advance(bus_.transferTime());
            const std::optional<Word> reply = event.kind == EventKind::ReadData ? readData() : readStatus();
            if (reply && replies)
                replies->push_back(*reply);
        }
        break;
    case EventKind::Reset: reset(); break;
    case EventKind::Wait: advance(event.wait()); break;
    case EventKind::BusChange:
        if (event.bus().isSpi() != bus_.isSpi())
            latch_ = {}; // The pixel format may change with it.
        bus_ = event.bus();
        break;
    }
}

Controller Controller::after(const Stream& stream) const {
    Controller later = *this;
    for (const Event event : stream)
        later.apply(event);
    return later;
}

void Controller::transfer(EventKind kind, Bytes bytes) {
    const Duration each = bus_.transferTime();
    while (!bytes.empty()) {
        // A byte lands when its last clock is over. Data goes in bulk up to the next scroll step.
        std::size_t count = bytes.size();
        if (each > Duration::zero()) {
            if (kind == EventKind::Command || decoder_.wantsDataArgument())
                count = 1;
            else if (const std::optional<Duration> change = untilChange())
                count = std::clamp<std::size_t>(static_cast<std::size_t>((*change - Duration(1)) / each), 1, count);
            advance(each * static_cast<Duration::rep>(count));
        }
        if (kind == EventKind::Command)
            command(bytes.first(count));
        else
            data(bytes.first(count));
        bytes = bytes.subspan(count);
    }
}

void Controller::transferI2c(const Event& event) {
    const Duration end = now_ + event.durationOn(bus_);
    if (!event.bytes.empty() && chip().answersAt(bus_, event.bytes[0])) {
        const Duration start = now_;
        unframeI2c(event.bytes, [&](EventKind kind, Bytes run) {
            advance(start + bus_.transferTime() * (run.data() - event.bytes.data()) - now_);
            transfer(kind, run);
        });
    }
    advance(end - now_);
}

void Controller::command(Bytes bytes) {
    for (const Byte byte : bytes) {
        latch_ = {};
        dummyReadDone_ = false;
        if (decoder_.command(byte) == Outcome::Applied)
            takeEffect(decoder_.current()->effect);
    }
}

void Controller::data(Bytes bytes) {
    for (; !bytes.empty() && decoder_.wantsDataArgument(); bytes = bytes.subspan(1))
        if (decoder_.argument(bytes[0]) == Outcome::Applied)
            takeEffect(decoder_.current()->effect);
    if (bytes.empty() || !decoder_.canWriteRam())
        return;
    if (std::exchange(dummyReadDone_, false))
        latch_ = {}; // It holds the rest of a cell that was being read.
    writeData(bytes);
}

void Controller::word(Word transfer) {
    if (chip().has(Reg::BusWidth) && decoder_.canWriteRam())
        writeTransfer(transfer);
    else
        data(std::array{static_cast<Byte>(transfer)});
}

void Controller::reset() {
    decoder_ = Decoder(chip());
    pointer_ = {};
    modifyStart_.reset();
    latch_ = {};
    dummyReadDone_ = false;
    motion_ = {};
}

std::optional<Word> Controller::readStatus() const {
    if (bus_.isSpi())
        return std::nullopt;
    return chip().limits.statusId | (registers()[Reg::Display] == code::off ? chip().limits.statusWhileOff : 0);
}

void Controller::advance(Duration elapsed) {
    now_ += elapsed;
    motion_.advance(elapsed, chip(), registers(), ram_);
}

void Controller::takeEffect(Effect effect) {
    const Registers& set = registers();
    switch (effect) {
    // These three are described for page mode only, but working drivers rely on them in every mode.
    case Effect::ColumnLow: pointer_.column = (pointer_.column & 0xF0) | set[Reg::ColumnLow]; break;
    case Effect::ColumnHigh:
        pointer_.column = (set[Reg::ColumnHigh] << 4 | (pointer_.column & 0x0F)) & chip().addressing.columnMask;
        break;
    case Effect::Page: pointer_.row = set[Reg::Page]; break;
    case Effect::ColumnWindow: pointer_.column = set[Reg::ColumnStart]; break;
    case Effect::RowWindow: pointer_.row = set[Reg::RowStart]; break;
    case Effect::EnterModify: modifyStart_ = pointer_; break;
    case Effect::ExitModify:
        if (modifyStart_ && chip().addressing.windows)
            pointer_ = *modifyStart_;
        else if (const auto counter = set[Reg::AddressMode] == code::vertical ? &Pointer::row : &Pointer::column;
                 modifyStart_)
            pointer_.*counter = *modifyStart_.*counter;
        modifyStart_.reset();
        break;
    case Effect::Scroll: motion_.restartScroll(); break;
    case Effect::Shift: shiftOneColumn(chip(), set, ram_); break;
    case Effect::Fade: motion_.restartFade(); break;
    default:
        if (decoder_.current()->draws())
            draw(effect);
    }
}

} // namespace oledlab
