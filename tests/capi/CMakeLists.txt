oledlab_tests(oledlab_capi oledlab_live oledlab_check)
target_compile_definitions(test-capi PRIVATE OLEDLAB_BUILD_DIR="${PROJECT_BINARY_DIR}" OLEDLAB_CMAKE="${CMAKE_COMMAND}"
                                             OLEDLAB_LIBDIR="${CMAKE_INSTALL_LIBDIR}")
if(OLEDLAB_APPS)
  add_dependencies(test-capi oledlab-cli)
else()
  # That is the sanitizer's build, whose library a plain C program cannot load.
  set_tests_properties(capi/outside_test PROPERTIES DISABLED ON)
endif()
