#pragma once

#include "script/program.h"

#include <random>

namespace oledlab::test {

/// One state of the values of RandomScreens, as each language gives it.
struct RandomValues {
    std::string inScript;
    std::string inC;
    std::string inPython;
};

/// Scripts that use every element, with values in any of their numbers.
class RandomScreens {
public:
    static constexpr int screenCount = 5; ///< They are s0, s1 and so on.

    RandomScreens(unsigned seed, const Box& glass, bool hasShades)
        : random_(seed), glass_(glass), hasShades_(hasShades) {}

    /// The values and the screens. They use the images few.png and many.png.
    std::string statements();
    RandomValues values();

private:
    int any(int lowest, int highest) {
        return lowest + static_cast<int>(random_() % static_cast<unsigned>(highest - lowest + 1));
    }
    std::string pick(const std::vector<std::string>& choices) { return choices[random_() % choices.size()]; }
    std::string number(int lowest, int highest, const std::vector<std::string>& values = {"a", "b", "temp"});
    std::string element();

    std::mt19937 random_;
    Box glass_;
    bool hasShades_;
    bool follows_ = false; ///< Whether the element in hand has values in its numbers.
};

} // namespace oledlab::test
