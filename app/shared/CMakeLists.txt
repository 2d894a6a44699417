find_package(GIF REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS SerialPort)

oledlab_library(PUBLIC oledlab_core Qt6::Gui PRIVATE GIF::GIF Qt6::SerialPort)
set_target_properties(oledlab_shared PROPERTIES AUTOMOC ON)
