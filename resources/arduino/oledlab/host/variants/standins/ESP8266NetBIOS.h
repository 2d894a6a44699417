#pragma once

#include <NetBIOS.h>
