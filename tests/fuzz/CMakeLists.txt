oledlab_tests()

# One program for libFuzzer, which only clang has. FUZZ_TARGET picks what it feeds.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(fuzzer main/main.cpp targets.cpp)
  target_link_libraries(fuzzer PRIVATE oledlab_core)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
  target_compile_definitions(fuzzer PRIVATE OLEDLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endif()
