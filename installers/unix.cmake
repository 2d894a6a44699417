# A .deb and a .tar.gz that use the system's Qt.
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

# What no linker knows of: Qt's platform plugins, and the fonts. Debian policy 11.8.5 lets a package
# recommend X fonts, and not depend on them.
file(STRINGS "${PROJECT_SOURCE_DIR}/core/graphics/font/packages.txt" fonts REGEX "^fonts-")
file(STRINGS "${PROJECT_SOURCE_DIR}/core/graphics/font/packages.txt" x_fonts REGEX "^xfonts-")
list(APPEND fonts qt6-qpa-plugins)
list(JOIN fonts ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
list(JOIN x_fonts ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", arduino-builder, g++")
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
