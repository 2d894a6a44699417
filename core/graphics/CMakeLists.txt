find_package(Freetype REQUIRED)
find_package(GIF REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(PNG REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(fribidi REQUIRED IMPORTED_TARGET GLOBAL fribidi)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)
find_path(STB_INCLUDE stb_image.h PATH_SUFFIXES stb REQUIRED)
find_library(STB_LIBRARY stb) # Only Debian has one. Elsewhere, the header holds the code.

oledlab_library(PUBLIC oledlab_chip
                PRIVATE Freetype::Freetype GIF::GIF PkgConfig::fribidi PkgConfig::utf8proc PNG::PNG ZLIB::ZLIB
                FOLDERS draw font formats rom)
target_include_directories(oledlab_graphics SYSTEM PRIVATE "${STB_INCLUDE}" "${UTF8CPP_INCLUDE}")
if(STB_LIBRARY)
  target_link_libraries(oledlab_graphics PRIVATE "${STB_LIBRARY}")
else()
  set_source_files_properties(formats/image_file.cpp PROPERTIES COMPILE_DEFINITIONS STB_IMAGE_IMPLEMENTATION)
endif()
oledlab_embed(oledlab_graphics embeddedIconFiles "${PROJECT_SOURCE_DIR}/resources/iconset/open-iconic.txt")
file(GLOB encodings CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/encodings/*.txt")
oledlab_embed(oledlab_graphics embeddedEncodings ${encodings})

include(font/bundle.cmake)
