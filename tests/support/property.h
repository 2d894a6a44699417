#pragma once

#if __has_include(<rapidcheck.h>)
#include <rapidcheck.h>
#else
// Debian has no RapidCheck for MinGW. This much of it runs the same properties, but does not shrink a failure.
#include <sstream>
#include <stdexcept>

namespace oledlab::test {
struct Discarded {};
std::ostringstream& caseLog();
} // namespace oledlab::test

#define RC_ASSERT(...) ((__VA_ARGS__) ? void() : throw std::logic_error(__FILE__ ": " #__VA_ARGS__))
#define RC_DISCARD(reason) throw oledlab::test::Discarded()
#define RC_PRE(...) ((__VA_ARGS__) ? void() : RC_DISCARD(""))
#define RC_LOG() oledlab::test::caseLog()
#endif
