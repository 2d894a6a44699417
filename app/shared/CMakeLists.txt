find_package(Qt6 6.4 REQUIRED COMPONENTS SerialPort)

oledlab_library(PUBLIC oledlab_core Qt6::Gui PRIVATE Qt6::SerialPort FOLDERS run)
target_include_directories(oledlab_shared PUBLIC "${PROJECT_SOURCE_DIR}")
oledlab_compile_quickly(oledlab_shared 1)

set(platform "${PROJECT_SOURCE_DIR}/resources/arduino")
file(GLOB_RECURSE platform_files CONFIGURE_DEPENDS "${platform}/*")
qt_add_resources(oledlab_shared arduino PREFIX /arduino BASE "${platform}" FILES ${platform_files})
