#include "chip/steps.h"

#include "bus/i2c.h"

namespace oledlab {

void StepReader::feed(const Event& event) {
    switch (event.kind) {
    case EventKind::Command:
    case EventKind::Data: feedRun(event, event.kind, event.bytes, 1); break;
    case EventKind::Words: feedRun(event, EventKind::Data, event.bytes, Event::bytesPerWord); break;
    case EventKind::I2c:
        if (decoder_.chip().answersAt(bus_, event.bytes[0]))
            unframeI2c(event.bytes, [&](EventKind kind, Bytes run) { feedRun(event, kind, run, 1); });
        else
            report(event, StepKind::Unanswered);
        break;
    case EventKind::ReadStatus:
    case EventKind::ReadData: report(event, StepKind::Read); break;
    case EventKind::Reset:
        finish();
        decoder_ = Decoder(decoder_.chip());
        report(event, StepKind::Reset);
        break;
    case EventKind::Wait: report(event, StepKind::Wait); break;
    case EventKind::BusChange:
        bus_ = event.bus();
        report(event, StepKind::BusChange);
        break;
    }
    now_ += event.durationOn(bus_);
}

void StepReader::finish() {
    closeData();
    if (!command_.bytes.empty())
        closeCommand(Outcome::CutShort);
}

void StepReader::feedRun(const Event& event, EventKind kind, Bytes bytes, std::size_t bytesPerTransfer) {
    const bool isData = kind == EventKind::Data;
    for (; !bytes.empty() && (!isData || decoder_.wantsDataArgument()); bytes = bytes.subspan(bytesPerTransfer))
        feedCommandByte(event, bytes[bytesPerTransfer - 1], isData);
    if (bytes.empty())
        return;
    if (data_.transfers == 0) {
        data_.kind = decoder_.canWriteRam() ? StepKind::RamWrite : StepKind::IgnoredData;
        data_.begin = event.positionOf(bytes.front());
        data_.line = event.line;
    }
    data_.transfers += bytes.size() / bytesPerTransfer;
    data_.end = event.positionOf(bytes.back()) + 1;
    data_.time = timeAt(event, data_.end);
}

void StepReader::feedCommandByte(const Event& event, const Byte& byte, bool isData) {
    closeData();
    if (!isData && decoder_.wantsDataArgument())
        closeCommand(Outcome::CutShort);
    const Outcome outcome = isData ? decoder_.argument(byte) : decoder_.command(byte);
    const Position position = event.positionOf(byte);
    if (command_.bytes.empty()) {
        command_.begin = position;
        command_.line = event.line;
        command_.command = decoder_.current();
    }
    command_.bytes.push_back(byte);
    command_.positions.push_back(position);
    command_.transfers = command_.bytes.size();
    command_.end = position + 1;
    command_.time = timeAt(event, command_.end);
    if (outcome != Outcome::Pending)
        closeCommand(outcome);
}

void StepReader::report(const Event& event, StepKind kind) {
    closeData();
    announce({kind, event.begin, event.end(), event.line, now_ + event.durationOn(bus_), event.transfers()});
}

void StepReader::announce(const Step& step) {
    // Should an open command turn out cut short, it must not end before this step.
    command_.end = step.end;
    command_.time = step.time;
    listener_(step);
}

void StepReader::closeData() {
    if (data_.transfers > 0)
        announce(data_);
    data_.transfers = 0;
}

void StepReader::closeCommand(Outcome outcome) {
    command_.outcome = outcome;
    listener_(command_);
    command_.bytes.clear();
    command_.positions.clear();
}

Duration StepReader::timeAt(const Event& event, Position position) const {
    Event head = event;
    head.bytes = event.bytes.first(position - event.begin);
    return now_ + head.durationOn(bus_);
}

void forEachStep(const Chip& chip, const Stream& stream,
                 const std::function<void(const Step&, const Registers&)>& visit) {
    StepReader reader(chip, [&](const Step& step) { visit(step, reader.decoder().registers()); });
    for (const Event event : stream)
        reader.feed(event);
    reader.finish();
}

} // namespace oledlab
