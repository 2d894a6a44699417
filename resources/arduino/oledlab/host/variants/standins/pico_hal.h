#pragma once

#define BOOTSEL false

inline struct RP2040 {
    /// Each core reads what the other has pushed. Every task but the first counts as the second core.
    class Fifo {
    public:
        bool push_nb(uint32_t value) {
            Words& words = to_[1 - cpuid()];
            return words.count < depth && (words.values[(words.first + words.count++) % depth] = value, true);
        }
        bool pop_nb(uint32_t* value) {
            Words& words = to_[cpuid()];
            return available() > 0 && (--words.count, *value = words.values[words.first++ % depth], true);
        }
        void push(uint32_t value) {
            while (!push_nb(value))
                yield();
        }
        uint32_t pop() {
            uint32_t value = 0;
            while (!pop_nb(&value)) {
            }
            return value;
        }
        int available() { return yield(), static_cast<int>(to_[cpuid()].count); }

    private:
        static constexpr unsigned depth = 8;
        struct Words {
            uint32_t values[depth];
            unsigned first, count;
        } to_[2]{};
    } fifo;

    static int cpuid() { return oledlab::board::runningTask() != firstCore; }
    [[noreturn]] void reboot() { oledlab::board::endRun("The sketch restarted the board, which ends a run."); }
    [[noreturn]] void restart() { reboot(); }
    uint32_t f_cpu() { return F_CPU; }
    int getFreeHeap() { return 200000; }
    OLEDLAB_IGNORED(wdt_begin)
    OLEDLAB_IGNORED(wdt_reset)

    static inline const oledlab::board::Task* const firstCore = oledlab::board::runningTask();
} rp2040;

inline void sleep_ms(uint32_t milliseconds) {
    delay(milliseconds);
}
inline void sleep_us(uint64_t microseconds) {
    oledlab::board::sleep(microseconds * oledlab::board::microsecond);
}
inline void gpio_put(unsigned pin, bool level) {
    digitalWrite(pin, level);
}
inline bool gpio_get(unsigned pin) {
    return digitalRead(pin) == HIGH;
}

inline float analogReadTemp(float = 3.3F) {
    oledlab::board::note("The sketch reads the chip's own thermometer, and there is none here.");
    return NAN;
}
