find_path(UTF8CPP_INCLUDE utf8.h PATH_SUFFIXES utf8cpp REQUIRED) # Its CMake target has a new name in each version.

oledlab_library(PUBLIC fmt::fmt PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(oledlab_base SYSTEM PRIVATE "${UTF8CPP_INCLUDE}")
target_include_directories(oledlab_base PUBLIC "${PROJECT_SOURCE_DIR}/core") # The one include root of core.
