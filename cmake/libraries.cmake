# Adds each folder here that has a CMakeLists.txt, and gives their names.
function(oledlab_add_folders result)
  file(GLOB lists CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */CMakeLists.txt)
  list(TRANSFORM lists REPLACE "/CMakeLists.txt" "")
  foreach(folder IN LISTS lists)
    add_subdirectory(${folder})
  endforeach()
  set(${result} ${lists} PARENT_SCOPE)
endfunction()

# The names that a source declares outside any class or function. clang-format puts those at the margin.
function(oledlab_names_in source result)
  file(READ "${source}" text)
  # Raw strings hold code for export, and a declaration may be repeated.
  string(REPLACE ")\"" "@" text "${text}")
  string(REGEX REPLACE "R\"\\([^@]*@|\n[A-Za-z][^\n={]*\\(\\);" "" text "${text}")
  string(REGEX REPLACE "\n(namespace|using namespace|template|OLEDLAB_)[^\n]*" "" text "${text}")
  string(REGEX MATCHALL "\n[A-Za-z][^\n(={;]*[A-Za-z0-9_](\\(| ?[={;])" heads "${text}")
  set(names "")
  foreach(head IN LISTS heads)
    string(REGEX REPLACE " (final )?: .*" "{" head "${head}")
    if(head MATCHES " ([A-Za-z_][A-Za-z0-9_]*) ?[(={]?$")
      list(APPEND names ${CMAKE_MATCH_1})
    endif()
  endforeach()
  set(${result} ${names} PARENT_SCOPE)
endfunction()

# The sources of this folder, and of the folders inside it that are named.
# A unity build joins files, so one that repeats a name from an earlier file is compiled by itself.
function(oledlab_sources result)
  set(found "")
  foreach(folder . ${ARGN})
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    cmake_path(APPEND folder "*" OUTPUT_VARIABLE any)
    file(GLOB here CONFIGURE_DEPENDS "${any}.cpp" "${any}.h")
    list(APPEND found ${here})
  endforeach()
  set(${result} ${found} PARENT_SCOPE)

  list(FILTER found INCLUDE REGEX "\\.cpp$")
  set(taken "")
  foreach(source IN LISTS found)
    oledlab_names_in("${source}" names)
    foreach(name IN LISTS names)
      if(name IN_LIST taken)
        message(VERBOSE "${source} repeats the name ${name}")
        set_source_files_properties("${source}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
      endif()
    endforeach()
    list(APPEND taken ${names})
  endforeach()
endfunction()

# This folder, with the FOLDERS inside it, as the library oledlab_NAME. The other arguments are what it links.
function(oledlab_library)
  cmake_parse_arguments(library "" "" "FOLDERS" ${ARGN})
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  oledlab_sources(sources ${library_FOLDERS})
  add_library(oledlab_${name} STATIC ${sources})
  target_link_libraries(oledlab_${name} ${library_UNPARSED_ARGUMENTS})
endfunction()

# Compiles files into a target, as a function that returns pairs of name and content.
function(oledlab_embed target function)
  set(arrays "")
  set(entries "")
  foreach(path IN LISTS ARGN)
    cmake_path(GET path FILENAME name)
    # As characters, because MSVC limits the length of a string literal.
    file(READ "${path}" content HEX)
    string(REGEX REPLACE ".." "'\\\\x\\0'," content "${content}")
    string(MAKE_C_IDENTIFIER "file_${name}" array)
    string(APPEND arrays "    static constexpr char ${array}[] = {${content}0};\n")
    string(APPEND entries "        {\"${name}\", {${array}, sizeof ${array} - 1}},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(source "${PROJECT_BINARY_DIR}/embedded/${function}.cpp")
  file(CONFIGURE OUTPUT "${source}" @ONLY CONTENT [[
#include <string_view>
#include <vector>

namespace oledlab {
std::vector<std::pair<std::string_view, std::string_view>> @function@() {
@arrays@    return {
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
