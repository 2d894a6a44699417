// For the line with which sketches turn off the brown-out detector. No other register has a name, so none is lost.
#pragma once

#include <Arduino.h>

inline uint32_t RTC_CNTL_BROWN_OUT_REG;

#define WRITE_PERI_REG(name, value) ((name) = (value))
#define READ_PERI_REG(name) (name)
