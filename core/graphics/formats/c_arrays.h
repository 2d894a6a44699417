#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace oledlab {

/// An array of numbers in C source, with what the source round it says of its picture.
struct CArray {
    std::string name;
    std::vector<std::uint32_t> values;
    int bits = 8;            ///< Of its type.
    bool isInBinary = false; ///< Its values are written as 0b....
    std::string comment;     ///< Those since the array before, in lower case.
    int width = 0;           ///< 0 where the source does not say.
    int height = 0;
};

std::vector<CArray> arraysIn(std::string_view source);

} // namespace oledlab
