/* Simulated OLED panels for firmware tests, in C99. See docs/screen-tests.md.
 *
 * A function that can fail returns a status, and oledlab_message() then says why. None prints, aborts or throws.
 * Separate panels may be used from separate threads; one panel, from one thread at a time. Text and paths are UTF-8.
 */
#ifndef OLEDLAB_H
#define OLEDLAB_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(OLEDLAB_BUILDING)
#define OLEDLAB_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define OLEDLAB_API __attribute__((visibility("default")))
#else
#define OLEDLAB_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct oledlab_panel oledlab_panel;

typedef enum oledlab_status {
    OLEDLAB_OK = 0,
    OLEDLAB_DIFFERS = 1,   /* The picture is not the expected one. */
    OLEDLAB_BAD_INPUT = 2, /* A bad argument or statement, or a file that cannot be read or written. */
    OLEDLAB_NO_REPLY = 3,  /* The chip does not answer: a read over SPI, or I2C to another address. */
    OLEDLAB_FAILED = 4     /* Out of memory, or a fault in the library. Destroy the panel. */
} oledlab_status;

typedef enum oledlab_severity { OLEDLAB_NOTE = 0, OLEDLAB_WARNING = 1, OLEDLAB_ERROR = 2 } oledlab_severity;

typedef struct oledlab_finding {
    oledlab_severity severity;
    uint32_t line; /* Of the script that oledlab_save_script writes, until the history passes its cap. */
    const char* rule;
    const char* message;
} oledlab_finding;

OLEDLAB_API const char* oledlab_version(void);
/* Why this thread's last call did not return OLEDLAB_OK. Valid until its next call. */
OLEDLAB_API const char* oledlab_message(void);

/* A panel that has just been powered up, with noise in its RAM. `name` is an id with any overrides, such as
 * "ssd1305-128x64 first-column=2", or the path of a panel file. */
OLEDLAB_API oledlab_status oledlab_create(const char* name, oledlab_panel** panel);
OLEDLAB_API void oledlab_destroy(oledlab_panel* panel);
/* In dots; 0 for a null panel. */
OLEDLAB_API int oledlab_width(const oledlab_panel* panel);
OLEDLAB_API int oledlab_height(const oledlab_panel* panel);

/* Writing. One call takes at most 1 MiB. */

/* D/C low. */
OLEDLAB_API oledlab_status oledlab_command(oledlab_panel* panel, const uint8_t* bytes, size_t count);
/* D/C high. */
OLEDLAB_API oledlab_status oledlab_data(oledlab_panel* panel, const uint8_t* bytes, size_t count);
/* One write transaction to a 7-bit address, control bytes and all. */
OLEDLAB_API oledlab_status oledlab_i2c(oledlab_panel* panel, uint8_t address, const uint8_t* bytes, size_t count);
/* A pulse on RES#. */
OLEDLAB_API oledlab_status oledlab_reset(oledlab_panel* panel);
/* Lets simulated time pass, and returns at once. */
OLEDLAB_API oledlab_status oledlab_advance(oledlab_panel* panel, uint64_t microseconds);
/* Raw statements as text, such as "bus spi 8MHz\n", in pieces of any size. A line runs when its end comes.
 * A bad line is skipped, and the first is reported. */
OLEDLAB_API oledlab_status oledlab_feed(oledlab_panel* panel, const char* text, size_t length);
/* The same, as a sink for oledlab_wire.h. Returns 0 if all went well. */
OLEDLAB_API int oledlab_sink(void* panel, const char* text, size_t length);

/* Reading, as firmware does. */

OLEDLAB_API oledlab_status oledlab_read_status(oledlab_panel* panel, uint8_t* status);
/* From the RAM pointer. As on the chip, the first byte after a command or a write is a dummy. */
OLEDLAB_API oledlab_status oledlab_read_data(oledlab_panel* panel, uint8_t* bytes, size_t count);

/* One transaction with the Multi-Font ROM of the NHD-2.23-12832UMB3, which any panel here may use: `sent` goes in
 * (0B, three address bytes and a dummy), and then `count` bytes come out. The glyphs are stand-ins from free fonts,
 * at the chip's addresses, until a dump is loaded. */
OLEDLAB_API oledlab_status oledlab_read_font_rom(oledlab_panel* panel, const uint8_t* sent, size_t sent_count,
                                                 uint8_t* bytes, size_t count);
/* A binary dump of a real ROM, from address 0. */
OLEDLAB_API oledlab_status oledlab_load_font_rom(oledlab_panel* panel, const char* path);

/* Looking, which the chip does not notice. */

/* All of RAM, by SEG pin within each row. Monochrome chips: a byte for each page and pin; on the SH1106 and
 * SH1107, for each page and column address. Grey chips: the 4-bit level for each row and pin. Colour chips: the
 * 6-bit levels of colour A for each row and pin, then B, then C. Valid until the next call on this panel. */
OLEDLAB_API oledlab_status oledlab_ram(oledlab_panel* panel, const uint8_t** bytes, size_t* count);
/* What the glass shows, as `render --ideal` draws it: red, green and blue for each dot, row by row.
 * `size` is that of the buffer, and at least 3 x width x height. */
OLEDLAB_API oledlab_status oledlab_picture(oledlab_panel* panel, uint8_t* rgb, size_t size);
OLEDLAB_API oledlab_status oledlab_save_picture(oledlab_panel* panel, const char* png_path);
/* Compares that picture with a PNG. If they differ and `difference_path` is not null, writes a PNG there
 * that marks where. */
OLEDLAB_API oledlab_status oledlab_expect(oledlab_panel* panel, const char* png_path, const char* difference_path);
/* What `oledlab-cli check` would say of the bytes so far. Valid until the next call of this on this panel. */
OLEDLAB_API oledlab_status oledlab_findings(oledlab_panel* panel, const oledlab_finding** findings, size_t* count);
/* The bytes so far, as a script to open in the window. */
OLEDLAB_API oledlab_status oledlab_save_script(oledlab_panel* panel, const char* path);

#ifdef __cplusplus
}
#endif

#endif
