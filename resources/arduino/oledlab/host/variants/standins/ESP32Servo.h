#pragma once

#include <Servo.h>
