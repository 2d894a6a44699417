oledlab_tests(oledlab_capi)
target_compile_definitions(test-library PRIVATE OLEDLAB_BUILD_DIR="${PROJECT_BINARY_DIR}" OLEDLAB_CMAKE="${CMAKE_COMMAND}"
                                             OLEDLAB_LIBDIR="${CMAKE_INSTALL_LIBDIR}")
if(OLEDLAB_APPS)
  add_dependencies(test-library oledlab-cli)
endif()
