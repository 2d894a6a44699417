#include "run/translator.h"

#include "base/input_error.h"
#include "script/raw.h"

#include <cstring>

namespace oledlab {

Translator::Translator(const Board& board, bool isEmulated, const std::string& pins, bool keepsPace)
    : names_(board, isEmulated), lines_(PanelPins::parse(pins.empty() ? board.panelPins : pins, names_), names_,
                                        [this](const std::string& sentence) { tell(RunNews::Kind::Note, sentence); }),
      keepsPace_(keepsPace) {}

void Translator::take(const board::Report& report, Bytes bytes) {
    using board::Report;
    if (report.kind > Report::Stopped || report.pin >= board::pinCount ||
        (report.kind == Report::I2c && bytes.empty()) ||
        (report.kind == Report::PinI2c && report.value >= board::pinCount) ||
        report.nanoseconds > static_cast<std::uint64_t>(Duration(capturing::longestCapture).count()))
        throw ValueError(
            "The sketch has written over the memory that holds its output, through a bad pointer or index.");
    now_ = std::max(now_, Duration(report.nanoseconds));
    const auto text = [&] { return std::string(bytes.begin(), bytes.end()); };
    switch (report.kind) {
    case Report::Hello:
        if (report.value != board::reportVersion)
            throw ValueError("This sketch was built for another version of oledlab. Install the platform again, and "
                             "build the sketch anew.");
        break;
    case Report::Serial:
        if ((serial_ += text()).size() > 4096)
            printSerial();
        break;
    case Report::Input:
        if (!lines_.isPanelPin(report.pin)) {
            inputs_.insert(report.pin);
            tell(report.value != 0 ? RunNews::Kind::Slider : RunNews::Kind::Button, names_.nameOf(report.pin));
        }
        break;
    case Report::Note: tell(RunNews::Kind::Note, text()); break;
    case Report::PortsUsed: usesPorts_ = true; break;
    case Report::Reached:
        print(lines_.events(now_, keepsPace_));
        std::erase_if(inputs_, [&](int pin) {
            if (lines_.isPanelPin(pin))
                tell(RunNews::Kind::BusPin, names_.nameOf(pin));
            return lines_.isPanelPin(pin);
        });
        tell(RunNews::Kind::Reached, std::to_string(report.nanoseconds));
        break;
    case Report::Stopped:
        finish();
        tell(RunNews::Kind::Stopped, text());
        break;
    default: lines_.take(report, bytes);
    }
}

void Translator::takeWritten(std::string_view piece) {
    unread_ += piece;
    std::size_t done = 0;
    for (board::Report report{}; done + sizeof report <= unread_.size(); done += sizeof report + report.size) {
        std::memcpy(&report, unread_.data() + done, sizeof report);
        if (done + sizeof report + report.size > unread_.size())
            break;
        take(report, {reinterpret_cast<const Byte*>(unread_.data()) + done + sizeof report, report.size});
    }
    unread_.erase(0, done);
}

void Translator::finish() {
    print(lines_.lastEvents(now_));
    if (!hasSentBytes_ && std::exchange(usesPorts_, false))
        tell(RunNews::Kind::Note, "A library drives pins through this board's port registers, which cannot be seen "
                                  "here. Use hardware SPI, or --board pico, for which libraries call digitalWrite().");
    printSerial();
}

void Translator::tell(RunNews::Kind kind, std::string text) {
    printSerial();
    text_ += RunNews{kind, std::move(text)}.line();
}

void Translator::printSerial() {
    if (!serial_.empty())
        text_ += RunNews{RunNews::Kind::Serial, std::exchange(serial_, {})}.line();
}

void Translator::print(const Stream& events) {
    for (const Event event : events) {
        hasSentBytes_ |= event.transfers() > 0;
        (text_ += printEvent(event)) += '\n';
    }
}

} // namespace oledlab
