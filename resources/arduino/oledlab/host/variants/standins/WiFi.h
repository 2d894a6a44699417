// WiFi that reports a connection, and never touches a network. Every request fails at once, except for the time.
#pragma once

#include "large_boards.h"
#include "wifi_events.h"

#include <Client.h>
#include <Server.h>
#include <Udp.h>

enum wl_status_t {
    WL_IDLE_STATUS,
    WL_NO_SSID_AVAIL,
    WL_SCAN_COMPLETED,
    WL_CONNECTED,
    WL_CONNECT_FAILED,
    WL_CONNECTION_LOST,
    WL_DISCONNECTED,
    WL_NO_SHIELD = 255
};
// From the network stack.
typedef uint8_t u8_t;
typedef uint16_t u16_t;
typedef uint32_t u32_t;
#define IPADDR4_INIT_BYTES(a, b, c, d)                                                                                 \
    { static_cast<u32_t>(IPAddress(a, b, c, d)) }

enum WiFiMode_t {
    WIFI_OFF,
    WIFI_STA,
    WIFI_AP,
    WIFI_AP_STA,
    WIFI_MODE_NULL = 0,
    WIFI_MODE_STA,
    WIFI_MODE_AP,
    WIFI_MODE_APSTA
};
typedef WiFiMode_t wifi_mode_t;
enum WiFiSleepType_t { WIFI_NONE_SLEEP, WIFI_LIGHT_SLEEP, WIFI_MODEM_SLEEP };
enum { WIFI_PHY_MODE_11B = 1, WIFI_PHY_MODE_11G, WIFI_PHY_MODE_11N };
enum { WIFI_PS_NONE, WIFI_PS_MIN_MODEM, WIFI_PS_MAX_MODEM };
enum wifi_power_t { WIFI_POWER_8_5dBm = 34, WIFI_POWER_11dBm = 44, WIFI_POWER_15dBm = 60, WIFI_POWER_19_5dBm = 78 };
#ifdef ESP8266
enum wifi_auth_mode_t { ENC_TYPE_TKIP = 2, ENC_TYPE_CCMP = 4, ENC_TYPE_WEP, ENC_TYPE_NONE = 7, ENC_TYPE_AUTO };
#else
enum wifi_auth_mode_t {
    WIFI_AUTH_OPEN,
    WIFI_AUTH_WEP,
    WIFI_AUTH_WPA_PSK,
    WIFI_AUTH_WPA2_PSK,
    WIFI_AUTH_WPA_WPA2_PSK,
    WIFI_AUTH_WPA2_ENTERPRISE,
    WIFI_AUTH_WPA3_PSK,
    WIFI_AUTH_WPA2_WPA3_PSK,
    WIFI_AUTH_WAPI_PSK,
    ENC_TYPE_CCMP = WIFI_AUTH_WPA2_PSK,
    ENC_TYPE_NONE = 7
};
#endif
enum { WIFI_SCAN_FAILED = -2, WIFI_SCAN_RUNNING };
enum { WL_MAC_ADDR_LENGTH = 6 };

namespace oledlab::board {

inline int refuseRequest() {
    note("The sketch asks for something from the network. oledlab is offline, so the request fails.");
    delay(1);
    return 0;
}

} // namespace oledlab::board

class WiFiClass : public oledlab::board::WiFiEvents {
public:
    wl_status_t begin() {
        announceJoining(network_, localIP());
        return status_ = WL_CONNECTED;
    }
    template <typename... Rest>
    wl_status_t begin(const String& network, Rest...) {
        network_ = network;
        return begin();
    }
    bool reconnect() { return begin() == WL_CONNECTED; }
    bool disconnect(bool = false, bool = false) {
        announceLeaving();
        return (status_ = WL_DISCONNECTED) != 0;
    }
    wl_status_t status() { return yield(), status_; }
    wl_status_t waitForConnectResult(unsigned long = 0) { return status(); }
    bool isConnected() { return status() == WL_CONNECTED; }
    bool mode(WiFiMode_t wanted) { return (mode_ = wanted) == wanted; }
    WiFiMode_t getMode() { return mode_; }
    bool beginSmartConfig() { return reconnect(); }

    // 192.0.2.x is kept for examples.
    IPAddress localIP() { return {192, 0, 2, 10}; }
    IPAddress gatewayIP() { return {192, 0, 2, 1}; }
    IPAddress dnsIP(int = 0) { return gatewayIP(); }
    IPAddress subnetMask() { return {255, 255, 255, 0}; }
    IPAddress softAPIP() { return {192, 168, 4, 1}; }
    int hostByName(const char*, IPAddress& address) { return (address = gatewayIP()) != 0U; }
    String macAddress() { return "02:00:00:C0:FF:EE"; }
    uint8_t* macAddress(uint8_t* to) { return static_cast<uint8_t*>(memcpy(to, "\2\0\0\xC0\xFF\xEE", 6)); }
    String softAPmacAddress() { return macAddress(); }
    String BSSIDstr(int = 0) { return macAddress(); }
    String SSID(int = 0) { return network_; }
    String softAPSSID() { return getHostname(); }
    String psk() { return {}; }
    String hostname() { return getHostname(); }
    bool hostname(const String&) { return true; }
    const char* getHostname() { return "oledlab"; }
    int RSSI(int = 0) { return -55; }
    int channel(int = 0) { return 6; }
    int scanNetworks(bool = false, bool = false) { return 1; }
    int scanComplete() { return 1; }
    wifi_auth_mode_t encryptionType(int) { return ENC_TYPE_CCMP; }

    OLEDLAB_SUCCEEDS(config)
    OLEDLAB_SUCCEEDS(softAP)
    OLEDLAB_SUCCEEDS(softAPConfig)
    OLEDLAB_SUCCEEDS(softAPdisconnect)
    OLEDLAB_SUCCEEDS(setHostname)
    OLEDLAB_SUCCEEDS(setAutoConnect)
    OLEDLAB_SUCCEEDS(setAutoReconnect)
    OLEDLAB_SUCCEEDS(setSleep)
    OLEDLAB_SUCCEEDS(setSleepMode)
    OLEDLAB_SUCCEEDS(setTxPower)
    OLEDLAB_SUCCEEDS(setPhyMode)
    OLEDLAB_SUCCEEDS(forceSleepBegin)
    OLEDLAB_SUCCEEDS(forceSleepWake)
    OLEDLAB_SUCCEEDS(smartConfigDone)
    OLEDLAB_SUCCEEDS(stopSmartConfig)
    OLEDLAB_SUCCEEDS(enableAP)
    OLEDLAB_SUCCEEDS(enableSTA)
    OLEDLAB_IGNORED(setOutputPower)
    OLEDLAB_FAILS(isHidden)
    OLEDLAB_IGNORED(persistent)
    OLEDLAB_IGNORED(softAPgetStationNum)
    OLEDLAB_IGNORED(scanDelete)
    OLEDLAB_IGNORED(printDiag)

private:
    wl_status_t status_ = WL_CONNECTED; // A board remembers its network.
    WiFiMode_t mode_ = WIFI_STA;
    String network_ = "oledlab";
};

inline WiFiClass WiFi;

class WiFiMulti {
public:
    OLEDLAB_SUCCEEDS(addAP)
    wl_status_t run(uint32_t = 0) { return yield(), WiFi.begin(); }
};

class WiFiClient : public Client {
public:
    int connect(IPAddress, uint16_t) override { return oledlab::board::refuseRequest(); }
    int connect(const char*, uint16_t) override { return oledlab::board::refuseRequest(); }
    int connect(IPAddress, uint16_t, int) { return oledlab::board::refuseRequest(); }
    int connect(const String&, uint16_t, int = 0) { return oledlab::board::refuseRequest(); }
    size_t write(uint8_t) override { return 0; }
    int available() override { return yield(), 0; }
    int read() override { return available() - 1; }
    int read(uint8_t*, size_t) override { return read(); }
    int peek() override { return read(); }
    void stop() override {}
    uint8_t connected() override { return available() > 0; }
    operator bool() override { return false; }
    IPAddress remoteIP() { return {}; }
    using Print::write;
    uint16_t remotePort() { return 0; }
    OLEDLAB_IGNORED(setNoDelay)
    OLEDLAB_IGNORED(keepAlive)
};

class WiFiClientSecure : public WiFiClient {
public:
    OLEDLAB_IGNORED(setInsecure)
    OLEDLAB_IGNORED(setCACert)
    OLEDLAB_IGNORED(setCACertBundle)
    OLEDLAB_IGNORED(setCertificate)
    OLEDLAB_IGNORED(setPrivateKey)
    OLEDLAB_IGNORED(setTrustAnchors)
    OLEDLAB_IGNORED(setClientRSACert)
    OLEDLAB_IGNORED(setHandshakeTimeout)
    OLEDLAB_IGNORED(setBufferSizes)
    OLEDLAB_SUCCEEDS(setFingerprint)
    OLEDLAB_FAILS(verify)
};

class WiFiServer {
public:
    WiFiServer(uint16_t = 80) {}
    WiFiClient available() { return yield(), WiFiClient(); }
    WiFiClient accept() { return available(); }
    OLEDLAB_IGNORED(begin)
    OLEDLAB_IGNORED(stop)
    OLEDLAB_IGNORED(close)
    OLEDLAB_IGNORED(end)
    OLEDLAB_IGNORED(setNoDelay)
    OLEDLAB_FAILS(hasClient)
};

/// A packet to a time server is answered from the simulated calendar (RFC 5905, figure 8).
class WiFiUDP : public UDP {
public:
    uint8_t begin(uint16_t port) override { return (localPort_ = port) == port; }
    void stop() override {}
    uint16_t localPort() const { return localPort_; }
    int beginPacket(IPAddress, uint16_t port) override { return (port_ = port) == port; }
    int beginPacket(const char*, uint16_t port) override { return beginPacket(IPAddress(), port); }
    size_t write(uint8_t) override { return 1; }
    using Print::write;
    int endPacket() override { return (isAnswerDue_ = port_ == 123) || !oledlab::board::refuseRequest(); }

    int parsePacket() override {
        yield();
        unread_ = isAnswerDue_ ? sizeof answer_ : 0;
        isAnswerDue_ = false;
        const uint32_t from1900 = oledlab::board::calendarSeconds() + 2'208'988'800U;
        for (int at = 16; at < 48; at += 8)
            for (int part = 0; part < 4; ++part)
                answer_[at + part] = static_cast<uint8_t>(from1900 >> (24 - 8 * part));
        return unread_;
    }
    int available() override { return unread_; }
    int peek() override { return unread_ > 0 ? answer_[sizeof answer_ - unread_] : -1; }
    int read() override { return unread_ > 0 ? answer_[sizeof answer_ - unread_--] : -1; }
    int read(unsigned char* to, size_t most) override {
        return static_cast<int>(readBytes(to, min(most, size_t(unread_))));
    }
    int read(char* to, size_t most) override { return read(reinterpret_cast<unsigned char*>(to), most); }
    void flush() override { unread_ = 0; }
    IPAddress remoteIP() override { return WiFi.gatewayIP(); }
    uint16_t remotePort() override { return port_; }

private:
    uint16_t localPort_ = 0, port_ = 0;
    bool isAnswerDue_ = false;
    uint8_t answer_[48] = {0x24, 1}; ///< Version 4, from a server of the first stratum.
    int unread_ = 0;
};

#ifdef ESP8266
typedef WiFiClass ESP8266WiFiClass;
typedef WiFiMulti ESP8266WiFiMulti;

namespace BearSSL {

using ::WiFiClientSecure;

struct X509List {
    X509List(const char* = nullptr) {}
    OLEDLAB_SUCCEEDS(append)
};

struct PrivateKey {
    PrivateKey(const char* = nullptr) {}
};

} // namespace BearSSL

using BearSSL::PrivateKey;
using BearSSL::X509List;
#endif
