#pragma once

#include <string>
#include <string_view>

/// Keeps users' text from breaking out of generated code.
namespace oledlab {

/// Printable ASCII on one line, with nothing that opens, closes or continues a comment.
std::string commentText(std::string_view text);

/// Throws ValueError unless `name` can name a variable in C and C++, and is none of the words in `taken`.
void requireIdentifier(std::string_view name, std::string_view taken = {});

std::string upperCase(std::string_view text);

} // namespace oledlab
