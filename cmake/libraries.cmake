# Adds each folder here that has a CMakeLists.txt, and gives their names.
function(oledlab_add_folders result)
  file(GLOB lists CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */CMakeLists.txt)
  list(TRANSFORM lists REPLACE "/CMakeLists.txt" "")
  foreach(folder IN LISTS lists)
    add_subdirectory(${folder})
  endforeach()
  set(${result} ${lists} PARENT_SCOPE)
endfunction()

# The sources of this folder.
function(oledlab_sources result)
  file(GLOB found CONFIGURE_DEPENDS *.cpp *.h)
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# This folder as the library oledlab_NAME, linked to the arguments; its headers are "NAME/header.h".
# Each library has an include root that holds only itself, so an include of a library that is not
# linked fails the build.
function(oledlab_library)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  cmake_path(RELATIVE_PATH CMAKE_CURRENT_SOURCE_DIR BASE_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE place)
  set(root "${PROJECT_BINARY_DIR}/include/${place}")
  file(MAKE_DIRECTORY "${root}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/${name}" SYMBOLIC)

  oledlab_sources(sources)
  add_library(oledlab_${name} STATIC ${sources})
  target_include_directories(oledlab_${name} PUBLIC "${root}")
  target_link_libraries(oledlab_${name} ${ARGN})
endfunction()

# Compiles text files into a target, as a function that returns pairs of name and content.
function(oledlab_embed target function)
  set(entries "")
  foreach(path IN LISTS ARGN)
    cmake_path(GET path FILENAME name)
    file(READ "${path}" content)
    string(APPEND entries "        {\"${name}\", R\"embedded(${content})embedded\"},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(source "${PROJECT_BINARY_DIR}/embedded/${function}.cpp")
  file(CONFIGURE OUTPUT "${source}" @ONLY CONTENT [[
#include <string_view>
#include <vector>

namespace oledlab {
std::vector<std::pair<std::string_view, std::string_view>> @function@() {
    return {
@entries@    };
}
}
]])
  target_sources(${target} PRIVATE "${source}")
endfunction()

# For code that has no hot loops: the first build is what a new user waits for.
function(oledlab_compile_quickly target level)
  target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O${level}>)
endfunction()
