find_package(PkgConfig REQUIRED)
pkg_check_modules(simavr REQUIRED IMPORTED_TARGET simavrparts simavr)

oledlab_benchmark(oledlab_support PkgConfig::simavr)
