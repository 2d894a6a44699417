#pragma once

#include "board/board.h"
#include "esp_err.h"

#include <Arduino.h>

typedef void (*esp_timer_cb_t)(void*);
enum esp_timer_dispatch_t { ESP_TIMER_TASK, ESP_TIMER_ISR };

struct esp_timer_create_args_t {
    esp_timer_cb_t callback;
    void* arg;
    esp_timer_dispatch_t dispatch_method;
    const char* name;
    bool skip_unhandled_events;
};

struct esp_timer {
    esp_timer_create_args_t settings;
    oledlab::board::Timer timer{};

    esp_err_t start(uint64_t microseconds, bool repeats) {
        if (timer.isRunning())
            return ESP_ERR_INVALID_STATE;
        timer.start(microseconds * oledlab::board::microsecond, repeats, settings.callback, settings.arg);
        return ESP_OK;
    }
};
typedef esp_timer* esp_timer_handle_t;

inline int64_t esp_timer_get_time() {
    return yield(), static_cast<int64_t>(oledlab::board::now() / oledlab::board::microsecond);
}
inline esp_err_t esp_timer_create(const esp_timer_create_args_t* settings, esp_timer_handle_t* handle) {
    *handle = new esp_timer{*settings};
    return ESP_OK;
}
inline esp_err_t esp_timer_start_once(esp_timer_handle_t handle, uint64_t microseconds) {
    return handle->start(microseconds, false);
}
inline esp_err_t esp_timer_start_periodic(esp_timer_handle_t handle, uint64_t microseconds) {
    return handle->start(microseconds, true);
}
inline bool esp_timer_is_active(esp_timer_handle_t handle) {
    return handle->timer.isRunning();
}
inline esp_err_t esp_timer_stop(esp_timer_handle_t handle) {
    return esp_timer_is_active(handle) ? (handle->timer.stop(), ESP_OK) : ESP_ERR_INVALID_STATE;
}
/// Its memory is kept, since its own callback may be the caller.
inline esp_err_t esp_timer_delete(esp_timer_handle_t handle) {
    return esp_timer_is_active(handle) ? ESP_ERR_INVALID_STATE : ESP_OK;
}
