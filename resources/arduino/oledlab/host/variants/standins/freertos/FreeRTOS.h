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
#define taskENTER_CRITICAL portENTER_CRITICAL
#define taskEXIT_CRITICAL portEXIT_CRITICAL
#define configTICK_RATE_HZ 1000
#define pdTICKS_TO_MS(ticks) ((TickType_t)(ticks))
#define PRO_CPU_NUM 0
#define APP_CPU_NUM 1

namespace oledlab::board {

template <typename Condition>
bool waitFor(TickType_t ticks, Condition holds) {
    for (; !holds() && ticks > 0; --ticks)
        delay(1);
    return holds();
}

} // namespace oledlab::board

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

enum eNotifyAction { eNoAction, eSetBits, eIncrement, eSetValueWithOverwrite, eSetValueWithoutOverwrite };

inline BaseType_t xTaskNotify(TaskHandle_t task, uint32_t value, eNotifyAction action) {
    oledlab::board::Notice& notice = noticeOf(task);
    if (action == eSetValueWithoutOverwrite && notice.isPending)
        return pdFAIL;
    if (action != eNoAction)
        notice.value = action == eSetBits ? notice.value | value : action == eIncrement ? notice.value + 1 : value;
    notice.isPending = true;
    return pdPASS;
}
#define xTaskNotifyGive(task) xTaskNotify(task, 0, eIncrement)
#define vTaskNotifyGiveFromISR(task, woken) xTaskNotifyGive(task)
#define xTaskNotifyFromISR(task, value, action, woken) xTaskNotify(task, value, action)

inline uint32_t ulTaskNotifyTake(BaseType_t clears, TickType_t ticks) {
    oledlab::board::Notice& notice = noticeOf(xTaskGetCurrentTaskHandle());
    yield();
    oledlab::board::waitFor(ticks, [&] { return notice.value != 0; });
    const uint32_t count = notice.value;
    notice = {clears || count == 0 ? 0 : count - 1, false};
    return count;
}

inline BaseType_t xTaskNotifyWait(uint32_t clearedFirst, uint32_t clearedLast, uint32_t* value, TickType_t ticks) {
    oledlab::board::Notice& notice = noticeOf(xTaskGetCurrentTaskHandle());
    if (!notice.isPending)
        notice.value &= ~clearedFirst;
    yield();
    const bool hasCome = oledlab::board::waitFor(ticks, [&] { return notice.isPending; });
    if (value)
        *value = notice.value;
    if (hasCome)
        notice = {notice.value & ~clearedLast, false};
    return hasCome;
}

struct QueueDefinition {
    UBaseType_t room, itemSize, count = 0;
    char* items = new char[room * itemSize + 1];
    TaskHandle_t holder = nullptr; ///< Of a recursive mutex.
    UBaseType_t depth = 0;
};
typedef QueueDefinition* QueueHandle_t;
typedef QueueHandle_t SemaphoreHandle_t;

inline QueueHandle_t xQueueCreate(UBaseType_t room, UBaseType_t itemSize) {
    return new QueueDefinition{room, itemSize};
}
inline UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue) {
    return queue->count;
}
inline UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue) {
    return queue->room - queue->count;
}
inline BaseType_t xQueueReset(QueueHandle_t queue) {
    queue->count = 0;
    return pdPASS;
}
inline void vQueueDelete(QueueHandle_t queue) {
    delete[] queue->items;
    delete queue;
}

inline BaseType_t xQueueSend(QueueHandle_t queue, const void* item, TickType_t ticks) {
    if (!oledlab::board::waitFor(ticks, [=] { return queue->count < queue->room; }))
        return pdFALSE;
    memcpy(queue->items + queue->count++ * queue->itemSize, item, queue->itemSize);
    return pdTRUE;
}

inline BaseType_t xQueuePeek(QueueHandle_t queue, void* item, TickType_t ticks) {
    yield();
    if (!oledlab::board::waitFor(ticks, [=] { return queue->count > 0; }))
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
#define vSemaphoreDelete vQueueDelete
#define xSemaphoreCreateRecursiveMutex xSemaphoreCreateMutex

inline BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks) {
    if (mutex->holder != xTaskGetCurrentTaskHandle() && !xSemaphoreTake(mutex, ticks))
        return pdFALSE;
    mutex->holder = xTaskGetCurrentTaskHandle();
    ++mutex->depth;
    return pdTRUE;
}

inline BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex) {
    if (mutex->holder != xTaskGetCurrentTaskHandle())
        return pdFALSE;
    if (--mutex->depth > 0)
        return pdTRUE;
    mutex->holder = nullptr;
    return xSemaphoreGive(mutex);
}

#include "event_groups.h"
#include "timers.h"
