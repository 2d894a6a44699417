#include "app/shared/serial/port.h"

#include <QString>

#include <windows.h>

namespace oledlab {
namespace {

class ComPort final : public SerialLine {
public:
    ComPort(const std::string& name, int baud) : name_(name) {
        // Only COM1 to COM9 open without the prefix.
        const std::wstring path =
            QString::fromStdString(name.starts_with("\\\\") ? name : R"(\\.\)" + name).toStdWString();
        const HANDLE handle =
            CreateFileW(path.c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING, 0, nullptr);
        if (handle == INVALID_HANDLE_VALUE) {
            const bool isBusy = GetLastError() == ERROR_ACCESS_DENIED || GetLastError() == ERROR_SHARING_VIOLATION;
            throw BridgeError::of(isBusy ? Fault::Busy : Fault::NoDevice, "the serial port " + name);
        }
        port_.reset(handle);
        DCB settings{};
        settings.DCBlength = sizeof settings;
        settings.BaudRate = static_cast<DWORD>(baud);
        settings.fBinary = TRUE;
        settings.fDtrControl = DTR_CONTROL_ENABLE;
        settings.fRtsControl = RTS_CONTROL_ENABLE;
        settings.ByteSize = 8;
        settings.XonChar = 0x11; // Unused, but the two must differ.
        settings.XoffChar = 0x13;
        SetupComm(handle, bufferSize, bufferSize);
        if (!SetCommState(handle, &settings))
            throw BridgeError(Fault::NoDevice, name + " cannot be used as a serial port at this baud rate; see what "
                                                      "'oledlab-cli bridges' lists");
        wait(std::chrono::milliseconds(0));
    }

    void write(Bytes bytes) override {
        DWORD done = 0;
        const bool isThere = WriteFile(port_.get(), bytes.data(), static_cast<DWORD>(bytes.size()), &done, nullptr);
        if (!isThere || done != bytes.size())
            throw BridgeError::of(isThere ? Fault::Timeout : Fault::Unplugged, "the board on " + name_);
    }

    std::vector<Byte> read(std::chrono::milliseconds patience) override {
        std::vector<Byte> bytes(bufferSize);
        DWORD done = 0;
        if (!wait(patience) || !ReadFile(port_.get(), bytes.data(), bufferSize, &done, nullptr))
            throw BridgeError::of(Fault::Unplugged, "the board on " + name_);
        bytes.resize(done);
        return bytes;
    }

private:
    static constexpr DWORD bufferSize = 1 << 16;

    /// Makes a read return with the first bytes that come, or after this time with none.
    bool wait(std::chrono::milliseconds patience) {
        const auto time = static_cast<DWORD>(patience.count());
        COMMTIMEOUTS timeouts{MAXDWORD, time == 0 ? 0 : MAXDWORD, time, 0, 2000};
        return SetCommTimeouts(port_.get(), &timeouts);
    }

    std::string name_;
    std::unique_ptr<void, decltype(&CloseHandle)> port_{nullptr, CloseHandle};
};

} // namespace

std::vector<FoundPort> listSerialPorts() {
    HKEY key = nullptr;
    if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, L"HARDWARE\\DEVICEMAP\\SERIALCOMM", 0, KEY_READ, &key) != ERROR_SUCCESS)
        return {};
    std::vector<FoundPort> found;
    for (DWORD index = 0;; ++index) {
        std::array<wchar_t, 256> driver{}, port{};
        DWORD driverLength = 255, portBytes = 255 * sizeof(wchar_t);
        if (RegEnumValueW(key, index, driver.data(), &driverLength, nullptr, nullptr,
                          reinterpret_cast<BYTE*>(port.data()), &portBytes) != ERROR_SUCCESS)
            break;
        // The CH340's driver calls its ports Serial, as a computer's own are called, so only Bluetooth is told apart.
        found.push_back({QString::fromWCharArray(port.data()).toStdString(),
                         {},
                         !QString::fromWCharArray(driver.data()).contains("Bth")});
    }
    RegCloseKey(key);
    return found;
}

std::unique_ptr<SerialLine> openSerialPort(const std::string& name, int baud) {
    return std::make_unique<ComPort>(name, baud);
}

} // namespace oledlab
