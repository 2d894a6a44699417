find_package(Qt6 6.4 REQUIRED COMPONENTS Network)

oledlab_library(PUBLIC oledlab_widgets oledlab_shared PRIVATE Qt6::Network
                FOLDERS shell document editor preview tune design inspect hardware receive run code)
set_target_properties(oledlab_gui PROPERTIES AUTOMOC ON)
oledlab_compile_quickly(oledlab_gui 1)

file(GLOB examples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/examples/*.oled")
oledlab_embed(oledlab_gui embeddedExamples ${examples})
file(GLOB_RECURSE manual CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*")
qt_add_resources(oledlab_gui manual PREFIX /manual BASE "${PROJECT_SOURCE_DIR}/docs" FILES ${manual})

add_executable(oledlab WIN32 MACOSX_BUNDLE main/main.cpp)
target_link_libraries(oledlab PRIVATE oledlab_gui)
oledlab_describe_program(oledlab oledlab)
qt_add_resources(oledlab icons PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources" FILES "${PROJECT_SOURCE_DIR}/resources/icons/oledlab.png")
add_dependencies(oledlab oledlab_capi) # So that whatever builds the window can be installed.
