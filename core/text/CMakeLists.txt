find_package(utf8cpp REQUIRED)

oledlab_library(PUBLIC fmt::fmt PRIVATE utf8cpp)
