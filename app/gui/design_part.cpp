#include "gui/parts.h"

namespace oledlab {

void addDesign(MainWindow& /*window*/) {}

} // namespace oledlab
