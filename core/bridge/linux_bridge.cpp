// spidev, i2c-dev and the GPIO character device. Only ioctls are used, so a wrong path is never written to.
#include "bridge/devices.h"

#if OLEDLAB_LINUX_BRIDGE

#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

namespace oledlab {
namespace {

std::vector<std::string> filesStartingWith(const std::filesystem::path& folder, std::string_view prefix) {
    std::vector<std::string> paths;
    std::error_code unreadable;
    for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable))
        if (entry.path().filename().string().starts_with(prefix))
            paths.push_back(entry.path().string());
    std::sort(paths.begin(), paths.end());
    return paths;
}

class DeviceFile {
public:
    DeviceFile(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
    explicit DeviceFile(std::string path) : name_(std::move(path)) {
        descriptor_ = ::open(name_.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
        if (descriptor_ < 0 && (errno == ENOENT || errno == ENODEV || errno == ENXIO))
            throw BridgeError(Fault::NoDevice, name_ + " was not found; enable the bus (raspi-config does so on a "
                                                       "Raspberry Pi), and see what 'oledlab-cli bridges' lists");
        if (descriptor_ < 0)
            fail();
    }
    DeviceFile(const DeviceFile&) = delete;
    DeviceFile& operator=(const DeviceFile&) = delete;
    ~DeviceFile() { ::close(descriptor_); }

    bool tryControl(unsigned long request, void* argument) const { return ioctl(descriptor_, request, argument) >= 0; }
    void control(unsigned long request, void* argument) const {
        if (!tryControl(request, argument))
            fail();
    }

    /// Throws what errno stands for.
    [[noreturn]] void fail() const {
        switch (const int cause = errno) {
        case EACCES:
        case EPERM:
            throw BridgeError(Fault::NoPermission,
                              "no permission to open " + name_ +
                                  "; join the groups spi, i2c and gpio, or see the udev rule "
                                  "60-oledlab.rules ('oledlab-cli bridges --udev-rule' prints it)");
        case EBUSY: throw BridgeError::of(Fault::Busy, name_);
        case ETIMEDOUT: throw BridgeError::of(Fault::Timeout, name_);
        case EAGAIN: throw BridgeError::of(Fault::StuckBus, name_); // Arbitration was lost.
        case ENODEV:
        case ESHUTDOWN: throw BridgeError::of(Fault::Unplugged, name_);
        case ENOTTY:
        case EISDIR:
            throw BridgeError(Fault::NoDevice,
                              name_ + " is not the right kind of device; see what 'oledlab-cli bridges' lists");
        default:
            throw BridgeError(Fault::Refused,
                              name_ + " failed (" + std::strerror(cause) + "); check the bus, the clock and the pins");
        }
    }

private:
    int descriptor_ = -1;
    std::string name_;
};

/// Only a Raspberry Pi's header is taken unasked: on other boards the same lines may drive anything.
std::string gpioChipFor(const BridgeSetup& setup) {
    if (!setup.gpioChip.empty())
        return setup.gpioChip;
    for (const std::string& path : filesStartingWith(std::filesystem::path(setup.device).parent_path(), "gpiochip")) {
        gpiochip_info info{};
        DeviceFile(path).control(GPIO_GET_CHIPINFO_IOCTL, &info);
        const std::string_view label = info.label;
        if (label.starts_with("pinctrl-bcm") || label.starts_with("pinctrl-rp1"))
            return path;
    }
    throw BridgeError(Fault::NoDevice, "no Raspberry Pi GPIO chip was found; name the chip (--gpio-chip) and its pins, "
                                       "or on I2C do without, by the pins 'reset=none'");
}

/// An output that starts high.
class GpioLine {
public:
    GpioLine(const BridgeSetup& setup, int pin) {
        if (pin == Pins::none)
            return;
        gpio_v2_line_request request{};
        request.offsets[0] = static_cast<__u32>(pin);
        request.num_lines = 1;
        std::string_view("oledlab").copy(request.consumer, sizeof request.consumer - 1);
        request.config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
        request.config.num_attrs = 1;
        request.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
        request.config.attrs[0].attr.values = request.config.attrs[0].mask = 1;
        const std::string chip = gpioChipFor(setup);
        // A line that is let go may become an input, and the pull-up then keeps the panel out of reset.
        gpio_v2_line_request pulledUp = request;
        pulledUp.config.flags |= GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
        if (const DeviceFile file(chip); file.tryControl(GPIO_V2_GET_LINE_IOCTL, &pulledUp))
            request = pulledUp;
        else
            file.control(GPIO_V2_GET_LINE_IOCTL, &request);
        line_ = std::make_unique<DeviceFile>(request.fd, chip);
    }

    void set(bool high) const {
        gpio_v2_line_values values{.bits = high ? 1U : 0U, .mask = 1};
        line_->control(GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
    }

private:
    std::unique_ptr<DeviceFile> line_;
};

/// The device is tried before any GPIO line is taken.
struct SpiFile : DeviceFile {
    explicit SpiFile(const BridgeSetup& setup) : DeviceFile(setup.device) {
        __u8 mode = SPI_MODE_0;
        control(SPI_IOC_WR_MODE, &mode);
    }
};

struct I2cFile : DeviceFile {
    explicit I2cFile(const BridgeSetup& setup) : DeviceFile(setup.device) {
        unsigned long abilities = 0;
        control(I2C_FUNCS, &abilities);
        if ((abilities & I2C_FUNC_I2C) == 0)
            throw BridgeError(Fault::Refused, setup.device + " speaks only SMBus; use an adapter with plain I2C");
        if (setup.ignoresAck && (abilities & I2C_FUNC_PROTOCOL_MANGLING) == 0)
            throw BridgeError(Fault::Refused,
                              setup.device + " cannot ignore a missing acknowledge; use an i2c-gpio bus, or ftdi");
    }
};

class LinuxSpi final : public Bridge {
public:
    explicit LinuxSpi(const BridgeSetup& setup)
        : file_(setup), dataCommand_(setup, setup.pins.dataCommand), reset_(setup, setup.pins.reset),
          clockHz_(setup.bus.clockHz) {}

    void write(std::span<const Burst> bursts) override {
        constexpr std::size_t spidevBuffer = 4096;
        for (const Burst& burst : bursts) {
            dataCommand_.set(burst.isData);
            forEachPiece(burst.bytes, spidevBuffer, [&](Bytes piece) {
                spi_ioc_transfer transfer{};
                transfer.tx_buf = reinterpret_cast<std::uintptr_t>(piece.data());
                transfer.len = static_cast<__u32>(piece.size());
                transfer.speed_hz = clockHz_;
                transfer.bits_per_word = 8;
                file_.control(SPI_IOC_MESSAGE(1), &transfer);
            });
        }
    }

    void holdReset(bool held) override { reset_.set(!held); }

private:
    SpiFile file_;
    GpioLine dataCommand_;
    GpioLine reset_;
    std::uint32_t clockHz_;
};

bool isUsbAdapter(const std::filesystem::path& device) {
    std::error_code unknown;
    const auto entry = device.parent_path() / "../sys/class/i2c-dev" / device.filename();
    return std::filesystem::canonical(entry, unknown).string().find("/usb") != std::string::npos;
}

/// The drivers of USB adapters refuse or garble a write that passes one of their reports.
class LinuxI2c final : public I2cBridge {
public:
    explicit LinuxI2c(const BridgeSetup& setup)
        : I2cBridge(setup.bus.i2cAddress, isUsbAdapter(setup.device) ? 32 : 1 + 1056), file_(setup),
          reset_(setup, setup.pins.reset), isUsb_(isUsbAdapter(setup.device)),
          flags_(setup.ignoresAck ? I2C_M_IGNORE_NAK : 0) {}

    void holdReset(bool held) override { reset_.set(!held); }

private:
    bool transmit(Byte address, std::span<const Transaction> transactions) override {
        for (Transaction bytes : transactions) {
            i2c_msg message{
                .addr = address, .flags = flags_, .len = static_cast<__u16>(bytes.size()), .buf = bytes.data()};
            i2c_rdwr_ioctl_data messages{.msgs = &message, .nmsgs = 1};
            if (file_.tryControl(I2C_RDWR, &messages))
                continue;
            // Adapters differ in how they report a NACK.
            if (errno == ENXIO || errno == EREMOTEIO || errno == EIO || (isUsb_ && errno == ETIMEDOUT))
                return false;
            file_.fail();
        }
        return true;
    }

    I2cFile file_;
    GpioLine reset_;
    bool isUsb_;
    __u16 flags_;
};

} // namespace

std::vector<FoundBridge> listLinuxBridges(const std::string& folder) {
    std::vector<FoundBridge> found;
    for (const std::string& path : filesStartingWith(folder, "spidev"))
        found.push_back({"linux:" + path, "Linux spidev: SPI"});
    for (const std::string& path : filesStartingWith(folder, "i2c-"))
        found.push_back({"linux:" + path, "Linux i2c-dev: I2C"});
    return found;
}

std::unique_ptr<Bridge> openLinuxBridge(const BridgeSetup& setup) {
    if (setup.bus.kind == BusKind::I2c)
        return std::make_unique<LinuxI2c>(setup);
    return std::make_unique<LinuxSpi>(setup);
}

} // namespace oledlab

#else

namespace oledlab {

std::vector<FoundBridge> listLinuxBridges(const std::string& /*folder*/) {
    return {};
}

std::unique_ptr<Bridge> openLinuxBridge(const BridgeSetup& /*setup*/) {
    throw BridgeError(Fault::NoDevice,
                      "this build has no linux bridge; use a USB adapter, or a board on a serial port");
}

} // namespace oledlab

#endif
