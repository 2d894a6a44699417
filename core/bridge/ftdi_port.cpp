#include "bridge/ftdi_port.h"

#if OLEDLAB_LIBFTDI
#include <ftdi.h>
#include <libusb.h>
#endif

namespace oledlab {

void requireFtdiFit(const UsbChip& chip, const BridgeSetup& setup) {
    if (setup.channelB && chip.model == "FT232H")
        throw BridgeError(Fault::NoDevice, "the FT232H has no channel B; leave ':B' out");
    const Pins& pins = setup.pins;
    if (chip.model == "FT4232H" && std::max({pins.clock, pins.data, pins.select, pins.dataCommand, pins.reset}) >= 8)
        throw BridgeError(Fault::Refused, "the FT4232H has no AC pins; use AD0 to AD7");
}

#if OLEDLAB_LIBFTDI

namespace {

class LibftdiPort final : public FtdiPort {
public:
    using Context = std::shared_ptr<ftdi_context>;

    LibftdiPort(Context context, const UsbChip& chip, bool channelB)
        : FtdiPort(chip.model), context_(std::move(context)) {
        ftdi_context* const ftdi = context_.get();

        ftdi_set_interface(ftdi, channelB ? INTERFACE_B : INTERFACE_A);
        ftdi->usb_read_timeout = ftdi->usb_write_timeout = static_cast<int>(patience.count());

        if (const int result = ftdi_usb_open_dev(ftdi, chip.device.get()); result < 0)
            throw BridgeError::of(result == -5 || result == -3 ? Fault::Busy : Fault::Unplugged, name());
        if (ftdi_write_data_set_chunksize(ftdi, 1 << 17) < 0 || ftdi_set_latency_timer(ftdi, 1) < 0 ||
            ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) < 0 || ftdi_set_bitmode(ftdi, 0, BITMODE_MPSSE) < 0 ||
            ftdi_tcioflush(ftdi) < 0)
            throw BridgeError::of(Fault::Unplugged, name());
    }

    std::vector<Byte> exchange(Bytes commands, std::size_t replies) override {
        const bool written = ftdi_write_data(context_.get(), commands.data(), static_cast<int>(commands.size())) >= 0;

        // libftdi gives the cause of a failed read only, so read even after a failed write.
        std::vector<Byte> reply(replies);
        const auto deadline = std::chrono::steady_clock::now() + patience;
        for (std::size_t got = 0; got < replies;) {
            const int count = ftdi_read_data(context_.get(), &reply[got], static_cast<int>(replies - got));
            if (count < 0)
                throw BridgeError::of(count == LIBUSB_ERROR_TIMEOUT ? Fault::Timeout : Fault::Unplugged, name());
            if (!written || (count == 0 && std::chrono::steady_clock::now() > deadline))
                throw BridgeError::of(Fault::Timeout, name());
            got += static_cast<std::size_t>(count);
        }
        return reply;
    }

private:
    Context context_;
};

} // namespace

std::unique_ptr<FtdiPort> openLibftdi(const BridgeSetup& setup) {
    const LibftdiPort::Context context(ftdi_new(), ftdi_free);
    const UsbChip chip = requireUsbChip(context ? context->usb_ctx : nullptr, BridgeKind::Ftdi, setup.device);
    requireFtdiFit(chip, setup);
    return std::make_unique<LibftdiPort>(context, chip, setup.channelB);
}

#else

std::unique_ptr<FtdiPort> openLibftdi(const BridgeSetup& setup) {
    const std::shared_ptr<libusb_context> context = newUsbContext();
    throw BridgeError::of(Fault::NoDriver,
                          "the " + chooseUsbChip(findUsbChips(context.get()), BridgeKind::Ftdi, setup.device).model);
}

#endif

} // namespace oledlab
