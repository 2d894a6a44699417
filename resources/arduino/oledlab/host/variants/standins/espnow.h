#pragma once

#include <esp_now.h>
