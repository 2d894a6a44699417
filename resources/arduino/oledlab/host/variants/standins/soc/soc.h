#pragma once

#include <soc/rtc_cntl_reg.h>
