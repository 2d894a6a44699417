find_package(Qt6 6.4 REQUIRED COMPONENTS SerialPort)

oledlab_library(PUBLIC oledlab_core Qt6::Gui PRIVATE  Qt6::SerialPort)
target_include_directories(oledlab_shared PUBLIC "${PROJECT_SOURCE_DIR}")
