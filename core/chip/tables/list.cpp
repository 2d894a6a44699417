// Every chip. Each has its table in the file of its name.
#include "chip/chip.h"

namespace oledlab {
namespace table {

Chip ssd1306();
Chip ssd1305();
Chip ssd1309();
Chip ssd1351();
Chip sh1106();
Chip sh1107();
Chip ssd1322();
Chip ssd1327();
Chip ssd1331();

} // namespace table

const std::vector<const Chip*>& allChips() {
    static const std::array chips{table::ssd1306(), table::ssd1305(), table::ssd1309(),
                                  table::ssd1351(), table::sh1106(),  table::sh1107(),
                                  table::ssd1322(), table::ssd1327(), table::ssd1331()};
    static const std::vector<const Chip*> list = [] {
        std::vector<const Chip*> each(chips.size());
        std::transform(chips.begin(), chips.end(), each.begin(), [](const Chip& chip) { return &chip; });
        return each;
    }();
    return list;
}

} // namespace oledlab
