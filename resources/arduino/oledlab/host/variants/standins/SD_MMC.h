#pragma once

#include <SD.h>
