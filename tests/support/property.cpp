#include "support/property.h"

#include "support/harness.h"

#include <iostream>
#include <random>

namespace oledlab::test {

#if __has_include(<rapidcheck.h>)

bool holds(const std::function<void()>& property, int cases) {
    if (!qEnvironmentVariableIsSet("RC_PARAMS"))
        qputenv("RC_PARAMS", "seed=1305");
    rc::detail::TestParams parameters = rc::detail::configuration().testParams;
    parameters.maxSuccess = cases;
    const rc::detail::TestResult result =
        rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata{}, parameters);
    const bool passed = result.is<rc::detail::SuccessResult>();
    if (!passed)
        rc::detail::printResultMessage(result, std::cerr);
    return passed;
}

int anyInt(int lowest, int highest) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(lowest, highest + 1));
}

#else

static std::mt19937 randomNumbers;

std::ostringstream& caseLog() {
    static std::ostringstream log;
    return log;
}

bool holds(const std::function<void()>& property, int cases) {
    randomNumbers.seed(1305);
    for (int tries = 10 * cases; cases > 0 && tries > 0; --tries) {
        try {
            caseLog().str({});
            property();
            --cases;
        } catch (const Discarded&) {
            continue;
        } catch (const std::exception& failure) {
            std::cerr << failure.what() << '\n' << caseLog().str() << '\n';
            return false;
        }
    }
    return cases == 0;
}

int anyInt(int lowest, int highest) {
    if (highest < lowest)
        throw Discarded();
    return std::uniform_int_distribution(lowest, highest)(randomNumbers);
}

#endif

} // namespace oledlab::test
