oledlab_library(PUBLIC oledlab_widgets oledlab_shared)
set_target_properties(oledlab_gui PROPERTIES AUTOMOC ON)
oledlab_compile_quickly(oledlab_gui 1)

file(GLOB examples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/examples/*.oled")
oledlab_embed(oledlab_gui embeddedExamples ${examples})

add_executable(oledlab WIN32 main/main.cpp)
target_link_libraries(oledlab PRIVATE oledlab_gui)
