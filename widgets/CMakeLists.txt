oledlab_library(PUBLIC oledlab_core Qt6::Widgets
                FOLDERS common editor preview tune design inspect hardware receive run code)
target_include_directories(oledlab_widgets PUBLIC "${PROJECT_SOURCE_DIR}")
set_target_properties(oledlab_widgets PROPERTIES AUTOMOC ON)
oledlab_compile_quickly(oledlab_widgets 1)
