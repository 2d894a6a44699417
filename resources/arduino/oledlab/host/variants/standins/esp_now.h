// Nobody is in range.
#pragma once

#include <WiFi.h>

enum esp_now_send_status_t { ESP_NOW_SEND_SUCCESS, ESP_NOW_SEND_FAIL };
enum { ESP_NOW_ROLE_IDLE, ESP_NOW_ROLE_CONTROLLER, ESP_NOW_ROLE_SLAVE, ESP_NOW_ROLE_COMBO };

struct esp_now_peer_info_t {
    uint8_t peer_addr[6], lmk[16], channel;
    int ifidx;
    bool encrypt;
};

struct esp_now_recv_info {
    uint8_t *src_addr, *des_addr;
};
typedef esp_now_recv_info esp_now_recv_info_t;
typedef void (*esp_now_recv_cb_t)(const uint8_t*, const uint8_t*, int);
typedef void (*esp_now_send_cb_t)(const uint8_t*, esp_now_send_status_t);

OLEDLAB_IGNORED(esp_now_init)
OLEDLAB_IGNORED(esp_now_add_peer)
OLEDLAB_IGNORED(esp_now_set_self_role)
OLEDLAB_IGNORED(esp_now_register_recv_cb)
OLEDLAB_IGNORED(esp_now_register_send_cb)
OLEDLAB_IGNORED(esp_now_send)
