find_package(Qt6 6.4 REQUIRED COMPONENTS Gui Test)
if(WIN32)
  find_package(rapidcheck QUIET) # support/property.h can do without it.
else()
  find_package(rapidcheck REQUIRED)
endif()

include_directories(.)

# Test code gains nothing from the optimiser, and compiles in half the time without it.
set(quickly $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)

# This folder as one program, linked to the arguments. Each NAME_test.cpp in it is one CTest test.
function(oledlab_tests)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  oledlab_sources(sources)
  add_executable(test-${folder} ${sources} "${PROJECT_SOURCE_DIR}/tests/support/main/main.cpp")
  target_link_libraries(test-${folder} PRIVATE oledlab_support ${ARGN})
  target_compile_options(test-${folder} PRIVATE ${quickly})
  oledlab_describe_program(test-${folder} "Tests of oledlab")
  set_target_properties(test-${folder} PROPERTIES AUTOMOC ON UNITY_BUILD_BATCH_SIZE 0)
  list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_test(NAME ${folder}/${name} COMMAND test-${folder} ${name})
    set_tests_properties(${folder}/${name} PROPERTIES ENVIRONMENT "QT_QPA_PLATFORM=offscreen;LC_ALL=C.UTF-8" TIMEOUT 600)
  endforeach()
endfunction()

oledlab_add_folders(folders)
