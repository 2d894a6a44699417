# A .deb that uses the system's libraries, and a .tar.gz that carries its own.
install(FILES desktop/oledlab.desktop DESTINATION "${data}/applications")
install(FILES desktop/oledlab.xml DESTINATION "${data}/mime/packages")
install(FILES desktop/org.oledlab.oledlab.metainfo.xml DESTINATION "${data}/metainfo")
install(FILES "${resources}/icons/oledlab.svg" DESTINATION "${data}/icons/hicolor/scalable/apps")
install(FILES "${resources}/icons/oledlab.png" DESTINATION "${data}/icons/hicolor/256x256/apps")
install(FILES shell/completion.sh DESTINATION "${data}/bash-completion/completions" RENAME oledlab-cli)
install(FILES udev/60-oledlab.rules DESTINATION lib/udev/rules.d)

function(oledlab_man_page program summary)
  set(page "${CMAKE_CURRENT_BINARY_DIR}/${program}.1.gz")
  install(CODE "execute_process(COMMAND \"${CMAKE_CURRENT_SOURCE_DIR}/shell/make_manual.sh\"
    \"$<TARGET_FILE:${program}>\" \"${summary}\" \"${page}\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES "${page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endfunction()
oledlab_man_page(oledlab "preview, tune and design for small OLED panels")
oledlab_man_page(oledlab-cli "render, check, convert and send the bytes of small OLED panels")
if(TARGET oledlab-avr)
  oledlab_man_page(oledlab-avr "run an AVR image, and print what its OLED panel gets")
endif()

string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
configure_file(debian/changelog.in changelog @ONLY)
execute_process(COMMAND gzip -9nf changelog WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/changelog.gz" TYPE DOC)

# The .tar.gz has its libraries in lib/oledlab. An RPATH, unlike a RUNPATH, holds for what they load in turn.
foreach(target oledlab oledlab-cli oledlab-avr oledlab_capi)
  if(TARGET ${target})
    set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN/../lib/oledlab")
    target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
  endif()
endforeach()
set(CPACK_OLEDLAB_QT_PLUGINS "${QT6_INSTALL_PREFIX}/${QT6_INSTALL_PLUGINS}")
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/carry_libraries.cmake")

set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core") # No linker knows of these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "arduino-builder, g++")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS arduino-core-avr)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_SOURCE_DIR}/debian/triggers")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
