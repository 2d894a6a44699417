// As much of libusb as libftdi1, hidapi and pyusb use, with one device at bus 1, port 4.
#include "chips.h"

#include <libusb.h>

#include <algorithm>
#include <array>
#include <condition_variable>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <mutex>

using namespace oledlab::standin;

namespace {

char token; ///< Its address serves for every opaque pointer but one.
char twin;
std::mutex usbMutex;
std::condition_variable usbEvent;
Octets ftdiReplies;
bool inMpsseMode = false;
std::deque<Octets> hidReplies;
libusb_transfer* waitingTransfer = nullptr;
bool transferCancelled = false;

template <typename Opaque>
Opaque* opaque() {
    return reinterpret_cast<Opaque*>(&token);
}

bool isMcp() {
    return desk().model == Model::Mcp2221;
}

bool isUnplugged() {
    return desk().bytesOut > desk().unplugAfter;
}

int writeOut(int endpoint, std::span<const std::uint8_t> bytes) {
    ++desk().writes;
    desk().endpoint = endpoint;
    const long room = std::clamp(desk().unplugAfter - desk().bytesOut, 0L, std::ssize(bytes));
    desk().bytesOut += std::ssize(bytes);
    usbEvent.notify_all();
    if (desk().bytesOut > desk().hangAfter)
        return LIBUSB_ERROR_TIMEOUT;
    if (!isMcp() && inMpsseMode)
        runMpsse(bytes.first(static_cast<std::size_t>(room)), ftdiReplies);
    if (isUnplugged())
        return LIBUSB_ERROR_NO_DEVICE;
    if (!isMcp()) // A chip whose reply buffer is full takes no more commands.
        return ftdiReplies.size() > 1024 ? LIBUSB_ERROR_TIMEOUT : 0;
    if (bytes.size() != 64)
        return LIBUSB_ERROR_PIPE;
    if (Octets reply = askMcp2221(bytes); !reply.empty())
        hidReplies.push_back(std::move(reply));
    return 0;
}

/// Two status bytes lead each packet, even an empty one.
int readFtdi(unsigned char* into, int room) {
    ++desk().reads;
    int length = 0;
    do {
        const int count = std::min({510, room - length - 2, static_cast<int>(ftdiReplies.size())});
        into[length] = 0x32;
        into[length + 1] = 0x60;
        std::copy_n(ftdiReplies.begin(), count, into + length + 2);
        ftdiReplies.erase(ftdiReplies.begin(), ftdiReplies.begin() + count);
        length += 2 + count;
    } while (!ftdiReplies.empty() && room - length > 2);
    return length;
}

} // namespace

extern "C" {

int libusb_init(libusb_context** ctx) {
    if (ctx)
        *ctx = opaque<libusb_context>();
    return 0;
}

ssize_t libusb_get_device_list(libusb_context*, libusb_device*** list) {
    static std::array<libusb_device*, 3> devices{reinterpret_cast<libusb_device*>(&twin), opaque<libusb_device>(),
                                                 nullptr};
    const bool present = desk().model != Model::None && desk().model != Model::RaspberryPi && !isUnplugged();
    const std::size_t count = !present ? 0 : desk().hasTwin ? 2 : 1;
    *list = &devices[2 - count];
    return static_cast<ssize_t>(count);
}

int libusb_get_device_descriptor(libusb_device*, libusb_device_descriptor* desc) {
    *desc = {18, LIBUSB_DT_DEVICE, 0x200, 0, 0, 0, 64, 0x0403, 0x6014, 0x0900, 1, 2, 3, 1};
    if (desk().model == Model::Ft2232h) {
        desc->idProduct = 0x6010;
        desc->bcdDevice = 0x0700;
    } else if (desk().model == Model::Ft4232h) {
        desc->idProduct = 0x6011;
        desc->bcdDevice = 0x0800;
    } else if (isMcp()) {
        desc->idVendor = 0x04D8;
        desc->idProduct = 0x00DD;
    }
    return 0;
}

int libusb_get_config_descriptor(libusb_device*, uint8_t, libusb_config_descriptor** config) {
    static std::array<libusb_endpoint_descriptor, 2> endpoints;
    static libusb_interface_descriptor setting;
    static const std::array<libusb_interface, 2> interfaces{{{&setting, 1}, {&setting, 1}}};
    static libusb_config_descriptor only;
    const auto pick = [](int mcp, int ftdi) { return static_cast<uint8_t>(isMcp() ? mcp : ftdi); };
    const auto endpoint = [&](uint8_t address) {
        return libusb_endpoint_descriptor{
            7, LIBUSB_DT_ENDPOINT, address, pick(3, 2), static_cast<uint16_t>(isMcp() ? 64 : 512), 1, 0, 0, nullptr, 0};
    };
    endpoints = {endpoint(pick(0x83, 0x81)), endpoint(pick(0x03, 0x02))};
    setting = {9, LIBUSB_DT_INTERFACE, pick(2, 0), 0, 2, pick(LIBUSB_CLASS_HID, 0xFF), 0, 0,
               0, endpoints.data(),    nullptr,    0};
    const uint8_t count = desk().model == Model::Ft2232h || desk().model == Model::Ft4232h ? 2 : 1;
    only = {9, LIBUSB_DT_CONFIG, 32, count, 1, 0, 0x80, 50, interfaces.data(), nullptr, 0};
    *config = &only;
    return 0;
}

int libusb_get_active_config_descriptor(libusb_device* dev, libusb_config_descriptor** config) {
    return libusb_get_config_descriptor(dev, 0, config);
}

int libusb_open(libusb_device*, libusb_device_handle** dev_handle) {
    if (desk().forbidden)
        return LIBUSB_ERROR_ACCESS;
    if (desk().lacksWinUsb)
        return LIBUSB_ERROR_NOT_FOUND;
    ++desk().opens;
    inMpsseMode = false;
    *dev_handle = opaque<libusb_device_handle>();
    return 0;
}

int libusb_claim_interface(libusb_device_handle*, int) {
    return desk().claimed ? LIBUSB_ERROR_BUSY : 0;
}

int libusb_control_transfer(libusb_device_handle*, uint8_t request_type, uint8_t bRequest, uint16_t wValue, uint16_t,
                            unsigned char* data, uint16_t wLength, unsigned) {
    if (request_type == 0x80 && bRequest == LIBUSB_REQUEST_GET_DESCRIPTOR) {
        const bool isLanguages = (wValue & 0xFF) == 0;
        const std::array<uint8_t, 4> text{4, LIBUSB_DT_STRING, static_cast<uint8_t>(isLanguages ? 0x09 : 'X'),
                                          static_cast<uint8_t>(isLanguages ? 0x04 : 0)};
        std::copy_n(text.begin(), std::min<int>(wLength, 4), data);
        return std::min<int>(wLength, 4);
    }
    if (request_type == 0x40 && bRequest == 0x0B)
        inMpsseMode = wValue >> 8 == 2;
    if (request_type == 0x40 && bRequest == 0x00)
        ftdiReplies.clear();
    std::fill_n(data, wLength, 0);
    return wLength;
}

int libusb_bulk_transfer(libusb_device_handle*, unsigned char endpoint, unsigned char* data, int length,
                         int* actual_length, unsigned) {
    const std::lock_guard lock(usbMutex);
    *actual_length = 0;
    if (isUnplugged())
        return LIBUSB_ERROR_NO_DEVICE;
    if ((endpoint & LIBUSB_ENDPOINT_IN) != 0) {
        *actual_length = readFtdi(data, length);
        return 0;
    }
    *actual_length = length;
    return writeOut(endpoint, {data, static_cast<std::size_t>(length)});
}

int libusb_interrupt_transfer(libusb_device_handle* dev_handle, unsigned char endpoint, unsigned char* data, int length,
                              int* actual_length, unsigned timeout) {
    return libusb_bulk_transfer(dev_handle, endpoint, data, length, actual_length, timeout);
}

// hidapi keeps one read under way, from a thread of its own.
libusb_transfer* libusb_alloc_transfer(int) {
    return static_cast<libusb_transfer*>(std::calloc(1, sizeof(libusb_transfer)));
}

void libusb_free_transfer(libusb_transfer* transfer) {
    std::free(transfer);
}

int libusb_submit_transfer(libusb_transfer* transfer) {
    const std::lock_guard lock(usbMutex);
    waitingTransfer = transfer;
    transferCancelled = false;
    return 0;
}

int libusb_cancel_transfer(libusb_transfer*) {
    const std::lock_guard lock(usbMutex);
    transferCancelled = true;
    usbEvent.notify_all();
    return 0;
}

int libusb_handle_events(libusb_context*) {
    std::unique_lock lock(usbMutex);
    const auto isDue = [] { return waitingTransfer && (transferCancelled || isUnplugged() || !hidReplies.empty()); };
    if (!usbEvent.wait_for(lock, std::chrono::milliseconds(20), isDue))
        return 0;
    libusb_transfer* const transfer = waitingTransfer;
    waitingTransfer = nullptr;
    transfer->status = transferCancelled ? LIBUSB_TRANSFER_CANCELLED
                       : isUnplugged()   ? LIBUSB_TRANSFER_NO_DEVICE
                                         : LIBUSB_TRANSFER_COMPLETED;
    if (transfer->status == LIBUSB_TRANSFER_COMPLETED) {
        ++desk().reads;
        std::copy(hidReplies.front().begin(), hidReplies.front().end(), transfer->buffer);
        transfer->actual_length = 64;
        hidReplies.pop_front();
    }
    lock.unlock();
    transfer->callback(transfer);
    return 0;
}

int libusb_get_port_numbers(libusb_device* dev, uint8_t* port_numbers, int) {
    port_numbers[0] = dev == opaque<libusb_device>() ? 4 : 5;
    return 1;
}

int libusb_get_configuration(libusb_device_handle*, int* config) {
    *config = 1;
    return 0;
}

// clang-format off
int libusb_handle_events_completed(libusb_context* ctx, int*) { return libusb_handle_events(ctx); }
libusb_device* libusb_get_device(libusb_device_handle*) { return opaque<libusb_device>(); }
libusb_device* libusb_ref_device(libusb_device* dev) { return dev; }
uint8_t libusb_get_bus_number(libusb_device*) { return 1; }
uint8_t libusb_get_device_address(libusb_device*) { return 2; }
uint8_t libusb_get_port_number(libusb_device*) { return 4; }
int libusb_get_device_speed(libusb_device*) { return LIBUSB_SPEED_HIGH; }
int libusb_kernel_driver_active(libusb_device_handle*, int) { return 0; }
int libusb_attach_kernel_driver(libusb_device_handle*, int) { return 0; }
int libusb_detach_kernel_driver(libusb_device_handle*, int) { return 0; }
int libusb_set_configuration(libusb_device_handle*, int) { return 0; }
int libusb_release_interface(libusb_device_handle*, int) { return 0; }
void libusb_unref_device(libusb_device*) {}
void libusb_free_device_list(libusb_device**, int) {}
void libusb_free_config_descriptor(libusb_config_descriptor*) {}
void libusb_close(libusb_device_handle*) {}
void libusb_exit(libusb_context*) {}
// clang-format on

} // extern "C"
