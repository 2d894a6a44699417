find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

oledlab_benchmark(oledlab_capture PkgConfig::libzip)
target_compile_definitions(bench-capture PRIVATE OLEDLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
