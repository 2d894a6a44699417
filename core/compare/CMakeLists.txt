oledlab_library(PUBLIC oledlab_panel)
