// The time server always answers, from the simulated calendar.
#pragma once

#include <Arduino.h>

#define SNTP_OPMODE_POLL 0
#define ESP_SNTP_OPMODE_POLL SNTP_OPMODE_POLL

enum sntp_sync_status_t { SNTP_SYNC_STATUS_RESET, SNTP_SYNC_STATUS_COMPLETED, SNTP_SYNC_STATUS_IN_PROGRESS };
enum sntp_sync_mode_t { SNTP_SYNC_MODE_IMMED, SNTP_SYNC_MODE_SMOOTH };

inline void sntp_init() {
    oledlab::board::calendarSync.ask();
}

inline sntp_sync_status_t sntp_get_sync_status() {
    return yield(), oledlab::board::calendarSync.isAsked() ? SNTP_SYNC_STATUS_COMPLETED : SNTP_SYNC_STATUS_RESET;
}

inline void sntp_set_time_sync_notification_cb(void (*listener)(timeval*)) {
    oledlab::board::calendarSync.listen([listener] {
        timeval now{};
        gettimeofday(&now, nullptr);
        if (listener)
            listener(&now);
    });
}

OLEDLAB_SUCCEEDS(sntp_enabled)
OLEDLAB_IGNORED(sntp_get_timezone)
OLEDLAB_IGNORED(sntp_stop)
OLEDLAB_IGNORED(sntp_setoperatingmode)
OLEDLAB_IGNORED(sntp_setservername)
OLEDLAB_IGNORED(sntp_servermode_dhcp)
OLEDLAB_IGNORED(sntp_set_sync_mode)
OLEDLAB_IGNORED(sntp_set_sync_interval)

#define esp_sntp_init sntp_init
#define esp_sntp_stop sntp_stop
#define esp_sntp_setoperatingmode sntp_setoperatingmode
#define esp_sntp_setservername sntp_setservername
#define esp_sntp_servermode_dhcp sntp_servermode_dhcp
