// Alone in its file, so that the linker leaves it out for a sketch that defines its own.
#include "Wire.h"

TwoWire Wire1;
