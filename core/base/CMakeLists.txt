find_package(utf8cpp REQUIRED)

oledlab_library(PUBLIC fmt::fmt PRIVATE utf8cpp)
target_include_directories(oledlab_base PUBLIC "${PROJECT_SOURCE_DIR}/core") # The one include root of core.
