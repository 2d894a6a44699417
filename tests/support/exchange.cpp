#include "support/exchange.h"

#include "base/numbers.h"
#include "base/words.h"
#include "bus/i2c.h"

#include <sstream>

namespace oledlab::test {

Exported exported(const std::string& script, std::string_view format, const ExportOptions& options) {
    std::ostringstream out;
    Diagnostics omissions = exportFormats()[chooseName(format, namesOf(exportFormats()), "a format")]
                                .write(compileText(script), options, out)
                                .notes;
    return {out.str(), std::move(omissions)};
}

std::string traceOf(const std::string& script) {
    std::string text;
    const auto add = [&](const std::string& word) { text += (text.empty() ? "" : " ") + word; };
    const auto addBytes = [&](EventKind kind, Bytes bytes) {
        const bool goesOn = kind == EventKind::Data && text.ends_with(']');
        if (goesOn)
            text.pop_back();
        add(kind == EventKind::Command ? hexBytes(bytes) : (goesOn ? "" : "[") + hexBytes(bytes) + "]");
    };
    const Program program = compileText(script);
    for (const Event event : program.stream) {
        if (event.kind == EventKind::Command || event.kind == EventKind::Data)
            addBytes(event.kind, event.bytes);
        else if (event.kind == EventKind::I2c)
            unframeI2c(event.bytes, addBytes);
        else if (event.kind == EventKind::Wait || event.kind == EventKind::Reset)
            add(event.kind == EventKind::Wait ? formatDuration(event.wait()) : "reset");
    }
    return text;
}

std::string importedScript(const std::vector<SourceText>& sources, const ImportOptions& options) {
    const std::vector<Sequence> sequences = findSequences(sources, options);
    const Sequence* chosen = chooseSequence(sequences, options.symbol);
    std::string text = chosen ? "missing:" : "choose:";
    if (!chosen) {
        for (const Sequence& sequence : sequences)
            text += " " + sequence.name;
        return text;
    }
    for (const MissingValue& value : chosen->missing)
        text += " " + value.name + "@" + std::to_string(value.line);
    return chosen->missing.empty() ? chosen->script : text;
}

} // namespace oledlab::test
