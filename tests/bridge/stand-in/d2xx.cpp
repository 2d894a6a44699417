// As much of FTDI's driver as opens a channel for MPSSE, with the types of ftd2xx.h.
#include "chips.h"

#include <algorithm>
#include <cstdio>

using namespace oledlab::standin;

namespace {

using Status = std::uint32_t;
constexpr Status ok = 0, notFound = 2, notOpened = 3, ioError = 4;

Octets d2xxReplies;
bool isInMpsse = false, hasTimeouts = false;

std::uint32_t channelsOfChip() {
    return desk().model == Model::Ft232h ? 1 : desk().model == Model::Ft2232h ? 2 : 4;
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {

Status FT_CreateDeviceInfoList(std::uint32_t* count) {
    *count = desk().hasD2xx && !isUnplugged() ? channelsOfChip() * (desk().hasTwin ? 2 : 1) : 0;
    return ok;
}

/// A channel that is open elsewhere tells nothing of itself. The twin has no EEPROM, and so no serial number.
Status FT_GetDeviceInfoDetail(std::uint32_t index, std::uint32_t* flags, std::uint32_t* type, std::uint32_t* /*id*/,
                              std::uint32_t* location, char* serial, char* /*description*/, void** /*handle*/) {
    const std::uint32_t channel = index % channelsOfChip();
    const bool isTwin = index >= channelsOfChip(), isSingle = channelsOfChip() == 1, isOpen = desk().claimed && !isTwin;
    *flags = isOpen ? 1 : 2;
    *type = isOpen ? 3 : isSingle ? 8 : channelsOfChip() == 2 ? 6 : 7;
    *location = isSingle ? 0x14 + isTwin : (0x14 + isTwin) << 4 | (channel + 1);
    if (!isOpen)
        std::snprintf(serial, 16, "%s%c", isTwin ? "" : "FT7ZQ1", isSingle ? 0 : 'A' + channel);
    return ok;
}

Status FT_Open(int index, void** handle) {
    if (!desk().hasD2xx || (desk().claimed && index < static_cast<int>(channelsOfChip())))
        return desk().hasD2xx ? notOpened : notFound;
    ++desk().opens;
    desk().endpoint = 2 + 2 * (index % static_cast<int>(channelsOfChip()));
    isInMpsse = hasTimeouts = false;
    *handle = &d2xxReplies;
    return ok;
}

Status FT_SetBitMode(void*, std::uint8_t /*mask*/, std::uint8_t mode) {
    isInMpsse = mode == 2;
    return ok;
}

Status FT_SetTimeouts(void*, std::uint32_t read, std::uint32_t write) {
    hasTimeouts = read > 0 && write > 0;
    return ok;
}

Status FT_Purge(void*, std::uint32_t buffers) {
    if ((buffers & 1) != 0)
        d2xxReplies.clear();
    return ok;
}

Status FT_Write(void*, const std::uint8_t* bytes, std::uint32_t count, std::uint32_t* done) {
    if (!hasTimeouts)
        desk().complaints += "with no timeouts, D2XX would wait for ever; ";
    *done = static_cast<std::uint32_t>(countWrite(count));
    if (isInMpsse)
        runMpsse({bytes, *done}, d2xxReplies);
    return isUnplugged() ? ioError : ok;
}

Status FT_Read(void*, std::uint8_t* bytes, std::uint32_t count, std::uint32_t* done) {
    ++desk().reads;
    *done = std::min(count, static_cast<std::uint32_t>(d2xxReplies.size()));
    std::copy_n(d2xxReplies.begin(), *done, bytes);
    d2xxReplies.erase(d2xxReplies.begin(), d2xxReplies.begin() + *done);
    return isUnplugged() ? ioError : ok;
}

// clang-format off
Status FT_ResetDevice(void*) { return ok; }
Status FT_SetUSBParameters(void*, std::uint32_t, std::uint32_t) { return ok; }
Status FT_SetChars(void*, std::uint8_t, std::uint8_t, std::uint8_t, std::uint8_t) { return ok; }
Status FT_SetLatencyTimer(void*, std::uint8_t) { return ok; }
Status FT_SetFlowControl(void*, std::uint16_t, std::uint8_t, std::uint8_t) { return ok; }
Status FT_Close(void*) { return ok; }
// clang-format on

} // extern "C"
// NOLINTEND(readability-identifier-naming)
