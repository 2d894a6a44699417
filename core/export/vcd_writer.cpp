#include "export/vcd_writer.h"

#include "bus/i2c.h"
#include "bus/names.h"
#include "chip/controller.h"
#include "script/raw.h"
#include "script/vocabulary.h"

#include <fmt/format.h>

#include <cmath>

namespace oledlab {
namespace {

bool hasEvent(const Stream& stream, EventKind kind) {
    for (const Event event : stream)
        if (event.kind == kind)
            return true;
    return false;
}

Bus settledBus(const Program& program, Bus bus) {
    Bus stated;
    for (const Event event : program.stream)
        if (event.kind == EventKind::BusChange && stated.kind == BusKind::Unstated)
            stated = event.bus();
    const bool isWide = hasEvent(program.stream, EventKind::Words);
    if (bus.kind == BusKind::Unstated)
        bus.kind = stated.kind;
    if (bus.kind == BusKind::Unstated)
        bus.kind = isWide                                     ? BusKind::Parallel8080
                   : hasEvent(program.stream, EventKind::I2c) ? BusKind::I2c
                                                              : BusKind::Spi;
    if (bus.clockHz == 0 && bus.kind == stated.kind)
        bus.clockHz = stated.clockHz;
    if (bus.clockHz == 0)
        bus.clockHz = bus.kind == BusKind::I2c ? 400'000 : 2'500'000;
    if (bus.i2cAddress == 0)
        bus.i2cAddress = stated.i2cAddress;

    if (!program.chip().limits.hasBus(bus.kind))
        throw ValueError(fmt::format("the {} has no {} interface; use spi, 8080 or 6800", program.chip().name,
                                     busArguments({bus.kind})));
    if (isWide && !isParallel(bus.kind))
        throw ValueError("the stream has 16-bit or 18-bit words, which a serial bus cannot carry; use 8080 or 6800");
    return bus;
}

class VcdWriter {
public:
    VcdWriter(const Program& program, const Bus& bus, std::ostream& out, const Progress& progress)
        : program_(program), bus_(bus), out_(out), progress_(progress), controller_(program.chip()) {
        // Viewers make a sample of every tick, so the ticks are as coarse as the clock allows.
        const double picoseconds = 1e12 / bus.clockHz;
        for (tickExponent_ = 6;; --tickExponent_) {
            const double ticks = picoseconds / std::pow(10, tickExponent_);
            period_ = static_cast<std::int64_t>(std::ceil(ticks - 1e-6));
            if (period_ >= 4 && static_cast<double>(period_) < 1.01 * ticks)
                break;
        }
    }

    void write() {
        writeHeader();
        pass(2 * period_);
        for (const Event event : program_.stream) {
            position_ = event.begin;
            replies_.clear();
            if (isParallel(bus_.kind) && event.kind != EventKind::BusChange)
                controller_.apply(event, &replies_);
            writeEvent(event);
        }
        pass(2 * period_);
        text_ += fmt::format("#{}\n", now_);
        out_ << text_;
    }

private:
    static char identifier(Role role) { return static_cast<char>('A' + static_cast<int>(role)); }
    std::int64_t ticksOf(Duration time) const {
        return std::llround(static_cast<double>(time.count()) * std::pow(10, 3 - tickExponent_));
    }

    std::string pinName(Role role) const {
        const bool is8080 = bus_.kind == BusKind::Parallel8080, isI2c = bus_.kind == BusKind::I2c;
        switch (role) {
        case Role::Clock: return isParallel(bus_.kind) ? is8080 ? "WR" : "E" : isI2c ? "SCL" : "CLK";
        case Role::Data: return isI2c ? "SDA" : "MOSI";
        case Role::DataCommand: return "DC";
        case Role::Select: return "CS";
        case Role::Reset: return "RES";
        case Role::Read: return is8080 ? "RD" : "RW";
        default: return "D" + roleName(role).substr(1);
        }
    }

    void writeHeader() {
        constexpr std::array units{"ps", "ns", "us"};
        width_ = hasEvent(program_.stream, EventKind::Words) ? 18 : 8;
        std::vector<Role> roles = rolesOf(bus_.kind);
        std::erase_if(roles, [&](Role role) { return role >= dataLine(width_); });
        text_ = fmt::format(
            "$version oledlab $end\n$comment {} on {} $end\n$timescale {:.0f} {} $end\n$scope module oled $end\n",
            program_.chip().name, busArguments(bus_), std::pow(10, tickExponent_ % 3),
            units[static_cast<std::size_t>(tickExponent_ / 3)]);
        for (const Role role : roles)
            text_ += fmt::format("$var wire 1 {} {} $end\n", identifier(role), pinName(role));
        text_ += "$upscope $end\n$enddefinitions $end\n";
        levels_.fill(-1);
        const bool idlesHigh = bus_.kind == BusKind::I2c || bus_.kind == BusKind::Parallel8080;
        for (const Role role : roles)
            set(role, role == Role::Select || role == Role::Reset || (idlesHigh && role < Role::D0));
    }

    void set(Role role, bool level) {
        if (std::exchange(levels_[static_cast<std::size_t>(role)], level) == static_cast<int>(level))
            return;
        if (std::exchange(written_, now_) != now_)
            fmt::format_to(std::back_inserter(text_), "#{}\n", now_);
        text_ += {level ? '1' : '0', identifier(role), '\n'};
        if (text_.size() > 1 << 16) {
            out_ << std::exchange(text_, {});
            if (progress_)
                progress_(1.0 * position_ / program_.stream.endPosition());
        }
    }

    void pass(std::int64_t ticks) {
        if (ticks > INT64_MAX / 2 - now_)
            throw ValueError("the stream is too long for a VCD file at this clock; shorten its waits");
        now_ += ticks;
    }

    void writeEvent(const Event& event) {
        const bool isI2c = bus_.kind == BusKind::I2c;
        if (event.kind == EventKind::Wait) {
            pass(ticksOf(event.wait()));
        } else if (event.kind == EventKind::Reset) {
            for (const bool level : {false, true}) {
                set(Role::Reset, level);
                pass(ticksOf(std::chrono::microseconds(10)));
            }
        } else if (event.kind == EventKind::I2c && isI2c) {
            writeTransaction(event.bytes);
        } else if (event.kind == EventKind::I2c) {
            if (answersAt(bus_, event.bytes[0]))
                unframeI2c(event.bytes, [&](EventKind kind, Bytes run) { writeBurst({kind, run}); });
        } else if (isI2c && (event.kind == EventKind::Command || event.kind == EventKind::Data)) {
            writeTransaction(frameI2c(addressOn(bus_), event.kind, event.bytes));
        } else if (event.transfers() > 0 && (isParallel(bus_.kind) || !isRead(event))) {
            writeBurst(event);
        }
    }

    static bool isRead(const Event& event) {
        return event.kind == EventKind::ReadData || event.kind == EventKind::ReadStatus;
    }

    /// The data line changes a little after the clock falls, and is read as it rises.
    void writeBits(Word bits, int count) {
        while (count-- > 0) {
            pass(period_ / 4);
            set(Role::Data, bits >> count & 1);
            pass(period_ / 2 - period_ / 4);
            set(Role::Clock, true);
            pass(period_ - period_ / 2);
            set(Role::Clock, false);
        }
    }

    void writeTransaction(Bytes bytes) {
        const Byte address = bytes[0];
        const Word refusal = answersAt(bus_, address) ? 0 : 1;
        const auto setThenPass = [&](Role role, bool level, std::int64_t ticks) {
            set(role, level);
            pass(ticks);
        };
        setThenPass(Role::Data, false, period_ / 2);
        set(Role::Clock, false);
        writeBits(Word{address} << 2 | refusal, 9);
        for (const Byte byte : bytes.subspan(1))
            writeBits(Word{byte} << 1 | refusal, 9);
        pass(period_ / 4);
        setThenPass(Role::Data, false, period_ / 4);
        setThenPass(Role::Clock, true, period_ / 2);
        setThenPass(Role::Data, true, period_);
    }

    void writeBurst(const Event& event) {
        const bool isData = event.kind != EventKind::Command && event.kind != EventKind::ReadStatus;
        if (bus_.kind != BusKind::Spi3Wire)
            set(Role::DataCommand, isData);
        if (bus_.kind == BusKind::Parallel6800)
            set(Role::Read, isRead(event));
        set(Role::Select, false);
        pass(period_ / 2);
        for (std::size_t index = 0; index < event.transfers(); ++index) {
            Word value = event.kind == EventKind::Words ? event.word(index) : event.bytes[index];
            if (isRead(event) && index < replies_.size())
                value = replies_[index];
            if (isParallel(bus_.kind))
                writeStrobe(value, isRead(event));
            else
                writeBits(Word{isData} << 8 | value, bus_.clocksPerTransfer());
        }
        pass(period_ / 2);
        set(Role::Select, true);
        pass(period_ / 2);
    }

    void writeStrobe(Word value, bool reads) {
        const bool is8080 = bus_.kind == BusKind::Parallel8080;
        const Role strobe = is8080 && reads ? Role::Read : Role::Clock;
        for (int bit = 0; bit < width_; ++bit)
            set(dataLine(bit), value >> bit & 1);
        pass(period_ / 4);
        set(strobe, !is8080);
        pass(period_ / 2);
        set(strobe, is8080);
        pass(period_ - period_ / 2 - period_ / 4);
    }

    const Program& program_;
    Bus bus_;
    std::ostream& out_;
    const Progress& progress_;
    Position position_ = 0;
    Controller controller_; ///< For what the chip answers to reads.
    std::vector<Word> replies_;
    int tickExponent_ = 0; ///< A tick is this power of ten of picoseconds.
    std::int64_t period_ = 0;
    int width_ = 8;
    std::int64_t now_ = 0;
    std::int64_t written_ = -1;
    std::array<int, static_cast<std::size_t>(Role::Count)> levels_{};
    std::string text_;
};

} // namespace

void writeVcd(const Program& program, Bus bus, std::ostream& out, const Progress& progress) {
    VcdWriter(program, settledBus(program, bus), out, progress).write();
}

} // namespace oledlab
