// Tasks, queues and semaphores in virtual time. Tasks take turns wherever one waits or reads a clock or a pin, and
// priorities are not kept.
#pragma once

#include "board/board.h"

#include <Arduino.h>

typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef uint32_t TickType_t;
typedef oledlab::board::Task* TaskHandle_t;
typedef void (*TaskFunction_t)(void*);
typedef int portMUX_TYPE;

#define pdFALSE 0
#define pdTRUE 1
#define pdFAIL pdFALSE
#define pdPASS pdTRUE
#define pdMS_TO_TICKS(milliseconds) ((TickType_t)(milliseconds))
#define portTICK_PERIOD_MS 1
#define portTICK_RATE_MS 1
#define portMAX_DELAY UINT32_MAX
#define configMAX_PRIORITIES 25
#define configMINIMAL_STACK_SIZE 768
#define tskIDLE_PRIORITY 0
#define tskNO_AFFINITY INT32_MAX
#define ARDUINO_RUNNING_CORE 1
#define portMUX_INITIALIZER_UNLOCKED 0
#define portENTER_CRITICAL(lock) (void)(lock)
#define portEXIT_CRITICAL(lock) (void)(lock)
#define portENTER_CRITICAL_ISR(lock) (void)(lock)
#define portEXIT_CRITICAL_ISR(lock) (void)(lock)
#define portYIELD_FROM_ISR(...)
#define taskYIELD() yield()

inline BaseType_t xTaskCreatePinnedToCore(TaskFunction_t function, const char*, uint32_t, void* argument, UBaseType_t,
                                          TaskHandle_t* handle, BaseType_t = 0) {
    TaskHandle_t task = oledlab::board::startTask(function, argument);
    if (handle)
        *handle = task;
    return pdPASS;
}
#define xTaskCreate xTaskCreatePinnedToCore

inline TaskHandle_t xTaskGetCurrentTaskHandle() {
    return oledlab::board::runningTask();
}
inline void vTaskDelete(TaskHandle_t task) {
    endTask(task ? task : xTaskGetCurrentTaskHandle());
}
inline void vTaskSuspend(TaskHandle_t task) {
    suspendTask(task ? task : xTaskGetCurrentTaskHandle(), true);
}
inline void vTaskResume(TaskHandle_t task) {
    suspendTask(task, false);
}
inline TickType_t xTaskGetTickCount() {
    return static_cast<TickType_t>(millis());
}
inline void vTaskDelay(TickType_t ticks) {
    delay(ticks);
}
inline void vTaskDelayUntil(TickType_t* last, TickType_t ticks) {
    delay(max(0, static_cast<int32_t>((*last += ticks) - xTaskGetTickCount())));
}
inline UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t) {
    return 1024;
}
inline BaseType_t xPortGetCoreID() {
    return ARDUINO_RUNNING_CORE;
}

struct QueueDefinition {
    UBaseType_t room, itemSize, count = 0;
    char* items = new char[room * itemSize + 1];

    template <typename Condition>
    static bool waitFor(TickType_t ticks, Condition holds) {
        for (; !holds() && ticks > 0; --ticks)
            delay(1);
        return holds();
    }
};
typedef QueueDefinition* QueueHandle_t;
typedef QueueHandle_t SemaphoreHandle_t;

inline QueueHandle_t xQueueCreate(UBaseType_t room, UBaseType_t itemSize) {
    return new QueueDefinition{room, itemSize};
}
inline UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue) {
    return queue->count;
}

inline BaseType_t xQueueSend(QueueHandle_t queue, const void* item, TickType_t ticks) {
    if (!queue->waitFor(ticks, [=] { return queue->count < queue->room; }))
        return pdFALSE;
    memcpy(queue->items + queue->count++ * queue->itemSize, item, queue->itemSize);
    return pdTRUE;
}

inline BaseType_t xQueuePeek(QueueHandle_t queue, void* item, TickType_t ticks) {
    yield();
    if (!queue->waitFor(ticks, [=] { return queue->count > 0; }))
        return pdFALSE;
    memmove(item, queue->items, queue->itemSize);
    return pdTRUE;
}

inline BaseType_t xQueueReceive(QueueHandle_t queue, void* item, TickType_t ticks) {
    if (!xQueuePeek(queue, item, ticks))
        return pdFALSE;
    memmove(queue->items, queue->items + queue->itemSize, --queue->count * queue->itemSize);
    return pdTRUE;
}

inline BaseType_t xQueueOverwrite(QueueHandle_t queue, const void* item) {
    queue->count = 0;
    return xQueueSend(queue, item, 0);
}
#define xQueueSendToBack xQueueSend
#define xQueueSendFromISR(queue, item, woken) xQueueSend(queue, item, 0)

inline SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t most, UBaseType_t count) {
    return new QueueDefinition{most, 0, count};
}
inline SemaphoreHandle_t xSemaphoreCreateBinary() {
    return xSemaphoreCreateCounting(1, 0);
}
inline SemaphoreHandle_t xSemaphoreCreateMutex() {
    return xSemaphoreCreateCounting(1, 1);
}
inline BaseType_t xSemaphoreTake(SemaphoreHandle_t semaphore, TickType_t ticks) {
    return xQueueReceive(semaphore, semaphore->items, ticks);
}
inline BaseType_t xSemaphoreGive(SemaphoreHandle_t semaphore) {
    return xQueueSend(semaphore, "", 0);
}
#define xSemaphoreGiveFromISR(semaphore, woken) xSemaphoreGive(semaphore)
