# An NSIS installer or a disk image that carries its own Qt. Neither has been run.
find_package(Qt6 6.4 REQUIRED COMPONENTS Core)
qt_generate_deploy_app_script(TARGET oledlab FILENAME_VARIABLE deploy NO_UNSUPPORTED_PLATFORM_ERROR)
install(SCRIPT "${deploy}")

if(WIN32)
  # Qt's step copies only Qt.
  install(FILES $<TARGET_RUNTIME_DLLS:oledlab> $<TARGET_RUNTIME_DLLS:oledlab-cli> TYPE BIN)
  include(InstallRequiredSystemLibraries)
  set(CPACK_GENERATOR NSIS)
  set(CPACK_PACKAGE_INSTALL_DIRECTORY oledlab)
  set(CPACK_PACKAGE_EXECUTABLES oledlab oledlab)
  set(CPACK_NSIS_MODIFY_PATH ON)
  set(CPACK_NSIS_ENABLE_UNINSTALL_BEFORE_INSTALL ON)
  set(CPACK_NSIS_EXTRA_INSTALL_COMMANDS [[
    WriteRegStr SHCTX 'Software\Classes\.oled' '' 'oledlab.script'
    WriteRegStr SHCTX 'Software\Classes\oledlab.script\shell\open\command' '' '"$INSTDIR\bin\oledlab.exe" "%1"']])
  set(CPACK_NSIS_EXTRA_UNINSTALL_COMMANDS [[DeleteRegKey SHCTX 'Software\Classes\oledlab.script']])
else()
  set_target_properties(oledlab PROPERTIES MACOSX_BUNDLE_GUI_IDENTIFIER org.oledlab.oledlab
    MACOSX_BUNDLE_BUNDLE_NAME oledlab MACOSX_BUNDLE_SHORT_VERSION_STRING "${PROJECT_VERSION}")
  set_target_properties(oledlab-cli PROPERTIES INSTALL_RPATH "@executable_path/../oledlab.app/Contents/Frameworks")
  set(CPACK_GENERATOR DragNDrop)
endif()
