find_package(Freetype REQUIRED)
find_package(ZLIB REQUIRED)
find_package(utf8cpp REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(fribidi REQUIRED IMPORTED_TARGET GLOBAL fribidi)

oledlab_library(PUBLIC oledlab_cache PRIVATE Freetype::Freetype ZLIB::ZLIB PkgConfig::fribidi utf8cpp)
oledlab_compile_quickly(oledlab_font 1)
