// As much of libusb as oledlab, libftdi1, hidapi, pyusb and flashrom use, with one device at bus 1, port 4.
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
std::deque<Octets> replyPackets; ///< Of any chip but FTDI's.
std::deque<Octets> heldPackets;  ///< That a CH341A has not yet taken.
std::deque<libusb_transfer*> waitingTransfers;
bool isDetached = false;

struct Product {
    std::uint16_t vendor, id, release;
    std::uint8_t interfaces; ///< The last is the bridge's, except on an FTDI chip.
    std::uint8_t endpointOut, endpointIn;
    std::uint16_t packetSize;
    bool isHid = false;
};

Product product() {
    switch (desk().model) {
    case Model::Ft2232h: return {0x0403, 0x6010, 0x0700, 2, 0x02, 0x81, 512};
    case Model::Ft4232h: return {0x0403, 0x6011, 0x0800, 2, 0x02, 0x81, 512};
    case Model::Mcp2221: return {0x04D8, 0x00DD, 0x0100, 3, 0x03, 0x83, 64, true};
    case Model::Ch341: return {0x1A86, 0x5512, 0x0304, 1, 0x02, 0x82, 32};
    case Model::Ch347: return {0x1A86, 0x55DB, 0x0441, 3, 0x06, 0x86, 512};
    case Model::Ch347Hid: return {0x1A86, 0x55DC, 0x0241, 2, 0x06, 0x86, 512, true};
    case Model::Ch347f: return {0x1A86, 0x55DE, 0x0100, 5, 0x06, 0x86, 512};
    default: return {0x0403, 0x6014, 0x0900, 1, 0x02, 0x81, 512};
    }
}

template <typename Opaque>
Opaque* opaque() {
    return reinterpret_cast<Opaque*>(&token);
}

bool isFtdi() {
    return product().vendor == 0x0403;
}

/// A CH341A holds one reply, and takes no packet until that has been read.
void feedCh341() {
    for (; !heldPackets.empty() && replyPackets.empty(); heldPackets.pop_front())
        if (Octets reply = askWchChip(heldPackets.front()); !reply.empty())
            replyPackets.push_back(std::move(reply));
}

/// In HID mode, each message and each reply has its length in front.
Octets askCh347OverHid(std::span<const std::uint8_t> report) {
    const std::size_t length = report.size() < 2 ? 0 : report[0] + 256U * report[1];
    if (length == 0 || length + 2 > report.size()) {
        desk().complaints += "a report has the wrong length; ";
        return {};
    }
    Octets reply = askWchChip(report.subspan(2, length));
    if (!reply.empty()) {
        reply.insert(reply.begin(),
                     {static_cast<std::uint8_t>(reply.size()), static_cast<std::uint8_t>(reply.size() >> 8)});
        reply.resize(512, 0xEE);
    }
    return reply;
}

int writeOut(int endpoint, std::span<const std::uint8_t> bytes) {
    desk().endpoint = endpoint;
    const std::size_t room = countWrite(bytes.size());
    usbEvent.notify_all();
    if (isFtdi() && inMpsseMode)
        runMpsse(bytes.first(room), ftdiReplies);
    if (isHung() || isUnplugged())
        return isHung() ? LIBUSB_ERROR_TIMEOUT : LIBUSB_ERROR_NO_DEVICE;
    if (isFtdi()) // A chip whose reply buffer is full takes no more commands.
        return ftdiReplies.size() > 1024 ? LIBUSB_ERROR_TIMEOUT : 0;
    if (endpoint != product().endpointOut || (desk().model == Model::Mcp2221 && bytes.size() != 64))
        return LIBUSB_ERROR_PIPE;
    if (desk().model == Model::Ch341) {
        for (std::size_t at = 0; at < bytes.size(); at += 32)
            heldPackets.emplace_back(&bytes[at], &bytes[at] + std::min<std::size_t>(32, bytes.size() - at));
        feedCh341();
        return 0;
    }
    Octets reply = desk().model == Model::Mcp2221 ? askMcp2221(bytes)
                   : product().isHid              ? askCh347OverHid(bytes)
                                                  : askWchChip(bytes);
    if (!reply.empty())
        replyPackets.push_back(std::move(reply));
    return 0;
}

/// Gives its length, or one of libusb's errors.
int readPacket(int endpoint, unsigned char* into, int room) {
    if (endpoint != product().endpointIn || replyPackets.empty())
        return LIBUSB_ERROR_TIMEOUT;
    ++desk().reads;
    const Octets packet = std::move(replyPackets.front());
    replyPackets.pop_front();
    feedCh341();
    if (std::ssize(packet) > room)
        return LIBUSB_ERROR_OVERFLOW;
    std::copy(packet.begin(), packet.end(), into);
    return static_cast<int>(packet.size());
}

bool isDue(const libusb_transfer* transfer) {
    return transfer->status == LIBUSB_TRANSFER_CANCELLED || isUnplugged() ||
           ((transfer->endpoint & LIBUSB_ENDPOINT_IN) != 0 ? !replyPackets.empty() : heldPackets.empty());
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

void oledlab::standin::restartUsb() {
    const std::lock_guard lock(usbMutex);
    heldPackets.clear();
    replyPackets.assign(desk().hasStaleReply ? 1 : 0, {0x00, 0x00, 0x00, 0x00});
    isDetached = false;
}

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
    const Product is = product();
    *desc = {18, LIBUSB_DT_DEVICE, 0x200, 0, 0, 0, 64, is.vendor, is.id, is.release, 1, 2, 3, 1};
    return 0;
}

int libusb_get_config_descriptor(libusb_device*, uint8_t, libusb_config_descriptor** config) {
    static std::array<libusb_endpoint_descriptor, 2> endpoints;
    static std::array<libusb_interface_descriptor, 5> settings;
    static std::array<libusb_interface, 5> interfaces;
    static libusb_config_descriptor only;
    const Product is = product();
    const auto endpoint = [&](uint8_t address) {
        return libusb_endpoint_descriptor{
            7, LIBUSB_DT_ENDPOINT, address, static_cast<uint8_t>(is.isHid ? 3 : 2), is.packetSize, 1, 0, 0, nullptr, 0};
    };
    endpoints = {endpoint(is.endpointIn), endpoint(is.endpointOut)};
    for (uint8_t number = 0; number < is.interfaces; ++number) {
        // The CH347's UART is a HID interface too, and the MCP2221A's is not.
        const bool isHid = is.isHid && (desk().model != Model::Mcp2221 || number == 2);
        settings[number] = {
            9, LIBUSB_DT_INTERFACE, number,  0, 2, static_cast<uint8_t>(isHid ? LIBUSB_CLASS_HID : 0xFF), 0, 0,
            0, endpoints.data(),    nullptr, 0};
        interfaces[number] = {&settings[number], 1};
    }
    only = {9, LIBUSB_DT_CONFIG, 32, is.interfaces, 1, 0, 0x80, 50, interfaces.data(), nullptr, 0};
    *config = &only;
    return 0;
}

int libusb_get_active_config_descriptor(libusb_device* dev, libusb_config_descriptor** config) {
    return libusb_get_config_descriptor(dev, 0, config);
}

int libusb_open(libusb_device*, libusb_device_handle** dev_handle) {
    if (desk().forbidden)
        return LIBUSB_ERROR_ACCESS;
    if (desk().lacksWinUsb || desk().hasD2xx)
        return LIBUSB_ERROR_NOT_FOUND;
    ++desk().opens;
    inMpsseMode = false;
    *dev_handle = opaque<libusb_device_handle>();
    return 0;
}

libusb_device_handle* libusb_open_device_with_vid_pid(libusb_context*, uint16_t vendor_id, uint16_t product_id) {
    libusb_device_handle* handle = nullptr;
    if (desk().model != Model::None && vendor_id == product().vendor && product_id == product().id)
        libusb_open(opaque<libusb_device>(), &handle);
    return handle;
}

int libusb_claim_interface(libusb_device_handle*, int interface_number) {
    if (!isFtdi() && interface_number != product().interfaces - 1)
        desk().complaints += "that interface is not the bridge's; ";
    return desk().claimed || (desk().hasKernelDriver && !isDetached) ? LIBUSB_ERROR_BUSY : 0;
}

int libusb_detach_kernel_driver(libusb_device_handle*, int) {
    isDetached = true;
    return 0;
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
    int unwanted = 0;
    actual_length = actual_length ? actual_length : &unwanted;
    *actual_length = 0;
    if (isUnplugged())
        return LIBUSB_ERROR_NO_DEVICE;
    if ((endpoint & LIBUSB_ENDPOINT_IN) != 0) {
        const int result = isFtdi() ? readFtdi(data, length) : readPacket(endpoint, data, length);
        *actual_length = std::max(result, 0);
        return std::min(result, 0);
    }
    *actual_length = length;
    const int result = writeOut(endpoint, {data, static_cast<std::size_t>(length)});
    return heldPackets.empty() ? result : LIBUSB_ERROR_TIMEOUT;
}

int libusb_interrupt_transfer(libusb_device_handle* dev_handle, unsigned char endpoint, unsigned char* data, int length,
                              int* actual_length, unsigned timeout) {
    return libusb_bulk_transfer(dev_handle, endpoint, data, length, actual_length, timeout);
}

// hidapi keeps one read under way, from a thread of its own. flashrom keeps many.
libusb_transfer* libusb_alloc_transfer(int) {
    return static_cast<libusb_transfer*>(std::calloc(1, sizeof(libusb_transfer)));
}

void libusb_free_transfer(libusb_transfer* transfer) {
    std::free(transfer);
}

int libusb_submit_transfer(libusb_transfer* transfer) {
    const std::lock_guard lock(usbMutex);
    transfer->status = LIBUSB_TRANSFER_COMPLETED;
    transfer->actual_length = transfer->length;
    if ((transfer->endpoint & LIBUSB_ENDPOINT_IN) == 0)
        writeOut(transfer->endpoint, {transfer->buffer, static_cast<std::size_t>(transfer->length)});
    waitingTransfers.push_back(transfer);
    return 0;
}

int libusb_cancel_transfer(libusb_transfer* transfer) {
    const std::lock_guard lock(usbMutex);
    transfer->status = LIBUSB_TRANSFER_CANCELLED;
    usbEvent.notify_all();
    return 0;
}

int libusb_handle_events(libusb_context*) {
    std::unique_lock lock(usbMutex);
    if (!usbEvent.wait_for(lock, std::chrono::milliseconds(20),
                           [] { return std::ranges::any_of(waitingTransfers, isDue); }))
        return 0;
    const auto due = std::ranges::find_if(waitingTransfers, isDue);
    libusb_transfer* const transfer = *due;
    waitingTransfers.erase(due);
    if (transfer->status != LIBUSB_TRANSFER_CANCELLED && isUnplugged())
        transfer->status = LIBUSB_TRANSFER_NO_DEVICE;
    if (transfer->status == LIBUSB_TRANSFER_COMPLETED && (transfer->endpoint & LIBUSB_ENDPOINT_IN) != 0) {
        transfer->actual_length = readPacket(transfer->endpoint, transfer->buffer, transfer->length);
        if (transfer->actual_length < 0)
            transfer->status = LIBUSB_TRANSFER_OVERFLOW;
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
int libusb_kernel_driver_active(libusb_device_handle*, int) { return desk().hasKernelDriver && !isDetached; }
int libusb_attach_kernel_driver(libusb_device_handle*, int) { return 0; }
int libusb_handle_events_timeout(libusb_context* ctx, timeval*) { return libusb_handle_events(ctx); }
int libusb_get_max_packet_size(libusb_device*, unsigned char) { return product().packetSize; }
int libusb_set_option(libusb_context*, libusb_option, ...) { return 0; }
int libusb_set_auto_detach_kernel_driver(libusb_device_handle*, int) { return 0; }
int libusb_set_configuration(libusb_device_handle*, int) { return 0; }
int libusb_release_interface(libusb_device_handle*, int) { return 0; }
void libusb_unref_device(libusb_device*) {}
void libusb_free_device_list(libusb_device**, int) {}
void libusb_free_config_descriptor(libusb_config_descriptor*) {}
void libusb_close(libusb_device_handle*) {}
void libusb_exit(libusb_context*) {}
// clang-format on

} // extern "C"
