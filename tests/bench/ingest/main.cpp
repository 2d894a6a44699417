// Whole frames into the controller, beside simavr's SSD1306 part and memcpy.
#include "bench/measure/measure.h"
#include "chip/controller.h"
#include "chip/ram_writer.h"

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

/// Sends 64 random pictures in turn, each to the whole of RAM, as a driver of that chip would.
class Feed {
public:
    Feed(std::string_view chipName, const std::vector<Byte>& setup = {}, std::uint32_t source = 0)
        : controller_(*chipNamed(chipName)) {
        controller_.command(setup);
        controller_.setSource(source);
        const Chip& chip = controller_.chip();
        for (index_ = 0; index_ < frames_.size(); ++index_)
            RamWriter(frames_[index_], chip, controller_.registers()).write(chip.ram.cells(), [&](Pointer at) {
                return cellAt(at);
            });
    }

    void operator()() {
        index_ = (index_ + 1) % frames_.size();
        for (const Event event : frames_[index_])
            controller_.apply(event);
    }

    std::size_t dataBytes() const {
        const RamLayout& ram = controller_.chip().ram;
        return static_cast<std::size_t>(ram.columns * ram.rows * shape().bits() / 8);
    }

    bool holdsLatestFrame() const {
        const RamLayout& ram = controller_.chip().ram;
        for (int cell = 0; cell < ram.columns * ram.rows; ++cell)
            if (const Pointer at{cell % ram.columns, cell / ram.columns};
                controller_.ram().cell(controller_.registers(), at) != cellAt(at))
                return false;
        return true;
    }

private:
    CellShape shape() const { return shapeOf(controller_.chip().cellFormat(controller_.registers())); }

    Cell cellAt(Pointer at) const {
        std::minstd_rand random(static_cast<std::uint32_t>(index_ << 16) +
                                static_cast<std::uint32_t>(at.row << 8 | at.column) * 64 + 1);
        Cell cell{};
        for (int field = 0; field < shape().fields; ++field)
            cell[static_cast<std::size_t>(field)] =
                shape().decode(field, static_cast<int>((random() >> 4) % (1U << shape().bitsIn(field))));
        return cell;
    }

    Controller controller_;
    std::array<Stream, 64> frames_;
    std::size_t index_ = 0;
};

struct Case {
    const char* label;
    Feed feed;
    double least = 8; ///< Against simavr; 0 for a figure with no budget.
};

} // namespace

int main() {
    using namespace std::chrono_literals;
    SimavrPart simavr;
    Frames simavrFrames(monoBytes);
    Frames copied(monoBytes);
    std::vector<Byte> copy(monoBytes);
    std::vector<Case> cases{
        {"SSD1306", {"SSD1306", {0x20, 0x00}}, 25},
        {"SSD1306 with segment remap", {"SSD1306", {0x20, 0x00, 0xA1}}, 25},
        {"the same, noting the line that wrote each cell", {"SSD1306", {0x20, 0x00, 0xA1}, 1}, 0},
        {"SSD1351 65k", {"SSD1351"}},
        {"SH1106", {"SH1106", {0xA1}}},
        {"SH1107", {"SH1107"}},
        {"SSD1322", {"SSD1322"}},
        {"SSD1327", {"SSD1327", {0xA0, 0x51}}},
        {"SSD1331 65k", {"SSD1331", {0xA0, 0x72}}},
        {"SSD1331 with 256 colours", {"SSD1331", {0xA0, 0x32}}},
    };
    Controller scrolling(*chipNamed("SSD1305"));
    scrolling.command(std::array<Byte, 8>{0xAF, 0x29, 0x01, 0x00, 0x06, 0x07, 0x01, 0x2F});

    std::vector<std::function<void()>> jobs{
        [&] {
            simavr.send(false, monoWindow);
            simavr.send(true, simavrFrames.next());
        },
        [&] { std::memcpy(copy.data(), copied.next().data(), copy.size()); },
        [&] { Controller(scrolling).advance(1s); },
        [&] { Controller(scrolling).advance(1h); },
    };
    const std::size_t firstCase = jobs.size();
    for (Case& each : cases)
        jobs.emplace_back(std::ref(each.feed));
    const std::vector<double> seconds = bench::secondsEach(jobs);
    if (!simavr.holds(simavrFrames.latest()) ||
        !std::ranges::all_of(cases, [](const Case& each) { return each.feed.holdsLatestFrame(); })) {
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
    for (std::size_t index = 0; index < cases.size(); ++index) {
        const std::string label = std::string(cases[index].label) + ", against simavr";
        const double ratio = rate(firstCase + index, cases[index].feed.dataBytes()) / peer;
        if (cases[index].least > 0)
            report.atLeast(label, ratio, "x", cases[index].least);
        else
            bench::Report::show(label, ratio, "x");
    }
    report.under("an hour of scrolling, against a second of it", seconds[3] / seconds[2], "x", 1.5);
    return report.exitStatus();
}
