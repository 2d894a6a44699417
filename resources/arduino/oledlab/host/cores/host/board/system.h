// All that a sketch needs of the operating system.
#pragma once

#include <stddef.h>

namespace oledlab::board::system {

/// Takes the pipes to oledlab away from standard input and output, limits memory, and watches for crashes and hangs.
void start();
void send(const void* bytes, size_t size);
/// Waits for some bytes. The program ends here once oledlab has gone.
size_t receive(char* bytes, size_t most);

struct Fiber;
/// With no function, it stands for the code that is running.
Fiber* newFiber(void (*function)());
void switchFiber(Fiber* from, Fiber* to);

} // namespace oledlab::board::system
