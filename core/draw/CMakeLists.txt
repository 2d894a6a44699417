find_package(GIF REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET GLOBAL stb)

oledlab_library(PUBLIC oledlab_controller oledlab_font PRIVATE GIF::GIF PkgConfig::stb)
