/* Prints a display driver's bytes as oledlab statements, on a PC or a microcontroller. C99 or C++, with no heap.
 * Copy this file into your project. MIT licence. See docs/firmware-in-the-loop.md.
 *
 *     static oledlab_wire wire;
 *     oledlab_wire_init(&wire, my_uart_write, NULL);    or, on a PC: oledlab_wire_connect(&wire, NULL);
 *     oledlab_wire_panel(&wire, "ssd1306-128x64");
 *     oledlab_wire_command(&wire, bytes, count);        in place of the driver's own write
 */
#ifndef OLEDLAB_WIRE_H
#define OLEDLAB_WIRE_H

/* NOLINTBEGIN(modernize-*): this is C. */
#include <stddef.h>
#include <stdint.h>

/* 1 adds the window's socket and stdio files as places to write to. */
#ifndef OLEDLAB_WIRE_HOST
#if (defined(__linux__) || defined(__APPLE__) || defined(__FreeBSD__) || defined(_WIN32)) && __STDC_HOSTED__ &&        \
    !defined(__ZEPHYR__)
#define OLEDLAB_WIRE_HOST 1
#else
#define OLEDLAB_WIRE_HOST 0
#endif
#endif

/* Characters gathered for one call of the sink. Lines may be longer. */
#ifndef OLEDLAB_WIRE_BUFFER
#define OLEDLAB_WIRE_BUFFER (OLEDLAB_WIRE_HOST ? 4096 : 32)
#endif

/* Writes all of the text, and returns 0; anything else is a failure. */
typedef int (*oledlab_wire_sink)(void* context, const char* text, size_t length);

typedef struct oledlab_wire {
    oledlab_wire_sink sink;
    void* context;
    int failed; /* Set once the sink has failed, after which nothing more is written. */
    size_t held;
    char buffer[OLEDLAB_WIRE_BUFFER];
} oledlab_wire;

/* With a null sink, everything is dropped. */
static inline void oledlab_wire_init(oledlab_wire* wire, oledlab_wire_sink sink, void* context) {
    wire->sink = sink;
    wire->context = context;
    wire->failed = 0;
    wire->held = 0;
}

static inline void oledlab_wire_flush_(oledlab_wire* wire) {
    if (wire->held > 0 && wire->sink && !wire->failed)
        wire->failed = wire->sink(wire->context, wire->buffer, wire->held) != 0;
    wire->held = 0;
}

static inline void oledlab_wire_char_(oledlab_wire* wire, char character) {
    if (wire->held == sizeof wire->buffer)
        oledlab_wire_flush_(wire);
    wire->buffer[wire->held++] = character;
}

static inline void oledlab_wire_text_(oledlab_wire* wire, const char* text) {
    for (; *text; ++text)
        oledlab_wire_char_(wire, *text);
}

/* Adds bytes to the line that oledlab_wire_i2c_begin has opened. */
static inline void oledlab_wire_put(oledlab_wire* wire, const uint8_t* bytes, size_t count) {
    static const char digits[] = "0123456789ABCDEF";
    for (; count > 0; --count, ++bytes) {
        char* out;
        if (wire->held + 3 > sizeof wire->buffer)
            oledlab_wire_flush_(wire);
        out = wire->buffer + wire->held;
        wire->held += 3;
        out[0] = ' ';
        out[1] = digits[*bytes >> 4];
        out[2] = digits[*bytes & 0xF];
    }
}

static inline void oledlab_wire_end(oledlab_wire* wire) {
    oledlab_wire_char_(wire, '\n');
    oledlab_wire_flush_(wire);
}

static inline void oledlab_wire_lines_(oledlab_wire* wire, const char* name, const uint8_t* bytes, size_t count) {
    while (count > 0) {
        const size_t part = count < 128 ? count : 128;
        oledlab_wire_text_(wire, name);
        oledlab_wire_put(wire, bytes, part);
        oledlab_wire_char_(wire, '\n');
        bytes += part;
        count -= part;
    }
    oledlab_wire_flush_(wire);
}

/* D/C low. */
static inline void oledlab_wire_command(oledlab_wire* wire, const uint8_t* bytes, size_t count) {
    oledlab_wire_lines_(wire, "cmd", bytes, count);
}

/* D/C high. */
static inline void oledlab_wire_data(oledlab_wire* wire, const uint8_t* bytes, size_t count) {
    oledlab_wire_lines_(wire, "data", bytes, count);
}

/* A write transaction to a 7-bit address, in parts: begin, put as often as need be, and end. */
static inline void oledlab_wire_i2c_begin(oledlab_wire* wire, uint8_t address) {
    oledlab_wire_text_(wire, "i2c");
    oledlab_wire_put(wire, &address, 1);
}

/* A whole write transaction, control bytes and all. */
static inline void oledlab_wire_i2c(oledlab_wire* wire, uint8_t address, const uint8_t* bytes, size_t count) {
    oledlab_wire_i2c_begin(wire, address);
    oledlab_wire_put(wire, bytes, count);
    oledlab_wire_end(wire);
}

/* Any other line, such as "bus spi 8MHz". */
static inline void oledlab_wire_line(oledlab_wire* wire, const char* text) {
    oledlab_wire_text_(wire, text);
    oledlab_wire_end(wire);
}

/* Powers up a fresh panel. The line end before it closes whatever a boot loader left unfinished. */
static inline void oledlab_wire_panel(oledlab_wire* wire, const char* id) {
    oledlab_wire_text_(wire, "\npanel ");
    oledlab_wire_line(wire, id);
}

/* A pulse on RES#. */
static inline void oledlab_wire_reset(oledlab_wire* wire) {
    oledlab_wire_line(wire, "reset");
}

/* Records a delay, and returns at once. Call it before any real delay. */
static inline void oledlab_wire_wait_us(oledlab_wire* wire, uint32_t microseconds) {
    uint32_t place = 1;
    if (microseconds == 0)
        return;
    oledlab_wire_text_(wire, "wait ");
    while (microseconds / place >= 10)
        place *= 10;
    for (; place > 0; place /= 10)
        oledlab_wire_char_(wire, (char)('0' + microseconds / place % 10));
    oledlab_wire_line(wire, "us");
}

#if OLEDLAB_WIRE_HOST

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A sink whose context is a FILE*. */
static inline int oledlab_wire_to_file(void* file, const char* text, size_t length) {
    return fwrite(text, 1, length, (FILE*)file) != length || fflush((FILE*)file) != 0;
}

#ifdef _WIN32

#include <fcntl.h>
#include <io.h>

static inline int oledlab_wire_to_pipe_(void* descriptor, const char* text, size_t length) {
    return _write((int)(intptr_t)descriptor, text, (unsigned)length) != (int)length;
}

/* Connects to `oledlab --listen`, by the name of its pipe; a null name is the window's usual one. Returns 0, or -1
 * with errno set, and the wire then drops everything. */
static inline int oledlab_wire_connect(oledlab_wire* wire, const char* name) {
    static const char pipes[] = "\\\\.\\pipe\\";
    const char* user = getenv("USERNAME");
    char path[257];
    int length, descriptor;
    oledlab_wire_init(wire, NULL, NULL);
    wire->failed = 1;
    if (!name)
        name = getenv("OLEDLAB_SOCKET");
    if (name && *name)
        length = snprintf(path, sizeof path, "%s%s", strncmp(name, pipes, sizeof pipes - 1) == 0 ? "" : pipes, name);
    else
        length = snprintf(path, sizeof path, "%soledlab-%s", pipes, user ? user : "");
    if (length < 0 || (size_t)length >= sizeof path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    descriptor = _open(path, _O_WRONLY | _O_BINARY | _O_NOINHERIT);
    if (descriptor < 0)
        return -1;
    oledlab_wire_init(wire, oledlab_wire_to_pipe_, (void*)(intptr_t)descriptor);
    return 0;
}

/* Only after oledlab_wire_connect. */
static inline void oledlab_wire_disconnect(oledlab_wire* wire) {
    if (wire->sink)
        _close((int)(intptr_t)wire->context);
    wire->sink = NULL;
}

#else

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static inline int oledlab_wire_to_socket_(void* descriptor, const char* text, size_t length) {
#ifdef MSG_NOSIGNAL
    const int flags = MSG_NOSIGNAL; /* Closing the window must not kill the program. */
#else
    const int flags = 0;
#endif
    while (length > 0) {
        const ssize_t sent = send((int)(intptr_t)descriptor, text, length, flags);
        if (sent < 0 && errno != EINTR)
            return -1;
        if (sent > 0) {
            text += sent;
            length -= (size_t)sent;
        }
    }
    return 0;
}

static inline int oledlab_wire_address_(struct sockaddr_un* address, const char* path) {
    const char* folder = getenv("XDG_RUNTIME_DIR");
    const size_t room = sizeof address->sun_path;
    int length;
    memset(address, 0, sizeof *address);
    address->sun_family = AF_UNIX;
    if (!path)
        path = getenv("OLEDLAB_SOCKET");
    if (path && *path)
        length = snprintf(address->sun_path, room, "%s", path);
    else if (folder && *folder)
        length = snprintf(address->sun_path, room, "%s/oledlab.sock", folder);
    else
        length = snprintf(address->sun_path, room, "/tmp/oledlab-%lu.sock", (unsigned long)getuid());
    return length > 0 && (size_t)length < room;
}

/* Connects to `oledlab --listen`; a null path is the window's usual one. Returns 0, or -1 with errno set,
 * and the wire then drops everything. */
static inline int oledlab_wire_connect(oledlab_wire* wire, const char* path) {
    struct sockaddr_un address;
    struct stat file;
    int descriptor;
    oledlab_wire_init(wire, NULL, NULL);
    wire->failed = 1;
    if (!oledlab_wire_address_(&address, path)) {
        errno = ENAMETOOLONG;
        return -1;
    }
    if (stat(address.sun_path, &file) != 0)
        return -1;
    if (file.st_uid != getuid()) {
        errno = EACCES;
        return -1;
    }
    descriptor = socket(AF_UNIX, SOCK_STREAM, 0);
    if (descriptor < 0)
        return -1;
    if (connect(descriptor, (const struct sockaddr*)&address, sizeof address) != 0) {
        const int cause = errno;
        close(descriptor);
        errno = cause;
        return -1;
    }
    oledlab_wire_init(wire, oledlab_wire_to_socket_, (void*)(intptr_t)descriptor);
    return 0;
}

/* Only after oledlab_wire_connect. */
static inline void oledlab_wire_disconnect(oledlab_wire* wire) {
    if (wire->sink)
        close((int)(intptr_t)wire->context);
    wire->sink = NULL;
}

#endif
#endif
/* NOLINTEND(modernize-*) */
#endif
