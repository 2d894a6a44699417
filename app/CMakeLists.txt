add_compile_definitions(OLEDLAB_VERSION="${PROJECT_VERSION}")

add_subdirectory(library)
if(OLEDLAB_APPS)
  add_subdirectory(shared)
  add_subdirectory(avr)
  add_subdirectory(cli)
  add_subdirectory(gui)
endif()
