// Flash is ordinary memory here.
#pragma once

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char*
#define PGM_VOID_P const void*
#define PSTR(text) (text)

#define pgm_read_byte(address) (*(const uint8_t*)(address))
#define pgm_read_float(address) (*(const float*)(address))
#define pgm_read_ptr(address) (*(void* const*)(address))

#ifdef __cplusplus
extern "C++" {
namespace oledlab::board {

#if defined(OLEDLAB_UNO) || defined(OLEDLAB_MEGA) || defined(OLEDLAB_LEONARDO)
inline constexpr bool isIntAWord = true;
#else
inline constexpr bool isIntAWord = false;
#endif

/// A pointer is a word on an AVR, and a long on other boards. Here it must stay whole, whichever is asked for.
template <typename Number>
struct Flash {
    template <typename Target>
    static uintptr_t at(Target* const* address) {
        return reinterpret_cast<uintptr_t>(*address);
    }
    static Number at(const volatile void* address) { return *static_cast<const volatile Number*>(address); }
    // A signed number is read as wide as the variable that takes it is on the board, so it must keep its sign.
    static long at(const long* address) { return *address; }
    static auto at(const int* address) { return signedAt(address); }
    static auto at(const short* address) { return signedAt(address); }
    template <typename Signed>
    static auto signedAt(const Signed* address) {
        if constexpr (sizeof(Number) == 4 ? sizeof(Signed) == 4 : isIntAWord)
            return static_cast<int>(*address);
        else
            return at(static_cast<const volatile void*>(address));
    }
    static Number at(uintptr_t address) { return *reinterpret_cast<const Number*>(address); }
};

} // namespace oledlab::board
}
#define pgm_read_word(address) ::oledlab::board::Flash<uint16_t>::at(address)
#define pgm_read_dword(address) ::oledlab::board::Flash<uint32_t>::at(address)
#else
#define pgm_read_word(address) (*(const uint16_t*)(address))
#define pgm_read_dword(address) (*(const uint32_t*)(address))
#endif

#define pgm_read_byte_near pgm_read_byte
#define pgm_read_byte_far pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_word_far pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_dword_far pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr
#define pgm_get_far_address(variable) ((uintptr_t)(&(variable)))

#define memcmp_P memcmp
#define memcpy_P memcpy
#define printf_P printf
#define snprintf_P snprintf
#define sprintf_P sprintf
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strchr_P strchr
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlcpy_P strlcpy
#define strlen_P strlen
#define strncasecmp_P strncasecmp
#define strncat_P strncat
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strnlen_P strnlen
#define strstr_P strstr
#define vsnprintf_P vsnprintf
