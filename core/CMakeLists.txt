# The C library is a shared library made of these. Hidden symbols keep their calls direct.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

set(folders base bus chip panel graphics script edit timeline check receiver)
if(OLEDLAB_APPS OR OLEDLAB_TESTS)
  # The C library does without these, and so without libzip and the USB libraries.
  list(APPEND folders capture run drivers export import bridge)
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()

# All of core, for the programs.
add_library(oledlab_core INTERFACE)
list(TRANSFORM folders PREPEND oledlab_)
target_link_libraries(oledlab_core INTERFACE ${folders})
