# Linked ahead of the real libusb, or preloaded, this takes its calls. It links the real one only so that
# pyusb finds the symbols that it never calls.
pkg_check_modules(usb REQUIRED IMPORTED_TARGET libusb-1.0)
oledlab_sources(sources)
add_library(stand_in SHARED ${sources})
target_include_directories(stand_in PUBLIC .)
target_compile_options(stand_in PRIVATE ${quickly})
target_link_libraries(stand_in PRIVATE PkgConfig::usb)
target_link_options(stand_in PUBLIC LINKER:--no-as-needed)
