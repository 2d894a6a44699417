oledlab_library(PUBLIC oledlab_controller oledlab_text PRIVATE nlohmann_json::nlohmann_json)

file(GLOB panels CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/panels/*.json")
oledlab_embed(oledlab_panel embeddedPanelFiles ${panels})
