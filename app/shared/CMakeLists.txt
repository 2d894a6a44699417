find_package(GIF REQUIRED)

oledlab_library(PUBLIC oledlab_core Qt6::Gui PRIVATE GIF::GIF)
