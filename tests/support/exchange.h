#pragma once

#include "export/export.h"
#include "import/import.h"
#include "support/rig.h"

namespace oledlab::test {

struct Exported {
    std::string text;
    Diagnostics omissions;
};

Exported exported(const std::string& script, std::string_view format, const ExportOptions& options = {});

/// All that a script does, as "AE C1 [01 02 03] 100ms reset". Data is in brackets.
std::string traceOf(const std::string& script);
/// The script of the chosen sequence; otherwise "choose: a b" or "missing: NAME@line".
std::string importedScript(const std::vector<SourceText>& sources, const ImportOptions& options);

} // namespace oledlab::test
