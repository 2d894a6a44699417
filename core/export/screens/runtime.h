#pragma once

#include <map>
#include <set>
#include <string>

namespace oledlab {

/// The routines that exported screens call, from a file in resources/runtime.
///
/// Its lines between `@if` and `@else` or `@end` are kept if every word after `@if` holds. A word is a feature, `!` and
/// a feature, or features joined by `|`, of which one is enough. `${NAME}` is a blank to fill in.
struct Runtime {
    std::set<std::string, std::less<>> features;
    std::map<std::string, std::string, std::less<>> blanks;

    /// Names that start with oled_ start with `prefix` instead.
    std::string text(std::string_view file, const std::string& prefix) const;
};

} // namespace oledlab
