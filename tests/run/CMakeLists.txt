# These use Debian's builder and compilers.
if(WIN32 OR NOT TARGET oledlab-avr)
  return()
endif()
oledlab_tests(oledlab_desk)
add_dependencies(test-run oledlab oledlab-cli oledlab-avr)

# Sketches are built with no warnings, so the host's core meets the compiler's and the linter's checks here.
set(platform "${PROJECT_SOURCE_DIR}/resources/arduino/oledlab/host")
file(GLOB core CONFIGURE_DEPENDS "${platform}/cores/host/*.cpp" "${platform}/cores/host/*/*.cpp")
file(GLOB headers CONFIGURE_DEPENDS "${platform}/cores/host/*.h" "${platform}/variants/standins/*.h"
  "${platform}/variants/standins/*/*.h")
# Heltec's need ThingPulse's library.
list(FILTER headers EXCLUDE REGEX "/(heltec|HT_[^/]+)[.]h$")
list(TRANSFORM headers REPLACE ".+" "#include \"\\0\"\n")
list(JOIN headers "" headers)
file(CONFIGURE OUTPUT headers.cpp CONTENT "${headers}")
add_library(host_core OBJECT ${core} "${CMAKE_CURRENT_BINARY_DIR}/headers.cpp")
target_include_directories(host_core PRIVATE "${platform}/cores/host" "${platform}/variants/standins")
target_compile_definitions(host_core PRIVATE ESP32 F_CPU=240000000L)
target_compile_options(host_core PRIVATE ${quickly} -include "${platform}/cores/host/board/prelude.h")
set_target_properties(host_core PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS ON UNITY_BUILD_BATCH_SIZE 0)
