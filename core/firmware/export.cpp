#include "firmware/export.h"

#include "firmware/c_array.h"
#include "script/raw.h"

namespace oledlab {

const std::vector<ExportFormat>& exportFormats() {
    static const std::vector<ExportFormat> formats{
        {"c-array", "C array", "h", writeCArray},
        {"raw", "Raw statements", "oled",
         [](const Program& program, const ExportOptions&, std::ostream& out) {
             printRaw(program, out);
             return std::vector<Omission>{};
         }},
    };
    return formats;
}

} // namespace oledlab
