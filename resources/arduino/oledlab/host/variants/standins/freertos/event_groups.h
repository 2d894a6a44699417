#pragma once

#include "FreeRTOS.h"

#define BIT0 0x01
#define BIT1 0x02
#define BIT2 0x04
#define BIT3 0x08
#define BIT4 0x10
#define BIT5 0x20
#define BIT6 0x40
#define BIT7 0x80

typedef uint32_t EventBits_t;

struct EventGroupDefinition {
    struct Waiter {
        EventBits_t wanted;
        bool clears, needsAll;
        Waiter* next = nullptr;
        EventBits_t seen = 0; ///< Once it is released.
    };

    EventBits_t bits = 0;
    Waiter* waiters = nullptr;

    /// All whose bits are set go on, before any bit is cleared.
    void release() {
        const EventBits_t set = bits;
        for (Waiter* each = waiters; each; each = each->next) {
            if (each->seen == 0 &&
                (each->needsAll ? (set & each->wanted) == each->wanted : (set & each->wanted) != 0)) {
                each->seen = set;
                bits &= each->clears ? ~each->wanted : ~0U;
            }
        }
    }
};
typedef EventGroupDefinition* EventGroupHandle_t;

inline EventGroupHandle_t xEventGroupCreate() {
    return new EventGroupDefinition;
}
inline EventBits_t xEventGroupGetBits(EventGroupHandle_t group) {
    return yield(), group->bits;
}

inline EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits) {
    group->bits |= bits;
    group->release();
    return group->bits;
}
#define xEventGroupSetBitsFromISR(group, bits, woken) (xEventGroupSetBits(group, bits), pdPASS)

inline EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits) {
    const EventBits_t before = group->bits;
    group->bits &= ~bits;
    return before;
}

inline EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t wanted, BaseType_t clears,
                                       BaseType_t needsAll, TickType_t ticks) {
    yield();
    EventGroupDefinition::Waiter waiter{wanted, clears != 0, needsAll != 0, group->waiters};
    group->waiters = &waiter;
    group->release();
    oledlab::board::waitFor(ticks, [&] { return waiter.seen != 0; });
    EventGroupDefinition::Waiter** link = &group->waiters;
    while (*link != &waiter)
        link = &(*link)->next;
    *link = waiter.next;
    return waiter.seen != 0 ? waiter.seen : group->bits;
}
