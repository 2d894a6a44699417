include(CMakeDependentOption)
cmake_dependent_option(OLEDLAB_LINUX_BRIDGE "Build the bridge for spidev, i2c-dev and GPIO" ON "LINUX" OFF)

find_package(PkgConfig REQUIRED)
pkg_check_modules(libusb REQUIRED IMPORTED_TARGET libusb-1.0)
pkg_search_module(hidapi REQUIRED IMPORTED_TARGET hidapi-libusb hidapi)

oledlab_library(PUBLIC oledlab_edit PRIVATE PkgConfig::libusb PkgConfig::hidapi ${CMAKE_DL_LIBS})

# Windows has FTDI's own driver, and so can do without libftdi.
if(WIN32)
  pkg_check_modules(ftdi IMPORTED_TARGET libftdi1)
else()
  pkg_check_modules(ftdi REQUIRED IMPORTED_TARGET libftdi1)
endif()
target_link_libraries(oledlab_bridge PRIVATE $<TARGET_NAME_IF_EXISTS:PkgConfig::ftdi>)
target_compile_definitions(oledlab_bridge PRIVATE OLEDLAB_LIBFTDI=$<BOOL:${ftdi_FOUND}>)

target_compile_definitions(oledlab_bridge PUBLIC OLEDLAB_LINUX_BRIDGE=$<BOOL:${OLEDLAB_LINUX_BRIDGE}>)
oledlab_embed(oledlab_bridge embeddedBridgeFiles
  "${PROJECT_SOURCE_DIR}/resources/sketch/oledlab_bridge/oledlab_bridge.ino"
  "${PROJECT_SOURCE_DIR}/installers/udev/60-oledlab.rules")
oledlab_compile_quickly(oledlab_bridge 1)
