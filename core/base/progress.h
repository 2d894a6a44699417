#pragma once

#include <exception>
#include <functional>

namespace oledlab {

/// Long jobs call this now and then with the share that is done. It stops the job by throwing Cancelled.
using Progress = std::function<void(double)>;

struct Cancelled : std::exception {};

} // namespace oledlab
