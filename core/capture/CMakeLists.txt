find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

oledlab_library(PUBLIC oledlab_check PRIVATE PkgConfig::libzip)
