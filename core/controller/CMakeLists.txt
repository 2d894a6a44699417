oledlab_library(PUBLIC oledlab_bus)
