// The thermostat example as screens-c, on an ATmega328P under simavr.
#include "base/words.h"
#include "bench/measure/measure.h"
#include "export/export.h"
#include "script/compiler.h"
#include "support/process.h"
#include "support/studio.h"

#include <QCoreApplication>
#include <sim_avr.h>
#include <sim_elf.h>

#include <sstream>

namespace {

using namespace oledlab;
using bench::Report;

// Bytes leave by two spare registers, one for each level of D/C. A write to the third ends a stage.
constexpr avr_io_addr_t commandRegister = 0x3E, dataRegister = 0x4A, stageRegister = 0x4B;
constexpr const char* firmware = R"(#include <avr/interrupt.h>
#include <avr/sleep.h>
#include "screens.h"

static void send(int is_data, const uint8_t *bytes, size_t count) {
    while (count--)
        *(is_data ? &GPIOR1 : &GPIOR0) = *bytes++;
}

oled_values shown = OLED_SAMPLES, now;

int main(void) {
    GPIOR2 = 0;
    oled_draw_home(&shown, send);
    GPIOR2 = 0;
    now = shown;
    now.temp = 21.8f;
    oled_update_home(&shown, &now, send);
    GPIOR2 = 0;
    cli();
    sleep_mode();
}
)";

struct Stage {
    Controller chip;
    double bytes = 0;
    avr_cycle_count_t endCycle = 0;
};

void takeWrite(avr_t* avr, avr_io_addr_t address, Byte byte, void* context) {
    auto& stages = *static_cast<std::vector<Stage>*>(context);
    if (address == stageRegister) {
        stages.back().endCycle = avr->cycle;
        stages.push_back({stages.back().chip});
        return;
    }
    stages.back().chip.apply({address == dataRegister ? EventKind::Data : EventKind::Command, Bytes(&byte, 1)});
    ++stages.back().bytes;
}

elf_firmware_t build(const test::Studio& studio, const Program& program) {
    std::ostringstream header;
    exportFormats()[chooseName("screens-c", namesOf(exportFormats()), "a format")].write(program, {}, header);
    test::writeBytes(studio.path("screens.h"), header.str());
    test::writeBytes(studio.path("main.c"), firmware);
    const test::Ran built =
        test::runProgram("avr-gcc", {"-mmcu=atmega328p", "-std=c99", "-Os", "-Wall", "-Wextra", "-Werror",
                                     studio.path("main.c"), "-o", studio.path("main.elf")});
    elf_firmware_t image{};
    if (built.status != 0 || elf_read_firmware(qPrintable(studio.path("main.elf")), &image) != 0)
        throw std::runtime_error("avr-gcc could not build the firmware: " + built.err);
    return image;
}

} // namespace

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    const test::Studio studio;
    const std::string script = test::readBytes(test::sourcePath("resources/examples/thermostat.oled"));
    const Program program = compileText(script);
    elf_firmware_t image = build(studio, program);

    std::vector<Stage> stages{{test::Rig(script.substr(0, script.find("\nvalue "))).controller}};
    avr_t* avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr_load_firmware(avr, &image);
    for (const avr_io_addr_t address : {commandRegister, dataRegister, stageRegister})
        avr_register_io_write(avr, address, takeWrite, &stages);
    int lowestStack = avr->ramend;
    while (stages.size() < 4 && avr_run(avr) == cpu_Running)
        if ((avr->flash[avr->pc + 1] & 0xF8) != 0xB8) // Not at an OUT, since SP is set in two halves.
            lowestStack = std::min(lowestStack, avr->data[R_SPH] << 8 | avr->data[R_SPL]);
    const Stage &draw = stages.at(1), &update = stages.at(2);
    if (idealImage(program.panel, draw.chip) != test::Rig(program).picture() ||
        idealImage(program.panel, update.chip) != test::Rig(compileText(script, {.values = {"temp=21.8"}})).picture())
        throw std::runtime_error("the AVR did not draw the preview");

    Report report("The thermostat example on an ATmega328P, under simavr");
    report.under("flash, with the start-up code", image.flashsize, "bytes", 6000);
    report.under("RAM: two sets of values, and the deepest stack",
                 image.datasize + image.bsssize + avr->ramend - lowestStack, "bytes", 200);
    Report::show("drawing the screen", static_cast<double>(draw.endCycle - stages[0].endCycle), "cycles");
    Report::show("a changed digit, against that",
                 static_cast<double>(update.endCycle - draw.endCycle) /
                     static_cast<double>(draw.endCycle - stages[0].endCycle),
                 "x");
    report.under("a changed digit, against the bytes of a frame", 100 * update.bytes / draw.bytes, "%", 10);
    return report.exitStatus();
}
