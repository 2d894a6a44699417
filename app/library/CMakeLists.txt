include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(adapters "${PROJECT_SOURCE_DIR}/resources/adapters")

oledlab_sources(sources)
add_library(oledlab_capi SHARED ${sources})
target_link_libraries(oledlab_capi PRIVATE oledlab_receiver oledlab_check)
target_include_directories(oledlab_capi PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR};${adapters}>"
                                               "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
set_target_properties(oledlab_capi PROPERTIES OUTPUT_NAME oledlab EXPORT_NAME oledlab DEFINE_SYMBOL OLEDLAB_BUILDING
                                              VERSION ${PROJECT_VERSION} SOVERSION 0 ARCHIVE_OUTPUT_NAME oledlab
                                              CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
if(UNIX AND NOT APPLE)
  # The standard library's templates are visible whatever the compiler is told.
  set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  target_link_options(oledlab_capi PRIVATE "LINKER:--version-script=${exports}")
  set_target_properties(oledlab_capi PROPERTIES LINK_DEPENDS "${exports}")
endif()

set(package "${CMAKE_INSTALL_LIBDIR}/cmake/oledlab")
write_basic_package_version_file(oledlab-config-version.cmake COMPATIBILITY AnyNewerVersion)
# The paths start from the file itself, so the prefix may be chosen at install time, or moved.
file(RELATIVE_PATH includeFromLib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(oledlab.pc.in oledlab.pc @ONLY)

install(TARGETS oledlab_capi EXPORT oledlab LIBRARY COMPONENT library ARCHIVE COMPONENT library RUNTIME COMPONENT library)
install(EXPORT oledlab FILE oledlab-config.cmake NAMESPACE oledlab:: DESTINATION "${package}" COMPONENT library)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/oledlab-config-version.cmake" DESTINATION "${package}" COMPONENT library)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/oledlab.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT library)
install(FILES oledlab.h "${adapters}/oledlab_wire.h" "${adapters}/oledlab_u8g2.h" TYPE INCLUDE COMPONENT library)
install(DIRECTORY "${adapters}" DESTINATION "${CMAKE_INSTALL_DATADIR}/oledlab" COMPONENT library
        PATTERN __pycache__ EXCLUDE)
