// A sketch's globals hide the C library's functions of the same name, so this avoids read, write and signal.
#ifndef _WIN32
#include "system.h"

#include "board.h"

#include <errno.h>
#include <execinfo.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <ucontext.h>
#include <unistd.h>

#include <new>

namespace oledlab::board::system {

struct Fiber {
    ucontext_t context;
};

namespace {

int ordersFrom = -1, reportsTo = -1;

[[noreturn]] void stopHere(const char* cause) {
    void* calls[mostCalls];
    char text[mostCalls * 20] = "";
    for (int each = 0, count = backtrace(calls, mostCalls), length = 0; each < count; ++each)
        length += snprintf(text + length, sizeof text - length, "%p ", calls[each]);
    stop(cause, text);
    _exit(1);
}

void onSignal(int number) {
    static uint64_t lastSeen = UINT64_MAX;
    switch (number) {
    case SIGVTALRM:
        if (lastSeen == now())
            stopHere(hang);
        lastSeen = now();
        return;
    case SIGTERM: stopHere("The sketch was stopped.");
    case SIGFPE: stopHere(division);
    case SIGILL: stopHere(illegalInstruction);
    case SIGABRT: stopHere(aborted);
    default:
        if (errno == ENOMEM) // malloc() has given null.
            outOfMemory();
        stopHere(badPointer);
    }
}

} // namespace

void start() {
    if (isatty(STDOUT_FILENO)) {
        fputs(notAlone, stderr);
        _exit(2);
    }
    ordersFrom = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3);
    reportsTo = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setvbuf(stdout, nullptr, _IONBF, 0);
    if (!freopen("/dev/null", "r", stdin))
        _exit(2);

    const rlimit memory{mostMemory, mostMemory};
    setrlimit(RLIMIT_AS, &memory);
    std::set_new_handler(outOfMemory);

    void* first = nullptr;
    backtrace(&first, 1); // Its first call loads a library, which is not safe in a crash.
    static char signalStack[1 << 16];
    const stack_t stack{signalStack, 0, sizeof signalStack};
    sigaltstack(&stack, nullptr);
    struct sigaction action {};
    action.sa_handler = onSignal;
    action.sa_flags = SA_ONSTACK | SA_RESTART;
    sigfillset(&action.sa_mask);
    const int numbers[] = {SIGVTALRM, SIGTERM, SIGFPE, SIGILL, SIGABRT, SIGSEGV, SIGBUS};
    for (const int number : numbers)
        sigaction(number, &action, nullptr);
    // This timer counts the sketch's own use of the processor, so a busy computer does not look like a hang.
    const itimerval watch{{hangSeconds, 0}, {hangSeconds, 0}};
    setitimer(ITIMER_VIRTUAL, &watch, nullptr);
}

void send(const void* bytes, size_t size) {
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    for (iovec rest{const_cast<void*>(bytes), size}; rest.iov_len > 0;) {
        const ssize_t count = writev(reportsTo, &rest, 1);
        if (count <= 0)
            _exit(0);
        rest = {static_cast<char*>(rest.iov_base) + count, rest.iov_len - count};
    }
    sigprocmask(SIG_SETMASK, &before, nullptr);
}

size_t receive(char* bytes, size_t most) {
    const iovec room{bytes, most};
    const ssize_t count = readv(ordersFrom, &room, 1);
    if (count <= 0)
        _exit(0);
    return count;
}

Fiber* newFiber(void (*function)()) {
    auto* fiber = new Fiber{};
    if (function) {
        getcontext(&fiber->context);
        fiber->context.uc_stack = {new char[stackBytes], 0, stackBytes};
        makecontext(&fiber->context, function, 0);
    }
    return fiber;
}

void switchFiber(Fiber* from, Fiber* to) {
    swapcontext(&from->context, &to->context);
}

} // namespace oledlab::board::system

void oledlab::board::outOfMemory() {
    system::stopHere(system::noMemory);
}
#endif
