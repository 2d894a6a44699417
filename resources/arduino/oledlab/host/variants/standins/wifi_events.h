// Tells a sketch's handlers that its station has joined or left the network, a little after it asks to.
#pragma once

#include "large_boards.h"

#include <IPAddress.h>

#include <memory>
#include <vector>

#ifdef ESP8266
enum WiFiEvent_t {
    WIFI_EVENT_STAMODE_CONNECTED,
    WIFI_EVENT_STAMODE_DISCONNECTED,
    WIFI_EVENT_STAMODE_AUTHMODE_CHANGE,
    WIFI_EVENT_STAMODE_GOT_IP,
    WIFI_EVENT_STAMODE_DHCP_TIMEOUT,
    WIFI_EVENT_SOFTAPMODE_STACONNECTED,
    WIFI_EVENT_SOFTAPMODE_STADISCONNECTED,
    WIFI_EVENT_ANY = 9
};

struct WiFiEventStationModeConnected {
    String ssid;
    uint8_t channel = 6;
};
struct WiFiEventStationModeGotIP {
    IPAddress ip, mask{255, 255, 255, 0}, gw{192, 0, 2, 1};
};
struct WiFiEventStationModeDisconnected {
    String ssid;
    int reason;
};
#else
enum arduino_event_id_t {
    ARDUINO_EVENT_WIFI_READY,
    ARDUINO_EVENT_WIFI_SCAN_DONE,
    ARDUINO_EVENT_WIFI_STA_START,
    ARDUINO_EVENT_WIFI_STA_STOP,
    ARDUINO_EVENT_WIFI_STA_CONNECTED,
    ARDUINO_EVENT_WIFI_STA_DISCONNECTED,
    ARDUINO_EVENT_WIFI_STA_AUTHMODE_CHANGE,
    ARDUINO_EVENT_WIFI_STA_GOT_IP,
    ARDUINO_EVENT_WIFI_STA_GOT_IP6,
    ARDUINO_EVENT_WIFI_STA_LOST_IP,
    ARDUINO_EVENT_WIFI_AP_START,
    ARDUINO_EVENT_WIFI_AP_STOP,
    ARDUINO_EVENT_WIFI_AP_STACONNECTED,
    ARDUINO_EVENT_WIFI_AP_STADISCONNECTED,
    ARDUINO_EVENT_WIFI_AP_STAIPASSIGNED,
    ARDUINO_EVENT_PROV_INIT = 32,
    ARDUINO_EVENT_PROV_DEINIT,
    ARDUINO_EVENT_PROV_START,
    ARDUINO_EVENT_PROV_END,
    ARDUINO_EVENT_PROV_CRED_RECV,
    ARDUINO_EVENT_PROV_CRED_FAIL,
    ARDUINO_EVENT_PROV_CRED_SUCCESS,
    ARDUINO_EVENT_MAX,
    // The names in version 1 of the ESP32's core.
    SYSTEM_EVENT_WIFI_READY = 0,
    SYSTEM_EVENT_SCAN_DONE,
    SYSTEM_EVENT_STA_START,
    SYSTEM_EVENT_STA_STOP,
    SYSTEM_EVENT_STA_CONNECTED,
    SYSTEM_EVENT_STA_DISCONNECTED,
    SYSTEM_EVENT_STA_AUTHMODE_CHANGE,
    SYSTEM_EVENT_STA_GOT_IP,
    SYSTEM_EVENT_STA_LOST_IP
};
typedef arduino_event_id_t WiFiEvent_t, system_event_id_t;
typedef size_t WiFiEventId_t;
enum { WIFI_PROV_STA_AUTH_ERROR, WIFI_PROV_STA_AP_NOT_FOUND };

struct arduino_event_info_t {
    struct {
        struct {
            struct {
                uint32_t addr;
            } ip;
        } ip_info;
    } got_ip;
    struct {
        uint8_t reason;
    } wifi_sta_disconnected, disconnected;
    struct {
        uint8_t ssid[32], password[64];
    } prov_cred_recv;
    int prov_fail_reason;
};
typedef arduino_event_info_t WiFiEventInfo_t, system_event_info_t;

struct arduino_event_t {
    arduino_event_id_t event_id;
    arduino_event_info_t event_info;
};
#endif

typedef std::shared_ptr<std::function<void(WiFiEvent_t)>> WiFiEventHandler;

namespace oledlab::board {

class WiFiEvents {
#ifdef ESP8266
    static constexpr WiFiEvent_t joined = WIFI_EVENT_STAMODE_CONNECTED, addressed = WIFI_EVENT_STAMODE_GOT_IP,
                                 left = WIFI_EVENT_STAMODE_DISCONNECTED, any = WIFI_EVENT_ANY;
#else
    static constexpr WiFiEvent_t joined = ARDUINO_EVENT_WIFI_STA_CONNECTED, addressed = ARDUINO_EVENT_WIFI_STA_GOT_IP,
                                 left = ARDUINO_EVENT_WIFI_STA_DISCONNECTED, any = ARDUINO_EVENT_MAX;
#endif
    static constexpr uint8_t leftOnPurpose = 8; ///< IEEE 802.11's reason code.

public:
    /// Its number is for removeEvent().
    size_t onEvent(const std::function<void(WiFiEvent_t)>& handler, WiFiEvent_t wanted = any) {
        kept_.push_back(listen(wanted, handler));
        return kept_.size();
    }

#ifdef ESP8266
    // As on the board, each of these lasts only while the sketch keeps what it returns.
    WiFiEventHandler onStationModeConnected(const std::function<void(const WiFiEventStationModeConnected&)>& handler) {
        return listen(joined, [this, handler](WiFiEvent_t) { handler({joinedNetwork_}); });
    }
    WiFiEventHandler onStationModeGotIP(const std::function<void(const WiFiEventStationModeGotIP&)>& handler) {
        return listen(addressed, [this, handler](WiFiEvent_t) { handler({address_}); });
    }
    WiFiEventHandler
    onStationModeDisconnected(const std::function<void(const WiFiEventStationModeDisconnected&)>& handler) {
        return listen(left, [this, handler](WiFiEvent_t) { handler({joinedNetwork_, leftOnPurpose}); });
    }
#else
    size_t onEvent(const std::function<void(WiFiEvent_t, WiFiEventInfo_t)>& handler, WiFiEvent_t wanted = any) {
        return onEvent(
            [this, handler](WiFiEvent_t event) {
                handler(event, {{{{address_}}}, {leftOnPurpose}, {leftOnPurpose}, {}, 0});
            },
            wanted);
    }
    size_t onEvent(void (*handler)(arduino_event_t*), WiFiEvent_t wanted = any) {
        return onEvent(
            [handler](WiFiEvent_t event, WiFiEventInfo_t info) {
                arduino_event_t whole{event, info};
                handler(&whole);
            },
            wanted);
    }
    void removeEvent(size_t number) {
        if (number - 1 < kept_.size())
            kept_[number - 1].reset();
    }
#endif

protected:
    void announceJoining(const String& network, const IPAddress& address) {
        joinedNetwork_ = network;
        address_ = address;
        if (hasJoined_)
            return;
        hasJoined_ = true;
        announce(joined);
        announce(addressed);
    }
    void announceLeaving() {
        if (hasJoined_)
            announce(left);
        hasJoined_ = false;
    }

private:
    WiFiEventHandler listen(WiFiEvent_t wanted, const std::function<void(WiFiEvent_t)>& handler) {
        auto filtered = std::make_shared<WiFiEventHandler::element_type>([=](WiFiEvent_t event) {
            if (wanted == any || wanted == event)
                handler(event);
        });
        handlers_.emplace_back(filtered);
        return filtered;
    }

    void announce(WiFiEvent_t event) {
        due_.push_back(event);
        if (!timer_.isRunning())
            timer_.start(
                100 * millisecond, false, [](void* self) { static_cast<WiFiEvents*>(self)->deliver(); }, this);
    }

    /// From copies, since a handler may join again or add another.
    void deliver() {
        std::vector<WiFiEvent_t> events;
        events.swap(due_);
        for (const WiFiEvent_t event : events)
            for (const auto& each : decltype(handlers_)(handlers_))
                if (const WiFiEventHandler handler = each.lock())
                    (*handler)(event);
    }

    std::vector<WiFiEventHandler::weak_type> handlers_;
    std::vector<WiFiEventHandler> kept_;
    std::vector<WiFiEvent_t> due_;
    String joinedNetwork_;
    IPAddress address_;
    bool hasJoined_ = false;
    Timer timer_;
};

} // namespace oledlab::board
