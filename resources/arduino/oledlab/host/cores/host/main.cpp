#include "Arduino.h"
#include "board/board.h"

__attribute__((weak)) void serialEvent();
#ifdef OLEDLAB_PICO
__attribute__((weak)) void setup1();
__attribute__((weak)) void loop1();

static void runSecondCore(void*) {
    using namespace oledlab::board;
    if (setup1)
        setup1();
    for (; loop1; sleep(20 * microsecond))
        loop1();
}
#endif

int main() {
    using namespace oledlab::board;
#ifdef OLEDLAB_PICO
    if (setup1 || loop1)
        startTask(runSecondCore, nullptr);
#endif
    for (setup();; sleep(20 * microsecond)) {
        loop();
        if (serialEvent && typedCount() > 0)
            serialEvent();
    }
}
