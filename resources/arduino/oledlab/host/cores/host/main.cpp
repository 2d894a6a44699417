#include "Arduino.h"
#include "board/board.h"

__attribute__((weak)) void serialEvent();

int main() {
    using namespace oledlab::board;
    for (setup();; sleep(20 * microsecond)) {
        loop();
        if (serialEvent && typedCount() > 0)
            serialEvent();
    }
}
