#include "bridge/d2xx.h"

#include <fmt/core.h>

#include <thread>

#ifdef _WIN32
#include <windows.h>
#define OLEDLAB_D2XX_CALL __stdcall
#else
#include <dlfcn.h>
#define OLEDLAB_D2XX_CALL
#endif

namespace oledlab {
namespace {

using Dword = std::uint32_t;
constexpr Dword d2xxDone = 0, d2xxNotFound = 2, d2xxNotOpened = 3;

void* d2xxFunction(const char* name) {
#ifdef _WIN32
    static const HMODULE library = LoadLibraryExW(L"ftd2xx.dll", nullptr, LOAD_LIBRARY_SEARCH_SYSTEM32);
    return library ? reinterpret_cast<void*>(GetProcAddress(library, name)) : nullptr;
#else
    return dlsym(RTLD_DEFAULT, name);
#endif
}

/// The arguments must have the very types of ftd2xx.h.
template <typename... Arguments>
Dword callD2xx(const char* name, Arguments... arguments) {
    const auto function = reinterpret_cast<Dword(OLEDLAB_D2XX_CALL*)(Arguments...)>(d2xxFunction(name));
    return function ? function(arguments...) : d2xxNotFound;
}

/// The driver lists each channel as a device.
struct D2xxChannel {
    Dword index;
    UsbChip chip; ///< With no model, it is open in another program, and nothing more is known of it.
    char letter = 'A';
};

std::vector<D2xxChannel> d2xxChannels() {
    constexpr Dword isOpenFlag = 1, firstType = 6;
    constexpr std::array models{"FT2232H", "FT4232H", "FT232H"};
    Dword count = 0;
    if (callD2xx("FT_CreateDeviceInfoList", &count) != d2xxDone)
        return {};
    std::vector<D2xxChannel> channels;
    for (Dword index = 0; index < count; ++index) {
        Dword flags = 0, type = 0, id = 0, location = 0;
        std::array<char, 17> serial{};
        std::array<char, 65> description{};
        void* handle = nullptr;
        if (callD2xx("FT_GetDeviceInfoDetail", index, &flags, &type, &id, &location, serial.data(), description.data(),
                     &handle) != d2xxDone)
            continue;
        D2xxChannel channel{index, {BridgeKind::Ftdi, {}, serial.data()}};
        if (type - firstType < models.size())
            channel.chip.model = models[type - firstType];
        else if ((flags & isOpenFlag) == 0)
            continue;
        std::string& place = channel.chip.place;
        if (channel.chip.model != "FT232H" && !place.empty()) {
            channel.letter = place.back();
            place.pop_back();
            location >>= 4; // Its last digit is the channel's.
        }
        if (place.empty()) // The chip has no EEPROM.
            place = fmt::format("port{:x}", location);
        channels.push_back(channel);
    }
    return channels;
}

std::vector<UsbChip> chipsOf(const std::vector<D2xxChannel>& channels) {
    std::vector<UsbChip> chips;
    for (const D2xxChannel& channel : channels)
        if (!channel.chip.model.empty() && std::ranges::count(chips, channel.chip.place, &UsbChip::place) == 0)
            chips.push_back(channel.chip);
    return chips;
}

class D2xxPort final : public FtdiPort {
public:
    /// In the order of FTDI's AN_135.
    explicit D2xxPort(const D2xxChannel& channel) : FtdiPort(channel.chip.model) {
        void* handle = nullptr;
        check(callD2xx("FT_Open", static_cast<int>(channel.index), &handle));
        handle_.reset(handle);
        constexpr Dword bothBuffers = 3, transferSize = 65536, timeout = patience.count();
        constexpr std::uint16_t rtsCts = 0x0100;
        constexpr Byte none = 0, latency = 1, mpsseMode = 2;
        call("FT_ResetDevice");
        call("FT_Purge", bothBuffers);
        call("FT_SetUSBParameters", transferSize, transferSize);
        call("FT_SetChars", none, none, none, none);
        call("FT_SetTimeouts", timeout, timeout);
        call("FT_SetLatencyTimer", latency);
        call("FT_SetFlowControl", rtsCts, none, none);
        call("FT_SetBitMode", none, none);
        call("FT_SetBitMode", none, mpsseMode);
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }

    std::vector<Byte> exchange(Bytes commands, std::size_t replies) override {
        std::vector<Byte> reply(replies);
        transfer("FT_Write", commands.data(), commands.size());
        transfer("FT_Read", reply.data(), replies);
        return reply;
    }

private:
    void check(Dword status) const {
        if (status != d2xxDone)
            throw BridgeError::of(status == d2xxNotOpened ? Fault::Busy : Fault::Unplugged, name());
    }

    template <typename... Arguments>
    void call(const char* function, Arguments... arguments) {
        check(callD2xx(function, handle_.get(), arguments...));
    }

    /// A timeout is no error to the driver, and shows only in the count.
    template <typename Data>
    void transfer(const char* function, Data* bytes, std::size_t count) {
        Dword done = 0;
        call(function, bytes, static_cast<Dword>(count), &done);
        if (done != count)
            throw BridgeError::of(Fault::Timeout, name());
    }

    std::unique_ptr<void, void (*)(void*)> handle_{nullptr, [](void* handle) { callD2xx("FT_Close", handle); }};
};

} // namespace

std::vector<UsbChip> findD2xxChips() {
    return chipsOf(d2xxChannels());
}

std::unique_ptr<FtdiPort> openD2xx(const BridgeSetup& setup) {
    const std::vector<D2xxChannel> channels = d2xxChannels();
    const std::vector<UsbChip> chips = chipsOf(channels);
    const bool someAreHidden =
        std::ranges::any_of(channels, [](const D2xxChannel& each) { return each.chip.model.empty(); });
    if (someAreHidden && (setup.device.empty() || std::ranges::count(chips, setup.device, &UsbChip::place) == 0))
        throw BridgeError(Fault::Busy, "an FTDI chip is busy, and may be the one that you mean; close the program that "
                                       "is using it, or name a free one as 'oledlab-cli bridges' lists it");
    if (chips.empty())
        return nullptr;
    const UsbChip chip = chooseUsbChip(chips, BridgeKind::Ftdi, setup.device);
    requireFtdiFit(chip, setup);
    for (const D2xxChannel& channel : channels)
        if (channel.chip.place == chip.place && channel.letter == (setup.channelB ? 'B' : 'A'))
            return std::make_unique<D2xxPort>(channel);
    throw BridgeError::of(Fault::Busy, "that channel of the " + chip.model);
}

} // namespace oledlab
