#pragma once

#include <HTTPUpdate.h>
