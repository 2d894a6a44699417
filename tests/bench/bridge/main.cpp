// What updates cost on USB. The real libftdi1 and hidapi run over the stand-in, which counts; nothing is timed there.
#include "base/words.h"
#include "bench/measure/measure.h"
#include "bridge/devices.h"
#include "bridge/sender.h"
#include "chip/ram_writer.h"
#include "desk.h"
#include "panel/panel_file.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <iostream>

namespace {

using namespace oledlab;
using standin::desk;

struct Cost {
    double writes, transfers, usbBytes, panelBytes;
};

/// A panel on a bridge, in step with a preview.
class Session {
public:
    Session(const char* panelId, BusKind bus, const char* bridge = "ftdi",
            standin::Desk wiring = {standin::Model::Ft232h})
        : chip_(*findPanel(panelId).chip), preview_(chip_) {
        wiring.wired = bus == BusKind::I2c ? standin::Wired::I2c : standin::Wired::Spi;
        standin::plug(wiring);
        const BridgeSetup setup = settleBridge({bridge, {bus}}, chip_);
        sender_ = std::make_unique<Sender>(openDevice(setup), setup, chip_);
        for (const std::vector<Byte>& command : findPanel(panelId).init)
            addCommand(edits_, chip_, command);
        draw(0, 0, 0, 0);
    }

    Cost setContrast() {
        Registers registers = preview_.registers();
        registers[Reg::Contrast] ^= 1;
        addCommand(edits_, chip_, chip_.commandSetting(Reg::Contrast)->encode(registers));
        return send();
    }

    /// Lights one rectangle on black.
    Cost draw(int left, int top, int width, int height) {
        applyEdits();
        RamWriter(edits_, chip_, preview_.registers())
            .paint(chip_.ram.cells(), cellsOf(chip_, [&](int x, int y) {
                       return Box{left, top, width, height}.contains(x, y) ? argbOf(255, 255, 255) : 0;
                   }));
        return send();
    }

    Cost fromBlack(int left, int top, int width, int height) {
        draw(0, 0, 0, 0);
        return draw(left, top, width, height);
    }

private:
    void applyEdits() {
        for (const Event event : edits_)
            preview_.apply(event);
        edits_ = {};
    }

    Cost send() {
        applyEdits();
        desk().writes = desk().reads = desk().bytesOut = 0;
        const std::uint64_t before = sender_->throughput().bytes;
        sender_->show(preview_);
        return {static_cast<double>(desk().writes), static_cast<double>(desk().writes + desk().reads),
                static_cast<double>(desk().bytesOut), static_cast<double>(sender_->throughput().bytes - before)};
    }

    const Chip& chip_;
    Controller preview_;
    Stream edits_;
    std::unique_ptr<Sender> sender_;
};

/// The USB transfers that pyftdi takes for the I2C writes of a script; 0 if it could not be run.
double pyftdiTransfers(const std::string& script) {
    std::vector<std::string> words{"/usr/bin/python3", PYFTDI_CLIENT, STAND_IN_LIBRARY, "i2c"};
    for (const std::string_view line : split(script, '\n')) {
        if (line.starts_with("i2c "))
            words.emplace_back(line.substr(4));
    }
    std::vector<char*> arguments(words.size() + 1);
    std::transform(words.begin(), words.end(), arguments.begin(), [](std::string& word) { return word.data(); });
    std::string wiring = "STAND_IN=ft232h i2c";
    const std::array<char*, 2> environment{wiring.data()};

    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
        return 0;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t child = 0;
    int status = 1;
    if (posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environment.data()) == 0)
        waitpid(child, &status, 0);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    std::array<char, 32> output{};
    const bool answered = status == 0 && read(ends[0], output.data(), output.size() - 1) > 0;
    close(ends[0]);
    return answered ? std::strtod(output.data(), nullptr) : 0;
}

} // namespace

int main() {
    bench::Report report("Updates through a bridge, which is an FT232H unless it is named");
    for (const std::string panel : {"ssd1306-128x64", "nhd-2.23-12832", "nhd-1.5-128128g"}) {
        Session spi(panel.c_str(), BusKind::Spi);
        const Cost contrast = spi.setContrast();
        report.under(panel + ": contrast, USB writes", contrast.writes, "", 2);
        report.under(panel + ": contrast, on USB", contrast.usbBytes, "bytes", 32);

        const Cost frame = spi.fromBlack(0, 0, 132, 128);
        bench::Report::show(panel + ": frame, USB writes", frame.writes, "");
        bench::Report::show(panel + ": frame, on the bus", frame.panelBytes, "bytes");
        const Cost aligned = spi.fromBlack(40, 8, 8, 8);
        report.under(panel + ": 8x8 against a frame, on USB", 100 * aligned.usbBytes / frame.usbBytes, "%", 5);
        const Cost straddling = spi.fromBlack(40, 11, 8, 8);
        report.under(panel + ": 8x8 across two pages, on the bus", 100 * straddling.panelBytes / frame.panelBytes, "%",
                     5);
    }

    // Each limit is what the chip's packets allow for 1,024 bytes, with room for the commands around them.
    using standin::Model;
    for (const auto& [title, bridge, wiring, mostOnSpi, mostOnI2c] :
         {std::tuple{"FT232H on D2XX", "ftdi", standin::Desk{.model = Model::Ft232h, .hasD2xx = true}, 3, 6},
          {"FT4232H", "ftdi", {Model::Ft4232h}, 3, 6},
          {"CH341A", "ch341", {Model::Ch341}, 90, 8},
          {"CH347", "ch347", {Model::Ch347}, 16, 10},
          {"CH347 on HID", "ch347", {Model::Ch347Hid}, 16, 10}}) {
        for (const BusKind bus : {BusKind::Spi, BusKind::I2c}) {
            const std::string name = title + std::string(bus == BusKind::Spi ? ", SPI" : ", I2C");
            Session session("ssd1306-128x64", bus, bridge, wiring);
            report.under(name + ": contrast, USB transfers", session.setContrast().transfers, "", 8);
            report.under(name + ": frame, USB transfers", session.draw(0, 0, 128, 64).transfers, "",
                         bus == BusKind::Spi ? mostOnSpi : mostOnI2c);
        }
    }

    Session i2c("ssd1306-128x64", BusKind::I2c);
    desk().script.clear();
    const Cost frame = i2c.draw(0, 0, 128, 64);
    const double theirs = pyftdiTransfers(desk().script);
    if (theirs == 0) {
        std::cerr << "pyftdi did not send the frame; install python3-ftdi\n";
        return 1;
    }
    bench::Report::show("I2C frame, USB transfers", frame.transfers, "");
    bench::Report::show("I2C frame, USB transfers of pyftdi", theirs, "");
    report.atLeast("I2C frame, pyftdi against oledlab", theirs / frame.transfers, "x", 20);
    return report.exitStatus();
}
