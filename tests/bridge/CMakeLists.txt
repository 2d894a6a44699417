# The stand-ins and the simulated board rest on Linux's loader, ioctls and ptys.
if(NOT OLEDLAB_LINUX_BRIDGE)
  return()
endif()
find_package(PkgConfig REQUIRED)
add_subdirectory(stand-in)

oledlab_tests(stand_in)
target_compile_definitions(test-bridge PRIVATE STAND_IN_LIBRARY="$<TARGET_FILE:stand_in>")

if(NOT OLEDLAB_APPS)
  set_source_files_properties(arduino_board.cpp connected_panel_test.cpp send_test.cpp sketch_test.cpp
    PROPERTIES HEADER_FILE_ONLY ON SKIP_AUTOGEN ON)
  set_tests_properties(bridge/connected_panel_test bridge/send_test bridge/sketch_test PROPERTIES DISABLED ON)
  return()
endif()

# The shipped sketch, built for an Uno and a Mega as the Arduino IDE would, and the first release's for an Uno.
set(arduino /usr/share/arduino/hardware/arduino/avr)
set(shipped "${PROJECT_SOURCE_DIR}/resources/sketch/oledlab_bridge/oledlab_bridge.ino")
set(firmware "${CMAKE_CURRENT_BINARY_DIR}/oledlab_bridge")
set(core_files abi.cpp main.cpp HardwareSerial.cpp HardwareSerial0.cpp Print.cpp hooks.c wiring.c wiring_digital.c)
list(TRANSFORM core_files PREPEND "${arduino}/cores/arduino/")
find_program(AVR_GCC avr-gcc REQUIRED)
set(names uno mega old)
set(sketches "${shipped}" "${shipped}" "${PROJECT_SOURCE_DIR}/tests/data/stored/bridge-sketch-0.1.ino")
set(chips atmega328p atmega2560 atmega328p)
set(variants standard mega standard)
foreach(name sketch chip variant IN ZIP_LISTS names sketches chips variants)
  add_custom_command(OUTPUT "${firmware}-${name}" DEPENDS "${sketch}" VERBATIM
    COMMAND "${AVR_GCC}" -mmcu=${chip} -Os -w -std=gnu++11 -fno-exceptions -fno-threadsafe-statics
      -ffunction-sections -fdata-sections -Wl,--gc-sections -DF_CPU=16000000L -DARDUINO=10807 -DARDUINO_ARCH_AVR
      -I${arduino}/cores/arduino -I${arduino}/variants/${variant} -I${arduino}/libraries/SPI/src
      -I${arduino}/libraries/Wire/src -o "${firmware}-${name}" ${core_files} ${arduino}/libraries/SPI/src/SPI.cpp
      ${arduino}/libraries/Wire/src/Wire.cpp ${arduino}/libraries/Wire/src/utility/twi.c -x c++ "${sketch}")
endforeach()
add_custom_target(sketch DEPENDS "${firmware}-uno" "${firmware}-mega" "${firmware}-old")

pkg_check_modules(simavr_core REQUIRED IMPORTED_TARGET simavr)
target_link_libraries(test-bridge PRIVATE oledlab_gui PkgConfig::simavr_core)
target_compile_definitions(test-bridge PRIVATE SKETCH_FIRMWARE="${firmware}" ARDUINO_CORE="${arduino}")
add_dependencies(test-bridge oledlab-cli sketch)
