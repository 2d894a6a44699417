// A Raspberry Pi's spidev, i2c-dev and GPIO chip, behind any open file. D/C is on GPIO24 and RES# on GPIO25.
#include "chips.h"

#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <map>

namespace oledlab::standin {
namespace {

constexpr int notOurs = -1;
std::map<int, unsigned> lineOfFile;
bool dataCommandLevel = false;

void driveLine(unsigned line, bool high) {
    if (line == 24)
        dataCommandLevel = high;
    else if (line == 25)
        panelResetPin(high);
}

int busFaultAfter(long bytes) {
    const long total = desk().bytesOut += bytes;
    return total > desk().unplugAfter ? ESHUTDOWN : total > desk().hangAfter ? ETIMEDOUT : 0;
}

int spiMessage(const spi_ioc_transfer& transfer) {
    if (transfer.len > 4096)
        return EMSGSIZE;
    if (const int fault = busFaultAfter(transfer.len))
        return fault;
    desk().fastestClockHz = transfer.speed_hz;
    for (const std::uint8_t byte : std::span(reinterpret_cast<const std::uint8_t*>(transfer.tx_buf), transfer.len))
        panelGets(dataCommandLevel, byte);
    return 0;
}

int i2cMessages(const i2c_rdwr_ioctl_data& all) {
    for (const i2c_msg& message : std::span(all.msgs, all.nmsgs)) {
        if (message.len > (desk().isUsbAdapter ? 61 : 8192) || (message.flags & ~I2C_M_IGNORE_NAK) != 0)
            return EINVAL;
        if (const int fault = busFaultAfter(message.len))
            return fault;
        if (!panelAcks(true, static_cast<std::uint8_t>(message.addr << 1)))
            return desk().isUsbAdapter ? ETIMEDOUT : EREMOTEIO;
        if (desk().givesNoAck && message.flags != I2C_M_IGNORE_NAK)
            return EREMOTEIO;
        Octets transaction(message.buf, message.buf + message.len);
        transaction.insert(transaction.begin(), static_cast<std::uint8_t>(message.addr));
        panelGetsI2c(transaction);
    }
    return 0;
}

int takeLine(int file, gpio_v2_line_request& request) {
    if (desk().forbidden || desk().claimed)
        return desk().forbidden ? EACCES : EBUSY;
    if (request.num_lines != 1 || (request.config.flags & ~GPIO_V2_LINE_FLAG_BIAS_PULL_UP) != GPIO_V2_LINE_FLAG_OUTPUT)
        return EINVAL;
    if (request.offsets[0] == 25)
        desk().isResetPulledUp = (request.config.flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP) != 0;
    request.fd = dup(file);
    lineOfFile[request.fd] = request.offsets[0];
    const gpio_v2_line_config_attribute& first = request.config.attrs[0];
    driveLine(request.offsets[0], request.config.num_attrs > 0 && first.attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES &&
                                      (first.attr.values & first.mask & 1) != 0);
    return 0;
}

/// An errno, 0, or notOurs.
int controlPi(int file, unsigned long request, void* argument) {
    switch (request) {
    case SPI_IOC_WR_MODE: return *static_cast<std::uint8_t*>(argument) == SPI_MODE_0 ? 0 : EINVAL;
    case SPI_IOC_MESSAGE(1): return spiMessage(*static_cast<spi_ioc_transfer*>(argument));
    case I2C_FUNCS: *static_cast<unsigned long*>(argument) = I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING; return 0;
    case I2C_RDWR: return i2cMessages(*static_cast<i2c_rdwr_ioctl_data*>(argument));
    case GPIO_GET_CHIPINFO_IOCTL:
        *static_cast<gpiochip_info*>(argument) = {"gpiochip0", "pinctrl-bcm2711", 58};
        return 0;
    case GPIO_V2_GET_LINE_IOCTL: return takeLine(file, *static_cast<gpio_v2_line_request*>(argument));
    case GPIO_V2_LINE_SET_VALUES_IOCTL: {
        const auto& values = *static_cast<gpio_v2_line_values*>(argument);
        if (!lineOfFile.contains(file) || (values.mask & 1) == 0)
            return EINVAL;
        driveLine(lineOfFile[file], (values.bits & 1) != 0);
        return 0;
    }
    default: return notOurs;
    }
}

} // namespace

extern "C" int ioctl(int fd, unsigned long request, ...) noexcept {
    va_list arguments;
    va_start(arguments, request);
    void* const argument = va_arg(arguments, void*);
    va_end(arguments);
    if (request == TIOCMBIS)
        desk().modemLines |= *static_cast<int*>(argument);
    const int result = desk().model == Model::RaspberryPi ? controlPi(fd, request, argument) : notOurs;
    if (result == notOurs)
        return static_cast<int>(syscall(SYS_ioctl, fd, request, argument));
    errno = result;
    return result == 0 ? 0 : -1;
}

} // namespace oledlab::standin
