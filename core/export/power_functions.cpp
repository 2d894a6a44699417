#include "export/power_functions.h"

#include "chip/describe.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

constexpr std::chrono::milliseconds dischargeWait{100}; // SSD1305 section 8.10, and the same on its kin.

class PowerWriter {
public:
    PowerWriter(CodeWriter& code, const Chip& chip, const Registers& running)
        : code_(code), chip_(chip), running_(running) {}

    void open(std::string_view comment, const std::string& function, std::string_view parameters) {
        code_.text(fmt::format(
            "\n/* {} */\nstatic inline void {}(void (*write)(int is_data, const uint8_t *bytes, size_t count){})\n{{\n",
            comment, function, parameters));
        if (running_[Reg::Locked])
            send(chip_.bytesForKey(code::unlock));
    }

    void close() {
        if (running_[Reg::Locked])
            send(chip_.bytesForKey(code::lock));
        code_.text("}\n");
    }

    void set(Reg reg, Byte value) { send(chip_.bytesSetting(reg, running_.with(reg, value))); }

    /// Where the init has turned that supply on.
    void switchSupply(Reg reg, bool isOn) {
        if (running_[reg] && (reg != Reg::Regulator || chip_.ram.sleepShutsRam))
            set(reg, isOn ? running_[reg] : 0);
    }

    void wait(Duration time, std::string_view why) {
        code_.line(fmt::format("delay_us({}UL);", time / std::chrono::microseconds(1)), why);
    }

private:
    void send(Bytes bytes) {
        const auto call = [](bool isData, Bytes part) {
            const std::string text = fmt::format("\\x{:02X}", fmt::join(part, "\\x"));
            return part.empty() ? ""
                                : fmt::format("{}write({:d}, (const uint8_t *)\"{}\", {});", isData ? " " : "", isData,
                                              text, part.size());
        };
        const std::size_t low = chip_.framing.lowCount(bytes.size());
        code_.line(call(false, bytes.first(low)) + call(true, bytes.subspan(low)),
                   describeCommand(chip_, *chip_.commandFor(bytes[0]), bytes));
    }

    CodeWriter& code_;
    const Chip& chip_;
    const Registers& running_;
};

} // namespace

void addPowerFunctions(CodeWriter& code, const Chip& chip, const Registers& running, const std::string& name) {
    constexpr std::string_view delay = ",\n    void (*delay_us)(uint32_t microseconds)";
    PowerWriter writer(code, chip, running);
    writer.open("Sleep. The settings and the picture are kept. Do not draw until it is awake.", name + "_sleep", "");
    writer.set(Reg::Display, code::off);
    writer.switchSupply(Reg::ChargePump, false);
    writer.switchSupply(Reg::Regulator, false);
    writer.close();

    writer.open("Wakes it from sleep.", name + "_wake", delay);
    writer.switchSupply(Reg::Regulator, true);
    if (running[Reg::Regulator] && chip.limits.regulatorWait > Duration::zero())
        writer.wait(chip.limits.regulatorWait, "The regulator settles");
    writer.switchSupply(Reg::ChargePump, true);
    writer.set(Reg::Display, running[Reg::Display] == code::dim ? code::dim : code::on);
    writer.wait(chip.limits.wakeWait, "The outputs come on");
    writer.close();

    writer.open("Call this before the logic supply goes off. vcc_off lets the panel's VCC float, and must\n * never "
                "ground it; pass NULL where the module makes its own VCC.",
                name + "_power_down", std::string(delay) + ", void (*vcc_off)(void)");
    writer.set(Reg::Display, code::off);
    writer.switchSupply(Reg::ChargePump, false);
    code.line("if (vcc_off)");
    code.line("    vcc_off();");
    writer.wait(dischargeWait, "VCC discharges");
    writer.close();
}

} // namespace oledlab
