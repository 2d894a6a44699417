#pragma once

#include "../Arduino.h"

#define _delay_ms(time) delayMicroseconds((unsigned)((time)*1000))
#define _delay_us(time) delayMicroseconds((unsigned)(time))
