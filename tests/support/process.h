#pragma once

#include <QStringList>

namespace oledlab::test {

struct Ran {
    int status = -1; ///< -1 for a program that did not start, or crashed.
    std::string out;
    std::string err;
};

Ran runProgram(const QString& program, const QStringList& arguments, const std::string& input = {});
/// The oledlab-cli that was built beside the test.
Ran runCli(const QStringList& arguments, const std::string& input = {});

} // namespace oledlab::test
