#pragma once

#include <cstdint>
#include <string>
#include <vector>

/// The boards that firmware runs on, and the names of their pins.
namespace oledlab {

/// A button that is part of a board.
struct BoardButton {
    std::string name;
    std::string pin;
    std::string key;
};

struct Board {
    std::string name;
    std::string title;
    std::string hostBoard; ///< In the platform's boards.txt. Empty if its sketches must be emulated.
    int highestReading = 1023;
    /// For a board with no AVR: "A0=36 A3=39", and all pins go by their numbers too.
    std::string aliases{};

    std::string mcu{};
    std::uint32_t hertz = 0;
    std::string avrBoard{};      ///< In the boards.txt of Arduino's own AVR core.
    std::string portPins{};      ///< By Arduino's number: "D0 D1".
    int firstAnalogue = 0;       ///< The number of A0; 0 where A0 is channel 0 of the converter.
    std::string converterPins{}; ///< By channel.
    std::string twiPins{};
    std::string panelPins{}; ///< As --pins takes them.
    std::vector<BoardButton> buttons{};

    bool isAvr() const { return !mcu.empty(); }
};

const std::vector<Board>& allBoards();
/// Throws ValueError.
const Board& boardNamed(std::string_view name);
/// As in 8MHz. Throws ValueError.
std::uint32_t parseChipClock(const std::string& text);
/// The usual board with this chip or a smaller one of its family, or else the bare chip.
Board boardWith(const std::string& mcu);

/// A pin is known by a number: Arduino's in a sketch on the host, and eight times its port plus its bit on an AVR.
class PinNames {
public:
    PinNames(const Board& board, bool isEmulated);

    /// Takes 9, D9, A0, PB1 or GPIO9. Throws ValueError.
    int pinNamed(std::string_view name) const;
    std::string nameOf(int pin) const;

private:
    std::string boardTitle_;
    std::vector<std::pair<std::string, int>> names_; ///< Each pin's usual name comes first.
};

/// The numbers of an AVR's pins in a list such as "B5 B2". A "-" is -1.
std::vector<int> portPinsIn(std::string_view list);

} // namespace oledlab
