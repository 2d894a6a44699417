oledlab_add_folders(folders)

# All of core, for the programs.
add_library(oledlab_core INTERFACE)
list(TRANSFORM folders PREPEND oledlab_)
target_link_libraries(oledlab_core INTERFACE ${folders})
