#pragma once

#include <WebSockets.h>
