// oledlab-avr: runs an AVR image in simavr, and prints what its panel gets in oledlab's wire format.
#include "buses.h"

#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/numbers.h"
#include "base/system.h"
#include "base/words.h"

#include <iostream>
#include <sstream>
#include <thread>
#include <unistd.h>

namespace oledlab::avr {
namespace {

constexpr const char* usage = R"(Runs an AVR image, and prints what its panel gets as raw statements.
Usage: oledlab-avr IMAGE [OPTIONS]

The window and 'oledlab-cli run' start it themselves. By hand: oledlab-avr game.hex | oledlab -

Options:
  --board NAME   uno, nano, mega, leonardo, arduboy or attiny85; by default the likeliest
  --mcu CHIP     As in atmega328p, in place of the board's
  --clock HZ     As in 8MHz, in place of the board's
  --pins PINS    The panel's pins, as in dc=PB1,cs=PB2; by default they are worked out
  --orders MODE  Take orders on standard input, and not run in real time: paced or quiet
  --version      Print the version

This program links simavr, and so is under the GNU General Public License, version 3 or later.
)";

class Emulator {
public:
    Emulator(const Board& board, const AvrImage& image, const std::string& pins, bool keepsPace, std::FILE* output)
        : translator_(board, true, pins, keepsPace), machine_(board, image, translator_), ports_(machine_, board),
          output_(output) {
        for (avr_spi_t* each : machine_.peripherals<avr_spi_t>("spi"))
            spis_.emplace_back(machine_, *each);
        for (avr_twi_t* each : machine_.peripherals<avr_twi_t>("twi"))
            twis_.emplace_back(machine_, *each);
        if (board.mcu == "attiny25" || board.mcu == "attiny45" || board.mcu == "attiny85")
            usi_.emplace(machine_, ports_);
        else if (board.mcu.starts_with("attiny") && !board.mcu.starts_with("attiny13"))
            machine_.note("This chip's USI is not emulated, so only a bus that the program makes on its pins is seen.");
        for (avr_uart_t* each : machine_.peripherals<avr_uart_t>("uart")) {
            each->flags = 0; // By default it prints to the console, and sleeps when it is polled.
            if (!uart_)
                uart_.emplace(machine_, *each);
        }
    }

    void runInRealTime() {
        constexpr std::chrono::milliseconds step{15};
        const auto start = std::chrono::steady_clock::now();
        for (Duration time = step; runUntil(time, false); time += step)
            std::this_thread::sleep_until(start + time);
    }

    void takeOrders() {
        bool isAlive = runUntil({}, true);
        for (std::string line; isAlive && std::getline(std::cin, line);) {
            std::istringstream order(line);
            std::string word;
            std::int64_t number = -1, value = 0;
            order >> word >> number >> value;
            if (word == "until" && number >= 0)
                isAlive = runUntil(Duration(number), true);
            else if (word == "pin" && number >= 0 && number < board::pinCount)
                ports_.drive(static_cast<int>(number),
                             static_cast<int>(std::clamp<std::int64_t>(value, board::pressed, 1023)));
            else if (word == "type" && uart_)
                uart_->type(static_cast<Byte>(number));
        }
        if (isAlive) {
            translator_.finish();
            print(translator_.takeText());
        }
    }

private:
    bool runUntil(Duration time, bool tellsTime) {
        ports_.reportPulledUp();
        const bool isAlive = machine_.runUntil(time);
        std::string text = translator_.takeText();
        if (isAlive && !tellsTime)
            text.erase(text.rfind('#'));
        return print(text) && isAlive;
    }

    bool print(const std::string& text) {
        return std::fwrite(text.data(), 1, text.size(), output_) == text.size() && std::fflush(output_) == 0;
    }

    Translator translator_;
    Machine machine_;
    Ports ports_;
    std::deque<Spi> spis_;
    std::deque<Twi> twis_;
    std::optional<Usi> usi_;
    std::optional<Uart> uart_;
    std::FILE* output_;
};

#ifdef _WIN32
constexpr const char* nullDevice = "NUL";
#else
constexpr const char* nullDevice = "/dev/null";
#endif

void run(std::span<char*> arguments) {
    const std::vector<std::string> names{"--board", "--mcu", "--clock", "--pins", "--orders"};
    std::map<std::string, std::string> options;
    for (std::size_t at = 1; at < arguments.size(); at += 2) {
        const std::string& name = names[chooseName(arguments[at], names, "an option")];
        if (at + 1 == arguments.size())
            throw ValueError(name + " needs a value");
        options[name] = arguments[at + 1];
    }
    const AvrImage image = readAvrImage(pathFromUtf8(arguments[0]));
    const Board board = boardFor(image, options["--board"], options["--mcu"], options["--clock"]).board;

    // simavr prints to standard output, which must hold only statements.
    std::FILE* output = fdopen(dup(STDOUT_FILENO), "wb");
    if (!output || !std::freopen(nullDevice, "w", stdout))
        throw ValueError("there is no standard output");
    const auto emulator =
        std::make_unique<Emulator>(board, image, options["--pins"], options["--orders"] != "quiet", output);
    if (options["--orders"].empty())
        emulator->runInRealTime();
    else
        emulator->takeOrders();
}

} // namespace
} // namespace oledlab::avr

int main(int argc, char** argv) {
    oledlab::useRawStandardStreams();
    const std::string first = argc > 1 ? argv[1] : "";
    if (first == "--version") {
        std::cout << "oledlab " OLEDLAB_VERSION "\n";
        return 0;
    }
    if (first.empty() || first[0] == '-') {
        const bool isAsked = first == "--help" || first == "-h";
        (isAsked ? std::cout : std::cerr) << oledlab::avr::usage;
        return isAsked ? 0 : 2;
    }
    try {
        oledlab::avr::run({argv + 1, argv + argc});
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
