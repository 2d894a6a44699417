# The C interface is a shared library made of these. Hidden symbols keep their calls direct.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

oledlab_add_folders(folders)

# All of core, for the programs.
add_library(oledlab_core INTERFACE)
list(REMOVE_ITEM folders capi)
list(TRANSFORM folders PREPEND oledlab_)
target_link_libraries(oledlab_core INTERFACE ${folders})
