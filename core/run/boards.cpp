#include "run/boards.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"

#include <board/report.h>
#include <fmt/core.h>

#include <algorithm>

namespace oledlab {
namespace {

constexpr int portCount = 12;

// Port N stands for the converter's inputs that belong to no port.
Board uno(const char* name, const char* title, const char* avrBoard) {
    return {.name = name,
            .title = title,
            .hostBoard = "uno",
            .mcu = "atmega328p",
            .hertz = 16'000'000,
            .avrBoard = avrBoard,
            .portPins = "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5 N6 N7",
            .firstAnalogue = 14,
            .converterPins = "C0 C1 C2 C3 C4 C5 N6 N7",
            .twiPins = "C4 C5"};
}

Board mega() {
    return {.name = "mega",
            .title = "Arduino Mega 2560",
            .hostBoard = "mega",
            .mcu = "atmega2560",
            .hertz = 16'000'000,
            .avrBoard = "mega:cpu=atmega2560",
            .portPins = "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
                        "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 "
                        "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
            .firstAnalogue = 54,
            .converterPins = "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
            .twiPins = "D0 D1"};
}

Board leonardo() {
    return {.name = "leonardo",
            .title = "Arduino Leonardo",
            .hostBoard = "leonardo",
            .mcu = "atmega32u4",
            .hertz = 16'000'000,
            .avrBoard = "leonardo",
            .portPins = "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6",
            .firstAnalogue = 18,
            .converterPins = "F0 F1 - - F4 F5 F6 F7 D4 D6 D7 B4 B5 B6",
            .twiPins = "D0 D1"};
}

Board arduboy() {
    Board board = leonardo();
    board.name = "arduboy";
    board.title = "Arduboy";
    board.hostBoard.clear();
    board.panelPins = "dc=PD4,cs=PD6,res=PD7";
    board.buttons = {{"Up", "PF7", "Up"},       {"Down", "PF4", "Down"}, {"Left", "PF5", "Left"},
                     {"Right", "PF6", "Right"}, {"A", "PE6", "A"},       {"B", "PB4", "S"}};
    return board;
}

Board attiny85() {
    return {.name = "attiny85",
            .title = "ATtiny85",
            .hostBoard = "",
            .mcu = "attiny85",
            .hertz = 8'000'000,
            .avrBoard = "gemma",
            .portPins = "B0 B1 B2 B3 B4 B5",
            .converterPins = "B5 B2 B4 B3"};
}

} // namespace

const std::vector<Board>& allBoards() {
    static const std::vector<Board> boards{
        uno("uno", "Arduino Uno", "uno"),
        uno("nano", "Arduino Nano", "nano:cpu=atmega328"),
        mega(),
        leonardo(),
        arduboy(),
        attiny85(),
        {"esp32", "ESP32", "esp32", 4095, "A0=36 A3=39 A4=32 A5=33 A6=34 A7=35"},
        {"esp8266", "ESP8266", "esp8266", 1023, "A0=17 D0=16 D1=5 D2=4 D3=0 D4=2 D5=14 D6=12 D7=13 D8=15"},
        {"pico", "Raspberry Pi Pico", "pico", 1023, "A0=26 A1=27 A2=28 A3=29"},
    };
    return boards;
}

const Board& boardNamed(std::string_view name) {
    return allBoards()[chooseName(name, namesOf(allBoards()), "a board")];
}

std::uint32_t parseChipClock(const std::string& text) {
    try {
        if (const std::uint32_t hertz = parseFrequency(text); hertz >= 32'000 && hertz <= 32'000'000)
            return hertz;
    } catch (const ValueError&) {
        // Its words are for a bus.
    }
    throw ValueError(inQuotes(text) + " is not a clock for an AVR; write one from 32kHz to 32MHz, as in 8MHz");
}

Board boardWith(const std::string& mcu) {
    constexpr std::pair<const char*, const char*> families[] = {
        {"atmega328", "uno"},     {"atmega168", "uno"},     {"atmega88", "uno"},        {"atmega48", "uno"},
        {"atmega2560", "mega"},   {"atmega1280", "mega"},   {"atmega32u4", "leonardo"}, {"attiny85", "attiny85"},
        {"attiny45", "attiny85"}, {"attiny25", "attiny85"}, {"attiny13", "attiny85"}};
    const std::string name = canonicalName(mcu);
    Board board{.name = name, .title = name, .hostBoard = "", .converterPins = "A0 A1 A2 A3 A4 A5 A6 A7"};
    for (const auto& [start, usual] : families)
        if (name.starts_with(start) || (name == "atmega8" && start == std::string_view("atmega88")))
            board = boardNamed(usual);
    if (board.mcu != name) {
        board.title = name;
        board.avrBoard.clear();
    }
    board.mcu = name;
    if (name.starts_with("attiny13"))
        board.hertz = 9'600'000;
    return board;
}

std::vector<int> portPinsIn(std::string_view list) {
    std::vector<int> pins;
    for (const std::string_view each : split(list, ' '))
        if (!each.empty())
            pins.push_back(each.size() == 2 ? 8 * (each[0] - 'A') + each[1] - '0' : -1);
    return pins;
}

PinNames::PinNames(const Board& board, bool isEmulated) : boardTitle_(board.title) {
    if (!board.isAvr()) {
        for (const std::string_view alias : split(board.aliases, ' '))
            names_.emplace_back(split(alias, '=')[0], std::stoi(std::string(split(alias, '=')[1])));
        for (const char* prefix : {"", "GPIO", "GP"})
            for (int pin = 0; pin < board::pinCount; ++pin)
                names_.emplace_back(prefix + std::to_string(pin), pin);
        return;
    }
    const std::vector<int> ports = portPinsIn(board.portPins);
    const auto addNumber = [&](const std::string& name, int number) {
        names_.emplace_back(name, isEmulated ? ports[static_cast<std::size_t>(number)] : number);
    };
    const auto addAnalogue = [&](int from, int to) {
        for (int number = from; number < to; ++number)
            addNumber(fmt::format("A{}", number - board.firstAnalogue), number);
    };
    const auto addPorts = [&] {
        for (int pin = 0; pin < 8 * portCount; ++pin)
            if (const auto number = std::ranges::find(ports, pin); isEmulated || number != ports.end())
                names_.emplace_back(fmt::format("P{:c}{}", 'A' + pin / 8, pin % 8),
                                    isEmulated ? pin : static_cast<int>(number - ports.begin()));
    };
    const int count = static_cast<int>(ports.size());
    for (const BoardButton& button : board.buttons)
        names_.emplace_back(button.name, portPinsIn(button.pin.substr(1))[0]);
    if (board.firstAnalogue == 0) {
        addPorts();
        for (int channel = 0; const int pin : portPinsIn(board.converterPins))
            names_.emplace_back(fmt::format("A{}", channel++), pin);
    }
    for (const char* prefix : {"", "D"}) {
        for (int number = 0; number < count; ++number) {
            if (number == board.firstAnalogue && number > 0 && !*prefix)
                addAnalogue(number, count);
            addNumber(prefix + std::to_string(number), number);
        }
    }
    addPorts();
    // A sketch may be for a larger board than it was taken to be.
    for (int number = count; !isEmulated && number < board::pinCount; ++number)
        names_.emplace_back(std::to_string(number), number);
}

int PinNames::pinNamed(std::string_view name) const {
    for (const auto& [each, pin] : names_)
        if (canonicalName(each) == canonicalName(trimmed(name)))
            return pin;
    throw ValueError(
        fmt::format("the {} has no pin {}; name one as in 2, A0, PB1 or GPIO4", boardTitle_, inQuotes(name)));
}

std::string PinNames::nameOf(int pin) const {
    const auto found = std::ranges::find(names_, pin, &std::pair<std::string, int>::second);
    return found == names_.end() ? std::to_string(pin) : found->first;
}

} // namespace oledlab
