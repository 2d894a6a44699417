include(CMakeDependentOption)
cmake_dependent_option(OLEDLAB_LINUX_BRIDGE "Build the bridge for spidev, i2c-dev and GPIO" ON "LINUX" OFF)

find_package(PkgConfig REQUIRED)
pkg_check_modules(ftdi REQUIRED IMPORTED_TARGET libftdi1 libusb-1.0)
pkg_search_module(hidapi REQUIRED IMPORTED_TARGET hidapi-libusb hidapi)

oledlab_library(PUBLIC oledlab_script PRIVATE PkgConfig::ftdi PkgConfig::hidapi)
target_compile_definitions(oledlab_bridge PUBLIC OLEDLAB_LINUX_BRIDGE=$<BOOL:${OLEDLAB_LINUX_BRIDGE}>)
oledlab_embed(oledlab_bridge embeddedBridgeFiles
  "${PROJECT_SOURCE_DIR}/resources/sketch/oledlab_bridge/oledlab_bridge.ino"
  "${PROJECT_SOURCE_DIR}/installers/udev/60-oledlab.rules")
oledlab_compile_quickly(oledlab_bridge 1)
