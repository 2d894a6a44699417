# simavr is under the GPL, so this program is too. It is optional, and nothing else links it.
find_package(PkgConfig)
if(PkgConfig_FOUND)
  pkg_check_modules(simavr_library QUIET IMPORTED_TARGET simavr)
endif()
if(NOT simavr_library_FOUND)
  message(STATUS "simavr is not installed, so oledlab-avr is left out")
  return()
endif()

oledlab_sources(sources)
add_executable(oledlab-avr ${sources})
target_link_libraries(oledlab-avr PRIVATE oledlab_run PkgConfig::simavr_library)
oledlab_describe_program(oledlab-avr "The AVR emulator of oledlab")
