#pragma once

#include "FreeRTOS.h"

typedef struct TimerDefinition* TimerHandle_t;
typedef void (*TimerCallbackFunction_t)(TimerHandle_t);

struct TimerDefinition {
    TickType_t period;
    bool repeats;
    void* identity;
    TimerCallbackFunction_t callback;
    oledlab::board::Timer timer{};
};

inline TimerHandle_t xTimerCreate(const char*, TickType_t period, UBaseType_t repeats, void* identity,
                                  TimerCallbackFunction_t callback) {
    return new TimerDefinition{period, repeats != 0, identity, callback};
}

inline BaseType_t xTimerStart(TimerHandle_t handle, TickType_t) {
    const auto ring = [](void* self) { static_cast<TimerHandle_t>(self)->callback(static_cast<TimerHandle_t>(self)); };
    handle->timer.start(handle->period * oledlab::board::millisecond, handle->repeats, ring, handle);
    return pdPASS;
}

inline BaseType_t xTimerStop(TimerHandle_t handle, TickType_t) {
    handle->timer.stop();
    return pdPASS;
}

inline BaseType_t xTimerChangePeriod(TimerHandle_t handle, TickType_t period, TickType_t) {
    handle->period = period;
    return xTimerStart(handle, 0);
}

inline BaseType_t xTimerIsTimerActive(TimerHandle_t handle) {
    return handle->timer.isRunning();
}
inline void* pvTimerGetTimerID(TimerHandle_t handle) {
    return handle->identity;
}
#define xTimerReset xTimerStart
// Its memory is kept, since its own callback may be the caller.
#define xTimerDelete xTimerStop
#define xTimerStartFromISR(handle, woken) xTimerStart(handle, 0)
#define xTimerResetFromISR xTimerStartFromISR
