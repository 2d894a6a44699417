include(GNUInstallDirs)
set(resources "${PROJECT_SOURCE_DIR}/resources")
set(data "${CMAKE_INSTALL_DATADIR}")

install(TARGETS oledlab oledlab-cli BUNDLE DESTINATION .)
if(TARGET oledlab-avr)
  install(TARGETS oledlab-avr)
endif()
install(DIRECTORY "${resources}/" DESTINATION "${data}/oledlab" PATTERN icons EXCLUDE PATTERN adapters EXCLUDE
        PATTERN runtime EXCLUDE PATTERN encodings EXCLUDE)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" TYPE DOC)
install(FILES "${PROJECT_SOURCE_DIR}/README.md" TYPE DOC)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" TYPE DOC RENAME copyright)

set(CPACK_PACKAGE_VENDOR "The oledlab authors")
set(CPACK_PACKAGE_CONTACT "The oledlab authors <maintainers@oledlab.example>" CACHE STRING "The packages' maintainer")
set(CPACK_PACKAGE_DESCRIPTION
  "oledlab takes the bytes that firmware sends to an SSD1306, SH1106, SSD1351\n"
  "or related chip, and shows what the glass would show. It says why a picture is\n"
  "wrong, tunes a real panel through a USB bridge, and writes firmware code.")
list(JOIN CPACK_PACKAGE_DESCRIPTION "" CPACK_PACKAGE_DESCRIPTION)
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

if(WIN32 OR APPLE)
  include(bundled.cmake)
else()
  include(unix.cmake)
endif()
include(CPack)
