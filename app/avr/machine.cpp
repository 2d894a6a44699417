#include "machine.h"

#include "base/input_error.h"
#include "base/words.h"

#include <avr_eeprom.h>
#include <fmt/core.h>

namespace oledlab::avr {

Machine::Machine(const Board& board, const AvrImage& image, Translator& translator) : translator_(translator) {
    avr_global_logger_set([](avr_t*, int, const char*, va_list) {});
    core_ = avr_make_mcu_by_name(board.mcu.c_str());
    if (!core_)
        throw ValueError(fmt::format(
            "simavr has no chip {}. It has the ATmega 8 to 2560, the ATmega32U4, and the ATtiny 13, 24 to 85, 2313 and "
            "4313. It lacks the ATmega328PB, the ATtiny10, the XMEGA, and the 0, 1, 2 and Dx series, such as the "
            "ATmega4809",
            inQuotes(board.mcu)));
    avr_init(core_);
    if (image.flash.size() > core_->flashend + 1U || image.eeprom.size() > core_->e2end + 1U)
        throw ValueError(fmt::format("the image does not fit the {}, which has {} KiB of flash; choose its own chip",
                                     board.mcu, (core_->flashend + 1) >> 10));
    core_->frequency = board.hertz;
    core_->vcc = core_->avcc = core_->aref = 5000;
    core_->sleep = [](avr_t*, avr_cycle_count_t) {}; // By default it sleeps in real time.
    std::ranges::copy(image.flash, core_->flash);
    core_->codeend = core_->flashend;
    for (avr_eeprom_t* eeprom : peripherals<avr_eeprom_t>("eeprom"))
        std::ranges::copy(image.eeprom, eeprom->eeprom);
}

bool Machine::runUntil(Duration time) {
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    const avr_cycle_count_t end =
        static_cast<avr_cycle_count_t>(whole.count()) * core_->frequency +
        static_cast<avr_cycle_count_t>((time - whole).count()) * core_->frequency / 1'000'000'000;
    if (end > core_->cycle)
        after(end - core_->cycle, wake_); // A sleep skips to the next timer.
    while (core_->cycle < end && (core_->state == cpu_Running || core_->state == cpu_Sleeping))
        core_->run(core_);
    if (core_->state == cpu_Crashed) {
        const std::string cause = fmt::format("The program crashed at {:#x}: it ran off its flash, or wrote outside "
                                              "its RAM. Check that it is for this chip.",
                                              core_->pc);
        report(board::Report::Stopped, 0, 0, {reinterpret_cast<const Byte*>(cause.data()), cause.size()});
        return false;
    }
    if (core_->cycle < end && !std::exchange(hasHalted_, true))
        note("The program has halted: it sleeps with interrupts off.");
    report(board::Report::Reached, 0, 0, {}, time.count());
    return true;
}

std::uint64_t Machine::nanosecondsIn(avr_cycle_count_t cycles) const {
    constexpr std::uint64_t second = 1'000'000'000;
    return cycles / core_->frequency * second + cycles % core_->frequency * second / core_->frequency;
}

void Machine::report(board::Report::Kind kind, int pin, std::uint32_t value, Bytes bytes,
                     std::optional<std::uint64_t> start) {
    translator_.take(
        {start.value_or(now()), value, static_cast<std::uint16_t>(bytes.size()), kind, static_cast<Byte>(pin)}, bytes);
}

void Machine::note(std::string_view sentence) {
    report(board::Report::Note, 0, 0, {reinterpret_cast<const Byte*>(sentence.data()), sentence.size()});
}

void Machine::onWrite(avr_io_addr_t address, std::function<void(Byte)> write) {
    auto& hook = core_->io[AVR_DATA_TO_IO(address)].w;
    hook.param = &writers_.emplace_back(std::move(write));
    hook.c = [](avr_t*, avr_io_addr_t, Byte value, void* act) {
        (*static_cast<std::function<void(Byte)>*>(act))(value);
    };
}

void Machine::onRead(avr_io_addr_t address, std::function<Byte()> read) {
    auto& hook = core_->io[AVR_DATA_TO_IO(address)].r;
    hook.param = &readers_.emplace_back(std::move(read));
    hook.c = [](avr_t*, avr_io_addr_t, void* act) { return (*static_cast<std::function<Byte()>*>(act))(); };
}

std::function<void(Byte)> Machine::writerOf(avr_io_addr_t address) {
    return [this, address, hook = core_->io[AVR_DATA_TO_IO(address)].w](Byte value) {
        if (hook.c)
            hook.c(core_, address, value, hook.param);
        else
            core_->data[address] = value;
    };
}

std::function<Byte()> Machine::readerOf(avr_io_addr_t address) {
    return [this, address, hook = core_->io[AVR_DATA_TO_IO(address)].r] {
        return hook.c ? hook.c(core_, address, hook.param) : core_->data[address];
    };
}

void Machine::onSignal(avr_irq_t* signal, std::function<void(std::uint32_t)> take) {
    avr_irq_register_notify(
        signal,
        [](avr_irq_t*, std::uint32_t value, void* act) {
            (*static_cast<std::function<void(std::uint32_t)>*>(act))(value);
        },
        &listeners_.emplace_back(std::move(take)));
}

void Machine::after(avr_cycle_count_t cycles, std::function<void()>& act) {
    avr_cycle_timer_register(
        core_, cycles,
        [](avr_t*, avr_cycle_count_t, void* due) {
            (*static_cast<std::function<void()>*>(due))();
            return avr_cycle_count_t{0};
        },
        &act);
}

} // namespace oledlab::avr
