// Whole frames into the controller, beside simavr's SSD1306 part and memcpy.
#include "bench/measure/measure.h"
#include "chip/controller.h"

extern "C" {
#include <sim_avr.h>
#include <ssd1306_virt.h>
}

#include <cstring>
#include <iostream>
#include <random>

namespace {

using namespace oledlab;

constexpr std::size_t monoBytes = 1024;
constexpr std::size_t colourBytes = 32768;
constexpr std::array<Byte, 6> monoWindow{0x21, 0x00, 0x7F, 0x22, 0x00, 0x07};

/// Cycles through 64 random frames.
class Frames {
public:
    explicit Frames(std::size_t size) : size_(size), bytes_(64 * size) {
        std::generate(bytes_.begin(), bytes_.end(),
                      [random = std::mt19937(1)]() mutable { return static_cast<Byte>(random()); });
    }
    Bytes next() {
        index_ = (index_ + 1) % 64;
        return latest();
    }
    Bytes latest() const { return Bytes(bytes_).subspan(index_ * size_, size_); }

private:
    std::size_t size_;
    std::vector<Byte> bytes_;
    std::size_t index_ = 0;
};

class SimavrPart {
public:
    SimavrPart() {
        avr_t* avr = avr_make_mcu_by_name("atmega328p");
        avr_init(avr);
        ssd1306_init(avr, &part_, 128, 64);
        avr_raise_irq(part_.irq + IRQ_SSD1306_ENABLE, 0);
        send(false, std::array<Byte, 2>{0x20, 0x00});
    }
    void send(bool isData, Bytes bytes) const {
        avr_raise_irq(part_.irq + IRQ_SSD1306_DATA_INSTRUCTION, isData);
        for (const Byte byte : bytes)
            avr_raise_irq(part_.irq + IRQ_SSD1306_SPI_BYTE_IN, byte);
    }
    bool holds(Bytes frame) const { return std::memcmp(part_.vram, frame.data(), frame.size()) == 0; }

private:
    ssd1306_t part_{};
};

struct Feed {
    Feed(const Chip& chip, Bytes setup, std::uint32_t source)
        : controller(chip), frames(chip.colour ? colourBytes : monoBytes) {
        controller.command(setup);
        controller.setSource(source);
    }

    void operator()() {
        const auto send = [&](EventKind kind, Bytes bytes) { controller.apply({kind, bytes}); };
        if (controller.chip().colour) {
            for (const Byte opcode : std::array<Byte, 2>{0x15, 0x75}) {
                send(EventKind::Command, std::array{opcode});
                send(EventKind::Data, std::array<Byte, 2>{0x00, 0x7F});
            }
            send(EventKind::Command, std::array<Byte, 1>{0x5C});
        } else {
            send(EventKind::Command, monoWindow);
        }
        send(EventKind::Data, frames.next());
    }

    bool holdsLatestFrame() const {
        const Bytes frame = frames.latest();
        const Chip& chip = controller.chip();
        for (int cell = 0; cell < 128 * chip.ramRows(); ++cell) {
            const auto at = static_cast<std::size_t>(cell);
            const int expected = chip.colour ? (frame[2 * at] << 8 | frame[2 * at + 1]) >> 5 & 0x3F : frame[at];
            if (controller.ram().cells(chip.colour ? 1 : 0,
                                       cell / 128)[remapped(chip, controller.registers(), cell % 128)] != expected)
                return false;
        }
        return true;
    }

    Controller controller;
    Frames frames;
};

} // namespace

int main() {
    using namespace std::chrono_literals;
    SimavrPart simavr;
    Frames simavrFrames(monoBytes);
    Frames copied(monoBytes);
    std::vector<Byte> copy(monoBytes);
    Feed plain(ssd1306(), std::array<Byte, 2>{0x20, 0x00}, 0);
    Feed mirrored(ssd1306(), std::array<Byte, 3>{0x20, 0x00, 0xA1}, 0);
    Feed traced(ssd1306(), std::array<Byte, 3>{0x20, 0x00, 0xA1}, 1);
    Feed colour(ssd1351(), {}, 0);
    Controller scrolling(ssd1305());
    scrolling.command(std::array<Byte, 8>{0xAF, 0x29, 0x01, 0x00, 0x06, 0x07, 0x01, 0x2F});

    const std::vector<double> seconds = bench::secondsEach({
        [&] {
            simavr.send(false, monoWindow);
            simavr.send(true, simavrFrames.next());
        },
        [&] { std::memcpy(copy.data(), copied.next().data(), copy.size()); },
        std::ref(plain),
        std::ref(mirrored),
        std::ref(traced),
        std::ref(colour),
        [&] { Controller(scrolling).advance(1s); },
        [&] { Controller(scrolling).advance(1h); },
    });
    if (!simavr.holds(simavrFrames.latest()) || !plain.holdsLatestFrame() || !mirrored.holdsLatestFrame() ||
        !colour.holdsLatestFrame()) {
        std::cerr << "a model's RAM does not hold the last frame, so its figure means nothing\n";
        return 1;
    }

    const auto rate = [&](std::size_t job, std::size_t bytes) {
        return static_cast<double>(bytes) / seconds[job] / 1e6;
    };
    const double peer = rate(0, monoBytes);
    bench::Report report("Ingest of whole frames");
    bench::Report::show("simavr's SSD1306 part, through its IRQs", peer, "MB/s");
    bench::Report::show("memcpy, against simavr", rate(1, monoBytes) / peer, "x");
    report.atLeast("SSD1306, against simavr", rate(2, monoBytes) / peer, "x", 25);
    report.atLeast("SSD1306 with segment remap, against simavr", rate(3, monoBytes) / peer, "x", 25);
    bench::Report::show("the same, noting the line that wrote each cell", rate(4, monoBytes) / peer, "x");
    report.atLeast("SSD1351 65k, against simavr", rate(5, colourBytes) / peer, "x", 8);
    report.under("an hour of scrolling, against a second of it", seconds[7] / seconds[6], "x", 1.5);
    return report.exitStatus();
}
