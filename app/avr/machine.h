#pragma once

#include "run/avr_image.h"
#include "run/translator.h"

#include <sim_avr.h>

#include <deque>
#include <string_view>

namespace oledlab::avr {

/// An AVR in simavr, and what its peripherals share.
class Machine {
public:
    /// Throws ValueError.
    Machine(const Board& board, const AvrImage& image, Translator& translator);

    /// False once the program has crashed.
    bool runUntil(Duration time);

    avr_t& core() { return *core_; }
    std::uint64_t nanosecondsIn(avr_cycle_count_t cycles) const;
    std::uint64_t now() const { return nanosecondsIn(core_->cycle); }
    void report(board::Report::Kind kind, int pin, std::uint32_t value, Bytes bytes = {},
                std::optional<std::uint64_t> start = {});
    void note(std::string_view sentence);

    /// simavr's own peripherals of one kind, such as "spi".
    template <typename Peripheral>
    std::vector<Peripheral*> peripherals(std::string_view kind) {
        std::vector<Peripheral*> found;
        for (avr_io_t* each = core_->io_port; each; each = each->next)
            if (each->kind == kind)
                found.insert(found.begin(), reinterpret_cast<Peripheral*>(each));
        return found;
    }

    /// In place of what simavr does when a register is written, or read.
    void onWrite(avr_io_addr_t address, std::function<void(Byte)> write);
    void onRead(avr_io_addr_t address, std::function<Byte()> read);
    /// What simavr does now, to be called from a replacement.
    std::function<void(Byte)> writerOf(avr_io_addr_t address);
    std::function<Byte()> readerOf(avr_io_addr_t address);
    void onSignal(avr_irq_t* signal, std::function<void(std::uint32_t)> take);
    /// `act` must outlive the machine. A later call for the same one takes this one's place.
    void after(avr_cycle_count_t cycles, std::function<void()>& act);

private:
    Translator& translator_;
    avr_t* core_ = nullptr;
    std::function<void()> wake_ = [] {};
    // simavr keeps pointers to these.
    std::deque<std::function<void(Byte)>> writers_;
    std::deque<std::function<Byte()>> readers_;
    std::deque<std::function<void(std::uint32_t)>> listeners_;
    bool hasHalted_ = false;
};

} // namespace oledlab::avr
