find_package(PkgConfig REQUIRED)
pkg_check_modules(cminpack REQUIRED IMPORTED_TARGET GLOBAL cminpack)

oledlab_library(PUBLIC oledlab_chip PRIVATE nlohmann_json::nlohmann_json PkgConfig::cminpack)

file(GLOB panels CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/panels/*.json")
oledlab_embed(oledlab_panel embeddedPanelFiles ${panels})
