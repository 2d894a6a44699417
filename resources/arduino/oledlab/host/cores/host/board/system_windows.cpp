#ifdef _WIN32
#include "system.h"

#include "board.h"

#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <windows.h>

#include <new>

namespace oledlab::board::system {
namespace {

HANDLE ordersFrom, reportsTo, sketchThread;
volatile bool isSending = false;
// Another thread reports a fault, since the sketch may have no stack left.
const char* volatile faultCause = nullptr;
const CONTEXT* volatile faultPlace = nullptr;

/// The calls are listed as on Linux, where the first three are the signal handler's.
[[noreturn]] void stopAt(const char* cause, CONTEXT place) {
    char text[mostCalls * 20] = "0 0 0 ";
    for (int each = 3; each < mostCalls && place.Rip != 0; ++each) {
        sprintf(text + strlen(text), "0x%llx ", place.Rip);
        DWORD64 image = 0, frame = 0;
        void* handler = nullptr;
        // Wine cannot unwind from a jump to itself.
        if (RUNTIME_FUNCTION* function = cause == hang ? nullptr : RtlLookupFunctionEntry(place.Rip, &image, nullptr))
            RtlVirtualUnwind(UNW_FLAG_NHANDLER, image, place.Rip, function, &place, &handler, &frame, nullptr);
        else
            break;
    }
    stop(cause, text);
    TerminateProcess(GetCurrentProcess(), 1);
    _exit(1);
}

[[noreturn]] void stopHere(const char* cause) {
    CONTEXT here;
    RtlCaptureContext(&here);
    stopAt(cause, here);
}

LONG WINAPI onFault(EXCEPTION_POINTERS* fault) {
    faultPlace = fault->ContextRecord;
    switch (fault->ExceptionRecord->ExceptionCode) {
    case EXCEPTION_INT_DIVIDE_BY_ZERO:
    case EXCEPTION_INT_OVERFLOW: faultCause = division; break;
    case EXCEPTION_ILLEGAL_INSTRUCTION: faultCause = illegalInstruction; break;
    case EXCEPTION_ACCESS_VIOLATION: faultCause = errno == ENOMEM ? noMemory : badPointer; break;
    case EXCEPTION_STACK_OVERFLOW: faultCause = badPointer; break;
    default: return EXCEPTION_CONTINUE_SEARCH;
    }
    for (;;)
        Sleep(INFINITE);
}

/// It counts the sketch's own use of the processor, so a busy computer does not look like a hang.
DWORD WINAPI watch(void*) {
    constexpr uint64_t ticksPerSecond = 10'000'000;
    for (uint64_t lastSeen = UINT64_MAX, since = 0;; Sleep(50)) {
        if (faultCause)
            stopAt(faultCause, *faultPlace);
        FILETIME unused, user;
        GetThreadTimes(sketchThread, &unused, &unused, &unused, &user);
        const uint64_t used = uint64_t{user.dwHighDateTime} << 32 | user.dwLowDateTime;
        if (lastSeen != now() || isSending) {
            lastSeen = now();
            since = used;
        } else if (used - since > hangSeconds * ticksPerSecond) {
            CONTEXT place{};
            place.ContextFlags = CONTEXT_FULL;
            SuspendThread(sketchThread);
            GetThreadContext(sketchThread, &place);
            stopAt(hang, place);
        }
    }
}

HANDLE copyOf(HANDLE handle) {
    DuplicateHandle(GetCurrentProcess(), handle, GetCurrentProcess(), &handle, 0, FALSE, DUPLICATE_SAME_ACCESS);
    return handle;
}

} // namespace

void start() {
    if (_isatty(_fileno(stdout))) {
        fputs(notAlone, stderr);
        _exit(2);
    }
    ordersFrom = copyOf(GetStdHandle(STD_INPUT_HANDLE));
    reportsTo = copyOf(GetStdHandle(STD_OUTPUT_HANDLE));
    _setmode(_fileno(stderr), _O_BINARY);
    _dup2(_fileno(stderr), _fileno(stdout));
    setvbuf(stdout, nullptr, _IONBF, 0);
    setvbuf(stderr, nullptr, _IONBF, 0);
    if (!freopen("NUL", "r", stdin))
        _exit(2);

    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_PROCESS_MEMORY;
    limits.ProcessMemoryLimit = mostMemory;
    const HANDLE job = CreateJobObjectW(nullptr, nullptr);
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, GetCurrentProcess());
    std::set_new_handler(outOfMemory);

    AddVectoredExceptionHandler(1, onFault);
    signal(SIGABRT, [](int) { stopHere(aborted); });
    sketchThread = copyOf(GetCurrentThread());
    CreateThread(nullptr, 0, watch, nullptr, 0, nullptr);
}

void send(const void* bytes, size_t size) {
    DWORD count = 0;
    isSending = true;
    if (!WriteFile(reportsTo, bytes, static_cast<DWORD>(size), &count, nullptr))
        _exit(0);
    isSending = false;
}

size_t receive(char* bytes, size_t most) {
    DWORD count = 0;
    if (!ReadFile(ordersFrom, bytes, static_cast<DWORD>(most), &count, nullptr) || count == 0)
        _exit(0);
    return count;
}

Fiber* newFiber(void (*function)()) {
    const auto begin = [](void* called) { reinterpret_cast<void (*)()>(called)(); };
    return static_cast<Fiber*>(function ? CreateFiberEx(0, stackBytes, 0, begin, reinterpret_cast<void*>(function))
                                        : ConvertThreadToFiber(nullptr));
}

void switchFiber(Fiber* /*from*/, Fiber* to) {
    SwitchToFiber(to);
}

} // namespace oledlab::board::system

void oledlab::board::outOfMemory() {
    system::stopHere(system::noMemory);
}
#endif
