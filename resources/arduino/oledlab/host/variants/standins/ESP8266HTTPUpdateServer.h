#pragma once

#include <HTTPUpdateServer.h>
