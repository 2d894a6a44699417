find_package(Freetype REQUIRED)
find_package(GIF REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(PNG REQUIRED)
find_package(utf8cpp REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(fribidi REQUIRED IMPORTED_TARGET GLOBAL fribidi)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET GLOBAL stb)

oledlab_library(PUBLIC oledlab_chip
                PRIVATE Freetype::Freetype GIF::GIF Iconv::Iconv PkgConfig::fribidi PkgConfig::stb
                        PkgConfig::utf8proc PNG::PNG utf8cpp ZLIB::ZLIB
                FOLDERS draw font formats rom)
oledlab_embed(oledlab_graphics embeddedIconFiles "${PROJECT_SOURCE_DIR}/resources/iconset/open-iconic.txt")
