// Comes before every source file, and makes this computer's C library look like a board's.
#pragma once

// Sketches use these names for their own variables, and the C library declares them too.
#define index host_index
#define rindex host_rindex
#define select host_select
#define gamma host_gamma
#define j0 host_j0
#define j1 host_j1
#define jn host_jn
#define y0 host_y0
#define y1 host_y1
#define yn host_yn
#ifdef _WIN32
#define __USE_MINGW_ANSI_STDIO 1
#define _POSIX_THREAD_SAFE_FUNCTIONS 200112L
#define _USE_MATH_DEFINES
#endif
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#if !defined(_WIN32) && (defined(ESP32) || defined(ESP8266) || defined(OLEDLAB_PICO))
#define daylight host_daylight
#define timezone host_timezone
#include <time.h>
#undef daylight
#undef timezone
#endif
#undef index
#undef rindex
#undef select
#undef gamma
#undef j0
#undef j1
#undef jn
#undef y0
#undef y1
#undef yn

#ifdef _WIN32
// A board's C library has these, and that of Windows does not.
struct timeval;
struct timezone;
#ifdef __cplusplus
extern "C"
#endif
    int
    settimeofday(const struct timeval* time, const struct timezone* zone);
#define setenv(name, value, replaces) _putenv_s(name, value)
#undef WIN32
#endif

// %ld is for 32 bits, as on a board; see formats.cpp.
#undef PRId64
#undef PRIu64
#undef PRIx64
#define PRId64 "lld"
#define PRIu64 "llu"
#define PRIx64 "llx"

// A library that saw these would look for Linux's own buses.
#undef linux
#undef unix
#undef __linux
#undef __linux__
#undef __unix
#undef __unix__
