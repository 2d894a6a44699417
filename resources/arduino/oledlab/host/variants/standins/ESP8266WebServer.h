#pragma once

#include <WebServer.h>
