oledlab_library(PUBLIC oledlab_core Qt6::Widgets)
set_target_properties(oledlab_widgets PROPERTIES AUTOMOC ON)
oledlab_compile_quickly(oledlab_widgets 1)
