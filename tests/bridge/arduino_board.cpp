#include "arduino_board.h"

#include "chip/command.h"
#include "run/avr_image.h"

extern "C" {
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>
}

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <unistd.h>

#include <stdexcept>

namespace oledlab::test {
namespace {

constexpr unsigned unoReset = 1, unoDataCommand = 2, unoSelect = 4; // D8, D9 and D10 in port B

} // namespace

template <void (ArduinoBoard::*Handler)(unsigned)>
void ArduinoBoard::listen(unsigned device, int signal) {
    avr_irq_register_notify(
        avr_io_getirq(avr_, device, signal),
        [](avr_irq_t*, uint32_t value, void* self) { (static_cast<ArduinoBoard*>(self)->*Handler)(value); }, this);
}

ArduinoBoard::ArduinoBoard(const Quirks& quirks)
    : quirks_(quirks), avr_(avr_make_mcu_by_name(quirks.isMega ? "atmega2560" : "atmega328p")) {
    termios raw{};
    cfmakeraw(&raw);
    elf_firmware_t firmware{};
    if (openpty(&master_, &slave_, nullptr, &raw, nullptr) != 0 ||
        elf_read_firmware(quirks.isMega         ? SKETCH_FIRMWARE "-mega"
                          : quirks.hasOldSketch ? SKETCH_FIRMWARE "-old"
                                                : SKETCH_FIRMWARE "-uno",
                          &firmware) != 0)
        throw std::runtime_error("there is no pty, or the sketch was not built");
    for (const int end : {master_, slave_})
        fcntl(end, F_SETFD, FD_CLOEXEC);
    port_ = ttyname(slave_);
    firmware.frequency = 16'000'000;
    avr_init(avr_);
    avr_load_firmware(avr_, &firmware);
    if (quirks.isMega) {
        constexpr std::ptrdiff_t bootStart = 0x3E000;
        const AvrImage loader = readAvrImage(ARDUINO_CORE "/bootloaders/stk500v2/stk500boot_v2_mega2560.hex");
        std::copy(loader.flash.begin() + bootStart, loader.flash.end(), avr_->flash + bootStart);
        avr_->pc = bootStart;
        avr_->codeend = avr_->flashend;
        portB_ = unoReset;
    }

    uint32_t noFlags = 0; // By default the UART echoes to the console, and sleeps when it is polled.
    avr_ioctl(avr_, AVR_IOCTL_UART_SET_FLAGS('0'), &noFlags);
    listen<&ArduinoBoard::onSerial>(AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT);
    listen<&ArduinoBoard::onSerialReady>(AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUT_XON);
    listen<&ArduinoBoard::onSerialFull>(AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUT_XOFF);
    if (!quirks.isMega)
        listen<&ArduinoBoard::onPortB>(AVR_IOCTL_IOPORT_GETIRQ('B'), IOPORT_IRQ_REG_PORT);
    listen<&ArduinoBoard::onSpi>(AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_OUTPUT);
    listen<&ArduinoBoard::onI2c>(AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT);
    thread_ = std::thread([this] { run(); });
}

ArduinoBoard::~ArduinoBoard() {
    finish();
    avr_terminate(avr_);
    close(slave_);
}

const std::string& ArduinoBoard::finish() {
    stopping_ = true;
    if (thread_.joinable())
        thread_.join();
    return script_;
}

bool ArduinoBoard::hasPullUps() const {
    constexpr int portC = 0x28, sdaAndScl = 0x30;
    return (avr_->data[portC] & sdaAndScl) != 0;
}

void ArduinoBoard::run() {
    constexpr avr_cycle_count_t slice = 2000, longestJob = 200'000;
    avr_cycle_count_t lastInput = 0;
    while (!stopping_ && takeFromHost(avr_->cycle > lastInput + longestJob ? 5 : 0)) {
        // Bytes reach the boot loader at the moment when they were sent, however busy this computer is.
        const auto age = std::chrono::duration<double>(std::chrono::steady_clock::now() - poweredUp_).count();
        while (quirks_.isMega && avr_->cycle < static_cast<avr_cycle_count_t>(std::min(age, 2.0) * avr_->frequency) &&
               avr_run(avr_) != cpu_Crashed) {
        }
        for (; serialReady_ && !incoming_.empty(); incoming_.pop_front()) {
            avr_raise_irq(avr_io_getirq(avr_, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), incoming_.front());
            lastInput = avr_->cycle;
        }
        for (const avr_cycle_count_t end = avr_->cycle + slice; avr_->cycle < end && !stopping_;)
            if (avr_run(avr_) == cpu_Crashed)
                stopping_ = true;
    }
    close(master_);
}

bool ArduinoBoard::takeFromHost(int waitMs) {
    pollfd line{master_, POLLIN, 0};
    std::array<unsigned char, 256> bytes{};
    const ssize_t count = poll(&line, 1, waitMs) > 0 ? read(master_, bytes.data(), bytes.size()) : 0;
    for (unsigned char& byte : std::span(bytes).first(static_cast<std::size_t>(std::max<ssize_t>(count, 0)))) {
        if (++bytesFromHost_ == quirks_.unplugAfter)
            return false;
        if (bytesFromHost_ == quirks_.restartAfter)
            avr_->pc = 0;
        if (bytesFromHost_ > quirks_.deafForBytes && survives(byte))
            incoming_.push_back(byte);
    }
    return true;
}

bool ArduinoBoard::survives(unsigned char& byte) {
    if (quirks_.damageOneIn == 0 || random_() % static_cast<unsigned>(quirks_.damageOneIn) != 0)
        return true;
    byte ^= static_cast<unsigned char>(1 + random_() % 255);
    return ++damagedBytes_ % 2 == 0;
}

void ArduinoBoard::onSerial(unsigned byte) {
    auto sent = static_cast<unsigned char>(byte);
    if (survives(sent) && write(master_, &sent, 1) != 1)
        stopping_ = true;
}

void ArduinoBoard::onPortB(unsigned levels) {
    if ((portB_ & ~levels & unoReset) != 0)
        script_ += "\nreset";
    portB_ = levels;
}

void ArduinoBoard::onSpi(unsigned byte) {
    if ((portB_ & (unoSelect | unoReset)) == unoReset)
        script_ += ((portB_ & unoDataCommand) != 0 ? "\ndata " : "\ncmd ") + hexByte(static_cast<Byte>(byte));
}

void ArduinoBoard::onI2c(unsigned message) {
    constexpr int twiControl = 0xBC, interruptEnable = 1;
    if (quirks_.stallsI2c)
        avr_->data[twiControl] &= ~interruptEnable;
    avr_twi_msg_irq_t packed{};
    packed.u.v = message;
    const avr_twi_msg_t bus = packed.u.twi;
    if ((bus.msg & TWI_COND_START) != 0) {
        addressed_ = bus.addr == quirks_.address << 1 && (portB_ & unoReset) != 0;
        if (addressed_)
            script_ += "\ni2c " + hexByte(static_cast<Byte>(quirks_.address));
    } else if (addressed_ && (bus.msg & TWI_COND_WRITE) != 0) {
        script_ += " " + hexByte(static_cast<Byte>(bus.data));
    } else {
        addressed_ = false;
    }
    if (addressed_)
        avr_raise_irq(avr_io_getirq(avr_, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT),
                      avr_twi_irq_msg(TWI_COND_ACK, static_cast<uint8_t>(bus.addr), 1));
}

} // namespace oledlab::test
