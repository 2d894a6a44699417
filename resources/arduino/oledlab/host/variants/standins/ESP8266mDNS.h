#pragma once

#include <ESPmDNS.h>
