// B0 to B11111111, with every count of leading zeros.
#pragma once

#define OLEDLAB_BITS1(name, value) name##0 = 2 * (value), name##1 = 2 * (value) + 1,
#define OLEDLAB_BITS2(name, value)                                                                                     \
    OLEDLAB_BITS1(name, value) OLEDLAB_BITS1(name##0, 2 * (value)) OLEDLAB_BITS1(name##1, 2 * (value) + 1)
#define OLEDLAB_BITS3(name, value)                                                                                     \
    OLEDLAB_BITS1(name, value) OLEDLAB_BITS2(name##0, 2 * (value)) OLEDLAB_BITS2(name##1, 2 * (value) + 1)
#define OLEDLAB_BITS4(name, value)                                                                                     \
    OLEDLAB_BITS1(name, value) OLEDLAB_BITS3(name##0, 2 * (value)) OLEDLAB_BITS3(name##1, 2 * (value) + 1)
#define OLEDLAB_BITS5(name, value)                                                                                     \
    OLEDLAB_BITS1(name, value) OLEDLAB_BITS4(name##0, 2 * (value)) OLEDLAB_BITS4(name##1, 2 * (value) + 1)
#define OLEDLAB_BITS6(name, value)                                                                                     \
    OLEDLAB_BITS1(name, value) OLEDLAB_BITS5(name##0, 2 * (value)) OLEDLAB_BITS5(name##1, 2 * (value) + 1)
#define OLEDLAB_BITS7(name, value)                                                                                     \
    OLEDLAB_BITS1(name, value) OLEDLAB_BITS6(name##0, 2 * (value)) OLEDLAB_BITS6(name##1, 2 * (value) + 1)
#define OLEDLAB_BITS8(name, value)                                                                                     \
    OLEDLAB_BITS1(name, value) OLEDLAB_BITS7(name##0, 2 * (value)) OLEDLAB_BITS7(name##1, 2 * (value) + 1)

enum { OLEDLAB_BITS8(B, 0) };
