if(NOT OLEDLAB_BENCH)
  return()
endif()
find_package(benchmark REQUIRED)
add_custom_target(benchmarks)

# This folder as the program bench-NAME, linked to the arguments. `./dev bench` runs them all.
function(oledlab_benchmark)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  oledlab_sources(sources)
  add_executable(bench-${folder} EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(bench-${folder} PRIVATE oledlab_measure ${ARGN})
  add_dependencies(benchmarks bench-${folder})
endfunction()

oledlab_add_folders(folders)
