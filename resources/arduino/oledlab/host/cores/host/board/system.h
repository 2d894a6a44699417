// All that a sketch needs of the operating system.
#pragma once

#include <stddef.h>

namespace oledlab::board::system {

inline constexpr size_t mostMemory = 512 << 20, stackBytes = 1 << 20;
inline constexpr int hangSeconds = 2, mostCalls = 24;

inline constexpr char hang[] =
    "The sketch is in an endless loop that calls nothing, so time cannot pass and no interrupt can come.";
inline constexpr char division[] = "The sketch crashed: it divided a whole number by zero.";
inline constexpr char illegalInstruction[] =
    "The sketch crashed: it met an illegal instruction, as at a missing return.";
inline constexpr char aborted[] = "The sketch aborted, after a failed assertion, an exception or damage to its heap.";
inline constexpr char badPointer[] =
    "The sketch crashed: it used a bad pointer or index, overflowed its stack, or called address 0 to restart.";
inline constexpr char noMemory[] = "The sketch ran out of memory: it may have 512 MiB.";
inline constexpr char notAlone[] = "This sketch was built for oledlab. Open it there, or use 'oledlab-cli run'.\n";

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
