add_compile_definitions(OLEDLAB_VERSION="${PROJECT_VERSION}")

oledlab_add_folders(folders)
