# Packages that carry their own Qt: a .zip and an installer for Windows, or a disk image for macOS.
if(CMAKE_CROSSCOMPILING)
  include(windows/mingw_runtime.cmake)
else()
  # Untried. vcpkg installs the other libraries, given X_VCPKG_APPLOCAL_DEPS_INSTALL.
  find_package(Qt6 6.4 REQUIRED COMPONENTS Core)
  qt_generate_deploy_app_script(TARGET oledlab FILENAME_VARIABLE deploy NO_UNSUPPORTED_PLATFORM_ERROR)
  install(SCRIPT "${deploy}")
  include(InstallRequiredSystemLibraries)
endif()

if(WIN32)
  set(CPACK_GENERATOR ZIP)
  set(CPACK_PACKAGE_FILE_NAME "oledlab-${PROJECT_VERSION}-win64")
  set(CPACK_POST_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/windows/make_installer.cmake")
else()
  set_target_properties(oledlab PROPERTIES MACOSX_BUNDLE_GUI_IDENTIFIER org.oledlab.oledlab
    MACOSX_BUNDLE_BUNDLE_NAME oledlab MACOSX_BUNDLE_SHORT_VERSION_STRING "${PROJECT_VERSION}")
  set_target_properties(oledlab-cli PROPERTIES INSTALL_RPATH "@executable_path/../oledlab.app/Contents/Frameworks")
  set(CPACK_GENERATOR DragNDrop)
endif()
